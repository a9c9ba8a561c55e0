//! Paces: which cuts get a line. Each line is found from its neighbour, so none is stored.

use super::schedule::Schedule;
use super::{Cut, Run};
use crate::eval::{Moment, StepId};
use crate::support::choice;
use crate::syntax::{Expr, ExprId};

choice! {
    Pace {
        /// As a lecturer writes.
        Slide = "slide",
        /// One move a line, leftmost first.
        Step = "step",
    }
}

/// At the slide pace, the premises of a step this small all move in the same line.
pub const MOST_STEPS_TOGETHER: u32 = 64;

/// A line of a derivation at some pace. Later is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    moment: Moment,
    /// How many lines into a step whose premises move together.
    tick: u32,
}

impl Line {
    pub const FIRST: Self = Self::at(Moment::START);

    const fn at(moment: Moment) -> Self {
        Self { moment, tick: 0 }
    }

    pub fn cut(self, run: &Run) -> Cut {
        match self.tick {
            0 => Cut::at(self.moment),
            tick => Cut::with_ahead(run, self.moment, Schedule::of(run, self.moment.step()).states(run, tick)),
        }
    }
}

impl Pace {
    pub fn lines(self, run: &Run) -> impl Iterator<Item = Line> {
        std::iter::successors(Some(Line::FIRST), move |&line| self.next(run, line))
    }

    /// `None` at the value, and where the next move would fail.
    pub fn next(self, run: &Run, line: Line) -> Option<Line> {
        let step = line.moment.step();
        if !line.moment.is_before() {
            let parent = run.parent(step)?;
            let sibling = Some(run.end(step)).filter(|&sibling| run.contains(parent, sibling));
            return sibling.map(|sibling| Line::at(Moment::before(sibling))).or_else(|| self.on_finishing(run, parent));
        }
        if self.moves_together(run, step) {
            let has_more = line.tick < Schedule::of(run, step).last_tick();
            return if has_more { Some(Line { tick: line.tick + 1, ..line }) } else { self.on_finishing(run, step) };
        }
        match self.first_move(run, step) {
            Move::Finish => self.on_finishing(run, step),
            Move::Continue => run.continuation(step).map(|next| Line::at(Moment::before(next))),
            Move::Open => Some(Line::at(Moment::before(step.next()))),
        }
    }

    pub fn previous(self, run: &Run, line: Line) -> Option<Line> {
        match line.tick {
            0 => Some(self.last_line_until(run, moment_before(run, line.moment)?)),
            tick => Some(Line { tick: tick - 1, ..line }),
        }
    }

    /// Whether `line`, which may be of another pace, is one of this pace.
    pub fn has_line(self, run: &Run, line: Line) -> bool {
        self.line_at(run, line.moment) == Line::at(line.moment)
            && (line.tick == 0 || self.moves_together(run, line.moment.step()))
    }

    pub fn last(self, run: &Run) -> Line {
        match run.outcome() {
            Ok(_) => Line::at(run.after(StepId::ROOT)),
            Err(stop) => self.last_line_until(
                run,
                run.children(stop.step).last().map_or(Moment::before(stop.step), |last| run.after(last)),
            ),
        }
    }

    /// The line on which `step` is reached, or the one whose move takes it in passing.
    pub fn line_of(self, run: &Run, step: StepId) -> Line {
        match self.block_around(run, step) {
            Some(block) if self.moves_together(run, block) => {
                Line { moment: Moment::before(block), tick: Schedule::of(run, block).tick_of(step) }
            }
            block => Line::at(Moment::before(block.unwrap_or(step))),
        }
    }

    /// The first line on which `step` has its value, or the last line if it never has.
    pub fn line_after(self, run: &Run, step: StepId) -> Line {
        if run.value(step).is_none() {
            return self.last(run);
        }
        let start = match self.block_around(run, step) {
            Some(block) if block != step => Line::at(Moment::before(block)),
            _ => return self.on_finishing(run, step).unwrap_or_else(|| self.last(run)),
        };
        let mut lines = std::iter::successors(Some(start), |&line| self.next(run, line));
        lines.find(|line| line.cut(run).state(run, step) == super::State::Finished).unwrap_or_else(|| self.last(run))
    }

    /// The first line that shows what happens at `moment`.
    pub fn line_at(self, run: &Run, moment: Moment) -> Line {
        match moment.step() {
            step if step.0 >= run.step_count() => self.last(run),
            step if moment.is_before() => self.line_of(run, step),
            step => self.line_after(run, step),
        }
    }

    fn on_finishing(self, run: &Run, step: StepId) -> Option<Line> {
        run.value(step)?;
        let step = run.chain_start(step);
        let goes_on = run.parent(step).is_some_and(|parent| {
            run.contains(parent, run.end(step)) && !(self == Self::Step && run.is_conditional(parent))
        });
        Some(Line::at(if goes_on { Moment::before(run.end(step)) } else { run.after(step) }))
    }

