//! Judges what a document says about types. A line is right if it holds of the most general solution.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::{Ending, Exercise, Mark, Mistake, Verdict, Work};
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::eval::StepId;
use crate::limits;
use crate::messages::{Message, check, types as say};
use crate::notation::{Judgements, TypeDerivation, TypeWriter};
use crate::program::{Program, Settings};
use crate::report::{type_error, typing_of};
use crate::source::Source;
use crate::study::written::typing::{About, Claim, Side, WrittenTyping};
use crate::support::{deeper, pattern};
use crate::syntax::{Annotation, AnnotationId, Annotations, ExprId};
use crate::typing::{Given, Hand, TypeId};

pub fn verdict(source: &Arc<Source>, written: &WrittenTyping, exercise: &Exercise) -> Outcome<Verdict> {
    let program = program(source, written, exercise)?;
    let writer = typing_of(&program, given(source, written, exercise, &program)?.as_ref(), false)?;
    // Without a table, the expressions may be numbered from 0 or from 1.
    let from_zero = Judge::new(source, written, &writer, 0).verdict();
    if from_zero.is_right() || !written.variables.is_empty() || !from_zero.blanks.is_empty() {
        return Ok(from_zero);
    }
    let from_one = Judge::new(source, written, &writer, 1).verdict();
    let warning = *Diagnostic::new(Class::Warning, say::numbered_from_one());
    // One equation may fit either way by chance.
    let is_meant = from_one.is_right() && from_one.equations > 1;
    Ok(if is_meant { Verdict { warnings: vec![warning], ..from_one } } else { from_zero })
}

/// The one that was set, or else the longest that the document has whole.
fn program(source: &Arc<Source>, written: &WrittenTyping, exercise: &Exercise) -> Outcome<Arc<Program>> {
    if let Some(set) = &exercise.program {
        return Program::load(set, &exercise.settings).map(Arc::new);
    }
    let header: String =
        written.preamble.lines().filter(|line| line.starts_with('%')).flat_map(|line| [line, "\n"]).collect();
    let settings: Settings = exercise.settings.or_header(&Source::new(&source.name, &header))?;
    let shown = crate::study::document::Transcript::of(&Source::new("", &written.preamble)).shown.text;
    // A program may be under a sentence, and over the titles of a table.
    let lines: Vec<&str> = shown.lines().collect();
    let starts = (0..lines.len())
        .filter(|&line| {
            pattern!(r"^\s*(?:let|proc|if|begin|cond|set|unpack|\(|(?:[-+*/<>=!]+|[a-z0-9]+\??)\()")
                .is_match(lines[line])
        })
        .take(8);
    let listed = starts
        .flat_map(|start| (start..lines.len()).rev().take(40).map(move |end| (start, end)))
        .map(|(start, end)| lines[start..=end].join("\n"));
    let quoted = written
        .claims
        .iter()
        .filter_map(|claim| if let About::Code { code, .. } = &claim.about { Some(code.clone()) } else { None });
    let mut texts: Vec<String> =
        quoted.chain(written.variables.iter().map(|(code, _)| code.clone())).chain(listed).collect();
    texts.sort_by_key(|text| std::cmp::Reverse(squeezed(text).len()));
    let is_shortened = |text: &&String| text.contains('…') || text.contains("...");
    let length = |text: &String| squeezed(text).replace("...", "…").chars().count();
    let least = texts.iter().filter(is_shortened).map(length).max().unwrap_or(0);
    let mut whole = texts.iter().filter(|text| !is_shortened(text) && length(text) >= least).take(400);
    let program = whole.find_map(|text| Program::load(&Source::new("", text), &settings).ok());
    program.map(Arc::new).ok_or_else(|| {
        Diagnostic::unreadable(say::no_program()).at(source, written.claims[0].span).help(say::give_program())
    })
}

