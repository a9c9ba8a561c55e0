//! What the stepper has open and where it stands in it. Views read this; keys and modes change it.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use super::breakpoints::Breakpoint;
use super::document::Document;
use super::why::Trail;
use crate::derivation::{Cut, Line, Pace, Run, Sighting, State};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::eval::{EnvId, Moment, StepId};
use crate::messages::{Message, count, stepper as say};
use crate::notation::{Detail, Envs, Link, Notation, Style};
use crate::program::{Program, Settings};
use crate::report::{Look, failure};

/// A longer run is measured in steps, since counting its lines would take a noticeable time.
const MOST_STEPS_NUMBERED: u32 = 4_000;

#[derive(Clone, Debug)]
pub struct Options {
    pub settings: Settings,
    pub max_steps: u32,
    pub look: Look,
    pub pace: Pace,
    /// `None` is the edition's own.
    pub notation: Option<Notation>,
    pub envs: Envs,
}

/// What the stepper needs of the terminal besides its screen.
pub trait Host {
    /// Called often during long work. Shows `doing` once the work is slow, and breaks on Esc.
    fn progress(&mut self, doing: &dyn Fn() -> String) -> ControlFlow<()>;
    fn copy(&mut self, text: &str);
}

/// A line of the chain on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Paced(Line),
    /// An index into [`Session::by_hand`].
    ByHand(usize),
}

pub struct Session {
    pub document: Document,
    pub options: Options,
    pub host: Box<dyn Host>,
    pub run: Rc<Run>,
    pub failure: Option<Box<Diagnostic>>,
    /// The chain rewritten by hand; empty if there is none.
    pub by_hand: Vec<Cut>,
    /// The step picked while rewriting by hand.
    pub picked: Option<StepId>,
    pub breakpoints: Vec<Breakpoint>,
    pub trail: Trail,
    pub last_search: String,
    /// Shown in place of the key bar until the next key.
    pub notice: Option<Message>,
    place: Place,
    cut: Cut,
    previous: Option<Cut>,
    /// The moment that a jump asked for, which one line may hold several of.
    moment: Moment,
    numbered: Option<Vec<Line>>,
}

impl Session {
    pub fn new(document: Document, options: Options, host: Box<dyn Host>, run: Rc<Run>) -> Self {
        let mut session = Self {
            document,
            options,
            host,
            run: Rc::clone(&run),
            failure: None,
            by_hand: Vec::new(),
            picked: None,
            breakpoints: Vec::new(),
            trail: Trail::default(),
            last_search: String::new(),
            notice: None,
            place: Place::Paced(Line::FIRST),
            cut: Cut::at(Moment::START),
            previous: None,
            moment: Moment::START,
            numbered: None,
        };
        session.show(run);
        session
    }

    /// Runs a program, showing progress if it is long. Esc stops it where it has got to.
    pub fn record(&mut self, program: Program) -> Outcome<Run> {
        record(&mut *self.host, &self.options, program)
    }

    /// Runs the document again with the current settings, and stays at the same place where there is one.
    pub fn run_again(&mut self) -> Outcome<()> {
        let program = Program::load(&self.document.source, &self.options.settings)?;
        let (old, step, is_before) = (Rc::clone(&self.run), self.in_hand(), self.moment.is_before());
        let was_at_end = self.is_at_end() && self.previous.is_some();
        let run = Rc::new(self.record(program)?);
        self.breakpoints = self.breakpoints.iter().filter_map(|breakpoint| breakpoint.carried(&old, &run)).collect();
        self.show(Rc::clone(&run));
        let step = run.counterpart(&old, step);
        match run.premises(step).last().filter(|_| !is_before) {
            _ if was_at_end => self.go(Place::Paced(self.options.pace.last(&run))),
            last_premise => self.go_to(last_premise.map_or(Moment::before(step), |last| run.after(last))),
        }
        Ok(())
    }

    /// Starts on another run, from its first line.
    pub fn show(&mut self, run: Rc<Run>) {
        self.run = run;
        self.failure = failure(&self.run, self.style());
        (self.by_hand, self.picked, self.trail) = (Vec::new(), None, Trail::default());
        self.notice = self.run.program.warnings.first().map(|warning| say::forgiven(warning.title.clone()));
        self.set_pace(self.options.pace, Moment::START);
    }

    pub fn set_pace(&mut self, pace: Pace, at: Moment) {
        self.options.pace = pace;
        self.numbered = (self.run.step_count() <= MOST_STEPS_NUMBERED).then(|| pace.lines(&self.run).collect());
        self.go_to(at);
    }

    pub fn say(&self, message: &Message) -> String {
        self.options.look.say(message)
    }

