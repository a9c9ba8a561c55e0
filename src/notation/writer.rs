//! Writes the parts of a run in one style. [`Writer`] lays text out; [`Scribe`] builds it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use pretty::Arena;

use super::names::{functions, location_name};
use super::pen::{Doc, Mark, ONE_LINE, Pen};
use super::{Ink, Link, Notation, Row, Style, Term, code};
use crate::derivation::{Cut, Pace, Run, State};
use crate::eval::{EnvId, Location, Moment, StepId, Value};
use crate::support::deeper;
use crate::syntax::ExprId;

#[derive(Clone, Copy)]
pub struct Writer<'r> {
    pub run: &'r Run,
    pub style: Style,
    pub width: usize,
    /// Past this many characters, inline environments are cut short and the text is marked as overflowing.
    pub budget: usize,
    /// Text that the first row starts with; the other rows are indented past it.
    pub prefix: &'r str,
}

/// Laid-out text, and what it needs around it.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub rows: Vec<Row>,
    /// The environments that it mentions by name.
    pub named: BTreeSet<EnvId>,
    pub overflowed: bool,
}

/// What to pick out in an equation.
#[derive(Clone, Copy, Default)]
pub struct Marks<'c> {
    /// The line before, to mark what differs from it.
    pub previous: Option<&'c Cut>,
    pub picked: Option<StepId>,
}

impl<'r> Writer<'r> {
    pub fn new(run: &'r Run, style: Style, width: usize) -> Self {
        Self { run, style, width, budget: 1 << 26, prefix: "" }
    }

    pub fn one_line(run: &'r Run, style: Style) -> Self {
        Self::new(run, style, ONE_LINE)
    }

    pub fn after(self, prefix: &'r str) -> Self {
        Self { prefix, ..self }
    }

    pub fn within(self, budget: usize) -> Self {
        Self { budget, ..self }
    }

    /// One line of a derivation.
    pub fn equation(&self, cut: &Cut, marks: Marks) -> Written {
        self.write(cut, marks, |scribe| scribe.equation())
    }

    /// A step as a hole, `(value-of <<e>> ρ)`, or as an application.
    pub fn step(&self, step: StepId) -> Written {
        self.at(Moment::before(step), |scribe| scribe.term(&Term::waiting(self.run, self.style.notation, step)).doc)
    }

    /// `(value-of <<e>> ρ) = v`, or the step alone if it has no value.
    pub fn judgement(&self, step: StepId) -> Written {
        self.at(Moment::before(step), |scribe| {
            let (pen, left) = (&scribe.pen, scribe.term(&Term::waiting(self.run, self.style.notation, step)).doc);
            let value =
                self.run.value(step).map(|value| scribe.value(value).doc.annotate(Mark::Link(Link::Result(step))));
            left + value.map(|value| (pen.line() + pen.plain("= ") + value).group())
        })
    }

    /// A term, with its premises as they are in `cut`.
    pub fn term(&self, term: &Term, cut: &Cut) -> Written {
        self.write(cut, Marks::default(), |scribe| scribe.term(term).doc)
    }

    pub fn value(&self, value: Value, moment: Moment) -> Written {
        self.at(moment, |scribe| scribe.value(value).doc)
    }

    pub fn environment(&self, env: EnvId, moment: Moment) -> Written {
        self.at(moment, |scribe| scribe.environment(env))
    }

    /// The newest frame of `env` on the environment that it extends: `[x=⌈200⌉]ρ0`.
    pub fn frame(&self, env: EnvId, moment: Moment) -> Written {
        self.at(moment, |scribe| scribe.frame_on_parent(env))
    }

    /// `ρ1 = [x=⌈200⌉]ρ0`
    pub fn equality(&self, env: EnvId, moment: Moment) -> Written {
        self.at(moment, |scribe| scribe.equality(env))
    }

    /// `Let ρ1 = [x=⌈200⌉]ρ0`
    pub fn definition(&self, env: EnvId, moment: Moment) -> Written {
        self.at(moment, |scribe| scribe.pen.ink("Let ", Ink::Faint) + scribe.equality(env))
    }

