//! `valueof` with no command.

use clap::{Arg, ArgMatches};

use super::{Console, args, derive, input};
use crate::diagnostic::Outcome;
use crate::messages::Locale;
use crate::samples::Sample;

pub fn arguments(locale: Locale) -> impl Iterator<Item = Arg> {
    args::program(locale).into_iter().chain(args::writing(locale))
}

pub fn execute(console: &Console, matches: &ArgMatches) -> Outcome<u8> {
    let source =
        input::source(matches, console.look.locale)?.unwrap_or_else(|| Sample::first().source(console.look.locale));
    derive::derive(console, matches, &input::record(input::load(console, matches, &source)?, matches)?)
}
