//! The environment of the step in hand, newest frame first, with the path of each lookup.

use std::collections::HashSet;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{Item, View};
use crate::derivation::{Binding, EnvLabel, State};
use crate::eval::{EnvId, Kind, Value};
use crate::messages::{Message, count, stepper as say};
use crate::notation::{Detail, Fragment, Ink, Link, Notation, Row, Writer, env_name, location_name};
use crate::program::Scope;
use crate::syntax::{Name, RibKind};
use crate::tui::scroller::{Block, Scroller, Single};
use crate::tui::session::{Session, in_hand_at};

/// Deeper frames are reached through the inspector, so that a draw never walks a whole chain.
const MOST_ROWS: usize = 60;

#[derive(Default)]
pub struct EnvironmentPane {
    scroller: Scroller<()>,
}

impl EnvironmentPane {
    fn content(&self, session: &Session) -> Single {
        let env = session.run.env(session.in_hand());
        let found: Vec<Option<Binding>> = lookups(session).into_iter().map(|(_, binding)| binding).collect();
        let mut list = FrameList::new(session, self.scroller.width(), &found);
        if session.run.semantics().scope == Scope::Dynamic {
            list.add_popped(env);
        }
        list.add(env);
        Single(Rc::new(list.block), list.anchor)
    }
}

impl View for EnvironmentPane {
    scrolls_its_content!();

    fn title(&self, session: &Session) -> Message {
        let name = env_name(&session.run, session.style(), session.run.env(session.in_hand()));
        if session.run.semantics().scope == Scope::Dynamic {
            say::stack_title(name)
        } else {
            say::environment_title(name)
        }
    }

    fn draw(&mut self, session: &Session, area: Rect, buffer: &mut Buffer, is_focused: bool) {
        self.scroller.area = area;
        self.scroller.draw(&self.content(session), buffer, is_focused);
    }

    fn click(&mut self, session: &mut Session, x: usize, y: usize) -> Option<Link> {
        self.scroller.click(&self.content(session), x, y)?.link()
    }

    fn caption(&self, _: &Session) -> Option<Message> {
        Some(say::environment_caption())
    }
}

/// The names that the next move looks up, and what each finds.
pub fn lookups(session: &Session) -> Vec<(Name, Option<Binding>)> {
    let (run, step) = (&session.run, session.in_hand());
    let next = session.after(session.place()).map(|place| session.cut_at(place));
    // On the last line of a failed run, the lookups are those of the move that fails.
    let is_moved = |inner| next.as_ref().map_or(session.is_at_end(), |next| next.state(run, inner) == State::Finished);
    run.lookups(step, session.cut(), is_moved)
}

/// A value in at most `room` columns. A closure gives up its body and parameters before its
/// environment, since that is what tells it from other closures of the same `proc`.
pub fn short_value(session: &Session, value: Value, room: usize) -> Row {
    let (run, style) = (&session.run, session.style().named().with(Detail::LINE));
    let writer = Writer::one_line(run, style);
    let whole = writer.value(value, session.now()).row();
    let (head, parameters, env) = match value.kind() {
        _ if whole.width() <= room => return whole,
        Kind::Closure(id) => {
            let closure = run.heap().closure(id);
            let names: Vec<&str> = run.syntax()[run.syntax().procedure(closure.proc).0]
                .names
                .iter()
                .take(9)
                .map(|&name| &run.syntax()[name])
                .collect();
            match (style.notation, names.join(" ")) {
                (Notation::Closure, list) => ("closure", format!("'({list})"), closure.saved_env),
                (_, name) if names.len() == 1 => ("procedure", name, closure.saved_env),
                (_, list) => ("procedure", format!("({list})"), closure.saved_env),
            }
        }
        Kind::Thunk(thunk) => ("a-thunk", String::new(), Some(run.heap().thunk(thunk).1)),
        _ => return whole.clipped(room),
    };
    let env = env.map(|env| writer.environment(env, session.now()).text()).unwrap_or_default();
    let openings = [
        format!("({head} {parameters} … ").replace("  ", " "),
        format!("({head} … "),
        format!("({}… ", &head[..4]),
        "(…".into(),
    ];
    let openings = openings.map(|opening| session.say(&Message::verbatim(opening)));
    let opening =
        openings.iter().find(|opening| opening.chars().count() + env.chars().count() < room).unwrap_or(&openings[3]);
    let mut row = Row::new(if env.is_empty() { opening.trim_end() } else { opening }, Ink::Plain)
        .with(env, Ink::Environment)
        .with(")", Ink::Plain);
    row.0.iter_mut().for_each(|fragment| fragment.link = value.as_closure().map(Link::Closure));
    row
}

