//! Learning by being corrected: checking a derivation, comparing semantics, quizzes and worksheets.

mod check;
mod code;
mod document;
mod ideas;
mod modes;
mod parting;
mod quiz;
mod worksheet;
mod written;

pub use check::{Ending, Exercise, Mark, Verdict, Work, check};
pub use modes::{Mode, Summary, table};
pub use parting::Parting;
pub use quiz::Quiz;
pub use worksheet::{Piece, Worksheet};

use crate::derivation::Run;
use crate::report::code_of;
use crate::syntax::ExprId;

crate::support::choice! {
    /// What a quiz or a worksheet asks about.
    StudyView { Chain = "chain", Continuations = "continuations", Types = "types" }
}

/// An expression as a question or a comparison quotes it.
fn short_code(run: &Run, exp: ExprId) -> String {
    const MOST_PARTS: usize = 8;
    code_of(run, exp, MOST_PARTS)
}

/// Whether the program is at fault for having no value, and not a limit.
fn fails(run: &Run) -> bool {
    run.outcome().is_err_and(|stop| !stop.fault.is_limit())
}
