//! Draws the whole screen: the title, the panes, the rule in use and the key bar.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::App;
use super::keys::{self, Hint};
use super::layout::{Areas, Needs, Pane};
use super::paint::{self, bold};
use super::session::{Place, Session};
use crate::derivation::State;
use crate::eval::StepId;
use crate::messages::{count, narration, stepper as say};
use crate::notation::{Ink, Row, brief, statement_sides};
use crate::report::narrate;

impl App {
    pub fn draw(&mut self, buffer: &mut Buffer) {
        let needs = Needs {
            store: self.session.run.cells_matter(),
            inspector: self.panes.inspector.is_open(),
            zoomed: self.zoomed,
            focus: self.focus,
            program_width: self.panes.program.widest_line(),
        };
        self.areas = Areas::of(buffer.area, needs);
        let covering = self.modes.iter().rposition(|mode| mode.covers_panes());
        self.draw_title(buffer, covering.is_none());
        self.tabs.clear();
        if covering.is_none() {
            for (pane, area) in self.areas.panes.clone() {
                self.draw_pane(pane, area, buffer);
            }
            draw_rule(&self.session, self.areas.rule, buffer);
        }
        for mode in &mut self.modes[covering.unwrap_or(0)..] {
            mode.draw(&self.session, self.areas.body, buffer);
        }
        self.draw_keys(buffer);
        paint::finish(buffer, self.session.options.look);
    }

    fn draw_pane(&mut self, pane: Pane, area: Rect, buffer: &mut Buffer) {
        let is_focused = pane == self.focus;
        let (view, session) = self.view_in(pane);
        let title = Row::new(session.say(&view.title(session)), Ink::Plain);
        let [title, footer] = if pane == Pane::Main { self.tab_rows(area) } else { [title, Row::default()] };
        let inside = paint::frame(buffer, area, &title, is_focused);
        let (view, session) = self.view_in(pane);
        if inside.is_empty() {
            return;
        }
        view.draw(session, inside, buffer, is_focused);
        let caption = view.caption(session).map(|caption| session.say(&caption)).unwrap_or_default();
        paint::caption(buffer, area, &caption);
        if !footer.0.is_empty()
            && (caption.is_empty() || footer.width() + caption.chars().count() + 7 <= area.width.into())
        {
            paint::label(
                buffer,
                Rect { y: area.y, height: area.height, ..inside },
                usize::from(area.height) - 1,
                &footer,
            );
        } else {
            self.tabs.retain(|tab| tab.y == area.y || pane != Pane::Main);
        }
        let (view, _) = self.view_in(pane);
        let (above, below) = view.has_more();
        for (y, mark) in [(0, "▲", above), (usize::from(inside.height) - 1, "▼", below)]
            .into_iter()
            .filter_map(|(y, mark, shown)| shown.then_some((y, mark)))
        {
            paint::row(buffer, Rect { x: inside.right(), width: 1, ..inside }, y, &Row::new(mark, Ink::Plain));
        }
    }

    /// The main views' numbers and names. Those that do not fit the top border go on the bottom one.
    fn tab_rows(&mut self, area: Rect) -> [Row; 2] {
        let (mut rows, mut border) = ([Row::default(), Row::default()], 0);
        let names = self.panes.main.iter().map(|view| self.session.say(&view.title(&self.session)));
        for (index, name) in names.enumerate() {
            let text = format!("{} {name}", index + 1);
            let tab = if index == self.view { bold(text) } else { Row::new(text, Ink::Faint) };
            border = border.max(usize::from(index > 0 && rows[0].width() + tab.width() + 6 > area.width.into()));
            let row = std::mem::take(&mut rows[border]);
            let row = if row.0.is_empty() { row } else { row.with("  ", Ink::Plain) };
            let y = if border == 0 { area.y } else { area.bottom().saturating_sub(1) };
            self.tabs.push(Rect::new(area.x + 2 + row.width() as u16, y, tab.width() as u16, 1));
            rows[border] = row.then(tab);
        }
        rows
    }

