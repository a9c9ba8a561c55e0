//! The stepper. It only reads a run: keys move a cut through it, and views draw what the cut shows.

mod actions;
mod app;
mod breakpoints;
mod burst;
mod clipboard;
mod document;
mod jumps;
mod keys;
mod layout;
mod mode;
mod modes;
mod needs;
mod paint;
mod position;
mod screen;
mod scroller;
mod session;
mod shelf;
mod subject;
mod takeover;
mod terminal;
#[cfg(test)]
mod tests;
mod text_window;
mod title;
mod views;
mod why;

pub use app::App;
pub use document::Document;
pub use session::Options;
pub use terminal::open;