/// Frames as rows, one binding to a row.
pub struct FrameList<'a> {
    session: &'a Session,
    width: usize,
    /// What the lookups in hand find. A `None` walks the whole chain and finds nothing.
    found: &'a [Option<Binding>],
    seen: HashSet<Name>,
    name_width: usize,
    pub block: Block,
    /// The row of the furthest binding that is found.
    pub anchor: usize,
}

impl<'a> FrameList<'a> {
    pub fn new(session: &'a Session, width: usize, found: &'a [Option<Binding>]) -> Self {
        Self { session, width, found, seen: HashSet::new(), name_width: 0, block: Block::default(), anchor: 0 }
    }

    pub fn add(&mut self, env: EnvId) {
        let (run, frames) = (&self.session.run, self.session.run.frames());
        let is_primitives = |frame| run.label(frame) == EnvLabel::Primitives;
        // Long names such as `env_fact_0` do not push every other row to the right.
        self.name_width = frames
            .chain(env)
            .take(MOST_ROWS)
            .map(|frame| self.name(frame).chars().count())
            .filter(|&width| width <= self.width / 7)
            .max()
            .unwrap_or(0);
        let mut chain = frames.chain(env);
        let mut rest = None;
        for frame in chain.by_ref() {
            if self.block.rows.len() >= MOST_ROWS {
                rest = Some(frame);
                break;
            }
            let positions = (0..run.rib(frame).names.len() as u32).filter(|&position| {
                (position < MOST_ROWS as u32 && !is_primitives(frame)) || self.is_found(frame, position)
            });
            let (positions, width): (Vec<u32>, _) = (positions.collect(), run.rib(frame).names.len());
            positions.iter().for_each(|&position| {
                self.add_binding(run.binding(frame, position, self.session.now()), position == positions[0])
            });
            if positions.len() < width || width == 0 {
                let text = if is_primitives(frame) {
                    "+ - * add1 sub1 …"
                } else if width == 0 {
                    "[]"
                } else {
                    "…"
                };
                self.add_row(frame, positions.is_empty(), false, Row::new(text, Ink::Faint), Link::Environment(frame));
            }
        }
        let Some(rest) = rest else {
            return self.block.push(
                Row::new(
                    format!("{} {}", if self.found.contains(&None) { "✗" } else { " " }, self.name(EnvId::EMPTY)),
                    Ink::Faint,
                ),
                None,
            );
        };
        let more = Row::new(self.session.say(&say::more_frames(count(frames.depth(rest)))), Ink::Faint);
        self.add_row(rest, true, false, more, Link::Environment(rest));
        let mut far: Vec<Binding> = self
            .found
            .iter()
            .flatten()
            .copied()
            .filter(|binding| frames.depth(binding.env) <= frames.depth(rest))
            .collect();
        far.sort_by_key(|binding| std::cmp::Reverse(binding.env));
        far.into_iter().for_each(|binding| self.add_binding(binding, true));
    }

    /// Under dynamic scope: the frames that this line took off the stack.
    fn add_popped(&mut self, env: EnvId) {
        let (session, run, frames) = (self.session, &self.session.run, self.session.run.frames());
        let Some(before) = session.previous_cut().map(|cut| run.env(in_hand_at(run, cut.frontier()))) else { return };
        let is_gone = |&frame: &EnvId| {
            frames.depth(env).checked_sub(frames.depth(frame)).is_none_or(|above| frames.ancestor(env, above) != frame)
        };
        for frame in frames.chain(before).take_while(is_gone).take(3) {
            let bindings: Vec<String> = run
                .bindings(frame, session.now())
                .take(4)
                .map(|binding| {
                    format!("{}={}", &run.syntax()[binding.name], short_value(session, binding.value, 12).text())
                })
                .collect();
            let text = format!("↑ {} [{}]", session.say(&say::popped()), bindings.join(", "));
            self.block.push(Row::new(text, Ink::Faint).clipped(self.width), None);
        }
    }

