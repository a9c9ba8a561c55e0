//! `valueof repl`: the `-->` loop, on a terminal or from a pipe.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::rc::Rc;
use std::sync::Arc;

use clap::{ArgMatches, Command};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::run::print_values;
use super::{Console, args, derive, stepper};
use crate::derivation::Run;
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::limits;
use crate::messages::{Locale, Message, input, repl as say};
use crate::repl::{Entries, Repl};
use crate::source::Source;
use crate::tui::{self, App, Document};

pub fn command(locale: Locale) -> Command {
    args::command("repl", say::command(), locale).args(args::semantics(locale)).args(args::writing(locale))
}

struct Loop<'a> {
    console: &'a Console,
    matches: &'a ArgMatches,
    repl: Repl,
    entries: Entries,
    /// `None` when reading from a pipe.
    editor: Option<DefaultEditor>,
    piped: VecDeque<String>,
    last: Option<Rc<Run>>,
    /// That of the last entry.
    exit_code: u8,
}

pub fn execute(console: &Console, matches: &ArgMatches) -> Outcome<u8> {
    let repl = Repl::new(args::settings(matches), args::max_steps(matches))?;
    let editor = io::stdin().is_terminal().then(DefaultEditor::new).transpose().map_err(cannot_read)?;
    let mut session = Loop {
        console,
        matches,
        repl,
        entries: Entries::default(),
        editor,
        piped: VecDeque::new(),
        last: None,
        exit_code: 0,
    };
    session.tell(&say::greeting())?;
    while let Some(mut line) = session.read_line()? {
        match line.trim().strip_prefix(':').filter(|_| !line.trim().starts_with(":=")) {
            Some("quit" | "q") => break,
            Some(word) => session.obey(word),
            // On a terminal, an empty line gives up on an entry that will not end.
            None if line.trim().is_empty() && session.editor.is_some() => session.finish_entry(),
            None => {
                while let Some(entry) = session.entries.next(&mut line, &session.repl, session.editor.is_none()) {
                    session.answer(&entry);
                }
            }
        }
        if !console.has_reader() {
            return Ok(0);
        }
    }
    session.finish_entry();
    Ok(if session.editor.is_some() { 0 } else { session.exit_code })
}

impl Loop<'_> {
    fn read_line(&mut self) -> Outcome<Option<String>> {
        let Some(editor) = &mut self.editor else {
            if self.piped.is_empty() {
                self.piped = read_piped_lines(limits::SOURCE_BYTES.saturating_sub(self.entries.len()))?;
            }
            return Ok(self.piped.pop_front());
        };
        match editor.readline(if self.entries.is_empty() { "--> " } else { "... " }) {
            Ok(line) => Ok(Some(line)),
            Err(ReadlineError::Interrupted) => {
                self.entries.take();
                Ok(Some(String::new()))
            }
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(cannot_read(error)),
        }
    }

    fn finish_entry(&mut self) {
        self.entries.take().into_iter().for_each(|entry| self.answer(&entry));
    }

    fn answer(&mut self, entry: &Arc<Source>) {
        if let Some(editor) = &mut self.editor {
            // History is only a convenience.
            let _ = editor.add_history_entry(&entry.text);
        }
        self.exit_code = self.evaluate(entry).unwrap_or_else(|error| self.console.report(&error));
    }

    fn evaluate(&mut self, entry: &Arc<Source>) -> Outcome<u8> {
        let evaluated = self.repl.evaluate(entry)?;
        let run = &**self.last.insert(Rc::new(evaluated.run));
        let switch =
            evaluated.switched_to.map(|language| *Diagnostic::new(Class::Warning, say::switched(language.title())));
        switch.iter().chain(&run.program.warnings).for_each(|warning| _ = self.console.report(warning));
        let style = args::style(self.matches, run);
        print_values(self.console, run, style, run.outcome().ok().filter(|_| evaluated.defined.is_none()), "")?;
        let (exit_code, defined) =
            (self.console.conclude(run, style), evaluated.defined.map(|name| say::defined(&run.syntax()[name])));
        defined.filter(|_| exit_code == 0).map_or(Ok(()), |defined| self.tell(&defined))?;
        Ok(exit_code)
    }

    fn obey(&mut self, word: &str) {
        self.finish_entry();
        let result = match (word, &self.last) {
            ("help" | "h" | "?", _) => self
                .console
                .print(|out| say::help().iter().try_for_each(|line| writeln!(out, "{}", self.console.say(line))))
                .map(|_| 0),
            ("step" | "s" | "derive" | "d", None) => Err(Diagnostic::unreadable(say::nothing_yet())),
            ("step" | "s", Some(run)) if self.editor.is_some() && stepper::has_terminal() => {
                let mut options = stepper::options(self.console, self.matches);
                options.settings.language = Some(run.semantics().language);
                let document = Document::new(Arc::clone(&run.program.source), None);
                // A signal that closes the stepper is meant for the whole program.
                tui::open(|host| Ok(App::over(document, options, host, Rc::clone(run)))).inspect(|&code| {
                    if code > 128 {
                        std::process::exit(code.into())
                    }
                })
            }
            ("step" | "s" | "derive" | "d", Some(run)) => derive::derive(self.console, self.matches, run),
            _ => Err(Diagnostic::unreadable(say::unknown_command(word)).help(say::see_help())),
        };
        self.exit_code = result.unwrap_or_else(|error| self.console.report(&error));
    }

    /// Says something to a person at a terminal. A pipe gets values alone.
    fn tell(&self, message: &Message) -> Outcome<()> {
        self.editor
            .iter()
            .try_for_each(|_| self.console.print(|out| writeln!(out, "{}", self.console.say(message))).map(drop))
    }
}

/// The next line or lines of standard input, without waiting for more than it has to.
fn read_piped_lines(most_bytes: usize) -> Outcome<VecDeque<String>> {
    let (mut bytes, mut pipe) = (Vec::new(), io::stdin().lock().take(most_bytes as u64 + 1));
    pipe.read_until(b'\n', &mut bytes).map_err(cannot_read)?;
    // UTF-16 cannot be split at a byte, so it is read whole.
    if bytes.contains(&0) || bytes.starts_with(&[0xff, 0xfe]) {
        pipe.read_to_end(&mut bytes).map_err(cannot_read)?;
    }
    if bytes.len() > most_bytes {
        return Err(Source::too_large("<stdin>", limits::SOURCE_BYTES));
    }
    let source = Source::decode("<stdin>", &bytes)?;
    Ok((1..=source.line_count())
        .filter(|_| !bytes.is_empty())
        .map(|line| source.slice(source.line(line)).to_owned())
        .collect())
}

fn cannot_read(cause: impl std::fmt::Display) -> Box<Diagnostic> {
    Diagnostic::unreadable(input::cannot_read("<stdin>", cause))
}
