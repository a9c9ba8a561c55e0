//! One plain sentence on what a rule does at a step, or on why a value is what it is.

use super::failure::{call_text, code_of};
use crate::derivation::{Argument, Cause, Run, Subject};
use crate::eval::{EnvId, Kind, Moment, StepId};
use crate::messages::{Message, narration as say};
use crate::notation::{Style, brief, env_name, location_name};
use crate::program::{Passing, Scope};
use crate::support::Choice;
use crate::syntax::{Expr, Name, Prim, RibId, RibKind};

/// What `step` does next. `premises_done` tells its last move from its first.
pub fn narrate(run: &Run, style: Style, step: StepId, premises_done: bool) -> Message {
    let (syntax, semantics) = (run.syntax(), run.semantics());
    let name_of = |env: EnvId| env_name(run, style, env);
    let env = name_of(run.env(step));
    let written_cell =
        || run.writes_between(Moment::before(step), run.after(step)).last().map(|write| location_name(write.location));
    let Some(form) = run.form(step) else { return application(run, style, step) };
    match form {
        Expr::Const(_) => say::constant(),
        Expr::Var(name) if premises_done => say::remember(&syntax[name]),
        Expr::Var(name) => match run.lookup(run.env(step), name, Moment::before(step)) {
            None => say::lookup_fails(&syntax[name], env),
            Some(binding) => match (binding.value.kind(), binding.location) {
                (Kind::Thunk(thunk), _) if semantics.passing == Passing::Need => {
                    say::force_by_need(&syntax[name], name_of(run.heap().thunk(thunk).1))
                }
                (Kind::Thunk(thunk), _) => say::force_by_name(&syntax[name], name_of(run.heap().thunk(thunk).1)),
                (_, Some(cell)) => say::lookup_cell(&syntax[name], location_name(cell)),
                _ if run.rib(binding.env).kind == RibKind::Recursive && semantics.scope == Scope::Lexical => {
                    say::lookup_recursive(&syntax[name], name_of(binding.env))
                }
                _ => say::lookup(&syntax[name], env, name_of(binding.env)),
            },
        },
        Expr::Prim { op, .. } if !premises_done => say::operands(op.word(), env),
        Expr::Prim { op: Prim::NewRef | Prim::NewPair, .. } => say::allocate(),
        Expr::Prim { op: op @ (Prim::SetRef | Prim::SetLeft | Prim::SetRight), .. } => {
            written_cell().map_or_else(|| say::apply_primitive(op.word()), say::write_cell)
        }
        Expr::Prim { op, .. } => say::apply_primitive(op.word()),
        Expr::If { .. } | Expr::Cond { .. } => {
            if premises_done {
                say::choose()
            } else {
                say::test()
            }
        }
        Expr::CondEnd { .. } => say::last_clause(),
        Expr::Let { rib, .. } => say::let_binds(env, names(run, rib)),
        Expr::Unpack { rib, .. } => say::unpack(env, names(run, rib)),
        Expr::Proc { .. } if semantics.scope == Scope::Dynamic => say::close_nothing(),
        Expr::Proc { .. } => say::close(env),
        Expr::Call { .. } => match semantics.passing {
            Passing::Value => say::call(env),
            Passing::Reference => say::call_by_reference(),
            Passing::Name | Passing::Need => say::call_delayed(env),
        },
        Expr::Letrec { rib, .. } => say::letrec(env, names(run, rib)),
        Expr::LetrecByAssignment { rib, .. } => say::letrec_by_assignment(names(run, rib)),
        Expr::Begin(_) => say::begin(),
        Expr::Assign { target, .. } => written_cell()
            .filter(|_| premises_done)
            .map_or_else(|| say::assign(code_of(run, target, 1)), say::write_cell),
        Expr::During { target, .. } if premises_done => say::swap_back(code_of(run, target, 1)),
        Expr::During { target, .. } => say::swap_in(code_of(run, target, 1)),
    }
}

