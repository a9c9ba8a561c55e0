//! Has a second core touch the record's fresh pages, so that a long run does not wait for the system to supply them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, Scope};

use super::Watch;

/// A run of fewer steps is over before a thread would pay.
const SHORT_RUN: usize = 1 << 17;
/// How many steps the thread keeps ahead. Those past the end of the run are memory wasted.
const LEAD: usize = 1 << 17;
/// How many it is handed at a time.
const STRETCH: usize = 1 << 14;
const STEPS_IN_A_PAGE: usize = 4096 / size_of::<AtomicU64>();

/// Gives `record` a watch that also keeps the pages of `steps` ready.
pub fn kept_ready<T>(steps: &[AtomicU64], watch: Watch, record: impl FnOnce(Watch) -> T) -> T {
    thread::scope(|scope| {
        let (mut toucher, mut ready) = (None, SHORT_RUN + LEAD);
        record(&mut |count| {
            let wanted = steps.len().min(count as usize + LEAD);
            if wanted >= ready + STRETCH {
                // Without the thread, the run touches its pages itself.
                _ = toucher.get_or_insert_with(|| start_toucher(scope)).send(&steps[ready..wanted]);
                ready = wanted;
            }
            watch(count)
        })
    })
}

/// The thread ends when the sender is dropped.
fn start_toucher<'s>(scope: &'s Scope<'s, '_>) -> Sender<&'s [AtomicU64]> {
    let (sender, stretches) = mpsc::channel::<&[AtomicU64]>();
    _ = thread::Builder::new().spawn_scoped(scope, move || {
        for step in stretches.iter().flat_map(|stretch| stretch.iter().step_by(STEPS_IN_A_PAGE)) {
            // A write that changes nothing, even if the run has got there first.
            _ = step.compare_exchange(0, 0, Relaxed, Relaxed);
        }
    });
    sender
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;

    #[test]
    fn steps_that_are_written_before_their_page_is_touched_are_kept() {
        let steps: Vec<AtomicU64> = (1..=4 * LEAD as u64).map(AtomicU64::new).collect();
        let mut counts = Vec::new();
        let mut watch = |count| {
            counts.push(count);
            ControlFlow::Continue(())
        };
        let visits = [0, 2 * LEAD as u32, 4 * LEAD as u32];
        kept_ready(&steps, &mut watch, |watch| visits.iter().for_each(|&count| _ = watch(count)));
        assert_eq!(counts, visits);
        assert!(steps.into_iter().map(AtomicU64::into_inner).eq(1..=4 * LEAD as u64));
    }
}
