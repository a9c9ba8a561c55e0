//! The command line. Each command is a module with its arguments and its work.

mod args;
mod ast;
mod check;
mod compare;
mod console;
mod derive;
mod envs;
mod input;
mod lines;
mod manual;
mod quiz;
mod repl;
mod run;
mod samples;
mod stepper;
mod types;
mod usage;
mod worksheet;

use std::ffi::OsString;

use clap::{ArgMatches, Command};

use crate::diagnostic::Outcome;
use crate::messages::{Locale, cli as say};
use console::Console;

/// A command's arguments, and what it does. It gives the exit code.
type Subcommand = (fn(Locale) -> Command, fn(&Console, &ArgMatches) -> Outcome<u8>);

const SUBCOMMANDS: &[Subcommand] = &[
    (run::command, run::execute),
    (derive::command, derive::execute),
    (types::command, types::execute),
    (envs::command, envs::execute),
    (ast::command, ast::execute),
    (compare::command, compare::execute),
    (check::command, check::execute),
    (quiz::command, quiz::execute),
    (worksheet::command, worksheet::execute),
    (repl::command, repl::execute),
    (samples::command, samples::execute),
    (manual::completions_command, manual::completions),
    (manual::man_command, manual::man),
];

pub fn main(arguments: Vec<OsString>) -> u8 {
    let locale = args::locale(&arguments);
    let matches = match command(locale).try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(error) => return usage::explain(&error, &command(locale), &Console::plain(locale)),
    };
    let (execute, matches) = match matches.subcommand() {
        Some((name, matches)) => (
            SUBCOMMANDS.iter().find(|(command, _)| command(locale).get_name() == name).map(|(_, execute)| *execute),
            matches,
        ),
        None => (None, &matches),
    };
    let console = Console::new(locale, matches);
    execute.unwrap_or(stepper::execute)(&console, matches).unwrap_or_else(|error| console.report(&error))
}

fn command(locale: Locale) -> Command {
    args::command("valueof", say::about(), locale)
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(say::after_help().text(locale).to_owned())
        .subcommand_help_heading(say::commands().text(locale).to_owned())
        .disable_help_subcommand(true)
        .disable_version_flag(true)
        .args_conflicts_with_subcommands(true)
        .args(stepper::arguments(locale))
        .arg(args::option("version", say::version_flag(), locale).short('V').action(clap::ArgAction::Version))
        .args(args::display(locale))
        .subcommands(SUBCOMMANDS.iter().map(|(command, _)| command(locale).args(args::display(locale))))
}