    /// The style for a pane, with environments inline.
    pub fn style(&self) -> Style {
        let own = Style::of(&self.run);
        let notation = self.options.notation.unwrap_or(own.notation);
        Style {
            notation,
            pace: self.options.pace,
            named: false,
            keeps_bare_name: false,
            ascii: self.options.look.ascii,
            detail: Detail::SCREEN,
        }
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn cut(&self) -> &Cut {
        &self.cut
    }

    /// The cut of the line before, whichever way this one was reached.
    pub fn previous_cut(&self) -> Option<&Cut> {
        self.previous.as_ref()
    }

    /// The moment at which to read the store.
    pub fn now(&self) -> Moment {
        self.cut.frontier()
    }

    pub fn sighting(&self) -> Sighting {
        match self.place {
            Place::Paced(line) => Sighting { line, moment: self.moment },
            Place::ByHand(_) => self.options.pace.sighting(&self.run, self.moment),
        }
    }

    /// The step whose rule applies next. On the last line, the one that gave the value.
    pub fn in_hand(&self) -> StepId {
        self.picked
            .unwrap_or_else(|| in_hand_at(&self.run, if self.moment.is_before() { self.moment } else { self.now() }))
    }

    pub fn state(&self, step: StepId) -> State {
        self.cut.state(&self.run, step)
    }

    /// Whether what a link stands for has come to be by this line.
    pub fn has(&self, link: Link) -> bool {
        let has_env = |env: EnvId| self.run.frames().body(env).is_none_or(|body| self.state(body) > State::Unreached);
        match link {
            Link::Environment(env) | Link::Binding(env, _) => has_env(env),
            Link::Cell(cell) => self.run.heap().store.born(cell) <= self.now(),
            Link::Result(step) => self.state(step) == State::Finished,
            Link::Closure(closure) => {
                self.run.heap().closure(closure).made_by.is_none_or(|step| self.state(step) >= State::Open)
            }
        }
    }

    pub fn is_at_end(&self) -> bool {
        match self.place {
            Place::Paced(_) => self.after(self.place).is_none(),
            Place::ByHand(_) => self.now() >= Pace::Step.cut(&self.run, Pace::Step.last(&self.run)).frontier(),
        }
    }

    /// The line's number from 1 and the number of lines, if the chain is short enough to count.
    pub fn line_number(&self) -> Option<(usize, usize)> {
        match self.place {
            Place::ByHand(index) => Some((index + 1, self.by_hand.len())),
            Place::Paced(line) => {
                self.numbered.as_ref().map(|lines| (lines.partition_point(|&other| other <= line), lines.len()))
            }
        }
    }

    /// How far through the run this line is, from 0 to 1.
    pub fn progress(&self) -> f64 {
        match self.line_number() {
            Some((line, lines)) => (line - 1) as f64 / (lines - 1).max(1) as f64,
            None => f64::from(self.now().started().0) / f64::from(self.run.step_count()),
        }
    }

    pub fn go_to_progress(&mut self, progress: f64) {
        let share = |count: usize| (progress.clamp(0.0, 1.0) * (count - 1) as f64).round() as usize;
        match (self.place, &self.numbered) {
            (Place::ByHand(_), _) => self.go(Place::ByHand(share(self.by_hand.len()))),
            (_, Some(lines)) => self.go(Place::Paced(lines[share(lines.len())])),
            _ if progress >= 1.0 => self.go(Place::Paced(self.options.pace.last(&self.run))),
            _ => self.go_to(Moment::before(StepId::at(share(self.run.step_count() as usize)))),
        }
    }

    pub fn before(&self, place: Place) -> Option<Place> {
        match place {
            Place::Paced(line) => self.options.pace.previous(&self.run, line).map(Place::Paced),
            Place::ByHand(index) => index.checked_sub(1).map(Place::ByHand),
        }
    }

    pub fn after(&self, place: Place) -> Option<Place> {
        match place {
            Place::Paced(line) => self.options.pace.next(&self.run, line).map(Place::Paced),
            Place::ByHand(index) => (index + 1 < self.by_hand.len()).then_some(Place::ByHand(index + 1)),
        }
    }

    pub fn cut_at(&self, place: Place) -> Cut {
        match place {
            Place::Paced(line) => self.options.pace.cut(&self.run, line),
            Place::ByHand(index) => self.by_hand[index].clone(),
        }
    }

    pub fn go(&mut self, place: Place) {
        (self.place, self.cut) = (place, self.cut_at(place));
        self.previous = self.before(place).map(|before| self.cut_at(before));
        self.moment = self.cut.frontier();
        self.trail.leave();
    }

    /// Goes to the line that shows `moment`, with its step in hand.
    pub fn go_to(&mut self, moment: Moment) {
        self.arrive(self.options.pace.sighting(&self.run, moment));
    }

    pub fn arrive(&mut self, sighting: Sighting) {
        self.go(Place::Paced(sighting.line));
        self.moment = sighting.moment;
    }

    /// The chain to copy or export: the one rewritten by hand if there is one, else the pace's.
    pub fn chain(&self) -> Box<dyn Iterator<Item = Cut> + '_> {
        match self.by_hand.is_empty() {
            true => Box::new(self.options.pace.cuts(&self.run)),
            false => Box::new(self.by_hand.iter().cloned()),
        }
    }
}

pub fn in_hand_at(run: &Run, moment: Moment) -> StepId {
    let step = moment.step();
    if moment.is_before() { step } else { run.parent(step).unwrap_or_else(|| run.chain_end(step)) }
}

pub fn record(host: &mut dyn Host, options: &Options, program: Program) -> Outcome<Run> {
    let mut watch = |steps: u32| host.progress(&|| options.look.say(&say::recording(count(steps))));
    Run::record(Arc::new(program), options.max_steps, &mut watch).inspect(Run::prepare)
}