/// `--tenv`, a `% tenv:` line, or what the judgement of the whole program is in.
fn given(source: &Source, written: &WrittenTyping, exercise: &Exercise, program: &Program) -> Outcome<Option<Given>> {
    let in_header = || Some(pattern!(r"(?m)^% *tenv *:(.*)$").captures(&source.text)?[1].to_owned());
    let in_judgement = || {
        let tenv = written.claims.iter().find_map(|claim| match &claim.about {
            About::Code { code, tenv } if *code == program.source.text => Some(tenv),
            _ => None,
        });
        let bindings: Vec<String> =
            written.bindings(tenv?).iter().map(|(name, its_type)| format!("{name}: {its_type}")).collect();
        (!bindings.is_empty()).then(|| bindings.join(", "))
    };
    let text = exercise.tenv.clone().or_else(in_header).or_else(in_judgement);
    text.map(|text| Given::read(&Source::new("tenv", &text))).transpose()
}

struct Judge<'a> {
    source: &'a Arc<Source>,
    written: &'a WrittenTyping,
    writer: &'a TypeWriter,
    /// What each of the document's variables stands for. Namesakes may share one, as `tx`.
    meanings: HashMap<String, Vec<TypeId>>,
    /// The document's names for the variables that the solution leaves.
    free: HashMap<String, TypeId>,
    /// The steps, by their code without spaces or annotations.
    steps: HashMap<String, Vec<StepId>>,
    has_result: bool,
    /// Whether the document gets to the clash, or says that there is no type.
    shows_failure: bool,
}

/// A type of the document or of the program.
#[derive(Clone, Copy)]
enum Term<'t> {
    Written(&'t Annotations, AnnotationId),
    Real(TypeId),
}

enum Finding {
    Right,
    Wrong { expected: Option<String>, why: Message, step: StepId },
    Unjudged(Message),
}

impl<'a> Judge<'a> {
    fn new(source: &'a Arc<Source>, written: &'a WrittenTyping, writer: &'a TypeWriter, first_number: usize) -> Self {
        let typing = &writer.typing;
        let mut meanings: HashMap<String, Vec<TypeId>> = HashMap::new();
        for (id, name) in writer.variables() {
            let renumbered = name.strip_prefix('t').and_then(|number| number.parse::<usize>().ok());
            meanings.insert(renumbered.map_or(plain(name), |number| format!("t{}", number + first_number)), vec![id]);
        }
        meanings.insert(format!("t{first_number}"), vec![typing.steps[0].has_type]);
        for binder in typing.binders.iter().chain(&typing.tenvs[0].binders) {
            meanings
                .entry(plain(&format!("t{}", &typing.program.syntax[binder.name])))
                .or_default()
                .push(binder.has_type);
        }
        let mut steps: HashMap<String, Vec<StepId>> = HashMap::new();
        let has_code = !written.variables.is_empty()
            || written.claims.iter().any(|claim| matches!(claim.about, About::Code { .. }));
        for step in typing.step_ids().take(if has_code { MOST_STEPS } else { 0 }) {
            steps.entry(squeezed(&writer.code(typing.step(step).exp, MOST_STEPS))).or_default().push(step);
        }
        let mut judge = Self {
            source,
            written,
            writer,
            meanings,
            free: HashMap::new(),
            steps,
            has_result: false,
            shows_failure: false,
        };
        for (code, variable) in &written.variables {
            let named = typing
                .binders
                .iter()
                .filter(|binder| typing.program.syntax[binder.name] == **code)
                .map(|binder| binder.has_type);
            let types: Vec<TypeId> =
                named.chain(judge.steps_like(code).map(|step| typing.step(step).has_type)).collect();
            let usual = judge.meanings.get(&plain(variable)).and_then(|usual| usual.first());
            if !types.is_empty() && usual.is_none_or(|usual| !types.contains(usual)) {
                judge.meanings.insert(plain(variable), types);
            }
        }
        judge
    }

