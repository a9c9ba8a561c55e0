//! `valueof run`: the value alone.

use clap::{ArgMatches, Command};

use super::{Console, args, input};
use crate::derivation::Run;
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::eval::Value;
use crate::limits;
use crate::messages::{Locale, cli as say, runtime};
use crate::notation::{Style, printed};

pub fn command(locale: Locale) -> Command {
    args::command("run", say::run_command(), locale).args(args::program(locale)).arg(args::flag(
        "stats",
        say::stats(),
        locale,
    ))
}

pub fn execute(console: &Console, matches: &ArgMatches) -> Outcome<u8> {
    let run = input::run(console, matches)?;
    let style = args::style(matches, &run);
    print_values(console, &run, style, run.outcome().ok())?;
    if matches.get_flag("stats") {
        let counts = run.statistics();
        let rows = [
            (say::steps(), counts.steps),
            (say::calls(), counts.calls),
            (say::closures(), counts.closures),
            (say::environments(), counts.environments),
            (say::cells(), counts.cells),
        ];
        console
            .print(|out| rows.iter().try_for_each(|(name, count)| writeln!(out, "{}: {count}", console.say(name))))?;
    }
    Ok(console.conclude(&run, style))
}

/// Prints what the program printed, and then `last`.
pub fn print_values(console: &Console, run: &Run, style: Style, last: Option<Value>) -> Outcome<()> {
    let mut room = limits::PRINTED_VALUE_BYTES;
    let fits = console.print(|out| {
        for value in run.record.output.iter().map(|&(_, value)| value).chain(last) {
            let Ok(text) = printed(run, style, value, room) else { return Ok(false) };
            room -= text.len();
            writeln!(out, "{text}")?;
        }
        Ok(true)
    })?;
    match fits {
        Some(false) => Err(Diagnostic::new(Class::Limit, runtime::value_too_long(limits::PRINTED_VALUE_BYTES >> 20))),
        _ => Ok(()),
    }
}
