//! Signals, where their usual effect would lose work or leave the terminal unusable.

/// Does `work` with signals kept waiting until it ends. A thread that it starts never gets one.
pub fn held_during<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    let before = nix::sys::signal::SigSet::all().thread_swap_mask(nix::sys::signal::SigmaskHow::SIG_BLOCK);
    let result = work();
    #[cfg(unix)]
    let _ = before.and_then(|mask| mask.thread_set_mask());
    result
}
