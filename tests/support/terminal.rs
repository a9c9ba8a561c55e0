//! The real binary in a pseudo-terminal, with its screen read back.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a hang takes this long; nothing here is a test of speed.
const GIVE_UP: Duration = Duration::from_secs(60);

pub struct Terminal {
    pub screen: vt100::Parser,
    /// Every byte that the program has written.
    pub output: Vec<u8>,
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    chunks: Receiver<Vec<u8>>,
}

impl Terminal {
    pub fn start(arguments: &[&str], columns: u16, rows: u16) -> Self {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_valueof"));
        command.args(arguments);
        Self::spawn(command, columns, rows)
    }

    /// Runs a line of shell in `folder`. There, `$VALUEOF` is the binary.
    pub fn shell(line: &str, folder: &Path) -> Self {
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", line]);
        command.env("VALUEOF", env!("CARGO_BIN_EXE_valueof"));
        command.cwd(folder);
        Self::spawn(command, 80, 24)
    }

    fn spawn(mut command: CommandBuilder, columns: u16, rows: u16) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
        command.env_remove("TMUX");
        for (name, value) in [("TERM", "xterm-256color"), ("LC_ALL", "C.UTF-8"), ("LANGUAGE", ""), ("NO_COLOR", "")] {
            command.env(name, value);
        }
        let (mut reader, (sender, chunks)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                if sender.send(chunk[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        let (keyboard, child) = (pair.master.take_writer().unwrap(), pair.slave.spawn_command(command).unwrap());
        Self {
            screen: vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0),
            output: Vec::new(),
            child,
            master: pair.master,
            keyboard,
            chunks,
        }
    }

    pub fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.keyboard.write_all(keys.as_ref()).and_then(|()| self.keyboard.flush()).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.screen.screen().contents().contains(text))
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + GIVE_UP;
        while !is_done(self) {
            let has_more = self.read(deadline.saturating_duration_since(Instant::now()));
            assert!(has_more, "no {what} on\n{}", self.screen.screen().contents());
        }
        self
    }

    /// Takes in what the program writes next. False if it writes nothing in that time.
    pub fn read(&mut self, patience: Duration) -> bool {
        let Ok(chunk) = self.chunks.recv_timeout(patience) else { return false };
        self.screen.process(&chunk);
        self.output.extend(chunk);
        true
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
    }
}