    /// `σ = [ℓ0=⌈1⌉, …]`: the store at `moment`, with `changed` marked. A large store shows only those.
    pub fn store(&self, moment: Moment, changed: &BTreeSet<Location>) -> Written {
        self.at(moment, |scribe| scribe.store(changed))
    }

    /// An expression, without `<< >>`.
    pub fn code(&self, exp: ExprId) -> Written {
        self.at(Moment::START, |scribe| scribe.code(exp))
    }

    /// `<<e>>`
    pub fn quoted_code(&self, exp: ExprId) -> Written {
        self.at(Moment::START, |scribe| scribe.quoted_code(exp))
    }

    /// `𝒫(e)`, with which a derivation starts in `math`.
    pub fn program(&self) -> Written {
        self.at(Moment::START, |scribe| {
            scribe.pen.applied(scribe.pen.ink("𝒫", Ink::Function), [scribe.code(self.run.exp(StepId::ROOT))])
        })
    }

    fn at(&self, moment: Moment, build: impl for<'a> FnOnce(&Scribe<'_, 'a>) -> Doc<'a>) -> Written {
        self.write(&Cut::at(moment), Marks::default(), build)
    }

    fn write(&self, cut: &Cut, marks: Marks, build: impl for<'a> FnOnce(&Scribe<'_, 'a>) -> Doc<'a>) -> Written {
        let arena = Arena::new();
        let scribe = Scribe {
            run: self.run,
            style: self.style,
            pen: Pen::new(&arena, self.width, self.style.ascii),
            cut,
            marks,
            budget: self.budget,
            named: RefCell::default(),
            overflowed: Cell::new(false),

            inner: RefCell::new(None),
        };
        let doc = build(&scribe);
        let rows = scribe.pen.lay_out(scribe.pen.ink(self.prefix, Ink::Plain) + scribe.pen.block(doc));
        let overflowed = scribe.overflowed.get() || scribe.pen.written() > self.budget;
        Written { rows, named: scribe.named.take(), overflowed }
    }
}

impl Written {
    /// The text of something written on one line.
    pub fn text(&self) -> String {
        self.rows.iter().map(Row::text).collect::<Vec<_>>().join("\n")
    }

    pub fn row(self) -> Row {
        self.rows.into_iter().fold(Row::default(), Row::then)
    }
}

pub(super) struct Scribe<'s, 'a> {
    pub run: &'s Run,
    pub style: Style,
    pub pen: Pen<'a>,
    cut: &'s Cut,
    marks: Marks<'s>,
    budget: usize,
    pub named: RefCell<BTreeSet<EnvId>>,
    overflowed: Cell<bool>,

    /// The premise that holds the frontier, already written.
    inner: RefCell<Option<(StepId, Shape<'a>)>>,
}

/// Text, and the same without its `⌈ ⌉` or `(proc-val …)` if it has one.
pub(super) struct Shape<'a> {
    pub doc: Doc<'a>,
    pub number: Option<Doc<'a>>,
    pub procedure: Option<Doc<'a>>,
}

impl<'a> From<Doc<'a>> for Shape<'a> {
    fn from(doc: Doc<'a>) -> Self {
        Self { doc, number: None, procedure: None }
    }
}

impl Shape<'_> {
    fn marked(self, mark: Mark) -> Self {
        let marked = |doc: Option<_>| doc.map(|doc: Doc| doc.annotate(mark));
        Self { doc: self.doc.annotate(mark), number: marked(self.number), procedure: marked(self.procedure) }
    }
}

