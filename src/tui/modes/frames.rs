//! An environment as plain frames, for screens that must not point at the binding that a lookup finds.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::derivation::Run;
use crate::eval::{EnvId, Moment};
use crate::messages::stepper as say;
use crate::notation::binding_name;
use crate::notation::{Detail, Ink, Row, Style, brief, env_name, location_name, short_value};
use crate::tui::paint;
use crate::tui::session::Session;

/// A pane with one frame to a row, newest first.
pub fn draw(session: &Session, (run, env, now): (&Run, EnvId, Moment), area: Rect, buffer: &mut Buffer) {
    let style = session.style().named().with(Detail::LINE);
    let title = session.say(&say::environment_title(env_name(run, style, env)));
    let inside = paint::frame(buffer, area, &Row::new(title, Ink::Plain), false);
    let mut frames = run.frames().chain(env).filter(|&env| env != run.record.base_env);
    let row = |env| frame(run, style, env, now).clipped(inside.width.into());
    let rows: Vec<Row> = frames.by_ref().take(inside.height.into()).map(row).collect();
    paint::rows(buffer, inside, &rows);
    if frames.next().is_some() {
        paint::caption(buffer, area, "…");
    }
}

/// `ρ2  x=200, f=(proc ‹f› ρ1)`
fn frame(run: &Run, style: Style, env: EnvId, now: Moment) -> Row {
    let mut row = Row::new(env_name(run, style, env), Ink::Environment).with(" ", Ink::Plain);
    for binding in run.bindings(env, now).take(style.detail.items) {
        row = row.with(if binding.position == 0 { " " } else { ", " }, Ink::Plain);
        row = row.with(binding_name(run, binding, env), Ink::Name).with("=", Ink::Plain);
        if let Some(cell) = binding.location {
            row = row.with(location_name(cell), Ink::Location).with(":", Ink::Plain);
        }
        row = match binding.value.as_closure() {
            Some(_) => row.then(short_value(run, style, binding.value, now, 0)),
            None => row.with(brief(run, style, binding.value, 40), Ink::Number),
        };
    }
    row
}
