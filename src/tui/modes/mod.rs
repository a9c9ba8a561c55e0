//! The modes: menus, prompts, help, the editor, and rewriting by hand.

mod compare;
mod editor;
mod export;
mod files;
mod frames;
mod help;
mod menu;
mod opening;
mod prompt;
mod quiz;
mod rewrite;
mod settings;
mod typing;

pub use compare::compare;
pub use editor::Editor;
pub use export::exports;
pub use files::{AfterSaving, confirm_quit, save};
pub use help::Help;
pub use menu::Menu;
pub use opening::{empty_program, files, pasted, previous_program, samples};
pub use prompt::Prompt;
pub use quiz::{on_types as quiz_on_types, quiz};
pub use rewrite::Rewriter;
pub use settings::SettingsMenu;
pub use typing::{types, types_if_they_fail};