    fn verdict(mut self) -> Verdict {
        let (written, writer) = (self.written, self.writer);
        let (mut mistake, mut unjudged, mut blanks, mut unfilled) = (None, Vec::new(), BTreeMap::new(), None);
        let hand = writer.typing.failure.map(|_| Hand::solve(&writer.typing));
        self.shows_failure =
            hand.as_ref().is_some_and(|hand| written.claims.iter().any(|claim| self.is_the_failure(hand, claim)));
        for (claim, number) in written.claims.iter().zip(1..) {
            let mark = match self.claim(claim, hand.as_ref()) {
                None => {
                    unfilled = unfilled.or(claim.blank.map(|_| number));
                    Mark::Empty
                }
                Some(Finding::Right) => Mark::Right,
                Some(Finding::Wrong { expected, why, step }) => {
                    mistake = mistake.or_else(|| Some(self.mistake(claim, number, expected, why, step)));
                    Mark::Wrong
                }
                Some(Finding::Unjudged(why)) => {
                    if unjudged.len() < limits::UNJUDGED_EQUATIONS {
                        unjudged.push(*Diagnostic::unreadable(why).at(self.source, claim.span));
                    }
                    Mark::Unmarked
                }
            };
            blanks.extend(claim.blank.map(|number| (number, mark)));
        }
        let ending = match (writer.result(), type_error(writer)) {
            (Some(result), _) if self.has_result && mistake.is_none() => Ending::Type(Ok(result)),
            (_, Some(error)) if self.shows_failure && mistake.is_none() => Ending::Type(Err(error.title)),
            _ => Ending::BeforeType,
        };
        let (semantics, equations) = (writer.typing.program.semantics, written.claims.len());
        Verdict {
            semantics,
            equations,
            mistake,
            unjudged,
            warnings: Vec::new(),
            ending,
            work: Work::default(),
            blanks,
            unfilled,
        }
    }

    /// `None` if it claims nothing.
    fn claim(&mut self, claim: &Claim, hand: Option<&Hand>) -> Option<Finding> {
        let types = &self.written.types;
        Some(match (&claim.about, claim.its_type) {
            (_, Some(Side::Open)) => return None,
            (&About::Type(left), None) if claim.blank.is_some() => self.wrong_equation(left, None),
            (_, None) => Finding::Unjudged(say::unreadable_type()),
            (_, Some(Side::None)) => match self.writer.result() {
                Some(result) => {
                    Finding::Wrong { why: say::has_a_type(&result), expected: Some(result), step: StepId::ROOT }
                }
                None => Finding::Right,
            },
            (About::Code { code, tenv }, Some(Side::Type(right))) => self.judgement(code, tenv, right),
            (About::Whole, Some(Side::Type(right))) => self.answer(right),
            (&About::Type(left), Some(Side::Type(right))) => match (hand, &types[left]) {
                (Some(_), _) if !self.shows_failure && self.is_whole(left) && self.is_closed(right) => {
                    self.answer(right)
                }
                (Some(hand), _) if self.is_in_the_solving(hand, left, right) => Finding::Right,
                (Some(_), _) => Finding::Unjudged(say::past_the_clash()),
                (_, Annotation::Variable(name)) if !self.meanings.contains_key(&plain(name)) => {
                    Finding::Unjudged(say::unknown_variable(name))
                }
                _ if self.hold_together(&[(Term::Written(types, left), Term::Written(types, right))]) => {
                    self.has_result |= self.is_whole(left) && self.is_solved(right);
                    Finding::Right
                }
                _ => self.wrong_equation(left, Some(right)),
            },
        })
    }

    /// `right` is given as the type of the program.
    fn answer(&mut self, right: AnnotationId) -> Finding {
        let (step, expected) = (StepId::ROOT, self.writer.result());
        let whole = Term::Real(self.writer.typing.step(step).has_type);
        match type_error(self.writer) {
            Some(error) => Finding::Wrong { expected, why: say::has_none(error.title), step },
            None if self.hold_together(&[(Term::Written(&self.written.types, right), whole)]) => {
                self.has_result = true;
                Finding::Right
            }
            None => Finding::Wrong {
                why: say::is_really(say::the_result(), expected.clone().unwrap_or_default()),
                expected,
                step,
            },
        }
    }