    fn add_binding(&mut self, binding: Binding, starts_frame: bool) {
        let (session, run) = (self.session, &self.session.run);
        let (is_shadowed, is_found) = (!self.seen.insert(binding.name), self.is_found(binding.env, binding.position));
        let before = session.previous_cut();
        let is_written = binding
            .location
            .and_then(|cell| run.last_write(cell, session.now()))
            .is_some_and(|write| before.is_some_and(|cut| cut.frontier() < write.moment));
        let is_new = run
            .frames()
            .body(binding.env)
            .is_some_and(|body| before.is_some_and(|cut| cut.state(run, body) == State::Unreached));
        let owner = binding
            .location
            .and_then(|cell| run.owner(cell, session.now()))
            .filter(|owner| (owner.env, owner.position) != (binding.env, binding.position));
        let note = match owner {
            _ if is_shadowed => Some(say::shadowed()),
            Some(owner) => Some(say::same_cell_as(&run.syntax()[owner.name])),
            _ if is_written => Some(say::just_written()),
            _ if is_new && run.semantics().scope == Scope::Dynamic => Some(say::pushed()),
            _ => (run.rib(binding.env).kind == RibKind::Recursive).then(say::recursive),
        };
        let note = note.map(|note| Row::new(format!(" {}", session.say(&note)), Ink::Faint)).unwrap_or_default();
        let mut text = Row::new("[", Ink::Plain).with(&run.syntax()[binding.name], Ink::Name).with("=", Ink::Plain);
        if let Some(cell) = binding.location {
            text = text
                .with(location_name(cell), Ink::Location)
                .with(if session.options.look.ascii { "]->" } else { "]→" }, Ink::Plain);
        }
        let closing = if binding.location.is_some() { "" } else { "]" };
        let room =
            self.width.saturating_sub(self.label(binding.env, starts_frame).width() + 2 + text.width() + closing.len());
        let value = short_value(session, binding.value, room.saturating_sub(note.width()));
        let note = if value.width() + note.width() <= room || is_shadowed { note } else { Row::default() };
        let mut text = text.then(value).with(closing, Ink::Plain).then(note);
        for fragment in &mut text.0 {
            (fragment.bold, fragment.picked) =
                (is_new || is_written, is_found && fragment.ink == Ink::Name && fragment.link.is_none());
            fragment.ink = if is_shadowed { Ink::Faint } else { fragment.ink };
        }
        if is_found {
            self.anchor = self.block.rows.len();
        }
        self.add_row(binding.env, starts_frame, is_found, text, Link::Binding(binding.env, binding.position));
    }

    fn add_row(&mut self, frame: EnvId, starts_frame: bool, is_found: bool, text: Row, link: Link) {
        let depth = |env| self.session.run.frames().depth(env);
        let is_passed = self.found.iter().any(|found| {
            found.is_none_or(|found| {
                depth(found.env) < depth(frame) || (found.env == frame && !self.seen.contains(&found.name))
            })
        });
        let path = Row::new(
            if is_found {
                "▸ "
            } else if is_passed {
                "↓ "
            } else {
                "  "
            },
            Ink::Environment,
        );
        self.block
            .push(path.then(self.label(frame, starts_frame)).then(text).clipped(self.width), Some(Item::Link(link)));
    }

    fn label(&self, frame: EnvId, starts_frame: bool) -> Row {
        let name = if starts_frame { self.name(frame) } else { String::new() };
        Row(vec![Fragment::new(format!("{name:0$} ", self.name_width), Ink::Environment)])
    }

    fn name(&self, frame: EnvId) -> String {
        self.session.say(&Message::verbatim(env_name(&self.session.run, self.session.style(), frame)))
    }

    fn is_found(&self, frame: EnvId, position: u32) -> bool {
        self.found.iter().flatten().any(|found| (found.env, found.position) == (frame, position))
    }
}