    fn draw_title(&mut self, buffer: &mut Buffer, has_position: bool) {
        let (session, area) = (&self.session, self.areas.title);
        let (run, width) = (&session.run, usize::from(area.width));
        let position = match (session.line_number(), session.place()) {
            _ if !has_position => String::new(),
            (Some((line, lines)), Place::ByHand(_)) => session.say(&say::line_by_hand(line, lines)),
            (Some((line, lines)), _) if width >= 120 => {
                session.say(&say::step_and_line(session.in_hand().0, count(line), count(lines)))
            }
            (Some((line, lines)), _) => session.say(&say::line_of(count(line), count(lines))),
            (None, _) => session.say(&say::step_of(count(session.in_hand().0), count(run.step_count()))),
        };
        let position = if self.is_playing { format!("▸ {position}") } else { position };
        let semantics = if has_position { session.say(&say::semantics(run.semantics())) } else { String::new() };
        let file =
            std::path::Path::new(&session.document.source.name).file_name().unwrap_or_default().to_string_lossy();
        let file = Row::new(file, Ink::Plain).with(if session.document.is_unsaved() { "*" } else { "" }, Ink::Plain);

        // What is left after the language and the position goes to the timeline and the file's name.
        let (semantics, position) = (Row::new(semantics, Ink::Environment), bold(position));
        let spare = width.saturating_sub(semantics.width() + position.width() + 6);
        let timeline = if has_position && spare >= 8 {
            (width / 10).max(spare.saturating_sub(file.width() + 12)).min(spare).min(40)
        } else {
            0
        };
        let room = spare - timeline;
        let name = if room >= file.width() + 10 { bold(" valueof ") } else { Row::default() };
        let left = name
            .with(" ", Ink::Plain)
            .then(if room > 3 { file.clipped(room - 1).with("  ", Ink::Plain) } else { Row::default() })
            .then(semantics);
        let reached = (session.progress() * timeline.saturating_sub(1) as f64).round() as usize;
        let bar = if timeline == 0 {
            Row::default()
        } else {
            Row::new("━".repeat(reached) + "●", Ink::Environment).with("─".repeat(timeline - 1 - reached), Ink::Faint)
        };
        let right = position.with(" ", Ink::Plain).then(bar).with(" ", Ink::Plain);
        let left = left.clipped(width.saturating_sub(right.width() + 1));
        let gap = width.saturating_sub(left.width() + right.width());
        paint::row(buffer, area, 0, &left.with(" ".repeat(gap), Ink::Plain).then(right));
        self.timeline = Rect { x: area.right().saturating_sub(timeline as u16 + 1), width: timeline as u16, ..area };
    }

    fn draw_keys(&self, buffer: &mut Buffer) {
        let (session, area) = (&self.session, self.areas.keys);
        if let Some(notice) = &session.notice {
            // A long notice takes the rows above, rather than be cut.
            let rows = paint::prose(&session.say(notice), usize::from(area.width).saturating_sub(2), Ink::Plain);
            for (row, y) in rows.into_iter().rev().zip((0..area.bottom()).rev()) {
                let padded = Row::new(" ", Ink::Plain).then(row).with(" ".repeat(area.width.into()), Ink::Plain);
                paint::row_with(buffer, Rect { y, height: 1, ..area }, 0, &padded, |_| {
                    ratatui::style::Style::reset().patch(paint::SELECTED)
                });
            }
            return;
        }
        let mut hints = self.modes.last().map_or_else(|| keys::hints(keys::all()), |mode| mode.hints());
        let row = |hints: &[Hint]| {
            let entry = |hint: &Hint| {
                Row::new(" ", Ink::Plain)
                    .then(bold(session.say(&hint.key.name())))
                    .with(format!(" {} ", session.say(&hint.word)), Ink::Plain)
            };
            hints.iter().map(entry).fold(Row::default(), Row::then)
        };
        while let Some(least) = (0..hints.len())
            .max_by_key(|&index| hints[index].rank)
            .filter(|_| row(&hints).width() > usize::from(area.width) + 1)
        {
            hints.remove(least);
        }
        paint::row(buffer, area, 0, &row(&hints));
    }
}

/// The rule in use, and a sentence on what it does here.
fn draw_rule(session: &Session, area: Rect, buffer: &mut Buffer) {
    let (run, style, step) = (&session.run, session.style(), session.in_hand());
    let area = Rect { x: area.x + 1, width: area.width.saturating_sub(2), ..area };
    let failure = session.failure.as_ref().filter(|_| session.is_at_end() && session.trail.sentence().is_none());
    let sentence = match (session.trail.sentence(), failure, run.value(StepId::ROOT)) {
        (Some(answer), ..) => answer.clone(),
        (_, Some(failure), _) => say::stops_here(failure.title.clone()),
        (.., Some(value)) if session.state(StepId::ROOT) == State::Finished => {
            narration::finished(brief(run, style, value, 60))
        }
        _ => narrate(
            run,
            style,
            step,
            session.state(step) == State::Open
                && run.premises(step).all(|premise| session.state(premise) == State::Finished),
        ),
    };
    let ([left, right], width) = (statement_sides(run, style, step), usize::from(area.width));
    let statement = format!("{left} = {right}");
    let sides = vec![Row::new(left, Ink::Environment), Row::new(format!("  = {right}"), Ink::Environment)];
    let whole = paint::prose(&statement, width, Ink::Environment);
    let mut rows = if whole.len() > 1 && sides.iter().all(|side| side.width() <= width) { sides } else { whole };
    let sentence = paint::prose(&session.say(&sentence), width, Ink::Plain);
    let room = usize::from(area.height).saturating_sub(sentence.len()).max(1);
    if rows.len() > room {
        let rest = rows.split_off(room - 1).into_iter().map(|row| row.text().trim().to_owned());
        rows.push(Row::new(rest.collect::<Vec<_>>().join(" "), Ink::Environment).clipped(width));
    }
    paint::rows(buffer, area, &rows);
    let emphasis = if failure.is_some() {
        paint::ERROR
    } else if session.trail.sentence().is_some() {
        paint::BOLD
    } else {
        paint::PLAIN
    };
    sentence.iter().enumerate().for_each(|(y, row)| paint::row_with(buffer, area, rows.len() + y, row, |_| emphasis));
}
