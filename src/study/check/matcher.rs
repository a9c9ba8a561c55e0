//! Finds the cut that a written line is.
//!
//! Each premise of an open step is a *slot*, in which the line shows the premise or some step that it
//! continues as. Where several fit, the earliest is taken, since that rules out no later line.

use std::collections::{HashMap, HashSet};

use crate::derivation::{Run, State};
use crate::eval::{ClosureId, EnvId, Location, Moment, StepId, Value};
use crate::notation::{Notation, Term};
use crate::source::Span;
use crate::study::code::Codes;
use crate::study::written::{Derivation, Equation, NodeId, Shape, Store, head};
use crate::support::deeper;
use crate::syntax::ExprId;

/// How far a slot has got. Later is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progress {
    pub shown: StepId,
    pub state: State,
}

/// A binding's place in an environment.
pub type Place = (EnvId, u32);

/// The first part of a line that does not fit, in the reading that fitted best.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    pub span: Span,
    pub wanted: Wanted,
    /// The step whose rule decides this part.
    pub step: StepId,
    /// The innermost environment that it is part of.
    pub within: Option<Within>,
    /// How much of the line fitted before it.
    credit: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Within {
    pub written: NodeId,
    pub env: EnvId,
    pub saved_by: Option<ClosureId>,
}

#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    /// Nothing in the slot looks like this. It had got so far in the line before, if it was there.
    Move(StepId, Option<Progress>),
    Value(Value),
    /// A value is written for a step that the run stopped in.
    NoValue(StepId),
    /// A premise with effects has moved before an earlier one finished.
    Turn,
    Hole(ExprId, EnvId),
    Thunk(ExprId, EnvId),
    Code(ExprId),
    Parameters(ExprId),
    Environment(Place),
    SavedEnvironment(Option<EnvId>),
    Location(Location),
    Contents(Location, Moment),
    Store(Moment),
}

pub type Fit = Result<(), Miss>;

pub struct Matcher<'a> {
    pub run: &'a Run,
    pub written: &'a Derivation,
    pub codes: &'a Codes,
    /// What `ρ` stands for.
    pub initial: Place,
    /// Whether to pass over a saved environment that the run's closure lacks.
    pub is_lenient: bool,
    /// The slots of the last line that fitted, which the next may not fall behind.
    floor: HashMap<StepId, Progress>,
    store: Option<&'a Store>,
    pub(super) trial: Trial,
    slots: Vec<(StepId, Progress)>,
    /// Values written in place of cells. What those hold is known only once the frontier is.
    pub(super) contents: Vec<(NodeId, Location)>,
    /// Named environments that fit, so that each is compared once however often it is used.
    pub(super) known: HashSet<(NodeId, Place)>,
    pub(super) known_in_order: Vec<(NodeId, Place)>,
}

/// What a reading of the line has come to so far.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// Set at the first slot that is not finished. Whatever moves after that is out of turn.
    pub frontier: Option<Moment>,
    pub credit: usize,
    pub step: StepId,
}

const START: Trial = Trial { frontier: None, credit: 0, step: StepId::ROOT };

impl<'a> Matcher<'a> {
    pub fn new(run: &'a Run, written: &'a Derivation, codes: &'a Codes, initial: Place) -> Self {
        Self {
            run,
            written,
            codes,
            initial,
            is_lenient: false,
            floor: HashMap::new(),
            store: None,
            trial: START,
            slots: Vec::new(),
            contents: Vec::new(),
            known: HashSet::new(),
            known_in_order: Vec::new(),
        }
    }

