//! The read-only record of a run, and the cuts through it that are the lines of a derivation.

mod bindings;
mod cut;
mod history;
mod pace;
mod reach;
mod run;
mod schedule;

pub use bindings::{Argument, Binding, EnvLabel};
pub use cut::{Cut, State};
pub use pace::{Line, Pace};
pub use run::{Run, Statistics};

#[cfg(test)]
mod tests;
