//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::diagnostic::{Diagnostic, Outcome};
use crate::messages::input as say;

/// Writes beside `path` and then renames, so that a failure leaves the old file as it was.
/// Refuses if `path` is one of the `protected` files, under whatever name.
pub fn write_file<T>(
    path: &Path,
    protected: &[&Path],
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Outcome<T> {
    expect_unprotected(path, protected)?;
    // Following links first means that the link stays, and what it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if target.is_dir() {
        return Err(Diagnostic::unreadable(say::is_folder(path.display())));
    }
    replace(&target, contents)
        .map_err(|error| Diagnostic::unreadable(say::cannot_write(path.display(), say::cause(&error))))
}

pub fn expect_unprotected(path: &Path, protected: &[&Path]) -> Outcome<()> {
    let target = fs::canonicalize(path).ok().filter(|target| target.is_file());
    match protected.iter().any(|protected| target.is_some() && fs::canonicalize(protected).ok() == target) {
        true => Err(Diagnostic::unreadable(say::would_overwrite_program(path.display()))),
        false => Ok(()),
    }
}

fn replace<T>(target: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let write = |file: &fs::File| {
        let mut out = BufWriter::new(file);
        contents(&mut out).and_then(|result| out.flush().map(|()| result))
    };
    let existing = fs::metadata(target).ok();
    match &existing {
        // A device or a pipe cannot be replaced.
        Some(existing) if !existing.is_file() => return write(&fs::OpenOptions::new().write(true).open(target)?),
        Some(existing) if existing.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened as any new file is, so that it gets the usual permissions rather than a secret's.
    let temporary = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    let result = write(temporary.as_file())?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(target)?;
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.txt");
        fs::write(&path, "old").unwrap();
        let failed =
            write_file(&path, &[], |out| out.write_all(b"half").and(Err::<(), _>(io::Error::other("disk full"))));
        assert!(failed.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn the_program_is_never_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join("a.eopl");
        fs::write(&program, "1").unwrap();
        assert!(write_file(&folder.path().join("./a.eopl"), &[&program], |out| out.write_all(b"2")).is_err());
        assert_eq!(fs::read_to_string(&program).unwrap(), "1");
    }
}
