//! The call stack: who is waiting for whom. It is drawn as a flight of stairs with no brackets
//! and no bindings, so that nobody takes it for the environment beside it.

use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{Item, View};
use crate::derivation::State;
use crate::eval::{Moment, StepId};
use crate::messages::{Message, stepper as say};
use crate::notation::{Ink, Link, Row};
use crate::report::call_text;
use crate::tui::scroller::{Block, Scroller, Single};
use crate::tui::session::Session;

const MOST_CALLS: usize = 40;
const MOST_STEPS_SEARCHED: usize = 20_000;

#[derive(Default)]
pub struct Calls {
    scroller: Scroller<()>,
}

impl Calls {
    fn content(&self, session: &Session) -> Single {
        let (run, width, in_hand) = (&session.run, self.scroller.width(), session.in_hand());
        let is_over = session.state(StepId::ROOT) == State::Finished;
        let mut around = [in_hand].into_iter().chain(run.ancestors(in_hand)).filter(|_| !is_over);
        let around_a_while = around.by_ref().take(if is_over { 0 } else { MOST_STEPS_SEARCHED });
        let calls: Vec<StepId> = around_a_while.filter(|&step| run.is_application(step)).take(MOST_CALLS).collect();

        let mut block = Block::default();
        block.push(Row::new(session.say(&say::the_program()), Ink::Faint), Some(Item::Step(StepId::ROOT)));
        if !is_over && around.next().is_some() {
            block.push(Row::new(session.say(&say::earlier_calls()), Ink::Faint).clipped(width), None);
        }
        for (depth, &call) in calls.iter().rev().enumerate() {
            let stair = Row::new(format!("{}└ ", " ".repeat(depth.min(width / 6))), Ink::Faint);
            let mut text = Row::new(call_text(run, session.style(), call), Ink::Keyword);
            text.0[0].bold = depth + 1 == calls.len();
            let row = stair.then(text);
            let place = Row::new(
                format!("  {}", session.say(&say::called_at(run.syntax().position(run.exp(call))))),
                Ink::Faint,
            );
            block.push(
                if row.width() + place.width() <= width { row.then(place) } else { row.clipped(width) },
                Some(Item::Step(call)),
            );
        }
        let last = block.rows.len() - 1;
        Single(Rc::new(block), last)
    }
}

impl View for Calls {
    scrolls_its_content!();

    fn title(&self, _: &Session) -> Message {
        say::calls_title()
    }

    fn draw(&mut self, session: &Session, area: Rect, buffer: &mut Buffer, is_focused: bool) {
        self.scroller.area = area;
        self.scroller.draw(&self.content(session), buffer, is_focused);
    }

    fn click(&mut self, session: &mut Session, x: usize, y: usize) -> Option<Link> {
        self.scroller.click(&self.content(session), x, y)?.link()
    }

    fn activate(&mut self, session: &mut Session) -> Option<Link> {
        if let Some(Item::Step(call)) = self.selected(session) {
            session.go_to(Moment::before(call));
        }
        None
    }

    fn caption(&self, _: &Session) -> Option<Message> {
        Some(if self.scroller.width() >= 40 { say::calls_caption() } else { say::calls_caption_short() })
    }
}
