//! Documents made from a run, and the files that they are written to.

mod file;
mod json;
mod latex;
mod text;

pub use file::write_file;
pub use json::write_json;
pub use latex::write_latex;
pub use text::{Extent, chain_cuts, write_chain, write_row, write_tree};