    fn is_the_failure(&self, hand: &Hand, claim: &Claim) -> bool {
        let Some(top) = hand.equations(hand.last()).next() else { return false };
        match (&claim.about, claim.its_type) {
            (&About::Type(left), Some(Side::Type(right))) => [(top.left, top.right), (top.right, top.left)]
                .into_iter()
                .any(|(one, other)| self.is_spelt(hand, left, one) && self.is_spelt(hand, right, other)),
            (_, side) => matches!(side, Some(Side::None)),
        }
    }

    fn is_whole(&self, written: AnnotationId) -> bool {
        self.meaning(written).first() == Some(&self.writer.typing.steps[0].has_type)
    }

    /// Whether it has none of the program's variables.
    fn is_closed(&self, written: AnnotationId) -> bool {
        match &self.written.types[written] {
            Annotation::Built(_, parts) => parts.iter().all(|&part| deeper(|| self.is_closed(part))),
            _ => self.meaning(written).is_empty(),
        }
    }

    fn judgement(&mut self, code: &str, tenv: &str, right: AnnotationId) -> Finding {
        let (typing, derivation) = (&self.writer.typing, TypeDerivation::whole(self.writer));
        let (mut bound, mut seen) = (Annotations::default(), Vec::new());
        let mut bindings = self.written.bindings(tenv);
        bindings.retain(|(name, _)| {
            !seen.contains(name) && {
                seen.push(*name);
                true
            }
        });
        let bindings: Vec<(&str, Option<AnnotationId>)> =
            bindings.into_iter().map(|(name, text)| (name, bound.read(&text.replace("...", "?")))).collect();
        let mut finding = Finding::Unjudged(say::not_in_program(code.split_whitespace().collect::<Vec<_>>().join(" ")));
        let steps: Vec<StepId> = self.steps_like(code).collect();
        // Code that stands in several places does not say which free variables are meant.
        let (settled, is_ambiguous) = (self.free.clone(), steps.len() > 1);
        for step in steps {
            let own = typing.step(step);
            let real =
                |name: &str| typing.in_scope(own.tenv).find(|binder| typing.program.syntax[binder.name] == *name);
            // A name that the program never uses is of no account.
            let known = bindings.iter().filter_map(|&(name, written)| Some((name, written?, real(name)?.has_type)));
            let mut pairs: Vec<_> =
                known.clone().map(|(_, written, real)| (Term::Written(&bound, written), Term::Real(real))).collect();
            pairs.push((Term::Written(&self.written.types, right), Term::Real(own.has_type)));
            if derivation.is_concluded(step) && self.hold_together(&pairs) {
                self.has_result |= step == StepId::ROOT;
                if is_ambiguous {
                    self.free = settled;
                }
                return Finding::Right;
            }
            let wrong_binding = known
                .into_iter()
                .find(|&(_, written, real)| !self.hold_together(&[(Term::Written(&bound, written), Term::Real(real))]));
            self.free = settled.clone();
            let (subject, its_type) =
                wrong_binding.map_or((self.code(own.exp), own.has_type), |(name, _, real)| (format!("`{name}`"), real));
            if wrong_binding.is_none() || matches!(finding, Finding::Unjudged(_)) {
                let its_type = self.writer.solved(its_type);
                finding = match type_error(self.writer).filter(|_| !derivation.is_concluded(step)) {
                    Some(_) if !derivation.is_reached(step) => Finding::Unjudged(say::past_the_clash()),
                    Some(error) => Finding::Wrong { expected: None, why: say::has_none(error.title), step },
                    None => Finding::Wrong { why: say::is_really(subject, &its_type), expected: Some(its_type), step },
                };
            }
        }
        finding
    }

