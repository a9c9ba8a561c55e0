//! A derivation with numbered blanks, and its key. `check` reads one back once it is filled in.

use std::collections::HashMap;

use crate::derivation::Run;
use crate::eval::{ClosureId, EnvId, StepId};
use crate::notation::{Chain, Fragment, Ink, Link, Row, Style};
use crate::program::{Scope, default_passing};
use crate::support::Choice;

pub struct Worksheet {
    /// The comment lines that say how the program runs.
    pub header: Vec<String>,
    /// The rows of each equation, with its definitions and its store.
    equations: Vec<Vec<Row>>,
    /// The number of the blank that each blanked fragment is, by its position among them all.
    blanks: HashMap<usize, usize>,
    /// What belongs in each blank, from the first.
    pub answers: Vec<String>,
}

/// What a blank asks for. Every mention of it gets the same number, so that none gives it away.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Result(StepId),
    Binding(EnvId, u32),
    SavedBy(ClosureId),
    ExtendedBy(EnvId),
}

impl Worksheet {
    pub fn new(run: &Run, style: Style, width: usize, blanks: usize, seed: u64) -> Self {
        let mut chain = Chain::new(run, style, width);
        let equations: Vec<Vec<Row>> =
            style.pace.cuts(run).filter_map(|cut| Some(chain.push(cut)?.into_rows().collect())).collect();
        let mentions = mentions(run, style, &equations);
        let mut subjects: Vec<(Subject, &str)> = Vec::new();
        let mut order = HashMap::new();
        for &(_, subject, text) in &mentions {
            order.entry(subject).or_insert_with(|| {
                subjects.push((subject, text));
                subjects.len() - 1
            });
        }
        // The last line's value is always asked for; the seed picks the rest.
        let mut chosen: Vec<usize> = (0..subjects.len()).collect();
        chosen.sort_by_key(|&index| (subjects[index].0 != Subject::Result(StepId::ROOT), shuffled(seed, index)));
        chosen.truncate(blanks);
        chosen.sort_unstable();
        let number = |subject| chosen.binary_search(&order[&subject]).ok().map(|index| index + 1);
        Self {
            header: header(run),
            blanks: mentions.iter().filter_map(|&(position, subject, _)| Some((position, number(subject)?))).collect(),
            answers: chosen.iter().map(|&index| subjects[index].1.to_owned()).collect(),
            equations,
        }
    }

    /// Each equation with `{1: ____}` for its blanks, or with their answers in them.
    pub fn equations(&self, is_filled: bool) -> Vec<Vec<Row>> {
        let mut equations = self.equations.clone();
        for (position, fragment) in equations.iter_mut().flatten().flat_map(|row| &mut row.0).enumerate() {
            if let Some(number) = self.blanks.get(&position) {
                let text = format!("{{{number}: {}}}", if is_filled { &fragment.text } else { "____" });
                *fragment = Fragment::new(text, Ink::Function);
            }
        }
        equations
    }
}

/// All that `check` needs to run the program as it ran here.
pub fn header(run: &Run) -> Vec<String> {
    let semantics = run.semantics();
    let one_line = |text: &String| {
        let code = text.lines().flat_map(|line| line.split('%').next().unwrap_or_default().split_whitespace());
        code.collect::<Vec<_>>().join(" ")
    };
    let settings = [
        ("lang", Some(semantics.language.word().to_owned())),
        ("env", run.program.chosen_environment.as_ref().map(one_line)),
        ("scope", (semantics.scope != Scope::Lexical).then(|| semantics.scope.word().to_owned())),
        (
            "pass",
            (semantics.passing != default_passing(semantics.language)).then(|| semantics.passing.word().to_owned()),
        ),
    ];
    settings.into_iter().filter_map(|(key, value)| Some(format!("% {key}: {}", value?))).collect()
}

