//! "Why is x 200?": following a value back to where it came from, and returning.

use super::mode::Transition;
use super::modes::Menu;
use super::session::Session;
use super::views::Item;
use crate::derivation::{Cause, Line, Sighting, State, Subject};
use crate::eval::{ClosureId, Moment, StepId};
use crate::messages::{Message, count, stepper as say};
use crate::notation::Link;
use crate::notation::binding_name;
use crate::report::{because, call_text, code_of, fact};

#[derive(Default)]
pub struct Trail {
    /// Where each question was asked, and the answer that was showing there.
    asked_at: Vec<(Moment, Option<Answer>)>,
    answer: Option<Answer>,
}

#[derive(Clone)]
struct Answer {
    sentence: Message,
    /// What can be asked about next.
    leads: Vec<Subject>,
}

impl Trail {
    /// Moving on by other means drops the answer, but not the way back.
    pub fn leave(&mut self) {
        self.answer = None;
    }

    pub fn sentence(&self) -> Option<&Message> {
        self.answer.as_ref().map(|answer| &answer.sentence)
    }
}

/// Asks about the next lead if an answer is showing, else about what is selected, else about what the move used.
pub fn ask(session: &mut Session, selected: Option<Item>) -> Transition {
    let (run, now, seen_from) = (&session.run, session.now(), session.env());
    let of_binding = |binding: crate::derivation::Binding| {
        let is_in_scope = run.frames().extends(seen_from, binding.env);
        Subject::Binding { binding, seen_from: if is_in_scope { seen_from } else { binding.env }, moment: now }
    };
    let subjects = match (&session.trail.answer, selected) {
        (Some(answer), _) if answer.leads.is_empty() => {
            session.notice = Some(say::end_of_trail());
            return Transition::Stay;
        }
        (Some(answer), _) => answer.leads.clone(),
        (_, Some(Item::Link(Link::Binding(env, position)))) => vec![of_binding(run.binding(env, position, now))],
        (_, Some(Item::Link(Link::Cell(cell)))) => vec![Subject::Cell(cell, now)],
        (_, Some(Item::Link(Link::Object(object)))) => vec![Subject::Object(object)],
        (_, Some(Item::Link(Link::Closure(closure)))) => vec![Subject::Closure(closure)],
        (_, Some(Item::Link(Link::Result(step)) | Item::Step(step))) if session.state(step) == State::Finished => {
            vec![Subject::Result(step)]
        }
        (_, Some(Item::Link(Link::Environment(env)))) if !run.rib(env).names.is_empty() => {
            run.bindings(env, now).take(50).map(of_binding).collect()
        }
        _ if session.state(StepId::ROOT) == State::Finished => vec![Subject::Result(StepId::ROOT)],
        _ => {
            // The operands of a simple expression are its variables, which are asked about as bindings.
            let subject = session.subject();
            let parts = run.premises(run.call_of(subject).unwrap_or(subject));
            let finished = parts
                .filter(|&premise| session.state(premise) == State::Finished && run.size(premise) > 1)
                .map(Subject::Result);
            let leads = if session.state(subject) == State::Finished {
                run.origin(Subject::Result(subject)).1
            } else {
                Vec::new()
            };
            let cells_read = leads.into_iter().filter(|lead| matches!(lead, Subject::Cell(..)));
            let in_hand: Vec<Subject> = cells_read
                .chain(session.lookups().into_iter().filter_map(|(_, binding)| binding).map(of_binding))
                .chain(finished)
                .take(50)
                .collect();
            let in_scope = || {
                run.frames().chain(seen_from).flat_map(|env| run.bindings(env, now)).take(50).map(of_binding).collect()
            };
            if in_hand.is_empty() { in_scope() } else { in_hand }
        }
    };
    match subjects[..] {
        [] => {
            session.notice = Some(say::nothing_to_ask());
            Transition::Stay
        }
        [subject] => ask_about(session, subject).map_or(Transition::Stay, Transition::open),
        _ => Transition::open(subjects.into_iter().fold(Menu::new(say::why_title()), |menu, subject| {
            menu.entry(fact(&session.run, session.style(), subject), move |session| {
                ask_about(session, subject).map_or(Transition::Close, Transition::replace)
            })
        })),
    }
}