    fn wrong_equation(&self, left: AnnotationId, right: Option<AnnotationId>) -> Finding {
        let typing = &self.writer.typing;
        let variable = self.meaning(left).first().copied();
        let form = typing.step_ids().find(|&step| Some(typing.step(step).has_type) == variable);
        let binder = typing.binders.iter().find(|binder| Some(binder.has_type) == variable);
        let step = binder.and_then(|binder| binder.step).or(form).unwrap_or(StepId::ROOT);
        let [name, solved] = [self.written.types.text(left), self.solved(left)];
        let why = match right.filter(|&right| variable.is_none() || !self.is_solved(right)) {
            Some(right) => say::sides_are(&solved, self.solved(right)),
            None => say::is_really(&name, &solved),
        };
        let is_numbered = binder.is_none() && step != StepId::ROOT && self.written.variables.is_empty();
        let naming = is_numbered.then(|| say::stands_for(name, self.writer.code_within(typing.step(step).exp, 40)));
        Finding::Wrong { expected: Some(solved), why: Message::join([why].into_iter().chain(naming), "; "), step }
    }

    fn mistake(&self, claim: &Claim, equation: usize, expected: Option<String>, why: Message, step: StepId) -> Mistake {
        let diagnostic =
            Diagnostic::new(Class::Failure, check::wrong_equation(equation)).at(self.source, claim.span).note(why);
        let rule = TypeDerivation::whole(self.writer).rule(step);
        Mistake { equation, span: claim.span, expected, rule, idea: None, diagnostic }
    }

    /// Whether the two sides of every pair are equal. What that settles of free variables is kept only if they are.
    fn hold_together(&mut self, pairs: &[(Term, Term)]) -> bool {
        let settled = self.free.clone();
        let holds = pairs.iter().all(|&(left, right)| self.equal(left, right));
        if !holds {
            self.free = settled;
        }
        holds
    }

    fn equal(&mut self, left: Term, right: Term) -> bool {
        let typing = &self.writer.typing;
        let (annotations, written, other) = match (left, right) {
            (Term::Real(left), Term::Real(right)) => return typing.solution.are_equal(&typing.types, left, right),
            (Term::Written(annotations, written), other) | (other, Term::Written(annotations, written)) => {
                (annotations, written, other)
            }
        };
        match (&annotations[written], other) {
            (Annotation::Unknown, _) => true,
            (Annotation::Variable(name), _) if let Some(meanings) = self.meanings.get(&plain(name)) => {
                meanings.clone().into_iter().any(|meaning| self.equal(Term::Real(meaning), other))
            }
            (Annotation::Variable(name), Term::Real(real)) => {
                let real = typing.solution.find(real);
                let is_free = typing.types.constructor(real).is_none()
                    && self.free.iter().all(|(other, &id)| id != real || other == name);
                is_free && *self.free.entry(name.clone()).or_insert(real) == real
            }
            (Annotation::Built(constructor, parts), Term::Real(real)) => {
                let real = typing.solution.find(real);
                let has_outline = typing.types.constructor(real) == Some(*constructor)
                    && typing.types.parts(real).len() == parts.len();
                let mut pairs = parts.iter().zip(typing.types.parts(real));
                has_outline
                    && pairs
                        .all(|(&part, &real)| deeper(|| self.equal(Term::Written(annotations, part), Term::Real(real))))
            }
            (own, Term::Written(theirs, their)) => match (own, &theirs[their]) {
                (_, Annotation::Unknown) => true,
                (_, Annotation::Variable(name)) if self.meanings.contains_key(&plain(name)) => {
                    self.equal(other, Term::Written(annotations, written))
                }
                (Annotation::Variable(one), Annotation::Variable(other)) => one == other,
                (Annotation::Built(one, own), Annotation::Built(other, their))
                    if one == other && own.len() == their.len() =>
                {
                    own.iter().zip(their).all(|(&own, &their)| {
                        deeper(|| self.equal(Term::Written(annotations, own), Term::Written(theirs, their)))
                    })
                }
                _ => false,
            },
        }
    }

