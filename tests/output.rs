//! `-o` loses nothing: no log, no link, no other user's file, and no old contents when it is stopped.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use tempfile::{TempDir, tempdir};

const VALUEOF: &str = env!("CARGO_BIN_EXE_valueof");
const NOBODY: u32 = 65_534;

/// Runs a line of shell in an empty folder, with `valueof` as a command. Gives what it prints.
fn shell(line: &str) -> String {
    let folder = tempdir().unwrap();
    let script = format!(r#"valueof() {{ "$VALUEOF" "$@"; }}; {line}"#);
    let mut command = Command::new("sh");
    command.args(["-c", &script]).env("VALUEOF", VALUEOF).env("LC_ALL", "C").current_dir(&folder);
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

fn is_root() -> bool {
    tempfile::tempfile().unwrap().metadata().unwrap().uid() == 0
}

/// Writes `7` to `path` as a user whom permissions bind. Gives the exit code.
fn write_unprivileged(path: &Path) -> Option<i32> {
    let (_folder, mut command) = if is_root() { as_nobody() } else { (None, Command::new(VALUEOF)) };
    command.args(["run", "-e", "7", "-o"]).arg(path).output().unwrap().status.code()
}

/// The build may be in a folder that only root can enter, so a copy is run.
fn as_nobody() -> (Option<TempDir>, Command) {
    let folder = tempdir().unwrap();
    set_mode(folder.path(), 0o755);
    let copy = folder.path().join("valueof");
    // Were this process to write it, another test's child could inherit it open, and it would not run.
    assert!(Command::new("cp").arg(VALUEOF).arg(&copy).status().unwrap().success());
    set_mode(&copy, 0o755);
    let mut command = Command::new(copy);
    command.uid(NOBODY).gid(NOBODY);
    (Some(folder), command)
}

#[test]
fn a_file_that_the_shell_opened_is_added_to() {
    for writing in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "link >> log"] {
        let line = format!("echo old > log; ln -s /dev/stdout link; valueof run -e 7 -o {writing}; cat log");
        assert_eq!(shell(&line), "old\n7\n", "{writing}");
    }
    assert_eq!(shell("{ echo a; valueof run -e 7 -o /dev/stdout; echo b; } > log; cat log"), "a\n7\nb\n");
    assert_eq!(shell("mkfifo pipe; valueof run -e 7 -o pipe & cat pipe; wait"), "7\n");
}

#[test]
fn links_stay_links() {
    for (line, expected) in [
        ("mkdir d; ln -s new d/link; valueof run -e 7 -o d/link; readlink d/link; cat d/new", "new\n7\n"),
        ("echo old > a; ln -s a b; ln -s b c; valueof run -e 7 -o c; readlink c; cat a", "b\n7\n"),
        ("ln -s loop loop; valueof run -e 7 -o loop; echo $?; readlink loop", "2\nloop\n"),
        ("ln -s no/where link; valueof run -e 7 -o link; echo $?; readlink link", "2\nno/where\n"),
        ("echo longer > a; ln a b; valueof run -e 7 -o b; cat a b; ls -A", "7\n7\na\nb\n"),
        ("echo 1 > a; ln a b; valueof run -e 12345 -o b; cat a b", "12345\n12345\n"),
        ("echo '-(7, 2)' > a; ln a b; valueof run a -o b; echo $?; cat a", "2\n-(7, 2)\n"),
        ("echo '-(7, 2)' > a; valueof run - -o a < a; echo $?; cat a", "2\n-(7, 2)\n"),
    ] {
        assert_eq!(shell(line), expected, "{line}");
    }
}

#[test]
fn a_file_that_cannot_be_written_is_not_replaced() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("theirs");
    fs::write(&path, "old").unwrap();
    set_mode(folder.path(), 0o777);
    // Only its group may write it: neither its owner nor a stranger.
    set_mode(&path, 0o464);
    assert_eq!(write_unprivileged(&path), Some(2));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
}

#[test]
fn a_file_that_can_be_written_keeps_its_owner_whatever_its_folder_allows() {
    for folder_mode in [0o777, 0o555] {
        let folder = tempdir().unwrap();
        let path = folder.path().join("shared");
        fs::write(&path, "old").unwrap();
        set_mode(&path, 0o666);
        set_mode(folder.path(), folder_mode);
        let owner = path.metadata().unwrap().uid();
        assert_eq!(write_unprivileged(&path), Some(0));
        assert_eq!((fs::read_to_string(&path).unwrap().as_str(), path.metadata().unwrap().uid()), ("7\n", owner));
        set_mode(folder.path(), 0o700);
    }
}

#[test]
fn a_replaced_file_keeps_its_owner_and_permissions() {
    let file = tempfile::NamedTempFile::new().unwrap();
    chown(&file, is_root().then_some(NOBODY), None).unwrap();
    set_mode(file.path(), 0o640);
    let attributes = || file.path().metadata().map(|metadata| (metadata.uid(), metadata.mode())).unwrap();
    let before = attributes();
    assert!(Command::new(VALUEOF).args(["run", "-e", "7", "-o"]).arg(file.path()).status().unwrap().success());
    assert_eq!((fs::read_to_string(&file).unwrap().as_str(), attributes()), ("7\n", before));
}

#[test]
fn a_signal_in_mid_write_leaves_the_old_file_and_no_other() {
    // Passing the limit on a file's size sends one, at a moment that does not depend on timing.
    let line = "echo old > out; (ulimit -c 0; ulimit -f 1; valueof derive --sample fibonacci -o out); ls -A; cat out";
    assert_eq!(shell(line), "out\nold\n");
}

#[test]
fn no_file_that_was_read_is_written_over() {
    let files = "echo 1 > p; valueof derive p > d; cat p d > before";
    for call in ["run p -o p", "check d -o d", "check d --program p -o p", "check d --program p -o ./d"] {
        let line = format!("{files}; valueof {call}; echo $?; cat p d | cmp - before && echo kept");
        assert_eq!(shell(&line), "2\nkept\n", "{call}");
    }
}

#[test]
fn run_and_samples_write_to_a_file_what_they_would_print() {
    for call in ["run --stats -e '-(print(7), 1)'", "samples double"] {
        let printed = shell(&format!("valueof {call}"));
        assert!(printed.lines().count() > 2, "{printed}");
        assert_eq!(shell(&format!("valueof {call} -o out; cat out")), printed);
    }
}
