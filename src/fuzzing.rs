//! Feeds any text to every parser, and whatever parses to the machine. For tests and `cargo fuzz` only.

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::derivation::Run;
use crate::diagnostic::Diagnostic;
use crate::notation::{Chain, Style};
use crate::program::{Program, Settings};
use crate::repl::{Entries, Repl};
use crate::report::{Look, failure, render};
use crate::source::Source;
use crate::study::{Exercise, check};
use crate::syntax::Language;

const MAX_STEPS: u32 = 300;
const SET_PROGRAM: &str = "let a = 1 in letrec f(n) = if zero?(n) then a else (f -(n, 1)) in (f 2)";

pub fn read_bytes(bytes: &[u8]) {
    match crate::input::decode("test", bytes) {
        Ok(source) => read_text(&source.text),
        Err(error) => show(&error),
    }
}

/// As a program of each concrete syntax, an initial environment, a derivation and a REPL's input.
pub fn read_text(text: &str) {
    let languages = [None, Some(Language::Eopl2), Some(Language::Eopl1), Some(Language::Eopl1List)];
    let as_programs = languages.map(|language| (text, Settings { language, ..Settings::default() }));
    let as_environment = ("1", Settings { environment: Some(text.into()), ..Settings::default() });
    for (text, settings) in as_programs.into_iter().chain([as_environment]) {
        let program = Program::load(&Source::new("test", text), &settings);
        match program.and_then(|program| Run::record(Arc::new(program), MAX_STEPS, &mut |_| ControlFlow::Continue(())))
        {
            Ok(run) => derive(&run),
            Err(error) => show(&error),
        }
    }
    for program in [None, Some(Source::new("set", SET_PROGRAM))] {
        match check(
            &Source::new("test", text),
            &Exercise { settings: Settings::default(), program, max_steps: MAX_STEPS },
        ) {
            Ok(verdict) => {
                let mistake = verdict.mistake.iter().map(|mistake| &*mistake.diagnostic);
                mistake.chain(&verdict.unjudged).chain(&verdict.warnings).for_each(show);
            }
            Err(error) => show(&error),
        }
    }
    let Ok(mut repl) = Repl::new(Settings::default(), MAX_STEPS) else { panic!("the default environment is readable") };
    let mut entries = Entries::default();
    for mut line in text.lines().take(6).map(str::to_owned) {
        while let Some(entry) = entries.next(&mut line, &repl, true) {
            repl.evaluate(&entry, &mut |_| ControlFlow::Continue(())).err().iter().for_each(|error| show(error));
        }
    }
}

fn derive(run: &Run) {
    let style = Style::of(run).named();
    let mut chain = Chain::new(run, style, 40);
    style.pace.cuts(run).take(6).for_each(|cut| _ = chain.push(cut));
    run.program.warnings.iter().chain(failure(run, style).as_deref()).for_each(show);
}

fn show(diagnostic: &Diagnostic) {
    let shown = render(diagnostic, Look::default(), 80);
    assert!(!shown.contains(|character: char| character.is_control() && character != '\n'), "{shown:?}");
}
