//! Cuts, values and environments as the lectures write them: styled text, laid out to a width.

mod abstract_syntax;
mod chain;
mod code;
mod environment;
mod glyphs;
mod lexical;
mod names;
mod pen;
mod printed;
mod rules;
mod term;
mod text;
mod tree;
mod value;
mod writer;

pub use abstract_syntax::Datum;
pub use chain::{Chain, Naming, choose_envs};
pub use code::code_line;
pub use glyphs::{ascii, ascii_char};
pub use lexical::{Excerpt, Scopes};
pub use names::{env_name, location_name, rule_name};
pub use printed::{brief, printed};
pub use rules::{procedural_reading, statement, statement_sides};
pub use term::Term;
pub use text::{Fragment, Ink, Link, Row};
pub use tree::tree_rows;
pub use writer::{Marks, Writer, Written};

use crate::derivation::{Pace, Run};
use crate::support::choice;
use crate::syntax::{Edition, Language};

choice! {
    Notation {
        /// The third edition's: `(value-of <<e>> ρ)`, `⌈5⌉`.
        Book = "book",
        /// The earlier editions': `(eval-expression <<e>> env0)`, `(closure …)`.
        Closure = "closure",
        /// Natural semantics: `ℰ(e, ρ)`.
        Math = "math",
    }
}

choice! {
    Envs { Auto = "auto", Inline = "inline", Named = "named" }
}

/// Everything that decides how a run is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub notation: Notation,
    pub pace: Pace,
    /// Whether environments are written by name rather than inline.
    pub named: bool,
    pub ascii: bool,
    pub detail: Detail,
}

/// How much of a large thing is written before `…` stands for the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detail {
    /// Parts of one expression.
    pub code: usize,
    /// Digits of one number, roughly.
    pub digits: usize,
    /// Parts of one value.
    pub value: usize,
    /// Operands of one form, or bindings of one frame.
    pub items: usize,
    /// Unfinished steps around the one in hand.
    pub context: usize,
}

impl Detail {
    /// For documents. Values still have a bound, since a list that shares its parts can be exponentially long.
    pub const FULL: Self =
        Self { code: usize::MAX, digits: usize::MAX, value: 5_000, items: usize::MAX, context: usize::MAX };
    /// For a pane, where work must stay in proportion to what is seen.
    pub const SCREEN: Self = Self { code: 200, digits: 400, value: 40, items: 24, context: 8 };
    /// For one line of a list or a message.
    pub const LINE: Self = Self { code: 24, digits: 0, value: 12, items: 8, context: 0 };
}

impl Notation {
    pub fn of(language: Language) -> Self {
        if language.edition() == Edition::Third { Self::Book } else { Self::Closure }
    }
}

impl Style {
    /// The run's own notation at the slide pace, inline and in full.
    pub fn of(run: &Run) -> Self {
        Self {
            notation: Notation::of(run.semantics().language),
            pace: Pace::Slide,
            named: false,
            ascii: false,
            detail: Detail::FULL,
        }
    }

    pub fn named(self) -> Self {
        Self { named: true, ..self }
    }

    pub fn with(self, detail: Detail) -> Self {
        Self { detail, ..self }
    }
}

#[cfg(test)]
mod tests;