impl<'a> Scribe<'_, 'a> {
    pub fn moment(&self) -> Moment {
        self.cut.frontier()
    }

    /// Whether the budget is spent, in which case the caller must leave something out.
    pub fn is_spent(&self) -> bool {
        self.overflowed.set(self.pen.written() > self.budget);
        self.overflowed.get()
    }

    /// Writes from the frontier outwards, so that depth costs no recursion and can be cut off.
    fn equation(&self) -> Doc<'a> {
        let run = self.run;
        let mut step = self.moment().step();
        let (mut shape, mut context) = (self.step(step), self.style.detail.context);
        while let Some(host) = run.host(step) {
            // Steps that have moved out of turn are always shown.
            if self.cut.ahead().next_back().is_none_or(|(last, _)| run.contains(step, last)) {
                let Some(left) = context.checked_sub(1) else {
                    return self.pen.ellipsis()
                        + self.pen.plain(" ")
                        + self.pen.block(shape.doc)
                        + self.pen.plain(" ")
                        + self.pen.ellipsis();
                };
                context = left;
            }
            self.inner.replace(Some((run.chain_start(step), shape)));
            (step, shape) = (host, self.step(host));
        }
        shape.doc
    }

    fn premise(&self, premise: StepId) -> Shape<'a> {
        let inner = self.inner.borrow_mut().take_if(|(inner, _)| *inner == premise);
        inner.map_or_else(|| deeper(|| self.step(self.cut.shown(self.run, premise))), |(_, shape)| shape)
    }

    fn step(&self, step: StepId) -> Shape<'a> {
        let (run, state) = (self.run, self.cut.state(self.run, step));
        let mut shape = match (state, run.value(step)) {
            (State::Finished, Some(value)) => self.value(value).marked(Mark::Link(Link::Result(step))),
            (State::Open, _) => self.term(&Term::open(run, self.style.notation, step)),
            _ => self.term(&Term::waiting(run, self.style.notation, step)),
        };
        if let Some(before) =
            self.marks.previous.map(|previous| previous.state(run, step)).filter(|&before| before != state)
        {
            let was_same_hole = before == State::Unreached
                && state == State::Waiting
                && run.parent(step).is_some_and(|parent| !run.continues_as(parent, step));
            shape = if was_same_hole { shape } else { shape.marked(Mark::Changed) };
        }
        if self.marks.picked == Some(step) { shape.marked(Mark::Picked) } else { shape }
    }

    pub fn term(&self, term: &Term) -> Shape<'a> {
        let (pen, notation) = (&self.pen, self.style.notation);
        let doc = match term {
            Term::Premise(step) => return self.premise(*step),
            Term::Value(value) => return self.value(*value),
            Term::Hole(exp, env) => self.call_ending_in(
                functions(self.run, notation).0,
                vec![self.quoted_code(*exp)],
                Some(self.term(env).doc),
            ),
            Term::Form("if", parts) if notation == Notation::Math => {
                let clauses = ["if", "then", "else"].into_iter().zip(self.terms(parts));
                pen.between(
                    "(",
                    pen.block(pen.spaced(clauses.map(|(word, part)| pen.hang(pen.ink(word, Ink::Keyword), " ", part)))),
                    ")",
                )
            }
            Term::Form(head, items) => self.call(head, self.terms(items)),
            Term::Infix(sign, operands) => {
                let inside = pen
                    .block(pen.join(self.terms(operands), || pen.line() + pen.ink(sign, Ink::Plain) + pen.plain(" ")));
                return Shape { doc: pen.between("(", inside.clone(), ")"), number: Some(inside), procedure: None };
            }
            Term::Quoted(items) => pen.between("'(", pen.block(pen.spaced(self.terms(items))), ")"),
            Term::Word(word) => pen.ink(word, Ink::Number),
            Term::Name(name) => pen.ink(&self.run.syntax()[*name], Ink::Name),
            Term::Location(location) => self.location(*location),
            Term::Thunk(exp, env) => self.thunk(*exp, *env),
            Term::Env(env) => self.environment(*env),
            Term::Extended(bindings, env) => {
                let bindings = self.some(bindings, |(name, value)| {
                    self.binding(pen.ink(&self.run.syntax()[*name], Ink::Name), self.term(value).doc)
                });
                self.extended(self.brackets(bindings), *env)
            }
            Term::NumVal(number) => {
                let inside = self.term(number);
                let doc = pen.between("⌈", inside.number.unwrap_or_else(|| inside.doc.clone()), "⌉");
                return Shape { doc, number: Some(inside.doc), procedure: None };
            }
            Term::AsNumber(operand) => match self.term(operand) {
                Shape { number: Some(number), .. } => number,
                Shape { doc, .. } if notation == Notation::Book && self.style.pace == Pace::Slide => doc,
                Shape { doc, .. } if self.style.ascii => self.call("expval->num", vec![doc]),
                Shape { doc, .. } => pen.between("⌊", doc, "⌋"),
            },
            Term::AsProcedure(operator) => match self.term(operator) {
                Shape { procedure: Some(procedure), .. } => procedure,
                Shape { doc, .. } if notation == Notation::Book => self.call("expval->proc", vec![doc]),
                Shape { doc, .. } => doc,
            },
            Term::Operands { exps, env, moved } => {
                let has_moved = |operand: &Term| matches!(operand, Term::Premise(step) if self.cut.state(self.run, *step) >= State::Open);
                if moved.iter().any(has_moved) {
                    self.call("list", self.terms(moved))
                } else {
                    let exps =
                        pen.between("'(", pen.block(pen.spaced(self.some(exps, |&exp| self.quoted_code(exp)))), ")");
                    // A hole that is written this way still holds the frontier, and may be picked.
                    let is_picked = moved
                        .iter()
                        .any(|operand| self.marks.picked.is_some_and(|picked| *operand == Term::Premise(picked)));
                    self.call_ending_in(
                        "eval-rands",
                        vec![if is_picked { exps.annotate(Mark::Picked) } else { exps }],
                        Some(self.environment(*env)),
                    )
                }
            }
        };
        doc.into()
    }

    /// The terms of a wide form are cut down to those around the first that is unfinished.
    fn terms(&self, terms: &[Term]) -> Vec<Doc<'a>> {
        let is_finished = |term: &Term| match term {
            Term::AsNumber(operand) => {
                matches!(**operand, Term::Premise(step) if self.cut.state(self.run, step) == State::Finished)
            }
            term => matches!(term, Term::Premise(step) if self.cut.state(self.run, *step) == State::Finished),
        };
        let most = self.style.detail.items;
        let skipped = if terms.len() > most {
            terms.partition_point(is_finished).saturating_sub(most / 2).min(terms.len() - most)
        } else {
            0
        };
        let skip = (skipped > 0).then(|| self.pen.ellipsis());
        skip.into_iter().chain(self.some(&terms[skipped..], |term| self.term(term).doc)).collect()
    }

    /// As many of `items` as the detail allows, and then `…`.
    pub fn some<T>(&self, items: impl IntoIterator<Item = T>, write: impl Fn(T) -> Doc<'a>) -> Vec<Doc<'a>> {
        let mut items = items.into_iter();
        let mut docs: Vec<Doc> = items.by_ref().take(self.style.detail.items).map(write).collect();
        docs.extend(items.next().map(|_| self.pen.ellipsis()));
        docs
    }

    /// `(head a b)`, or `head(a, b)` in `math`.
    pub fn call(&self, head: &str, items: Vec<Doc<'a>>) -> Doc<'a> {
        let ink = if head.starts_with("apply") { Ink::Function } else { Ink::Plain };
        match self.style.notation {
            Notation::Math => self.pen.applied(self.pen.ink(head, ink), items),
            _ => self.pen.form(head, ink, items),
        }
    }

    /// The same for a form that ends in an environment, which is the first part to get its own line.
    pub fn call_ending_in(&self, head: &str, first: Vec<Doc<'a>>, env: Option<Doc<'a>>) -> Doc<'a> {
        let is_value_of = head == functions(self.run, self.style.notation).0;
        let head = self.pen.ink(head, if is_value_of { Ink::Function } else { Ink::Plain });
        match self.style.notation {
            Notation::Math => self.pen.applied(head, first.into_iter().chain(env)),
            _ => self.pen.form_ending_in(head, first, env),
        }
    }

    pub fn code(&self, exp: ExprId) -> Doc<'a> {
        code::code(&self.pen, self.run.syntax(), self.run.semantics().language.concrete(), exp, self.style.detail.code)
    }

    /// `<<e>>`
    pub fn quoted_code(&self, exp: ExprId) -> Doc<'a> {
        match self.style.notation {
            Notation::Math => self.code(exp),
            _ => self.pen.ink("<<", Ink::Faint) + self.code(exp) + self.pen.ink(">>", Ink::Faint),
        }
    }

    pub fn location(&self, location: Location) -> Doc<'a> {
        self.pen.ink(location_name(location), Ink::Location).annotate(Mark::Link(Link::Cell(location)))
    }
}