fn application(run: &Run, style: Style, step: StepId) -> Message {
    let name_of = |env: EnvId| env_name(run, style, env);
    let Some(closure) = run.procedure_of(step).and_then(|proc| proc.as_closure()).map(|id| run.heap().closure(id))
    else {
        return say::apply_primitive(run.callee_name(step).map_or("prim-op", |name| &run.syntax()[name]));
    };
    let (parameters, caller) = (names(run, run.syntax().procedure(closure.proc).0), run.env(step));
    let names: &[Name] = &run.syntax()[run.syntax().procedure(closure.proc).0].names;
    let passed = |(argument, &name): (Argument, &Name)| match argument {
        Argument::Shared(operand, _) => Some(say::shares_cell(&run.syntax()[name], code_of(run, operand, 1))),
        Argument::Delayed(_) => Some(say::holds_thunk(&run.syntax()[name])),
        Argument::Evaluated(..) => None,
    };
    let arguments = run.parent(step).map(|call| run.arguments(call)).unwrap_or_default();
    let unevaluated: Vec<Message> = arguments.into_iter().zip(names).filter_map(passed).take(2).collect();
    match closure.saved_env {
        saved if !unevaluated.is_empty() => {
            say::apply_unevaluated(name_of(saved.unwrap_or(caller)), Message::join(unevaluated, "; "))
        }
        None => say::apply_dynamic(parameters, name_of(caller)),
        Some(saved) if saved == caller => say::apply(parameters, name_of(saved)),
        Some(saved) => say::apply_elsewhere(parameters, name_of(saved), name_of(caller)),
    }
}

fn names(run: &Run, rib: RibId) -> Message {
    let names = &run.syntax()[rib].names;
    let shown: Vec<&str> =
        names.iter().take(4).map(|&name| &run.syntax()[name]).chain((names.len() > 4).then_some("…")).collect();
    if names.is_empty() { say::no_names() } else { Message::verbatim(shown.join(", ")) }
}

/// "x is 200"
pub fn fact(run: &Run, style: Style, subject: Subject) -> Message {
    let (name, value) = match subject {
        Subject::Binding { binding, .. } => (run.syntax()[binding.name].to_owned(), Some(binding.value)),
        Subject::Cell(cell, moment) => (location_name(cell), Some(run.contents(cell, moment))),
        Subject::Result(step) => (code_of(run, run.exp(step), 6), run.value(step)),
        Subject::Closure(_) => return say::a_closure(),
    };
    match value {
        Some(value) if value.as_closure().is_some() => say::has_value(name, say::a_closure()),
        value => say::has_value(name, value.map(|value| brief(run, style, value, 24)).unwrap_or_default()),
    }
}

/// "x is 200 because …"
pub fn because(run: &Run, style: Style, subject: Subject, cause: Cause) -> Message {
    let (fact, name_of) = (fact(run, style, subject), |env: EnvId| env_name(run, style, env));
    let (place, text) = (|step| run.syntax().position(run.exp(step)), |step| code_of(run, run.exp(step), 6));
    match (cause, subject) {
        (Cause::Captured { closure, .. }, Subject::Binding { binding, .. }) => say::captured(
            fact,
            &run.syntax()[binding.name],
            run.heap().closure(closure).saved_env.map(name_of).unwrap_or_default(),
        ),
        (Cause::Given | Cause::Captured { .. }, _) => say::given(fact),
        (Cause::Bound { by, .. }, _) if run.is_application(by) => {
            say::bound_by_call(fact, call_text(run, style, by), place(by))
        }
        (Cause::Bound { env, by }, _) => say::bound_by_let(fact, place(by), name_of(env)),
        (Cause::Assigned(write), _) => say::assigned(fact, text(write.step), place(write.step)),
        (Cause::Allocated(born), _) => say::allocated(fact, text(born.step())),
        (Cause::LookedUp(step), _) => say::looked_up(fact, text(step), name_of(run.env(step))),
        (Cause::Computed(step), _) => match run.form(step) {
            Some(Expr::Const(_)) => say::written(fact, place(step)),
            Some(Expr::Proc { .. } | Expr::Letrec { .. }) => say::made_here(place(step)),
            _ if matches!(subject, Subject::Result(asked) if asked == step) => say::computed_here(fact, place(step)),
            _ => say::computed(fact, text(step), place(step)),
        },
    }
}
