//! A derivation as a chain of equations, with the definitions and stores that go between them.

use std::collections::{BTreeSet, HashSet};

use super::value::WHOLE_STORE_CELLS;
use super::{Envs, Marks, Notation, Row, Style, Writer};
use crate::derivation::{Cut, Run};
use crate::eval::{EnvId, Location, Moment, StepId};
use crate::limits;

/// Even when asked for, an inline environment stops here: closures in closures grow exponentially.
const MOST_INLINE_CHARS: usize = 100_000;

/// Whether to name environments, in a document that shows the run up to the step `until`.
pub fn choose_envs(run: &Run, style: Style, envs: Envs, until: StepId) -> Style {
    let most = match envs {
        Envs::Named => return style.named(),
        Envs::Auto => limits::INLINE_ENVIRONMENT_CHARS,
        Envs::Inline => MOST_INLINE_CHARS,
    };
    let inline = Style { named: false, ..style };
    // Measured in the notation's own glyphs, so that `--ascii` changes nothing else.
    let writer = Writer::one_line(run, Style { ascii: false, ..inline }).within(most);
    let mut shown = (1..run.frames().first_from(until.next()).0).map(EnvId);
    Style { named: shown.any(|env| writer.environment(env, Moment::before(until)).overflowed), ..inline }
}

/// Keeps track of which environments have had their `Let` line.
#[derive(Default)]
pub struct Naming {
    defined: HashSet<EnvId>,
}

impl Naming {
    /// The `Let` lines that text naming `used` still needs, each after those that it uses.
    pub fn define(&mut self, writer: &Writer, used: &BTreeSet<EnvId>, moment: Moment) -> Vec<Vec<Row>> {
        let (mut pending, mut definitions): (Vec<EnvId>, Vec<_>) = (used.iter().copied().collect(), Vec::new());
        while let Some(env) = pending.pop() {
            if self.defined.insert(env) {
                let definition = writer.definition(env, moment);
                pending.extend(&definition.named);
                definitions.push((env, definition.rows));
            }
        }
        // An environment only mentions older ones.
        definitions.sort_by_key(|(env, _)| *env);
        definitions.into_iter().map(|(_, rows)| rows).collect()
    }
}

/// Writes cuts one after another.
pub struct Chain<'r> {
    writer: Writer<'r>,
    naming: Naming,
    previous: Option<Cut>,
}

#[derive(Default)]
pub struct Equation {
    /// The `Let` lines that come before it.
    pub definitions: Vec<Row>,
    pub rows: Vec<Row>,
    /// The store, if this line changed it.
    pub store: Vec<Row>,
}

impl<'r> Chain<'r> {
    pub fn new(run: &'r Run, style: Style, width: usize) -> Self {
        Self { writer: Writer::new(run, style, width), naming: Naming::default(), previous: None }
    }

    pub fn push(&mut self, cut: Cut) -> Equation {
        let (writer, moment) = (self.writer, cut.frontier());
        let is_math = writer.style.notation == Notation::Math;
        let marks = Marks { previous: self.previous.as_ref(), picked: None };
        let mut equation =
            writer.after(if self.previous.is_some() || is_math { "= " } else { "" }).equation(&cut, marks);
        if is_math && self.previous.is_none() {
            equation.rows.splice(0..0, writer.program().rows);
        }
        let changed = Self::changed_cells(writer.run, self.previous.as_ref(), &cut);
        let store = if changed.is_empty() { Default::default() } else { writer.after("  ").store(moment, &changed) };
        equation.named.extend(store.named);
        let definitions = self.naming.define(&writer, &equation.named, moment).concat();
        self.previous = Some(cut);
        Equation { definitions, rows: equation.rows, store: store.rows }
    }

    /// The cells that a line made or wrote. The first line makes those of the initial environment.
    pub fn changed_cells(run: &Run, previous: Option<&Cut>, cut: &Cut) -> BTreeSet<Location> {
        match previous {
            _ if !run.cells_matter() => BTreeSet::new(),
            Some(previous) => run.changed_cells(previous.frontier(), cut.frontier(), WHOLE_STORE_CELLS),
            None => {
                (0..run.heap().store.len_at(cut.frontier())).rev().take(WHOLE_STORE_CELLS).map(Location::at).collect()
            }
        }
    }
}

impl Equation {
    pub fn into_rows(self) -> impl Iterator<Item = Row> {
        self.definitions.into_iter().chain(self.rows).chain(self.store)
    }
}
