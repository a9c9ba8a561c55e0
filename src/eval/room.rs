//! Whether the machine that runs a program has the memory for it to go on. Past that, an allocation would abort.

use sysinfo::System;

/// Nothing is asked about a run that is smaller than this.
const SMALL_BYTES: usize = 32 << 20;
/// Left for explaining why the run stopped.
const SPARE_BYTES: usize = 64 << 20;

pub struct Room {
    /// The size at which to ask again.
    next_question: usize,
}

impl Room {
    pub fn new() -> Self {
        Self { next_question: SMALL_BYTES }
    }

    /// `tables` are the bytes that double as they grow. `all` adds the steps, whose addresses are reserved.
    pub fn allows(&mut self, tables: usize, all: usize) -> bool {
        if all < self.next_question {
            return true;
        }
        self.next_question = all + all / 8;
        // The tables may grow by all of the next eighth, and then each may double and be copied.
        let addresses = 2 * (tables + all / 8) + SPARE_BYTES;
        Vec::<u8>::new().try_reserve_exact(addresses).is_ok()
            && free_bytes().is_none_or(|free| free > (all / 2 + SPARE_BYTES) as u64)
    }
}

/// `None` where the system does not say.
fn free_bytes() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    let in_container = system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    match system.available_memory() {
        0 => None,
        free => Some(free.min(in_container.unwrap_or(u64::MAX))),
    }
}
