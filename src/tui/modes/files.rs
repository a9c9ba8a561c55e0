//! Saving, quitting and opening a sample: the questions that keep anyone's text from being lost.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Menu, Prompt};
use crate::messages::{Message, editor as say};
use crate::program::{Program, Settings};
use crate::samples::{SAMPLES, Sample};
use crate::tui::document::Document;
use crate::tui::mode::Transition;
use crate::tui::session::Session;

#[derive(Clone, Copy)]
pub enum AfterSaving {
    Stay,
    Quit,
    Open(&'static Sample),
}

impl AfterSaving {
    fn go_on(self, session: &mut Session) -> Transition {
        match self {
            Self::Stay => Transition::Stay,
            Self::Quit => Transition::Quit,
            Self::Open(sample) => open(session, sample),
        }
    }
}

pub fn confirm_quit(session: &Session) -> Transition {
    if session.document.is_unsaved() { Transition::open(unsaved(AfterSaving::Quit)) } else { Transition::Quit }
}

pub fn samples(session: &Session) -> Menu {
    let current =
        SAMPLES.iter().position(|sample| session.document.source.name.strip_suffix(".eopl") == Some(sample.name));
    let width = SAMPLES.iter().map(|sample| sample.name.len()).max().unwrap_or(0);
    let menu = SAMPLES.iter().fold(Menu::new(say::samples_title()), |menu, sample| {
        let text = Message::join([Message::verbatim(format!("{:width$}", sample.name)), (sample.summary)()], " ");
        let choose = move |session: &mut Session| match session.document.is_unsaved() {
            true => Transition::replace(unsaved(AfterSaving::Open(sample))),
            false => open(session, sample),
        };
        menu.entry(text, choose).with_detail((sample.summary)())
    });
    menu.selecting(current.unwrap_or(0))
}

/// Saves, asking for a name if there is no file, and before replacing text that someone else wrote.
pub fn save(session: &mut Session, then: AfterSaving) -> Transition {
    match session.document.path.clone() {
        None => Transition::open(ask_name(session, then)),
        Some(path) if session.document.newer_on_disk().is_some() => {
            Transition::open(ask_to_replace(say::newer_on_disk(path.display()), path, then))
        }
        Some(path) => write(session, &path, then),
    }
}

fn unsaved(then: AfterSaving) -> Menu {
    Menu::new(say::unsaved_title())
        .with_note(say::unsaved_note())
        .entry(say::save_first(), move |session| in_place_of_question(save(session, then)))
        .entry(say::discard(), move |session| then.go_on(session))
        .entry(say::go_back(), |_| Transition::Close)
}

fn ask_name(session: &Session, then: AfterSaving) -> Prompt {
    let suggestion =
        Some(session.document.source.name.as_str()).filter(|name| name.ends_with(".eopl")).unwrap_or("program.eopl");
    Prompt::new(say::save_as(), say::save_as_help(), suggestion, move |session, name| {
        let path = PathBuf::from(name);
        match name {
            "" => Err(say::save_as_help()),
            _ if path.is_file() => Ok(Transition::replace(ask_to_replace(say::already_there(name), path, then))),
            _ => Ok(in_place_of_question(write(session, &path, then))),
        }
    })
}

fn ask_to_replace(note: Message, path: PathBuf, then: AfterSaving) -> Menu {
    Menu::new(say::replace_title())
        .with_note(note)
        .entry(say::go_back(), |_| Transition::Close)
        .entry(say::save_elsewhere(), move |session| Transition::replace(ask_name(session, then)))
        .entry(say::replace_it(), move |session| in_place_of_question(write(session, &path, then)))
}

fn write(session: &mut Session, path: &Path, then: AfterSaving) -> Transition {
    match session.document.save(path) {
        Ok(()) => {
            session.notice = Some(say::saved(path.display()));
            then.go_on(session)
        }
        Err(error) => {
            session.notice = Some(error.title);
            Transition::Stay
        }
    }
}

/// What a transition means when the question that led to it has been answered.
fn in_place_of_question(transition: Transition) -> Transition {
    match transition {
        Transition::Stay => Transition::Close,
        Transition::Open(mode) => Transition::Replace(mode),
        other => other,
    }
}

/// A sample's own header decides how it runs, so earlier choices are dropped.
fn open(session: &mut Session, sample: &Sample) -> Transition {
    let source = sample.source(session.options.look.locale);
    match Program::load(&source, &Settings::default()).and_then(|program| session.record(program)) {
        Ok(run) => {
            (session.document, session.options.settings, session.breakpoints) =
                (Document::new(source, None), Settings::default(), Vec::new());
            session.show(Rc::new(run));
        }
        Err(error) => session.notice = Some(error.title),
    }
    Transition::CloseAll
}
