//! Documents made from a run, and the files that they are written to.

mod document;
mod file;
mod graph;
mod html;
mod json;
mod latex;
mod svg;
mod text;
mod tikz;

pub use document::{DiagramFormat, DiagramView, RowFormat, Setting};
pub use file::{expect_unprotected, write_file};
pub use json::write_json;
pub use latex::write_latex;
pub use text::{Extent, chain_cuts, write_row};
