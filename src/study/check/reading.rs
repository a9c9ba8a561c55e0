//! The program of a derivation's first line, in each language that it may be meant in.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Outcome};
use crate::messages::check as say;
use crate::program::{Program, Settings};
use crate::source::{Source, Span};
use crate::study::code::despite_remarks;
use crate::study::written::{Derivation, NodeId, Shape, truth};
use crate::support::Choice;
use crate::syntax::{self, Edition, Language, RibKind};

pub struct Reading {
    pub program: Arc<Program>,
    /// How many bindings the first line puts in front of the initial environment.
    pub spelt_out: u32,
}

/// The likeliest first. A chosen language is the only one; otherwise the notation's words speak for
/// their edition, but `derive` can also write any program in any notation.
pub fn readings(written: &Derivation, settings: &Settings) -> Outcome<Vec<Reading>> {
    let first = &written.equations[0];
    let Shape::Hole { code, env } = written[first.term].shape else {
        return Err(Diagnostic::unreadable(say::no_first_line()).at(&written.source, first.span).help(say::shape()));
    };
    let before = header_text(&written.source, written[code].span);
    let load = |language| {
        despite_remarks(written.text(code), |text| {
            let source = Source::new(&written.source.name, &[&before, text].concat());
            Program::load(&source, &Settings { language, ..settings.clone() }).map_err(|mut error| {
                for label in error.labels.iter_mut().filter(|label| Arc::ptr_eq(&label.source, &source)) {
                    label.source = Arc::clone(&written.source);
                }
                if error.labels.is_empty() { error.at(&written.source, written[code].span) } else { error }
            })
        })
    };
    let detected = load(settings.language);
    let mut programs = Vec::new();
    if detected.as_ref().is_ok_and(|program| program.detected) {
        // A store under the first line holds the cells of the initial environment.
        let has_cells = |language: &Language| first.store.is_some() && language.has_implicit_refs();
        let of_edition = |edition| Language::ALL.iter().copied().filter(move |language| language.edition() == edition);
        let loaded = |language| load(Some(language)).ok().map(|program| Program { detected: true, ..program });
        programs.extend(of_edition(written.edition.unwrap_or(Edition::Third)).find_map(loaded));
        programs.extend(of_edition(Edition::Third).filter(has_cells).find_map(loaded));
        if written.edition != Some(Edition::First) && has_first_edition_words(written) {
            programs.extend(of_edition(Edition::First).find_map(loaded));
        }
    }
    let detected = detected?;
    if programs.iter().all(|program| program.semantics != detected.semantics) {
        programs.push(detected);
    }
    programs.into_iter().map(|program| with_environment(program, written, env)).collect()
}

fn has_first_edition_words(written: &Derivation) -> bool {
    written.nodes().any(|(id, node)| match &node.shape {
        Shape::Initial => written.text(id) == "init-env",
        shape => matches!(shape, Shape::Form(head, _) if head == "prim-proc"),
    })
}

/// What comes before the program, with all but the header blanked out, so that places stay the same.
fn header_text(source: &Source, code: Span) -> String {
    let mut text = String::new();
    for line in source.slice(Span { start: 0, end: code.start }).split_inclusive(['\n', '\r']) {
        let content = line.trim_end_matches(['\n', '\r']);
        match content.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').starts_with('%') {
            true => text.push_str(line),
            false => text.extend([&" ".repeat(content.len()), &line[content.len()..]]),
        }
    }
    text
}

/// Unless a flag or the header gives the initial environment, the first line may spell it out.
fn with_environment(mut program: Program, written: &Derivation, mut env: NodeId) -> Outcome<Reading> {
    let (mut names, mut exps) = (Vec::new(), Vec::new());
    if program.chosen_environment.is_some() {
        return Ok(Reading { program: Arc::new(program), spelt_out: 0 });
    }
    env = written.resolved(env);
    while let Shape::Bind { name, value, rest } = &written[env].shape {
        let text = match &written[*value].shape {
            Shape::Number(number) => {
                let number = number.to_string();
                number.split_once('/').map(|(above, below)| format!("/({above}, {below})")).unwrap_or(number)
            }
            Shape::Word(word) => truth(word).map_or_else(String::new, |truth| truth.to_string()),
            _ => written.text(*value).to_owned(),
        };
        let binding = syntax::parse_environment(&Source::new("env", &format!("v = {text}")), &mut program.syntax);
        let exp = binding.ok().and_then(|binding| binding.exps.first().copied()).ok_or_else(|| {
            Diagnostic::unreadable(say::initial_value())
                .at(&written.source, written[*value].span)
                .help(say::env_header())
        })?;
        names.push(program.syntax.intern(name));
        exps.push(exp);
        env = written.resolved(*rest);
    }
    let spelt_out = names.len() as u32;
    if matches!(written[env].shape, Shape::Initial) {
        names.extend(&program.syntax[program.initial.rib].names);
        exps.extend(&program.initial.exps);
    }
    (program.initial.rib, program.initial.exps) = (program.syntax.add_rib(RibKind::Initial, names), exps);
    Ok(Reading { program: Arc::new(program), spelt_out })
}
