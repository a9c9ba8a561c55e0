//! Explains a run in words, and draws diagnostics as text.

mod failure;
mod narration;
mod render;
mod unbound;

pub use failure::{call_text, code_of, failure};
pub use narration::{because, fact, narrate};
pub use render::{Look, render};

#[cfg(test)]
mod tests;
