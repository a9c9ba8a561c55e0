//! Gets a file's bytes, or says why there are none.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::Source;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::messages::input;

/// Reads a file, or standard input for `-`, of at most `limit` bytes of text.
pub fn read(path: &Path, limit: usize) -> Outcome<Arc<Source>> {
    let is_standard_input = path.as_os_str() == "-";
    let name = if is_standard_input { "<stdin>".into() } else { path.to_string_lossy() };
    if !is_standard_input && path.is_dir() {
        return Err(Diagnostic::unreadable(input::is_folder(&name)));
    }
    // UTF-16 takes two bytes for one. Reading stops just past that, so that an endless input ends.
    let (mut bytes, most) = (Vec::new(), 2 * limit as u64 + 4);
    let result = match is_standard_input {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    result.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Diagnostic::unreadable(input::missing_file(&name)),
        _ => Diagnostic::unreadable(input::cannot_read(&name, input::cause(&error))),
    })?;
    Some(Source::decode(&name, &bytes)?)
        .filter(|source| source.text.len() <= limit)
        .ok_or_else(|| Source::too_large(&name, limit))
}