    /// The same matcher with no line before, for this run or for another of the same program.
    pub fn afresh<'r>(&self, run: &'r Run) -> Matcher<'r>
    where
        'a: 'r,
    {
        Matcher::new(run, self.written, self.codes, (run.record.initial_env, self.initial.1))
    }

    /// Takes the next line, and gives the moment of its cut.
    pub fn line(&mut self, equation: &'a Equation) -> Result<Moment, Miss> {
        (self.trial, self.store) = (START, equation.store.as_ref());
        self.contents.clear();
        self.known_in_order.clear();
        self.slot(equation.term, StepId::ROOT)?;
        let moment = self.trial.frontier.unwrap_or_else(|| self.run.after(StepId::ROOT));
        self.reach(moment)?;
        self.floor = self.slots.drain(..).collect();
        Ok(moment)
    }

    fn slot(&mut self, node: NodeId, slot: StepId) -> Fit {
        let (run, floor) = (self.run, self.floor.get(&slot).copied());
        let shape = &self.written[node].shape;
        let reached = floor.map(|floor| self.as_read(floor));
        let mut best = Miss {
            step: reached.map_or(slot, |reached| reached.shown),
            ..self.miss(node, Wanted::Move(slot, reached))
        };
        let is_value = match shape {
            Shape::Form(head, _) => head.ends_with("-val") || head == "prim-proc",
            shape => !matches!(shape, Shape::Hole { .. }),
        };
        if !is_value && floor.is_none_or(|floor| floor.state != State::Finished) {
            let chain =
                std::iter::successors(Some(floor.map_or(slot, |floor| floor.shown)), |&step| run.continuation(step));
            let candidates =
                chain.flat_map(|shown| [State::Waiting, State::Open].map(|state| Progress { shown, state }));
            let mut is_repeat = false;
            for progress in candidates.filter(|&progress| Some(progress) >= floor) {
                let Some(term) = self.rule(node, progress) else { continue };
                match self.attempt(|matcher| matcher.unfinished(node, slot, progress, &term)) {
                    Ok(()) => return Ok(()),
                    // A line is more likely a slip in a new step than in repeating the last.
                    Err(miss) if miss.credit + usize::from(is_repeat) > best.credit => {
                        (best, is_repeat) = (miss, Some(progress) == floor);
                    }
                    Err(_) => {}
                }
            }
        }
        if !is_value && !matches!(shape, Shape::Form(head, _) if head == "list") {
            return Err(best);
        }
        self.attempt(|matcher| matcher.finished(node, slot)).map_err(|miss| if is_value { miss } else { best })
    }

    /// A step whose premises were all finished in the line before was already written as its continuation.
    fn as_read(&self, progress: Progress) -> Progress {
        let is_finished = |premise| self.floor.get(&premise).is_some_and(|floor| floor.state == State::Finished);
        let is_replaced = progress.state == State::Open
            && !self.run.is_conditional(progress.shown)
            && self.run.premises(progress.shown).all(is_finished);
        self.run
            .continuation(progress.shown)
            .filter(|_| is_replaced)
            .map_or(progress, |shown| Progress { shown, state: State::Waiting })
    }

    /// The step's written rule, in whichever notation has the outline of `node`.
    fn rule(&self, node: NodeId, Progress { shown, state }: Progress) -> Option<Term> {
        let term = |notation| match state {
            State::Open => Term::open(self.run, notation, shown),
            _ => Term::waiting(self.run, notation, shown),
        };
        let has_outline = |term: &Term| match (bare(term), &self.written[node].shape) {
            (Term::Hole(exp, _), Shape::Hole { code, .. }) => self.codes.is(*code, *exp),
            (Term::Form(word, items), Shape::Form(written, nodes)) => {
                head(word) == written && (items.len() == nodes.len() || operands(items.last()).is_some())
            }
            _ => false,
        };
        [Notation::Closure, Notation::Book].into_iter().map(term).find(has_outline)
    }

    fn unfinished(&mut self, node: NodeId, slot: StepId, progress: Progress, term: &Term) -> Fit {
        let (run, step, is_open) = (self.run, progress.shown, progress.state == State::Open);
        let was_in_turn = self.trial.frontier.is_none();
        self.trial.credit += 1;
        self.trial.step = if is_open { step } else { run.parent(step).unwrap_or(step) };
        deeper(|| self.term(node, term, is_open))?;
        run.value(step).map_or(Ok(()), |value| self.declaration(node, value))?;
        self.moved(node, slot, progress, was_in_turn)?;
        match run.premises(step).last().filter(|_| is_open) {
            _ if self.trial.frontier.is_some() => Ok(()),
            Some(premise) => self.reach(run.after(premise)),
            None => self.reach(Moment::before(step)),
        }
    }

    fn finished(&mut self, node: NodeId, slot: StepId) -> Fit {
        self.result(node, slot)?;
        let progress = Progress { shown: slot, state: State::Finished };
        self.moved(node, slot, progress, self.trial.frontier.is_none())
    }

    fn result(&mut self, node: NodeId, step: StepId) -> Fit {
        self.trial.step = step;
        let value = self.run.value(step).ok_or_else(|| self.miss(node, Wanted::NoValue(step)))?;
        self.value(node, value)
    }

    fn moved(&mut self, node: NodeId, slot: StepId, progress: Progress, is_in_turn: bool) -> Fit {
        let has_moved = progress != Progress { shown: slot, state: State::Waiting };
        if has_moved && !is_in_turn && self.run.has_effects(slot) {
            return Err(Miss { step: self.run.parent(slot).unwrap_or(slot), ..self.miss(node, Wanted::Turn) });
        }
        self.slots.push((slot, progress));
        Ok(())
    }

    /// Fixes the line's frontier, and with it the store.
    fn reach(&mut self, moment: Moment) -> Fit {
        self.trial.frontier = Some(moment);
        for index in 0..self.contents.len() {
            let (node, cell) = self.contents[index];
            self.cell(node, cell)?;
        }
        self.store.map_or(Ok(()), |store| self.whole_store(store, moment))
    }

    /// The premises of a step that `is_open` may be in any state; those of an application are values.
    fn term(&mut self, node: NodeId, term: &Term, is_open: bool) -> Fit {
        let step = self.trial.step;
        let fit = match (bare(term), &self.written[node].shape) {
            (&Term::Premise(premise), _) if is_open => self.slot(node, premise),
            (&Term::Premise(premise), _) => self.result(node, premise),
            (_, Shape::Blank) => Ok(()),
            (&Term::Value(value), _) => self.value(node, value),
            (&Term::Location(location), _) => self.location(node, location),
            (&Term::Thunk(exp, env), _) => self.thunk(node, exp, env),
            (&Term::Env(env), _) => self.environment(node, env, None),
            (Term::Hole(exp, inner), &Shape::Hole { code, env }) => {
                self.code(code, *exp).and_then(|()| self.term(env, inner, is_open))
            }
            (Term::Hole(exp, _), _) => Err(self.miss(node, Wanted::Hole(*exp, self.run.env(step)))),
            (Term::Extended(bindings, env), _) => {
                let rest = bindings.iter().try_fold(node, |rest, (name, value)| {
                    match &self.written[self.written.resolved(rest)].shape {
                        Shape::Bind { name: written, value: node, rest } if *written == self.run.syntax()[*name] => {
                            self.term(*node, value, is_open).map(|()| *rest)
                        }
                        _ => Err(self.unlike_rule(rest)),
                    }
                });
                rest.and_then(|rest| self.environment(rest, *env, None))
            }
            // `(= A 0)` for `(= 0 A)`
            (Term::Form("=", items), Shape::Form(written, nodes)) if written == "=" && self.is_turned(items, nodes) => {
                self.terms(node, &[nodes[1], nodes[0]], items, is_open)
            }
            (Term::Form(word, items), Shape::Form(written, nodes)) if head(word) == written => {
                self.form(node, nodes, items, is_open)
            }
            (Term::Quoted(items), Shape::List(nodes)) => self.terms(node, nodes, items, is_open),
            (Term::Name(name), Shape::Word(word)) if *word == self.run.syntax()[*name] => Ok(()),
            (Term::Word(word), Shape::Number(number)) if number.to_string() == *word => Ok(()),
            _ => Err(self.unlike_rule(node)),
        };
        self.trial.step = step;
        fit
    }

    fn is_turned(&self, items: &[Term], nodes: &[NodeId]) -> bool {
        let is_zero = |node: NodeId| matches!(&self.written[node].shape, Shape::Number(number) if number.is_zero());
        matches!((items, nodes), ([Term::Word(_), _], &[first, second]) if is_zero(second) && !is_zero(first))
    }

    /// Operands may be in a list, as the earlier editions pass them, or one after another.
    fn form(&mut self, node: NodeId, nodes: &[NodeId], items: &[Term], is_open: bool) -> Fit {
        let (Some(rands), [rator, packed], [first, rest @ ..]) = (operands(items.last()), items, nodes) else {
            return self.terms(node, nodes, items, is_open);
        };
        self.term(*first, rator, is_open)?;
        let list = match (rest.first().filter(|_| rest.len() == 1).map(|&only| &self.written[only].shape), packed) {
            (Some(Shape::Form(head, parts)), Term::Operands { exps, env, .. }) if head == "eval-rands" => {
                return self.eval_rands(parts, exps, *env, rands);
            }
            (Some(Shape::Form(head, list)), _) if head == "list" => list,
            (Some(Shape::List(list)), _) => list,
            _ => return self.terms(node, rest, rands, is_open),
        };
        self.attempt(|matcher| matcher.terms(rest[0], list, rands, is_open)).or_else(|listed| {
            let spread = self.attempt(|matcher| matcher.terms(node, rest, rands, is_open));
            spread.map_err(|spread| if spread.credit > listed.credit { spread } else { listed })
        })
    }

    /// `(eval-rands '(<<e>> …) env)` is every operand still waiting.
    fn eval_rands(&mut self, parts: &[NodeId], exps: &[ExprId], env: EnvId, rands: &[Term]) -> Fit {
        let (list, written_env) = (parts[0], parts[1]);
        match &self.written[list].shape {
            Shape::List(codes) if codes.len() == exps.len() => {
                codes.iter().zip(exps).try_for_each(|(&code, &exp)| self.code(code, exp))?;
            }
            _ => return Err(self.unlike_rule(list)),
        }
        self.environment(written_env, env, None)?;
        for rand in rands {
            let &Term::Premise(slot) = rand else { continue };
            let (waiting, floor) = (Progress { shown: slot, state: State::Waiting }, self.floor.get(&slot).copied());
            if floor.is_some_and(|floor| floor != waiting) {
                return Err(self.miss(list, Wanted::Move(slot, floor)));
            }
            self.slots.push((slot, waiting));
            if self.trial.frontier.is_none() {
                self.reach(Moment::before(slot))?;
            }
        }
        Ok(())
    }

    fn terms(&mut self, whole: NodeId, nodes: &[NodeId], terms: &[Term], is_open: bool) -> Fit {
        if nodes.len() != terms.len() {
            return Err(self.unlike_rule(whole));
        }
        nodes.iter().zip(terms).try_for_each(|(&node, term)| self.term(node, term, is_open))
    }

    /// Tries one reading, and forgets it if it does not fit.
    pub fn attempt(&mut self, reading: impl FnOnce(&mut Self) -> Fit) -> Fit {
        let (trial, slots, contents, known) =
            (self.trial, self.slots.len(), self.contents.len(), self.known_in_order.len());
        reading(self).inspect_err(|_| {
            self.trial = trial;
            self.slots.truncate(slots);
            self.contents.truncate(contents);
            self.known_in_order.drain(known..).for_each(|assumed| _ = self.known.remove(&assumed));
        })
    }

    pub(super) fn miss(&self, node: NodeId, wanted: Wanted) -> Miss {
        self.miss_at(self.written[node].span, wanted)
    }

    pub(super) fn miss_at(&self, span: Span, wanted: Wanted) -> Miss {
        Miss { span, wanted, step: self.trial.step, within: None, credit: self.trial.credit }
    }

    fn unlike_rule(&self, node: NodeId) -> Miss {
        let shown = self.trial.step;
        self.miss(node, Wanted::Move(shown, Some(Progress { shown, state: State::Waiting })))
    }
}

/// A term without the conversions between expressed values and Scheme's, which people leave out.
fn bare(mut term: &Term) -> &Term {
    loop {
        term = match term {
            Term::NumVal(inner) | Term::AsNumber(inner) | Term::AsProcedure(inner) => inner,
            Term::Form("bool-val" | "expval->bool", inner) if inner.len() == 1 => &inner[0],
            _ => return term,
        };
    }
}

fn operands(last: Option<&Term>) -> Option<&[Term]> {
    match last? {
        Term::Operands { moved: rands, .. } | Term::Quoted(rands) => Some(rands),
        _ => None,
    }
}
