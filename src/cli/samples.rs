//! `valueof samples`: the built-in programs.

use clap::{ArgMatches, Command};

use super::{Console, args, input};
use crate::diagnostic::Outcome;
use crate::messages::{Locale, cli as say};
use crate::samples::SAMPLES;

pub fn command(locale: Locale) -> Command {
    args::command("samples", say::samples_command(), locale)
        .arg(args::positional("name", say::sample_to_print(), locale).value_name("NAME"))
        .arg(args::output(locale))
}

pub fn execute(console: &Console, matches: &ArgMatches) -> Outcome<u8> {
    let chosen = args::text(matches, "name").map(input::sample).transpose()?;
    let width = SAMPLES.iter().map(|sample| sample.name.len()).max().unwrap_or(0);
    console.print(|out| match chosen {
        Some(sample) => write!(out, "{}", sample.source(console.look.locale).text),
        None => SAMPLES
            .iter()
            .try_for_each(|sample| writeln!(out, "{:width$}  {}", sample.name, console.say(&(sample.summary)()))),
    })?;
    Ok(0)
}
