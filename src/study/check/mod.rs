//! Judges a hand-written derivation: each line has to be a cut of the real run, no earlier than the last.

mod data;
mod diagnose;
mod explain;
mod matcher;
mod reading;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::code::Codes;
use super::ideas::Idea;
use super::written::{Derivation, Shape};
use crate::derivation::{Pace, Run};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::eval::{Fault, Moment, StepId};
use crate::messages::{Message, check as say};
use crate::notation::{Style, brief};
use crate::program::{Semantics, Settings};
use crate::report::failure;
use crate::source::{Source, Span};
use matcher::{Matcher, Miss, Wanted};
use reading::{Reading, readings};

/// Each wrong answer costs another pass over a worksheet. Blanks past this many are left unmarked.
const MOST_RETRIES: usize = 200;

pub struct Verdict {
    pub semantics: Semantics,
    pub equations: usize,
    pub mistake: Option<Mistake>,
    /// How far the lines that are right go.
    pub ending: Ending,
    /// A worksheet's blanks, by number.
    pub blanks: BTreeMap<u32, Mark>,
    /// The first equation with a blank that is not filled in.
    pub unfilled: Option<usize>,
}

/// The first wrong line.
pub struct Mistake {
    /// Counting the first line as 1.
    pub equation: usize,
    pub span: Span,
    /// What belongs there.
    pub expected: Option<String>,
    pub rule: String,
    pub idea: Option<Idea>,
    pub diagnostic: Box<Diagnostic>,
}

pub enum Ending {
    Value(String),
    /// As far as the run itself gets, and why it gets no further.
    Failure(Message),
    Early,
}

/// Worse is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Right,
    /// After a wrong line that is no blank's fault.
    Unmarked,
    Empty,
    Wrong,
}

/// Reads a derivation and judges it. Text that cannot be read, or a line that lies past a limit of the
/// run, is an error rather than a verdict.
pub fn check(source: &Arc<Source>, settings: &Settings, max_steps: u32) -> Outcome<Verdict> {
    let mut written = Derivation::read(source)?;
    let mut best: Option<(Judge, Followed)> = None;
    let mut refusal = None;
    for reading in readings(&written, settings)? {
        let judge = match Judge::new(&written, reading, max_steps) {
            Ok(judge) => judge,
            Err(error) => {
                refusal.get_or_insert(error);
                continue;
            }
        };
        let followed = judge.follow(&written);
        let reach = |followed: &Followed| followed.as_ref().map_or_else(|(index, _)| *index, |_| usize::MAX);
        if best.as_ref().is_none_or(|(_, so_far)| reach(&followed) > reach(so_far)) {
            best = Some((judge, followed));
        }
        if followed.is_ok() {
            break;
        }
    }
    let (judge, followed) =
        best.ok_or_else(|| refusal.unwrap_or_else(|| Diagnostic::unreadable(say::no_first_line())))?;
    let mistake = followed.err().map(|(index, miss)| judge.mistake(&written, index, miss)).transpose()?;
    let first_empty = written.answers.iter().find(|answer| answer.is_empty);
    Ok(Verdict {
        semantics: judge.run.semantics(),
        equations: written.equations.len(),
        mistake,
        ending: followed.map_or(Ending::Early, |moment| judge.ending(moment)),
        unfilled: first_empty.map(|answer| written.equation_at(answer.span.start) + 1),
        blanks: judge.marks(&mut written, followed.err().map(|(_, miss)| miss)),
    })
}

impl Verdict {
    /// The first equation that is wrong or has an empty blank.
    pub fn equation(&self) -> Option<usize> {
        self.mistake.as_ref().map(|mistake| mistake.equation).or(self.unfilled)
    }
}

/// The moment of the last line, or the index of the first that does not fit.
type Followed = Result<Moment, (usize, Miss)>;

/// One reading of the first line, and its run.
struct Judge {
    run: Run,
    codes: Codes,
    spelt_out: u32,
}

