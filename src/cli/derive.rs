//! `valueof derive`: the derivation, in each view and format.

use clap::{ArgMatches, Command};

use super::{Console, args, input};
use crate::derivation::Run;
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::eval::StepId;
use crate::export::{Extent, RowFormat, Setting, chain_cuts, write_json};
use crate::messages::{Locale, cli as say, count, diagram};
use crate::notation::{Envs, Style, brief, choose_envs};
use crate::report::failure;
use crate::support::{Choice, choice};

choice! {
    View { Chain = "chain", Tree = "tree", Proof = "proof" }
}

choice! {
    Format { Text = "text", Json = "json", Latex = "latex", Html = "html" }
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
    if let (view @ (View::Tree | View::Proof), Format::Html) = choices(matches) {
        return Err(Diagnostic::unreadable(diagram::page_is_a_chain(view.word())).help(diagram::page_is_a_chain_help()));
    }
    derive(console, matches, &input::run(console, matches)?)
}

fn choices(matches: &ArgMatches) -> (View, Format) {
    (args::chosen(matches, "view").unwrap_or(View::Chain), args::chosen(matches, "format").unwrap_or(Format::Text))
}

/// What the command line says about how a document is written.
pub fn setting<'r>(console: &Console, matches: &ArgMatches, run: &'r Run) -> Setting<'r> {
    Setting {
        run,
        style: args::style(matches, run),
        locale: console.look.locale,
        width: console.width(),
        extent: Extent::new(args::number(matches, "max-lines")),
        color: console.look.color,
    }
}

pub fn derive(console: &Console, matches: &ArgMatches, run: &Run) -> Outcome<u8> {
    let (mut setting, (view, format), envs) = (setting(console, matches, run), choices(matches), args::envs(matches));
    let (style, lines) = (setting.style, setting.extent.lines);
    let failure = failure(run, style);
    // A page is as wide whatever terminal it was made in.
    setting.width = args::number(matches, "width").unwrap_or(match format {
        Format::Latex => Setting::LATEX_WIDTH,
        Format::Html => Setting::PAGE_WIDTH,
        Format::Text | Format::Json => setting.width,
    });
    let with_envs = |until| {
        // Trees and proofs repeat each environment at every step, so they are only readable with names.
        // On the page, names are what ties a line to the diagram.
        let envs =
            if (view != View::Chain || format == Format::Html) && envs == Envs::Auto { Envs::Named } else { envs };
        let style = choose_envs(run, style, envs, until);
        if style.named && envs == Envs::Inline {
            console.report(&Diagnostic::new(Class::Warning, say::too_long_inline()));
        }
        Setting { style, ..setting }
    };
    let rows = if format == Format::Latex { RowFormat::Latex } else { RowFormat::Text };
    let last_step = StepId::at(lines.min(run.step_count() as usize));
    let written = console.print(|out| match (view, format) {
        (_, Format::Json) => write_json(out, run, style, failure.as_deref(), console.look).map(|()| None),
        (View::Tree, _) => with_envs(last_step).tree(out, rows),
        (View::Proof, _) => with_envs(last_step).proof(out, rows),
        (View::Chain, _) => {
            let (cuts, until) = chain_cuts(run, style.pace, lines);
            let setting = with_envs(until);
            if format == Format::Html { setting.page(out, cuts) } else { setting.chain(out, rows, cuts) }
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
