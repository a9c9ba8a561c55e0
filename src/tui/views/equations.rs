//! The chain of equations, growing as on a slide.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{Item, View};
use crate::derivation::{Change, Cut};
use crate::diagnostic::Diagnostic;
use crate::messages::{Message, stepper as say};
use crate::notation::{Chain, Detail, Envs, Ink, Link, Marks, Notation, Row, Style, Writer, Written, brief};
use crate::report::Look;
use crate::tui::paint;
use crate::tui::scroller::{Block, Blocks, Scroller, Spot};
use crate::tui::session::{Place, Session};

#[derive(Default)]
pub struct Equations {
    scroller: Scroller<Place>,
}

struct Content<'a> {
    session: &'a Session,
    width: usize,
    height: usize,
    // Each line is asked for several times in one draw.
    equations: RefCell<BTreeMap<Place, Rc<(Style, Written)>>>,
    blocks: RefCell<BTreeMap<Place, Rc<Block>>>,
}

impl Equations {
    fn content<'a>(&self, session: &'a Session) -> Content<'a> {
        let (width, height) = (self.scroller.width(), self.scroller.area.height.into());
        Content { session, width, height, equations: RefCell::default(), blocks: RefCell::default() }
    }
}

impl View for Equations {
    scrolls_its_content!();

    fn title(&self, _: &Session) -> Message {
        say::equations()
    }

    fn draw(&mut self, session: &Session, area: Rect, buffer: &mut Buffer, is_focused: bool) {
        // The first column is a margin that marks the current line.
        self.scroller.area = Rect { x: area.x + 1, width: area.width - 1, ..area };
        let (content, mut current_rows) = (self.content(session), Vec::new());
        self.scroller.draw_with(&content, buffer, is_focused, |rows| {
            current_rows.extend((0..rows.len()).filter(|&y| rows[y].key == session.place()));
            rows.iter().map(|visible| visible.row().clone()).collect()
        });
        current_rows.into_iter().for_each(|y| paint::row(buffer, area, y, &Row::new("▌", Ink::Environment)));
    }

    fn click(&mut self, session: &mut Session, x: usize, y: usize) -> Option<Link> {
        let content = self.content(session);
        self.scroller.click(&content, x.saturating_sub(1), y)?.link()
    }

    fn activate(&mut self, session: &mut Session) -> Option<Link> {
        let content = self.content(session);
        self.scroller.select_last(&content, |item| matches!(item, Item::Link(Link::Closure(_))));
        self.scroller.select_last(&content, |_| true);
        self.scroller.selected(&content)?.link()
    }

    fn on_focus(&mut self, _: &Session) {}

    fn caption(&self, _: &Session) -> Option<Message> {
        self.scroller.is_pinned().then(say::esc_follows)
    }
}

impl Content<'_> {
    /// Inline as on the slides if that fits the pane, else by name, else with less around the step in hand.
    fn equation(&self, place: Place) -> Rc<(Style, Written)> {
        if let Some(known) = self.equations.borrow().get(&place) {
            return Rc::clone(known);
        }
        let session = self.session;
        let (cut, previous) = (session.cut_at(place), session.before(place).map(|before| session.cut_at(before)));
        let is_current = place == session.place();
        let change =
            previous.as_ref().filter(|_| is_current).map(|previous| Change::between(&session.run, previous, &cut));
        let moved = change.unwrap_or_default().results();
        let marks = Marks { moved: &moved, picked: session.picked.filter(|_| is_current), ..Marks::default() };
        let prefix = if previous.is_some() || session.style().notation == Notation::Math { "= " } else { "" };
        let write = |style: Style, budget| {
            (style, Writer::new(&session.run, style, self.width).within(budget).after(prefix).equation(&cut, marks))
        };
        let fits = |(_, written): &(Style, Written)| !written.overflowed && written.rows.len() <= self.height;
        let inline = match session.options.envs {
            Envs::Named => None,
            Envs::Inline => Some(write(session.style(), 12_000)).filter(|(_, written)| !written.overflowed),
            Envs::Auto => Some(write(session.style(), self.width * self.height)).filter(fits),
        };
        let named = |context| write(session.style().named().with(Detail { context, ..Detail::SCREEN }), usize::MAX);
        let equation = Rc::new(
            inline
                .or_else(|| [Detail::SCREEN.context, 4].into_iter().map(named).find(fits))
                .unwrap_or_else(|| named(2)),
        );
        self.equations.borrow_mut().insert(place, Rc::clone(&equation));
        equation
    }

    /// The `Let` lines for the names that this line is the first to use.
    fn definitions(&self, place: Place, cut: &Cut) -> Vec<Row> {
        const MOST: usize = 3;
        let (run, equation) = (&self.session.run, self.equation(place));
        let earlier = self.session.before(place).map(|before| (self.equation(before), self.session.cut_at(before)));
        let is_new = |env| {
            earlier.as_ref().is_none_or(|(earlier, cut)| {
                !earlier.0.named
                    || run
                        .frames()
                        .body(env)
                        .is_some_and(|body| cut.state(run, body) == crate::derivation::State::Unreached)
            })
        };
        let writer = Writer::new(run, equation.0.with(Detail::LINE), self.width);
        let new: Vec<_> = equation.1.named.iter().copied().filter(|&env| is_new(env)).collect();
        new[new.len().saturating_sub(MOST)..]
            .iter()
            .flat_map(|&env| writer.definition(env, cut.frontier()).rows)
            .collect()
    }

    fn build(&self, place: Place) -> Block {
        let (session, run, mut block) = (self.session, &self.session.run, Block::default());
        let (cut, previous, equation) =
            (session.cut_at(place), session.before(place).map(|before| session.cut_at(before)), self.equation(place));
        let writer = Writer::new(run, equation.0, self.width);
        block.push_linked(self.definitions(place, &cut), self.width);
        if previous.is_none() && equation.0.notation == Notation::Math {
            block.push_linked(writer.program().rows, self.width);
        }
        block.push_linked(equation.1.rows.iter().cloned(), self.width);
        let changed = Chain::changed_cells(run, equation.0, previous.as_ref(), &cut);
        if !changed.is_empty() {
            let writer = Writer::new(run, equation.0.named().with(Detail::LINE), self.width);
            block.push_linked(writer.after("  ").store(cut.frontier(), &changed).rows, self.width);
        }
        let printed_by = |cut: &Cut| run.record.output.partition_point(|&(step, _)| run.after(step) <= cut.frontier());
        for &(_, value) in run.record.output[previous.as_ref().map_or(0, printed_by)..printed_by(&cut)].iter().take(8) {
            block.push(
                Row::new(format!("  {}", session.say(&say::prints(brief(run, equation.0, value, 200)))), Ink::Faint)
                    .clipped(self.width),
                None,
            );
        }
        if let Some(failure) = session.failure.as_ref().filter(|_| place == session.place() && session.is_at_end()) {
            block.rows.extend(diagnostic_rows(failure, session.options.look, self.width));
        }
        block
    }
}

