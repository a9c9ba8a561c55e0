//! The lines of the call pace: as each closure is about to be applied, and as each call gives its value.
//!
//! Between two of them no closure is applied, so every walk here is bounded by the program's text.

use super::{Run, stepwise};
use crate::eval::{EnvId, Moment, StepId};

pub fn next(run: &Run, moment: Moment) -> Option<Moment> {
    let (step, last) = (moment.step(), stepwise::last(run));
    let first_body = StepId(moment.started().0 + 1 + u32::from(moment.is_before()));
    let later_envs = run.frames().first_from(first_body).0..run.frames().len() as u32;
    let call = later_envs.map(EnvId).find_map(|env| run.application_making(env)).map(Moment::before);
    let mut unfinished = moment.is_before().then_some(step).into_iter().chain(run.ancestors(step));
    let giving =
        unfinished.find(|&outer| run.applies_closure(outer)).and_then(|application| on_giving(run, application));
    [call, giving, Some(last)].into_iter().flatten().min().filter(|_| moment < last)
}

pub fn previous(run: &Run, moment: Moment) -> Option<Moment> {
    if moment == Moment::START {
        return None;
    }
    let earlier_envs = run.frames().first_of_run().0..run.frames().first_from(moment.started().next()).0;
    let Some(latest) = earlier_envs.rev().map(EnvId).find_map(|env| run.application_making(env)) else {
        return Some(Moment::START);
    };
    // The last value given since then comes from the outermost finished call around that one.
    let here = if moment.is_before() { moment.step() } else { run.chain_end(moment.step()) };
    let mut step = [here].into_iter().chain(run.ancestors(here)).find(|&outer| run.contains(outer, latest))?;
    while step != latest {
        step = run.children(step).from(latest).next()?;
        if run.applies_closure(step) {
            let given = run.after(run.chain_start(step));
            return if on_giving(run, step) == Some(given) { Some(given) } else { previous(run, given) };
        }
    }
    Some(Moment::before(latest))
}

/// The last line at or before `moment`.
pub fn last_line_until(run: &Run, moment: Moment) -> Moment {
    let earlier = previous(run, moment).unwrap_or(Moment::START);
    next(run, earlier).filter(|&line| line <= moment).unwrap_or(earlier)
}

/// The first line at or after `moment`.
pub fn first_line_from(run: &Run, moment: Moment) -> Moment {
    let line = last_line_until(run, moment);
    if line == moment { line } else { next(run, line).unwrap_or(line) }
}

/// The line on which a call's value has reached what waits for it.
fn on_giving(run: &Run, application: StepId) -> Option<Moment> {
    run.value(application)?;
    let (given, next) = (run.chain_start(application), run.end(application));
    // A call's last operand is the same line as its application.
    let completes_call =
        next.0 < run.step_count() && run.applies_closure(next) && run.parent(next) == run.parent(given);
    Some(if completes_call { Moment::before(next) } else { run.after(given) })
}