    /// The last line at or before a line of the step pace.
    fn last_line_until(self, run: &Run, moment: Moment) -> Line {
        let step = moment.step();
        match self.block_around(run, step) {
            Some(block) if block != step || moment.is_before() => {
                let tick = if self.moves_together(run, block) { Schedule::of(run, block).last_tick() } else { 0 };
                Line { moment: Moment::before(block), tick }
            }
            _ if moment.is_before() || self.on_finishing(run, step) == Some(Line::at(moment)) => Line::at(moment),
            _ => moment_before(run, moment).map_or(Line::FIRST, |earlier| self.last_line_until(run, earlier)),
        }
    }

    /// The outermost step whose own lines stand for those of `step`.
    fn block_around(self, run: &Run, step: StepId) -> Option<StepId> {
        if self == Self::Step {
            return None;
        }
        let outwards = || [step].into_iter().chain(run.ancestors(step));
        let together = outwards()
            .take_while(|&outer| run.size(outer) <= MOST_STEPS_TOGETHER)
            .take_while(|&outer| !run.has_effects(outer))
            .last();
        let swallows = |&outer: &StepId| match self.first_move(run, outer) {
            Move::Finish => true,
            Move::Continue => run.continuation(outer).is_none_or(|next| step < next),
            Move::Open => false,
        };
        // A simple part is at most a primitive and its operands, so two levels up is far enough.
        let swallowing = outwards().take(3).filter(swallows).last();
        together.into_iter().chain(swallowing).min()
    }

    fn moves_together(self, run: &Run, step: StepId) -> bool {
        self == Self::Slide && run.size(step) <= MOST_STEPS_TOGETHER && !run.has_effects(step)
    }

    pub(super) fn first_move(self, run: &Run, step: StepId) -> Move {
        // A variable that forces a thunk is not simple, whatever it looks like.
        let is_simple = |part: StepId| {
            is_simple(run, run.exp(part))
                && !run.is_application(part)
                && (part.0..run.end(part).0).map(StepId).all(|inner| {
                    run.size(inner) == 1 || (inner == part && matches!(run.form(inner), Some(Expr::Prim { .. })))
                })
        };
        let all_simple =
            |exps: &[ExprId]| exps.iter().all(|&exp| self::is_simple(run, exp)) && run.premises(step).all(is_simple);
        match run.form(step) {
            _ if run.size(step) == 1 => Move::Finish,
            _ if self == Self::Step => Move::Open,
            Some(Expr::Prim { .. }) if is_simple(step) => Move::Finish,
            Some(Expr::Let { rands, .. }) if all_simple(&run.syntax()[rands]) => Move::Continue,
            Some(Expr::Call { rator, .. }) if all_simple(&[rator]) && all_simple(&evaluated_operands(run, step)) => {
                Move::Continue
            }
            _ => Move::Open,
        }
    }
}

/// What a hole does in its first move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Finish,
    /// Its premises finish in passing, and it becomes its continuation.
    Continue,
    Open,
}

impl Run {
    pub fn is_conditional(&self, step: StepId) -> bool {
        matches!(self.form(step), Some(Expr::If { .. } | Expr::Cond { .. }))
    }
}

/// A constant, a variable, a `proc`, or a primitive of constants and variables.
fn is_simple(run: &Run, exp: ExprId) -> bool {
    let syntax = run.syntax();
    match syntax[exp] {
        Expr::Const(_) | Expr::Var(_) | Expr::Proc { .. } => true,
        Expr::Prim { rands, .. } => {
            syntax[rands].iter().all(|&rand| matches!(syntax[rand], Expr::Const(_) | Expr::Var(_)))
        }
        _ => false,
    }
}

fn evaluated_operands(run: &Run, call: StepId) -> Vec<ExprId> {
    let Some(Expr::Call { rands, .. }) = run.form(call) else { return Vec::new() };
    let delays = matches!(run.semantics().passing, crate::program::Passing::Name | crate::program::Passing::Need);
    if delays { Vec::new() } else { run.syntax()[rands].to_vec() }
}

/// The line before this one at the step pace.
fn moment_before(run: &Run, moment: Moment) -> Option<Moment> {
    let just_before_finishing = |step: StepId| {
        let last = run.chain_end(step);
        run.children(last).last().map_or(Moment::before(last), |premise| run.after(premise))
    };
    let step = moment.step();
    if !moment.is_before() {
        return Some(just_before_finishing(step));
    }
    let parent = run.parent(step)?;
    Some(match run.children(parent).take_while(|&child| child < step).last() {
        None => Moment::before(parent),
        Some(test) if run.is_conditional(parent) => run.after(test),
        Some(sibling) => just_before_finishing(sibling),
    })
}
