//! The tree of every environment of a run. Places are given out once, for the whole run, so
//! that a box stays where it is as the picture grows.

use std::cell::RefCell;
use std::rc::Rc;

use super::fold::Fold;
use super::frames::{Format, Frames};
use super::table::Grid;
use super::tidy::{INDENT, Node, Placement, half};
use super::{Arrow, ArrowKind, Figure, Lettering, Lights, Panel, Point, Table, Tone};
use crate::derivation::{Cut, Run, State};
use crate::eval::{EnvId, Location, Moment, StepId};
use crate::notation::{Detail, Ink};
use crate::syntax::RibId;

/// A picture that is stepped through has this many boxes, or bindings in them, and folds the rest.
const MOST_BOXES: usize = 120;
const MOST_BINDINGS: usize = 240;
/// Past this many calls of one procedure from one environment, the others fold.
const MOST_SIBLINGS: usize = 8;
const MOST_REARRANGED: usize = 24;
const NARROWEST_BOX: usize = 36;
/// Under a fold there is room for this many frames of the chain in use, each this large.
const PEEPED: usize = 3;
const PEEP: Point = Point { x: 36, y: 9 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// One picture, of at most this many environments, as they are at a moment.
    Still { boxes: usize, moment: Moment },
    /// A picture for each line, in a pane or on a page.
    Stepped { in_pane: bool },
}

pub struct Board {
    lettering: Lettering,
    plan: Plan,
    format: Format,
    places: Vec<Place>,
    /// For each environment, its own place or its fold's.
    place_of: Vec<u32>,
    placement: Placement,
    store: Option<StoreBox>,
}

struct Place {
    parent: usize,
    holds: Holding,
}

enum Holding {
    Frame(FrameBox),
    /// The environments below the parent that have no box of their own.
    Fold(Fold),
}

struct FrameBox {
    env: EnvId,
    format: Format,
    grid: Grid,
    /// The table last drawn, and how many writes it shows.
    drawn: RefCell<(usize, Rc<Table>)>,
}

/// The cells that belong to no variable.
struct StoreBox {
    at: Point,
    cells: Vec<Location>,
}

impl Board {
    pub fn new(run: &Run, lettering: Lettering, width: usize, plan: Plan) -> Self {
        let (format, moment) = match plan {
            Plan::Still { moment, .. } => (Format::DOCUMENT, moment),
            Plan::Stepped { in_pane: true } => (Format::SCREEN, run.after(StepId::ROOT)),
            Plan::Stepped { in_pane: false } => (Format::DOCUMENT, run.after(StepId::ROOT)),
        };
        let frames = Frames { run, lettering, format, moment };
        let (mut places, place_of) = give_places(frames, plan, width.saturating_sub(INDENT));
        let node = |place: &Place| {
            let (width, height) = match (&place.holds, plan) {
                (Holding::Frame(frame), _) => (frame.grid.width(), frame.grid.height()),
                (Holding::Fold(hidden), Plan::Still { .. }) => (lettering.more(hidden.len()).width(), 1),
                (Holding::Fold(hidden), _) => (PEEP.x, 1 + PEEP.y * if hidden.is_deep { PEEPED } else { 1 }),
            };
            Node { parent: place.parent, width, height }
        };
        let mut arrange = |room: Option<usize>| {
            for place in &mut places {
                if let (Holding::Frame(frame), Some(room)) = (&mut place.holds, room) {
                    *frame = FrameBox::new(frames, frame.env, room);
                }
            }
            Placement::of(places.iter().map(node).collect(), width, true)
        };
        // Narrower boxes may let a small tree keep all siblings side by side, or at least keep within the width.
        let mut placement = arrange(None);
        if placement.has_tiers() && placement.len() <= MOST_REARRANGED {
            let rooms = [width * 2 / 3, width / 2].into_iter().filter(|&room| room >= NARROWEST_BOX);
            let tidier = rooms.map(|room| arrange(Some(room))).find(|placement| !placement.has_tiers());
            let overflow = placement.size().x.saturating_sub(width);
            placement = tidier.unwrap_or_else(|| arrange(Some(width.saturating_sub(INDENT + 2 * overflow))));
        }
        let store = StoreBox::of(frames, placement.size(), width);
        Self { lettering, plan, format, places, place_of, placement, store }
    }

    /// The room that the tree takes once it is whole.
    pub fn size(&self) -> Point {
        self.placement.size()
    }