/// Each fragment that could be a blank: its position, its subject and its text.
fn mentions<'e>(run: &Run, style: Style, equations: &'e [Vec<Row>]) -> Vec<(usize, Subject, &'e str)> {
    let is_atom = |value| run.heap().elements(value).next().is_none();
    let (mut mentions, mut defined, mut previous) = (Vec::new(), None, None::<&Fragment>);
    for (position, fragment) in equations.iter().flatten().flat_map(|row| &row.0).enumerate() {
        let follows_let = previous.is_some_and(|previous| previous.ink == Ink::Faint && previous.text == "Let ");
        let subject = match (fragment.ink, fragment.link, previous.and_then(|previous| previous.link)) {
            (Ink::Number, Some(Link::Result(step)), _) if run.value(step).is_some_and(is_atom) => {
                Some(Subject::Result(run.chain_start(step)))
            }
            (Ink::Number, Some(Link::Binding(env, index)), _) => {
                is_atom(run.binding(env, index, run.after(StepId::ROOT)).value).then_some(Subject::Binding(env, index))
            }
            (_, Some(Link::Environment(env)), _) if follows_let => {
                defined = Some(env);
                None
            }
            (_, Some(Link::Environment(_)), Some(Link::Closure(closure))) if style.named => {
                Some(Subject::SavedBy(closure))
            }
            (_, Some(Link::Environment(env)), None) => {
                defined.take_if(|defined| run.frames().parent(*defined) == Some(env)).map(Subject::ExtendedBy)
            }
            _ => None,
        };
        mentions.extend(subject.map(|subject| (position, subject, fragment.text.as_str())));
        if !fragment.text.trim().is_empty() {
            previous = Some(fragment);
        }
    }
    mentions
}

/// SplitMix64, spelt out because a seed has to give the same sheet in every release.
fn shuffled(seed: u64, index: usize) -> u64 {
    let mix = |bits: u64| {
        let bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    };
    mix(mix(seed).wrapping_add((index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::program::Settings;
    use crate::samples::Sample;
    use crate::source::Source;
    use crate::study::{Exercise, Mark, Verdict, check};
    use crate::testing::{Shape, programs, run, run_source, seeded};

    fn text(sheet: &Worksheet, is_filled: bool) -> String {
        let rows = sheet.equations(is_filled).concat();
        sheet.header.iter().cloned().chain(rows.iter().map(Row::text)).collect::<Vec<_>>().join("\n")
    }

    fn marked(text: &str) -> Verdict {
        let exercise = Exercise { settings: Settings::default(), program: None, max_steps: 100_000 };
        check(&Source::new("sheet.txt", text), &exercise).unwrap()
    }

    #[test]
    fn a_seed_always_gives_the_same_sheet() {
        let run = run_source(&Sample::first().source(Default::default()));
        let sheet = |seed| text(&Worksheet::new(&run, Style::of(&run).named(), 80, 6, seed), false);
        insta::assert_snapshot!(sheet(1));
        assert_ne!(sheet(1), sheet(2));
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn each_blank_is_marked_on_its_own(program in programs(Shape::SUCCEEDING), seed in any::<u64>(), named in any::<bool>()) {
            let run = run(&program);
            prop_assume!(run.step_count() <= 80);
            let sheet = Worksheet::new(&run, Style { named, ..Style::of(&run) }, 80, 6, seed);
            let empty = marked(&text(&sheet, false));
            prop_assert!(empty.mistake.is_none() && empty.equation().is_some());
            prop_assert_eq!(marked(&text(&sheet, true)).equation(), None);

            let marks: Vec<Mark> =
                (0..sheet.answers.len()).map(|index| [Mark::Right, Mark::Wrong, Mark::Empty][shuffled(seed, index) as usize % 3]).collect();
            let filled = sheet.answers.iter().zip(&marks).zip(1..).fold(text(&sheet, false), |text, ((answer, mark), number)| {
                let is_environment = answer.starts_with(['ρ', '[']) || answer.contains("env");
                let written = match mark {
                    Mark::Right => answer,
                    Mark::Wrong if is_environment => "[other=1]empty-env",
                    Mark::Wrong => "987654",
                    _ => "",
                };
                text.replace(&format!("{{{number}: ____}}"), &format!("{{{number}: {written}}}"))
            });
            prop_assert_eq!(marked(&filled).blanks.into_values().collect::<Vec<_>>(), marks, "{}", filled);
        }
    }
}
