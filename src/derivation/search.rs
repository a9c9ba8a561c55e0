//! Finding the next or the previous interesting moment of a run.

use std::ops::{ControlFlow, Range};

use super::pace::MOST_STEPS_TOGETHER;
use super::{Line, Pace, Run};
use crate::eval::{EnvId, Location, Moment, StepId, Value, Watch};
use crate::syntax::ExprId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// A moment, and the line that shows it. Ordered as a reader meets them, which at the slide
/// pace is not quite the order of evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sighting {
    pub line: Line,
    pub moment: Moment,
}

/// What to stop at. Any one of them is enough.
#[derive(Default)]
pub struct Quarry<'a> {
    /// Indexed by expression: stop when one starts to be evaluated.
    expressions: Vec<bool>,
    /// Indexed by expression: stop at the application that has it as its body.
    bodies: Vec<bool>,
    pub new_environments: bool,
    pub writes_to: Vec<Location>,
    /// Stop when a step finishes with such a value.
    pub value: Option<&'a dyn Fn(Value) -> bool>,
}

pub struct Interrupted;

impl Quarry<'_> {
    pub fn add_expression(&mut self, exp: ExprId) {
        mark(&mut self.expressions, exp);
    }

    pub fn add_calls_of(&mut self, run: &Run, proc: ExprId) {
        mark(&mut self.bodies, run.syntax().procedure(proc).1);
    }

    /// Writes and environments have logs of their own.
    fn needs_steps(&self) -> bool {
        !self.expressions.is_empty() || !self.bodies.is_empty() || self.value.is_some()
    }

    #[inline]
    fn moment_in(&self, run: &Run, step: StepId) -> Option<Moment> {
        let is_marked = |marks: &[bool], step: StepId| marks.get(run.exp(step).index()) == Some(&true);
        let starts = match run.is_application(step) {
            true => run.size(step) > 1 && is_marked(&self.bodies, step.next()),
            false => is_marked(&self.expressions, step),
        };
        let gives =
            |wanted: &dyn Fn(Value) -> bool| run.value(step).is_some_and(wanted) && run.continuation(step).is_none();
        if starts { Some(Moment::before(step)) } else { self.value.is_some_and(gives).then(|| run.after(step)) }
    }
}

fn mark(marks: &mut Vec<bool>, exp: ExprId) {
    marks.resize(marks.len().max(exp.index() + 1), false);
    marks[exp.index()] = true;
}

impl Pace {
    pub fn sighting(self, run: &Run, moment: Moment) -> Sighting {
        Sighting { line: self.line_at(run, moment), moment }
    }

    /// The nearest sighting of `quarry` past `from`. `watch` is told how many steps have been looked at.
    pub fn find(
        self,
        run: &Run,
        quarry: &Quarry,
        from: Sighting,
        direction: Direction,
        watch: Watch,
    ) -> Result<Option<Sighting>, Interrupted> {
        let is_forwards = direction == Direction::Forwards;
        // Only within this distance can the order of lines differ from the order of steps.
        let around = |moment: Moment| -> Range<u32> {
            moment.step().0.saturating_sub(MOST_STEPS_TOGETHER)
                ..(moment.step().0 + MOST_STEPS_TOGETHER).min(run.step_count())
        };
        let near = around(from.moment);
        let is_beyond = |a: Moment, b: Moment| if is_forwards { a > b } else { a < b };

        // A step that started long ago may be the next to finish.
        let first = if quarry.value.is_some() { 0 } else { near.end };
        let steps = if is_forwards { first..run.step_count() } else { 0..from.moment.started().0 };
        let mut far: Option<Moment> = None;
        for looked_at in 0..if quarry.needs_steps() { steps.end.saturating_sub(steps.start) } else { 0 } {
            let step = StepId(if is_forwards { steps.start + looked_at } else { steps.end - 1 - looked_at });
            if far.is_some_and(|far| if is_forwards { Moment::before(step) > far } else { quarry.value.is_none() }) {
                break;
            }
            if looked_at % (1 << 16) == 0 && watch(looked_at) == ControlFlow::Break(()) {
                return Err(Interrupted);
            }
            if let Some(moment) = quarry.moment_in(run, step).filter(|_| !near.contains(&step.0))
                && is_beyond(moment, from.moment)
                && far.is_none_or(|far| is_beyond(far, moment))
            {
                far = Some(moment);
            }
        }

        let writes = quarry.writes_to.iter().flat_map(|&cell| {
            let past = run.writes_until(cell, from.moment).len();
            run.writes_until(cell, Moment::before(StepId(u32::MAX)))
                .skip(past.saturating_sub(2))
                .take(4)
                .map(|write| write.moment)
        });
        let steps = near.chain(far.into_iter().flat_map(around)).filter_map(|step| quarry.moment_in(run, StepId(step)));
        let (frames, next) = (run.frames(), run.frames().first_from(from.moment.started()).0);
        let around_next =
            next.saturating_sub(MOST_STEPS_TOGETHER)..(next + MOST_STEPS_TOGETHER).min(frames.len() as u32);
        let bodies = around_next
            .filter(|_| quarry.new_environments)
            .filter_map(|env| frames.body(EnvId(env)))
            .map(Moment::before);
        let sightings = steps.chain(writes).chain(bodies).map(|moment| self.sighting(run, moment));
        Ok(if is_forwards {
            sightings.filter(|&sighting| sighting > from).min()
        } else {
            sightings.filter(|&sighting| sighting < from).max()
        })
    }
}