    /// The environments that `cut` has made, with what their cells have held until then.
    pub fn figure(&self, run: &Run, cut: &Cut, lights: Option<&Lights>) -> Figure {
        let frames = Frames { run, lettering: self.lettering, format: self.format, moment: cut.frontier() };
        let mut scene = Scene { frames, cut, lights, figure: Figure::default() };
        let mut panel_of = vec![0; self.places.len()];
        for (index, place) in self.places.iter().enumerate() {
            let drawn = match &place.holds {
                Holding::Frame(frame) => scene.has_made(frame.env).then(|| {
                    let panel = Panel::within(self.placement.at(index), frame.grid.clone(), frame.table(frames));
                    (scene.add(panel, frame.env), scene.arrow_tone(frame.env))
                }),
                Holding::Fold(hidden) => self.fold(&mut scene, index, hidden),
            };
            let Some((panel, tone)) = drawn else { continue };
            panel_of[index] = panel;
            if index > 0 {
                let joining = self.placement.joining_route(index).filter(|_| matches!(self.plan, Plan::Still { .. }));
                let (has_head, route) = (joining.is_none(), joining.unwrap_or_else(|| self.placement.route(index)));
                let arrow = Arrow::new(ArrowKind::Extends, panel, panel_of[place.parent], route);
                scene.figure.connect(Arrow { has_head, tone, ..arrow });
            }
        }
        if let Some((store, table)) = self.store.as_ref().and_then(|store| Some((store, store.table(frames)?))) {
            scene.figure.add(Panel::new(store.at, table));
        }
        scene.figure
    }

    /// Says how many environments a fold holds so far, and shows the one in use, or else the newest.
    fn fold(&self, scene: &mut Scene, place: usize, hidden: &Fold) -> Option<(usize, Tone)> {
        let (run, top) = (scene.frames.run, self.placement.top(place));
        let in_turn = hidden.count_before(first_unmade(run, scene.cut.frontier()));
        let made = in_turn + (in_turn..).map_while(|at| hidden.get(at)).take_while(|&env| scene.has_made(env)).count();
        let is_inside = |env: &EnvId| self.place_of[env.index()] as usize == place;
        let newest = scene
            .lights
            .map(|lights| lights.current)
            .filter(|env| is_inside(env) && scene.has_made(*env))
            .or_else(|| hidden.get(made.checked_sub(1)?))?;
        let centred = |table: Table, y| Panel::new(Point::new(top.x - half(table.grid().width()), y), table);
        let label = scene.figure.add(centred(Table::label(vec![self.lettering.more(made)]), top.y));
        if matches!(self.plan, Plan::Still { .. }) {
            scene.figure.left_out += made;
            return Some((label, Tone::Plain));
        }

        let mut shown: Vec<EnvId> = run.frames().chain(newest).take_while(is_inside).take(PEEPED).collect();
        let found = scene.lights.iter().flat_map(|lights| &lights.found).map(|binding| binding.env).find(is_inside);
        if let (Some(found), Some(oldest)) = (found, shown.get_mut(PEEPED - 1)) {
            *oldest = found.min(*oldest);
        }
        let mut above = (label, None);
        for (slot, &env) in shown.iter().rev().enumerate() {
            let panel = centred(peeped(scene.frames, env), top.y + 2 + slot * PEEP.y);
            let (start, end) = (Point::new(top.x, panel.at.y), scene.figure.panels[above.0].corner().y);
            let panel = scene.add(panel, env);
            if above.1.is_none() || above.1 == run.frames().parent(env) {
                let arrow = Arrow::new(ArrowKind::Extends, panel, above.0, vec![start, Point::new(top.x, end)]);
                scene.figure.connect(Arrow { has_head: slot > 0, tone: scene.arrow_tone(env), ..arrow });
            } else {
                scene.figure.add(centred(Table::label(vec![self.lettering.row("⋮", Ink::Faint)]), start.y - 1));
            }
            above = (panel, Some(env));
        }
        // The lookup leaves the fold if it finds its binding outside.
        let is_left = |lights: &Lights| is_inside(&lights.current) && lights.found.iter().any(|at| !is_inside(&at.env));
        Some((label, if scene.lights.is_some_and(is_left) { Tone::Path } else { Tone::Plain }))
    }
}

/// A frame within the room that a fold keeps for it.
fn peeped(frames: Frames, env: EnvId) -> Table {
    let size = frames.run.rib(env).names.len();
    let (items, columns) = if size > 3 { (2, 3) } else { (3, size.max(1)) };
    let cell_width = (PEEP.x - 1) / columns - 3;
    let format = Format { detail: Detail { items, ..Detail::LINE }, cell_width, cell_lines: 1, ..Format::SCREEN };
    let mut table = frames.with(format).table(env);
    for row in table.bands.iter_mut().flatten().flatten() {
        *row = frames.lettering.clipped(std::mem::take(row), cell_width);
    }
    table
}

fn first_unmade(run: &Run, moment: Moment) -> EnvId {
    run.frames().first_from(StepId(moment.started().0 + u32::from(moment.is_before())))
}

