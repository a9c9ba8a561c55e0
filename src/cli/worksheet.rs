//! `valueof worksheet`: a derivation with blanks, and its key.

use clap::{ArgMatches, Command};

use super::{Console, args, input};
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::eval::{Moment, StepId};
use crate::export::{write_latex, write_row};
use crate::limits;
use crate::messages::{Locale, Message, check, cli, count, study as say};
use crate::notation::{Envs, Ink, Notation, Row, Writer, choose_envs};
use crate::source::printable;
use crate::study::Worksheet;
use crate::support::{choice, wrap};

const USUAL_BLANKS: usize = 10;

choice! {
    Format { Text = "text", Latex = "latex" }
}

pub fn command(locale: Locale) -> Command {
    args::command("worksheet", say::worksheet_command(), locale)
        .args(args::program(locale))
        .arg(args::counts("seed", say::seed_flag(), locale, 0..=u32::MAX.into()))
        .arg(args::counts("blanks", say::blanks_flag(USUAL_BLANKS), locale, 1..=999))
        .arg(args::flag("key", say::key_flag(), locale))
        .arg(args::flag("no-key", say::no_key_flag(), locale).conflicts_with("key"))
        .args(args::writing(locale))
        .arg(args::chooses::<Format>("format", cli::format(), locale))
        .args(args::document(locale))
}

pub fn execute(console: &Console, matches: &ArgMatches) -> Outcome<u8> {
    let run = input::run(console, matches)?;
    let style = args::style(matches, &run);
    let is_latex = args::chosen(matches, "format") == Some(Format::Latex);
    if style.notation == Notation::Math && !is_latex {
        return Err(Diagnostic::unreadable(check::math_notation()).help(say::math_on_paper()));
    }
    if style.notation == Notation::Code {
        return Err(Diagnostic::unreadable(say::no_blanks_in_code()));
    }
    if run.failed_in_environment() || run.outcome().is_err_and(|stop| stop.fault.is_limit()) {
        return Ok(console.conclude(&run, style));
    }
    let most = args::number(matches, "max-lines").unwrap_or(limits::DEFAULT_LINES);
    if style.pace.lines(&run).nth(most).is_some() {
        return Err(Diagnostic::new(Class::Limit, say::too_long_for_a_sheet(count(most))).help(say::shorter_sheet()));
    }
    // With names, each binding is written once and a blank can ask which environment is meant.
    let envs = args::chosen(matches, "envs").unwrap_or(Envs::Named);
    let style = choose_envs(&run, style, envs, StepId(run.step_count()));
    let seed = args::number(matches, "seed").unwrap_or(1);
    // The terminal's width is not used, so that a seed gives one sheet everywhere.
    let width = args::number(matches, "width").unwrap_or(80);
    let blanks = args::number(matches, "blanks").unwrap_or(USUAL_BLANKS);
    let sheet = Worksheet::new(&run, style, width.saturating_sub(width / 8), blanks, seed as u64);
    if sheet.answers.is_empty() {
        return Err(Diagnostic::unreadable(say::nothing_to_ask()));
    }

    // In a text file, whatever is not the derivation is a comment.
    let mark = if is_latex { "" } else { "% " };
    let remark = |text: &Message| -> Vec<Row> {
        let lines = wrap(&console.say(text), width.saturating_sub(2));
        lines.into_iter().map(|line| Row::new(format!("{mark}{line}"), Ink::Plain)).collect()
    };
    let is_key = matches.get_flag("key");
    let mut top = remark(&if is_key { say::key_title(seed) } else { say::sheet_title(seed) });
    top.extend((!is_key && !is_latex).then(|| remark(&say::how_to_mark())).into_iter().flatten());
    top.extend(sheet.header.iter().map(|line| Row::new(printable(line), Ink::Faint)));
    if !run.program.initial.exps.is_empty() {
        let initial = Writer::one_line(&run, style.named()).definition(run.record.initial_env, Moment::START);
        top.extend(remark(&Message::verbatim(initial.text())));
    }
    top.push(Row::default());
    let blocks = [vec![top], sheet.equations(is_key)].concat();
    let answers = sheet
        .answers
        .iter()
        .zip(1..)
        .map(|(answer, number)| Row::new(format!("{mark}{number:>3}: {answer}"), Ink::Plain));
    let key: Option<Vec<Row>> = (!is_key && !matches.get_flag("no-key"))
        .then(|| [Row::default()].into_iter().chain(remark(&say::key_title(seed))).chain(answers).collect());
    console.print(|out| match is_latex {
        true => write_latex(out, width + width / 4, |body| {
            // A row between equations leaves room for handwriting.
            blocks.iter().try_for_each(|block| body.block(&[&block[..], &[Row::default()]].concat()))?;
            key.iter().try_for_each(|key| body.new_page().and_then(|()| body.block(key)))
        }),
        false => blocks.iter().chain(&key).flatten().try_for_each(|row| write_row(out, row, console.look.color)),
    })?;
    Ok(0)
}
