//! The help page, made from the live key table.

use std::rc::Rc;

use crossterm::event::{KeyEvent, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use crate::derivation::Direction;
use crate::messages::{Message, keys as say};
use crate::notation::{Ink, Row};
use crate::tui::keys::{self, Action, Hint, Key, SECTIONS};
use crate::tui::mode::{Mode, Transition};
use crate::tui::paint;
use crate::tui::scroller::{Block, Scroller, Single};
use crate::tui::session::Session;

#[derive(Default)]
pub struct Help {
    scroller: Scroller<()>,
}

impl Help {
    fn content(&self, session: &Session) -> Single {
        const KEYS: usize = 15;
        let columns = if self.scroller.width() >= 130 { 2 } else { 1 };
        let width = self.scroller.width() / columns;
        let entry = |left: String, text: &Message| {
            let rows =
                paint::prose(&session.say(text), width.saturating_sub(KEYS + 2), Ink::Plain).into_iter().enumerate();
            rows.map(move |(index, row)| {
                paint::bold(format!("{:KEYS$}", if index == 0 { left.as_str() } else { "" })).then(row)
            })
        };
        let heading = |title: Message| [Row::default(), Row::new(session.say(&title), Ink::Keyword)];
        let mut sections: Vec<Vec<Row>> = Vec::new();
        for (title, bindings) in SECTIONS {
            let rows = bindings.iter().flat_map(|binding| {
                entry(
                    session.say(&Message::join(binding.keys.iter().map(|(key, _)| key.name()), " ")),
                    &(binding.help)(),
                )
            });
            sections.push(heading(title()).into_iter().chain(rows).collect());
        }
        let legend = [
            ("─────", say::legend_before()),
            ("━━━━━", say::legend_after()),
            ("<<e>>", say::legend_code()),
            ("⌈5⌉ ⌊A⌋", say::legend_number()),
            ("[x=⌈5⌉]ρ", say::legend_frame()),
            ("ρ1 env1", say::legend_name()),
            ("[f=...]", say::legend_elided()),
            ("‹sum› ‹line 6›", say::legend_body()),
            ("f#2", say::legend_namesake()),
            ("ℓ3 σ", say::legend_store()),
            ("↓ ▸", say::legend_lookup()),
        ];
        let legend = legend.iter().flat_map(|(sign, text)| entry(session.say(&Message::verbatim(sign)), text));
        sections.push(
            heading(say::reading())
                .into_iter()
                .chain(legend)
                .chain(entry(session.say(&say::mouse()), &say::mouse_help()))
                .collect(),
        );

        let mut rows = paint::prose(&session.say(&say::introduction()), self.scroller.width(), Ink::Plain);
        let (left, right) = sections.split_at(if columns == 2 { 3 } else { sections.len() });
        let (left, right) = (left.concat(), right.concat());
        for index in 0..left.len().max(right.len()) {
            let row = left.get(index).cloned().unwrap_or_default();
            let gap = " ".repeat(width.saturating_sub(row.width()));
            rows.push(row.with(gap, Ink::Plain).then(right.get(index).cloned().unwrap_or_default()));
        }
        Single(Rc::new(Block { rows, targets: Vec::new() }), 0)
    }
}

impl Mode for Help {
    fn draw(&mut self, session: &Session, area: Rect, buffer: &mut Buffer) {
        self.scroller.area =
            paint::frame(buffer, area, &paint::bold(session.say(&say::help_title())), true).inner(Margin::new(1, 0));
        self.scroller.draw(&self.content(session), buffer, false);
        if self.scroller.has_more.1 {
            paint::caption(buffer, area, &session.say(&say::more_below()));
        }
    }

    fn key(&mut self, session: &mut Session, key: KeyEvent) -> Transition {
        let (rows, direction) = match keys::action(keys::all(), key) {
            Some(Action::Select(direction)) => (1, direction),
            Some(Action::Page(direction) | Action::Step(direction)) => {
                (self.scroller.area.height.max(2) as isize - 1, direction)
            }
            _ => return Transition::Close,
        };
        self.scroller.scroll(&self.content(session), if direction == Direction::Forwards { rows } else { -rows });
        Transition::Stay
    }

    fn mouse(&mut self, session: &mut Session, mouse: MouseEvent) -> Transition {
        match mouse.kind {
            MouseEventKind::ScrollUp => self.scroller.scroll(&self.content(session), -3),
            MouseEventKind::ScrollDown => self.scroller.scroll(&self.content(session), 3),
            _ => {}
        }
        Transition::Stay
    }

    fn hints(&self) -> Vec<Hint> {
        use crossterm::event::KeyCode::{Down, Esc, Up};
        [(Up, say::up()), (Down, say::down()), (Esc, say::close())]
            .map(|(code, word)| Hint { key: Key::Code(code), word, rank: 0 })
            .into()
    }

    fn covers_panes(&self) -> bool {
        true
    }
}