/// One pass over the environments, in the order they were made.
fn give_places(frames: Frames, plan: Plan, width: usize) -> (Vec<Place>, Vec<u32>) {
    let environments = frames.run.frames();
    let (mut boxes, mut bindings, until) = match plan {
        Plan::Still { boxes, moment } => (boxes, usize::MAX, first_unmade(frames.run, moment).index()),
        Plan::Stepped { .. } => (MOST_BOXES, MOST_BINDINGS, environments.len()),
    };
    let (mut places, mut place_of) = (Vec::<Place>::new(), Vec::with_capacity(until));
    let mut below: Vec<Children> = Vec::new();
    for env in (0..until).map(EnvId::at) {
        let parent = environments.parent(env).map_or(0, |parent| place_of[parent.index()] as usize);
        if let Some(Place { holds: Holding::Fold(hidden), .. }) = places.get_mut(parent) {
            hidden.push(env);
            hidden.is_deep = true;
            place_of.push(parent as u32);
            continue;
        }
        let has_box = env == EnvId::EMPTY
            || (boxes > 0
                && bindings > 0
                && (matches!(plan, Plan::Still { .. }) || below[parent].is_among_first(environments.rib(env))));
        let place = if has_box { places.len() } else { *below[parent].fold.get_or_insert(places.len()) };
        if place == places.len() {
            below.push(Children::default());
            let holds = match has_box {
                true => Holding::Frame(FrameBox::new(frames, env, width)),
                false => Holding::Fold(Fold::default()),
            };
            places.push(Place { parent, holds });
        }
        match &mut places[place].holds {
            Holding::Frame(_) => {
                (boxes, bindings) = (boxes.saturating_sub(1), bindings.saturating_sub(frames.shown(env).count()));
            }
            Holding::Fold(hidden) => hidden.push(env),
        }
        place_of.push(place as u32);
    }
    (places, place_of)
}

/// What hangs from a place so far.
#[derive(Default)]
struct Children {
    fold: Option<usize>,
    by_rib: Vec<(RibId, usize)>,
}

impl Children {
    /// Counts one more frame of `rib`.
    fn is_among_first(&mut self, rib: RibId) -> bool {
        let at = self.by_rib.iter().position(|&(counted, _)| counted == rib).unwrap_or_else(|| {
            self.by_rib.push((rib, 0));
            self.by_rib.len() - 1
        });
        self.by_rib[at].1 += 1;
        self.by_rib[at].1 <= MOST_SIBLINGS
    }
}

impl FrameBox {
    fn new(frames: Frames, env: EnvId, width: usize) -> Self {
        let (table, format) = frames.fitted(env, width);
        Self { env, format, grid: table.grid(), drawn: RefCell::new((Self::writes(frames, env), Rc::new(table))) }
    }

    fn writes(frames: Frames, env: EnvId) -> usize {
        let cells = frames.shown(env).filter_map(|binding| frames.cell_of(binding));
        cells.map(|cell| frames.run.writes_until(cell, frames.moment).len()).sum()
    }

    /// The box was sized for the end of the run. Where earlier values are longer, fewer of them are shown.
    fn table(&self, frames: Frames) -> Rc<Table> {
        let (mut drawn, writes) = (self.drawn.borrow_mut(), Self::writes(frames, self.env));
        if drawn.0 != writes {
            let table = |history| frames.with(Format { history, ..self.format }).table(self.env);
            let fitting = [self.format.history, 2].into_iter().map(table).find(|table| self.grid.holds(&table.grid()));
            *drawn = (writes, Rc::new(fitting.unwrap_or_else(|| table(1))));
        }
        Rc::clone(&drawn.1)
    }
}

impl StoreBox {
    fn of(frames: Frames, tree: Point, width: usize) -> Option<Self> {
        let store = &frames.run.heap().store;
        let cells = (0..store.len_at(frames.moment)).map(Location::at).filter(|&cell| store.owner(cell).is_none());
        let mut store = Self { at: Point::new(tree.x + INDENT, 0), cells: cells.collect() };
        if store.at.x + store.table(frames)?.grid().width() > width {
            store.at = Point::new(0, tree.y + 1);
        }
        Some(store)
    }

    fn table(&self, frames: Frames) -> Option<Table> {
        let made = self.cells.partition_point(|&cell| frames.run.heap().store.born(cell) <= frames.moment);
        let frames = frames.with(Format { cell_width: 34, ..frames.format });
        (made > 0).then(|| frames.store(&self.cells[..made.min(frames.format.detail.items)], made))
    }
}

/// One line's figure, while it is drawn.
struct Scene<'a> {
    frames: Frames<'a>,
    cut: &'a Cut,
    lights: Option<&'a Lights>,
    figure: Figure,
}

impl Scene<'_> {
    fn has_made(&self, env: EnvId) -> bool {
        let run = self.frames.run;
        run.frames().body(env).is_none_or(|body| self.cut.state(run, body) > State::Unreached)
    }

    fn tone(&self, env: EnvId) -> Tone {
        self.lights.map_or(Tone::Plain, |lights| lights.tone(self.frames.run, self.cut, env))
    }

    fn arrow_tone(&self, env: EnvId) -> Tone {
        let is_walked = self.lights.is_some_and(|lights| lights.walks_past(self.frames.run, env));
        if is_walked { Tone::Path } else { self.tone(env).min(Tone::Plain) }
    }

    fn add(&mut self, panel: Panel, env: EnvId) -> usize {
        let here = self.lights.iter().flat_map(|lights| &lights.found).filter(|binding| binding.env == env);
        let found = here.map(|binding| binding.position).collect();
        self.figure.add(Panel { tone: self.tone(env), env: Some(env), found, ..panel })
    }
}