pub fn back(session: &mut Session) -> bool {
    let Some((moment, answer)) = session.trail.asked_at.pop() else { return false };
    session.go_until(moment);
    session.trail.answer = answer;
    true
}

/// Goes to the cause, or gives a menu if the subject is a closure, which has several places of interest.
fn ask_about(session: &mut Session, subject: Subject) -> Option<Menu> {
    let closure = match subject {
        Subject::Closure(closure) => Some(closure),
        Subject::Binding { binding, .. } if session.trail.answer.is_none() => binding.value.as_closure(),
        _ => None,
    };
    if closure.is_none() {
        follow(session, subject);
    }
    closure.map(|closure| closure_menu(session, closure, subject))
}

fn follow(session: &mut Session, subject: Subject) {
    let run = &session.run;
    let (cause, leads) = run.origin(subject);
    let sentence = because(run, session.style(), subject, cause);
    let pace = session.options.pace;
    let sighting = match cause {
        Cause::Given => Sighting { line: Line::FIRST, moment: Moment::START },
        Cause::Bound { env, by } => pace.sighting(run, Moment::before(run.frames().body(env).unwrap_or(by))),
        Cause::Assigned(write) => pace.sighting(run, write.moment),
        Cause::Allocated(born) => pace.sighting(run, born),
        Cause::Made(step) => pace.sighting(run, Moment::before(run.continuation(step).unwrap_or(step))),
        // A `letrec` makes its closures as it begins.
        Cause::Captured { by: step, .. } | Cause::Computed(step) if run.continuation(step).is_some() => {
            pace.sighting_of_move(run, Moment::before(step))
        }
        Cause::Captured { by: step, .. } | Cause::Computed(step) | Cause::LookedUp(step) | Cause::Raised(step) => {
            pace.sighting(run, run.after(step))
        }
    };
    visit(session, sighting, Answer { sentence, leads });
}

fn visit(session: &mut Session, sighting: Sighting, answer: Answer) {
    let from = session.now();
    session.trail.asked_at.push((from, session.trail.answer.take()));
    session.arrive(sighting);
    session.notice = Some(if answer.leads.is_empty() { say::trail_ends() } else { say::trail_goes_on() });
    session.trail.answer = Some(answer);
}

fn closure_menu(session: &Session, closure: ClosureId, subject: Subject) -> Menu {
    const MOST_CALLS: usize = 200;
    let (run, style) = (&session.run, session.style());
    let following = |subject| {
        move |session: &mut Session| {
            follow(session, subject);
            Transition::Close
        }
    };
    let mut menu = Menu::new(say::closure_places()).entry(
        say::where_made(run.syntax().position(run.heap().closure(closure).proc)),
        following(Subject::Closure(closure)),
    );
    if let Subject::Binding { binding, .. } = subject {
        menu = menu.entry(say::where_bound(binding_name(run, binding, session.env())), following(subject));
    }
    let mut calls = run.calls_of(closure);
    for (index, call) in calls.by_ref().take(MOST_CALLS).enumerate() {
        // A call that has not been reached shows its code, not its arguments' values.
        let text = match session.state(call) {
            State::Unreached => code_of(run, run.exp(call), 6),
            _ => call_text(run, style, call),
        };
        let sentence = say::nth_call(index + 1, text, run.syntax().position(run.exp(call)));
        menu = menu.entry(sentence.clone(), move |session| {
            let leads = session
                .run
                .parent(call)
                .into_iter()
                .flat_map(|call| session.run.premises(call).skip(1))
                .map(Subject::Result)
                .collect();
            let sighting = session.options.pace.sighting_of_move(&session.run, Moment::before(call));
            visit(session, sighting, Answer { sentence: sentence.clone(), leads });
            Transition::Close
        });
    }
    match calls.next() {
        Some(_) => menu.with_note(say::more_calls(count(MOST_CALLS))),
        None if run.calls_of(closure).next().is_none() => menu.with_note(say::never_called()),
        None => menu,
    }
}
