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

/// False in the job that a terminal starts with, as under `xterm -e` or `ssh -t`: there no shell offers `fg`.
pub fn has_job_control() -> bool {
    #[cfg(unix)]
    return nix::unistd::getsid(None).is_ok_and(|leader| leader != nix::unistd::getpgrp());
    #[cfg(not(unix))]
    false
}

/// Stops every process of the job, as the terminal's own Ctrl-Z does. Returns when they go on.
pub fn suspend_job() -> std::io::Result<()> {
    #[cfg(unix)]
    nix::sys::signal::killpg(nix::unistd::getpgrp(), nix::sys::signal::SIGTSTP)?;
    Ok(())
}