    /// Of equations that have no solution anything follows, so only those that the hand method writes are right.
    fn is_in_the_solving(&self, hand: &Hand, left: AnnotationId, right: AnnotationId) -> bool {
        let is_it = |(one, other): (TypeId, TypeId)| {
            [(one, other), (other, one)]
                .into_iter()
                .any(|(one, other)| self.is_spelt(hand, left, one) && self.is_spelt(hand, right, other))
        };
        let given = hand.equations(&hand.stages[0]);
        let made = hand.stages.iter().flat_map(|stage| hand.equations(stage).take(8));
        given
            .chain(made)
            .map(|sides| (sides.left, sides.right))
            .chain(hand.stages.iter().flat_map(|stage| stage.substitution.iter().copied()))
            .any(is_it)
    }

    fn is_spelt(&self, hand: &Hand, written: AnnotationId, id: TypeId) -> bool {
        match &self.written.types[written] {
            Annotation::Unknown => true,
            Annotation::Variable(_) => self.meaning(written).contains(&id),
            Annotation::Built(constructor, parts) => {
                let real = hand.types.parts(id);
                hand.types.constructor(id) == Some(*constructor)
                    && parts.len() == real.len()
                    && parts.iter().zip(real).all(|(&part, &real)| deeper(|| self.is_spelt(hand, part, real)))
            }
        }
    }

    fn meaning(&self, written: AnnotationId) -> &[TypeId] {
        match &self.written.types[written] {
            Annotation::Variable(name) => self.meanings.get(&plain(name)).map_or(&[], Vec::as_slice),
            _ => &[],
        }
    }

    /// Whether it has no variable that the solution says more about.
    fn is_solved(&self, written: AnnotationId) -> bool {
        let typing = &self.writer.typing;
        match &self.written.types[written] {
            Annotation::Built(_, parts) => parts.iter().all(|&part| deeper(|| self.is_solved(part))),
            _ => self.meaning(written).iter().all(|&id| typing.types.constructor(typing.solution.find(id)).is_none()),
        }
    }

    /// With the solution put in.
    fn solved(&self, written: AnnotationId) -> String {
        match (&self.written.types[written], self.meaning(written)) {
            (Annotation::Built(constructor, parts), _) => {
                constructor.written(&parts.iter().map(|&part| deeper(|| self.solved(part))).collect::<Vec<_>>(), "->")
            }
            (_, &[meaning, ..]) => self.writer.solved(meaning),
            _ => self.written.types.text(written),
        }
    }

    /// Code may be cut short with `…`.
    fn steps_like(&self, code: &str) -> impl Iterator<Item = StepId> + use<> {
        let code = squeezed(code).replace("...", "…");
        let mut steps: Vec<StepId> = match code.split_once('…') {
            Some((start, _)) => self
                .steps
                .iter()
                .filter(|(text, _)| text.starts_with(start))
                .flat_map(|(_, steps)| steps.clone())
                .collect(),
            None => self.steps.get(&code).cloned().unwrap_or_default(),
        };
        steps.sort_unstable();
        steps.into_iter()
    }

    fn code(&self, exp: ExprId) -> String {
        format!("`{}`", self.writer.code_within(exp, 40))
    }
}

/// Of a larger program, only so many parts can be named by their code.
const MOST_STEPS: usize = 1_000;

/// `t_f`, `T₀` and `tf` in one spelling.
fn plain(variable: &str) -> String {
    use unicode_normalization::UnicodeNormalization;
    let rest: String = variable.trim_start_matches(['t', 'T']).nfkc().collect();
    let stem = &variable[..variable.len() - variable.trim_start_matches(['t', 'T']).len()];
    format!("{}{}", stem.replacen('T', "t", 1), rest.strip_prefix('_').unwrap_or(&rest))
}

/// Code without spaces, and without the annotations that say nothing.
fn squeezed(code: &str) -> String {
    let code: String = code.split_whitespace().collect();
    code.replace(":?", "").replace("(?", "(").replace(",?", ",").replace('−', "-")
}