impl Blocks for Content<'_> {
    type Key = Place;

    fn block(&self, place: Place) -> Rc<Block> {
        let known = self.blocks.borrow().get(&place).cloned();
        known.unwrap_or_else(|| Rc::clone(self.blocks.borrow_mut().entry(place).or_insert(Rc::new(self.build(place)))))
    }

    fn before(&self, place: Place) -> Option<Place> {
        self.session.before(place)
    }

    fn after(&self, place: Place) -> Option<Place> {
        (place < self.session.place()).then(|| self.session.after(place)).flatten()
    }

    fn holds(&self, place: Place) -> bool {
        let is_same_chain = match (place, self.session.place()) {
            (Place::Paced(line), Place::Paced(_)) => {
                self.session.options.pace.line_until(&self.session.run, self.session.cut_at(place).frontier()) == line
            }
            (Place::ByHand(_), Place::ByHand(_)) => true,
            _ => false,
        };
        is_same_chain && place <= self.session.place()
    }

    /// A line taller than the pane is shown from its error, or from what it changed.
    fn anchor(&self, height: usize) -> (Spot<Place>, usize) {
        let (place, session) = (self.session.place(), self.session);
        let rows = &self.block(place).rows;
        let first =
            |wanted: fn(&crate::notation::Fragment) -> bool| rows.iter().position(|row| row.0.iter().any(wanted));
        let error = session
            .failure
            .as_ref()
            .filter(|_| session.is_at_end())
            .map(|failure| rows.len() - diagnostic_rows(failure, session.options.look, self.width).len());
        let wanted = error
            .or(first(|fragment| fragment.picked))
            .or(session.previous_cut().and_then(|_| first(|fragment| fragment.moved.is_some())))
            .unwrap_or(0);
        ((place, wanted.min(rows.len().saturating_sub(height))), 0)
    }
}

/// A diagnostic broken to a pane's width. It gives places by number, since the program is in sight.
pub fn diagnostic_rows(diagnostic: &Diagnostic, look: Look, width: usize) -> Vec<Row> {
    use crate::diagnostic::{Class, Remark};
    use crate::messages::input;
    let labelled = |label: Message, text: &Message| Message::join([label, text.clone()], ": ");
    let kind = if diagnostic.class == Class::Warning { input::warning() } else { input::error() };
    let mut rows = paint::prose(&look.say(&labelled(kind, &diagnostic.title)), width, Ink::Location);
    rows.iter_mut().flat_map(|row| &mut row.0).for_each(|fragment| fragment.bold = true);
    let hanging = |text: Message| {
        let rows = paint::prose(&look.say(&text), width.saturating_sub(2), Ink::Plain).into_iter().enumerate();
        rows.map(|(index, row)| Row::new(if index == 0 { "" } else { "  " }, Ink::Plain).then(row))
    };
    for label in diagnostic.labels.iter().filter(|label| label.text != Message::default()) {
        rows.extend(hanging(labelled(Message::verbatim(label.source.position(label.span.start)), &label.text)));
    }
    // What to do about it comes before the long trace of calls.
    let (notes, helps): (Vec<_>, Vec<_>) = diagnostic.remarks.iter().partition(|(kind, _)| *kind == Remark::Note);
    rows.extend(helps.into_iter().flat_map(|(_, text)| hanging(labelled(input::help(), text))));
    rows.extend(notes.into_iter().flat_map(|(_, text)| hanging(labelled(input::note(), text))));
    rows
}
