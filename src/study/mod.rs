//! Learning by being corrected: checking a derivation, comparing semantics, quizzes and worksheets.

mod check;
mod code;
mod compare;
mod document;
mod ideas;
mod modes;
mod quiz;
mod worksheet;
mod written;

pub use check::{Ending, Exercise, Mark, Verdict, Work, check};
pub use compare::Parting;
pub use modes::{Mode, Summary, table};
pub use quiz::Quiz;
pub use worksheet::{Piece, Worksheet};

crate::support::choice! {
    /// What a quiz or a worksheet asks about.
    StudyView { Chain = "chain", Continuations = "continuations", Types = "types" }
}
