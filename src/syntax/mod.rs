//! One index-based tree for every edition, and the way from text to it.

mod bound_words;
mod build;
mod detect;
mod expansion;
mod grammar;
mod initial;
mod language;
mod mistakes;
mod nesting;
mod pasted;
mod places;
mod primitive;
mod rewrite;
mod scope;
mod slips;
mod text;
mod tokens;
mod tree;
mod uses;

pub use detect::{Parsed, parse, parse_cleaned, parse_for_course, parse_part};
pub use initial::{InitialBindings, InitialFrame, parse_environment};
pub use language::{Concrete, Edition, Language};
pub use nesting::Nesting;
pub use primitive::{Arity, Prim};
pub use scope::{Address, addresses, written_addresses};
pub use tokens::{Token, TokenKind, is_keyword, tokenize};
pub use tree::{Expr, ExprId, Exprs, LetKind, Literal, Name, Rib, RibId, RibKind, Syntax};

#[cfg(test)]
mod tests;
