//! A value as `run` prints it: `-100`, `#t`, `(2 (1) -3)`.

use std::collections::HashSet;

use super::{Detail, Style, Writer, field_name, object_name};
use crate::derivation::Run;
use crate::eval::{Kind, Moment, StepId, Value};
use crate::limits;

/// `Err` holds the start of a value that takes more than `most_bytes`.
pub fn printed(run: &Run, style: Style, value: Value, most_bytes: usize) -> Result<String, String> {
    printed_at(run, style, value, None, most_bytes)
}

/// Given a `moment`, an array is printed as what it holds then, `#(7 2 7)`, and not as its cells.
/// So is an object: `[c2#1 | x: 7]`.
pub fn printed_at(
    run: &Run,
    style: Style,
    value: Value,
    moment: Option<Moment>,
    most_bytes: usize,
) -> Result<String, String> {
    enum Piece {
        /// From this position on.
        RestOfArray(Value, u32),
        RestOfObject(Value, u32),
        Value(Value),
        RestOfList(Value),
        Close,
    }
    let (heap, mut text, mut pending) = (run.heap(), String::new(), vec![Piece::Value(value)]);
    // An array may hold itself.
    let mut open_arrays = HashSet::new();
    let mut written_out = HashSet::new();
    while let Some(piece) = pending.pop() {
        let (opening, cons) = match piece {
            Piece::Value(list) | Piece::RestOfList(list) if matches!(list.kind(), Kind::Cons(_)) => {
                (if matches!(piece, Piece::Value(_)) { "(" } else { " " }, heap.elements(list).next())
            }
            Piece::Close | Piece::RestOfList(Value::EMPTY_LIST) => (")", None),
            Piece::RestOfList(tail) => {
                pending.extend([Piece::Close, Piece::Value(tail)]);
                (" . ", None)
            }
            Piece::Value(array)
                if moment.is_some() && matches!(array.kind(), Kind::Array(_)) && open_arrays.insert(array) =>
            {
                pending.push(Piece::RestOfArray(array, 0));
                ("#(", None)
            }
            // Each object is written out once, and after that only by its name.
            Piece::Value(object) if moment.is_some() && object.as_object().is_some() && written_out.insert(object) => {
                pending.extend([Piece::RestOfObject(object, 0), Piece::Value(object)]);
                ("[", None)
            }
            Piece::RestOfObject(object, position) => match heap.cells(object).at(position).zip(moment) {
                Some((cell, moment)) => {
                    pending
                        .extend([Piece::RestOfObject(object, position + 1), Piece::Value(run.contents(cell, moment))]);
                    (&*format!(" | {}: ", field_name(run, cell).map_or("", |(_, name)| name)), None)
                }
                None => ("]", None),
            },
            Piece::RestOfArray(array, position) => match heap.cells(array).at(position).zip(moment) {
                Some((cell, moment)) => {
                    pending.extend([Piece::RestOfArray(array, position + 1), Piece::Value(run.contents(cell, moment))]);
                    (if position == 0 { "" } else { " " }, None)
                }
                None => {
                    open_arrays.remove(&array);
                    (")", None)
                }
            },
            Piece::Value(atom) => (&*self::atom(run, style, atom), None),
        };
        text.push_str(opening);
        pending.extend(cons.into_iter().flat_map(|(car, cdr)| [Piece::RestOfList(cdr), Piece::Value(car)]));
        if text.len() > most_bytes {
            let cut = (0..=most_bytes).rfind(|&cut| text.is_char_boundary(cut)).unwrap_or(0);
            text.truncate(cut);
            return Err(text);
        }
    }
    Ok(text)
}

/// A value in a few words, for a message or a cell of a table.
pub fn brief(run: &Run, style: Style, value: Value, most_bytes: usize) -> String {
    brief_at(run, style, value, None, most_bytes)
}

pub fn brief_at(run: &Run, style: Style, value: Value, moment: Option<Moment>, most_bytes: usize) -> String {
    printed_at(run, style.named().with(Detail::LINE), value, moment, most_bytes)
        .unwrap_or_else(|start| start + if style.ascii { "..." } else { "…" })
}

/// A number in full, unless the style leaves out detail and it has hundreds of digits.
pub(super) fn digits(run: &Run, style: Style, number: Value) -> String {
    let Some(number) = run.heap().number(number) else { return String::new() };
    match number.approximation(style.detail.digits) {
        Some(approximation) if style.ascii => super::ascii(&approximation).into_owned(),
        approximation => approximation.unwrap_or_else(|| number.to_string()),
    }
}

fn atom(run: &Run, style: Style, value: Value) -> String {
    match value.kind() {
        Kind::Small(integer) => integer.to_string(),
        Kind::Number(_) => digits(run, style, value),
        Kind::Boolean(truth) => if truth { "#t" } else { "#f" }.into(),
        Kind::EmptyList => "()".into(),
        Kind::Object(object) => object_name(run, object),
        _ => {
            let write = |style| {
                Writer::one_line(run, style)
                    .within(limits::INLINE_ENVIRONMENT_CHARS)
                    .value(value, run.after(StepId::ROOT))
            };
            Some(write(style))
                .filter(|written| style.named || !written.overflowed)
                .unwrap_or_else(|| write(style.named()))
                .text()
        }
    }
}
