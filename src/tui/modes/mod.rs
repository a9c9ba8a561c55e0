//! The modes: menus, prompts, help, the editor, and rewriting by hand.

mod editor;
mod export;
mod files;
mod help;
mod menu;
mod prompt;
mod rewrite;
mod settings;

pub use editor::Editor;
pub use export::exports;
pub use files::{AfterSaving, confirm_quit, samples, save};
pub use help::Help;
pub use menu::Menu;
pub use prompt::Prompt;
pub use rewrite::Rewriter;
pub use settings::SettingsMenu;