impl Judge {
    fn new(written: &Derivation, reading: Reading, max_steps: u32) -> Outcome<Self> {
        let codes = Codes::read(written, &reading.program)?;
        let run = Run::record(reading.program, max_steps, &mut |_| ControlFlow::Continue(()))?;
        match failure(&run, Style::of(&run)).filter(|_| run.failed_in_environment()) {
            Some(error) => Err(error),
            None => Ok(Self { run, codes, spelt_out: reading.spelt_out }),
        }
    }

    fn matcher<'a>(&'a self, written: &'a Derivation) -> Matcher<'a> {
        Matcher::new(&self.run, written, &self.codes, (self.run.record.initial_env, self.spelt_out))
    }

    fn follow(&self, written: &Derivation) -> Followed {
        let (mut matcher, mut moment) = (self.matcher(written), Moment::START);
        let fails = self.run.outcome().is_err_and(|stop| !stop.fault.is_limit());
        for (index, equation) in written.equations.iter().enumerate() {
            moment = match &written[equation.term].shape {
                Shape::Elided => moment,
                Shape::Word(word) if word == "error" && fails => self.run.after(StepId::ROOT),
                _ => matcher.line(equation).map_err(|miss| (index, miss))?.max(moment),
            };
        }
        Ok(moment)
    }

    fn mistake(&self, written: &Derivation, index: usize, miss: Miss) -> Outcome<Mistake> {
        let run = &self.run;
        // What a stopped run would have done next is not known, so it cannot be called wrong.
        let is_past_the_record = run.outcome().is_err_and(|stop| {
            stop.fault.is_limit()
                && match miss.wanted {
                    Wanted::NoValue(_) => !matches!(stop.fault, Fault::NeverEnds { .. }),
                    Wanted::Move(slot, _) => run.value(slot).is_none(),
                    _ => false,
                }
        });
        match failure(run, Style::of(run)).filter(|_| is_past_the_record) {
            Some(limit) => Err(Diagnostic::new(limit.class, say::cannot_judge(index + 1, limit.title))
                .at(&written.source, written.equations[index].span)),
            None => Ok(explain::mistake(&self.matcher(written), index, miss)),
        }
    }

    fn ending(&self, moment: Moment) -> Ending {
        let (run, style) = (&self.run, Style::of(&self.run));
        let last = || Pace::Slide.cut(run, Pace::Slide.last(run)).frontier();
        match (run.outcome(), failure(run, style)) {
            (Ok(value), _) if moment == run.after(StepId::ROOT) => Ending::Value(brief(run, style, value, 80)),
            (_, Some(failure)) if moment.started() >= last().started() => Ending::Failure(failure.title),
            _ => Ending::Early,
        }
    }

    /// Marks every blank, by taking each wrong answer back and following the lines again.
    fn marks(&self, written: &mut Derivation, mut miss: Option<Miss>) -> BTreeMap<u32, Mark> {
        let answers = written.answers.clone();
        let mut marks: Vec<Mark> =
            answers.iter().map(|answer| if answer.is_empty { Mark::Empty } else { Mark::Right }).collect();
        let mut retries = 0..MOST_RETRIES;
        while let Some(Miss { span, .. }) = miss {
            let overlaps =
                |index: &usize| answers[*index].span.start < span.end && span.start < answers[*index].span.end;
            let blamed = (0..answers.len()).filter(|&index| marks[index] == Mark::Right).find(overlaps);
            let Some((blamed, _)) = blamed.zip(retries.next()) else {
                let later = marks.iter_mut().zip(&answers).filter(|(_, answer)| answer.span.end > span.start);
                later.for_each(|(mark, _)| *mark = Mark::Unmarked.max(*mark));
                break;
            };
            marks[blamed] = Mark::Wrong;
            written.erase(answers[blamed].span);
            miss = self.follow(written).err().map(|(_, miss)| miss);
        }
        let mut blanks = BTreeMap::new();
        for (number, mark) in answers.iter().zip(marks).filter_map(|(answer, mark)| Some((answer.number?, mark))) {
            blanks.entry(number).and_modify(|worst: &mut Mark| *worst = mark.max(*worst)).or_insert(mark);
        }
        blanks
    }
}

#[cfg(test)]
mod tests;
