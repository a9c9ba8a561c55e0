//! `valueof derive`: the derivation, in each view and format.

use clap::{ArgMatches, Command};

use super::{Console, args, input};
use crate::derivation::Run;
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::export::{Extent, chain_cuts, write_chain, write_json, write_tree};
use crate::messages::{Locale, cli as say, count};
use crate::notation::{Envs, Style, brief, choose_envs};
use crate::report::failure;
use crate::support::choice;

choice! {
    View { Chain = "chain", Tree = "tree" }
}

choice! {
    Format { Text = "text", Json = "json" }
}

pub fn command(locale: Locale) -> Command {
    args::command("derive", say::derive_command(), locale)
        .args(args::program(locale))
        .arg(args::chooses::<View>("view", say::view(), locale))
        .args(args::writing(locale))
        .arg(args::chooses::<Format>("format", say::format(), locale))
        .args(args::document(locale))
}

pub fn execute(console: &Console, matches: &ArgMatches) -> Outcome<u8> {
    derive(console, matches, &input::run(console, matches)?)
}

pub fn derive(console: &Console, matches: &ArgMatches, run: &Run) -> Outcome<u8> {
    let (style, envs) = (args::style(matches, run), args::envs(matches));
    let (extent, width, color) = (Extent::new(args::number(matches, "max-lines")), console.width(), console.look.color);
    let failure = failure(run, style);
    let with_envs = |until| {
        let style = choose_envs(run, style, envs, until);
        if style.named && envs == Envs::Inline {
            console.report(&Diagnostic::new(Class::Warning, say::too_long_inline()));
        }
        style
    };
    let written = console.print(|out| {
        match (
            args::chosen(matches, "format").unwrap_or(Format::Text),
            args::chosen(matches, "view").unwrap_or(View::Chain),
        ) {
            (Format::Json, _) => write_json(out, run, style, failure.as_deref(), console.look).map(|()| None),
            (Format::Text, View::Chain) => {
                let (cuts, until) = chain_cuts(run, style.pace, extent.lines);
                write_chain(out, run, with_envs(until), width, cuts, extent, color)
            }
            // A tree repeats each environment at every step, so it is only readable with names.
            (Format::Text, View::Tree) if envs == Envs::Auto => {
                write_tree(out, run, style.named(), width, extent, color)
            }
            (Format::Text, View::Tree) => {
                write_tree(out, run, with_envs(crate::eval::StepId::at(extent.lines)), width, extent, color)
            }
        }
    })?;
    let Some(cut_short_at) = written else { return Ok(0) };
    if let Some(written) = cut_short_at {
        console.report(&left_out(run, style, written));
    }
    Ok(failure.map_or(0, |failure| console.report(&failure)))
}

fn left_out(run: &Run, style: Style, written: usize) -> Box<Diagnostic> {
    let warning = Diagnostic::new(Class::Warning, say::left_out(count(written), count(run.step_count())));
    let value = run.outcome().ok().map(|value| say::value_is(brief(run, style, value, 200)));
    value.into_iter().fold(warning, Diagnostic::note).help(say::left_out_help())
}
