//! Runs the grammar, and sorts what it finds into equations, definitions and stores.

use std::collections::HashMap;
use std::sync::Arc;

use pest::Parser;

use super::term::is_infix;
use super::{Answer, Derivation, Equation, Node, NodeId, Shape, Store, words};
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::limits;
use crate::messages::{Message, check as say, count};
use crate::source::{Cleaned, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/derivation.pest"]
struct Grammar;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) struct Reader<'a> {
    cleaned: &'a Cleaned,
    pub written: Derivation,
    /// Each use of an environment's name, to be resolved once every definition is known.
    pub uses: Vec<(NodeId, String)>,
    definitions: HashMap<String, Vec<Definition>>,
}

struct Definition {
    env: NodeId,
    end: u32,
    follows_its_use: bool,
}

impl Derivation {
    pub fn read(source: &Arc<Source>) -> Outcome<Self> {
        let cleaned = Cleaned::characters(source);
        let written = Self {
            source: Arc::clone(source),
            equations: Vec::new(),
            answers: Vec::new(),
            edition: None,
            nodes: Vec::new(),
        };
        let mut reader = Reader { cleaned: &cleaned, written, uses: Vec::new(), definitions: HashMap::new() };
        let pairs = parse(&cleaned.text)?;
        reader.expect_balance(&pairs)?;
        let items = reader.spliced(pairs);
        reader.chain(&items)?;
        reader.resolve_names()?;
        reader.written.answers.sort_by_key(|answer| answer.span.start);
        Ok(reader.written)
    }
}

fn parse(text: &str) -> Outcome<pest::iterators::Pairs<'_, Rule>> {
    const LEVEL_BYTES: usize = if cfg!(debug_assertions) { 16 << 10 } else { 6 << 10 };
    let stack = (1 << 20) + text.len().min(limits::NESTING) * LEVEL_BYTES;
    // The grammar takes any text, so only its depth can stop it.
    stacker::maybe_grow(stack, stack, || Grammar::parse(Rule::derivation, text))
        .map_err(|_| Diagnostic::new(Class::Limit, say::too_deep(count(limits::NESTING))))
}

impl<'a> Reader<'a> {
    /// Names the first bracket that has no partner, or the first character that is no part of the notation.
    fn expect_balance(&self, pairs: &pest::iterators::Pairs<'a, Rule>) -> Outcome<()> {
        let mut first: Option<(usize, Pair)> = None;
        for pair in pairs.clone().flatten() {
            let closer = match pair.as_rule() {
                Rule::code => Rule::code_close,
                Rule::group | Rule::quoted => Rule::group_close,
                Rule::brackets => Rule::brackets_close,
                Rule::ceiling => Rule::ceiling_close,
                Rule::floor => Rule::floor_close,
                Rule::answer => Rule::answer_close,
                Rule::stray => Rule::EOI,
                _ => continue,
            };
            let end = pair.as_span().end();
            let is_closed = pair.clone().into_inner().next_back().is_some_and(|last| last.as_rule() == closer);
            if !is_closed && first.as_ref().is_none_or(|(earliest, _)| end <= *earliest) {
                first = Some((end, pair));
            }
        }
        let Some((end, pair)) = first else { return Ok(()) };
        let character = |offset: usize| {
            let text = &self.cleaned.text[offset..];
            let start = offset + text.len() - text.trim_start_matches([' ', '\n', '\'']).len();
            let found = self.cleaned.text[start..].chars().next()?;
            Some((found, self.cleaned.span(start..start + found.len_utf8())))
        };
        let closes = |found: char| ")]⌉⎤⌋⎦}»".contains(found);
        let unknown = |(found, span): (char, Span)| match found {
            'ℰ' => self.error(say::math_notation(), span).help(say::shape()),
            _ if closes(found) => self.error(say::closes_nothing(found), span),
            _ => self.error(say::unknown_character(found), span),
        };
        let opening = character(pair.as_span().start()).unwrap_or(('\'', self.span(&pair)));
        Err(match (pair.as_rule(), character(end)) {
            (Rule::stray, _) => unknown((pair.as_str().chars().next().unwrap_or(' '), self.span(&pair))),
            (Rule::code, _) => self.error(say::never_closed("<<"), opening.1),
            (_, Some(next)) if !closes(next.0) => unknown(next),
            (_, next) => next.into_iter().fold(self.error(say::never_closed(opening.0), opening.1), |error, next| {
                error.label(&self.written.source, next.1, say::still_open())
            }),
        })
    }

    fn chain(&mut self, mut items: &[Pair<'a>]) -> Outcome<()> {
        let mut equals: Option<&Pair> = None;
        while let Some(first) = items.first() {
            let is = |index: usize, rule| items.get(index).is_some_and(|item| item.as_rule() == rule);
            let keyword = words::defines(first.as_str()).filter(|_| is(1, Rule::word) && is(2, Rule::equals));
            let name = usize::from(keyword.is_some());
            let is_named = equals.is_none() && is(name, Rule::word) && is(name + 1, Rule::equals);
            let taken = match first.as_rule() {
                Rule::equals if equals.is_none() => {
                    equals = Some(first);
                    1
                }
                Rule::comma => 1,
                Rule::ellipsis if equals.is_none() => 1,
                Rule::sign if first.as_str() == "." => 1,
                _ if is_named && words::is_store(items[name].as_str()) && is(name + 2, Rule::brackets) => {
                    self.store(&items[name + 2])?;
                    name + 3
                }
                _ if keyword.is_some() || is_named => {
                    name + 2 + self.definition(&items[name..], keyword == Some(true))?
                }
                _ if equals.take().is_none() && !self.written.equations.is_empty() => {
                    return Err(self.error(say::missing_equals(), self.span(first)));
                }
                _ => self.equation(items)?,
            };
            items = &items[taken..];
        }
        // An `=` with nothing after it is where a student stopped.
        match self.written.equations.is_empty() {
            true => Err(Diagnostic::unreadable(say::no_derivation(&self.written.source.name)).help(say::shape())),
            false => Ok(()),
        }
    }

    /// Gives how many items the equation takes.
    fn equation(&mut self, items: &[Pair<'a>]) -> Outcome<usize> {
        let first = &items[0];
        let is_first = self.written.equations.is_empty();
        let head = first.clone().into_inner().next();
        if is_first && head.is_none_or(|head| words::value_of(head.as_str()).is_none()) {
            let is_math = matches!(self.written.source.slice(self.span(first)), "𝒫" | "ℰ");
            let title = if is_math { say::math_notation() } else { say::no_first_line() };
            return Err(self.error(title, self.span(first)).help(say::shape()));
        }
        let (term, taken) = match items.get(..3).filter(|three| is_infix(three)) {
            Some(three) => (self.only(three, self.span_of(three))?, 3),
            None => self.operand(items)?,
        };
        if let Shape::Word(word) = &self.written[term].shape
            && !words::is_value(word)
            && word != "error"
        {
            return Err(self.error(say::unknown_word(word), self.span(first)));
        }
        self.written.equations.push(Equation { term, span: self.span_of(&items[..taken]), store: None });
        Ok(taken)
    }

    /// `ρ1 = [x=⌈1⌉]ρ0`. Gives how many items the environment takes.
    fn definition(&mut self, items: &[Pair<'a>], follows_its_use: bool) -> Outcome<usize> {
        let rest = &items[2..];
        let frames = rest.iter().take_while(|item| item.as_rule() == Rule::brackets).count();
        // What starts a later line is the next thing written, unless it can only be an environment.
        let ends_it = |base: &&Pair| {
            let gap = &self.cleaned.text[items[frames + 1].as_span().end()..base.as_span().start()];
            let is = |index: usize, rule| rest.get(frames + index).is_some_and(|item| item.as_rule() == rule);
            match base.as_rule() {
                Rule::word if words::defines(base.as_str()).is_some() && is(1, Rule::word) => false,
                Rule::word if gap.contains('\n') && is(1, Rule::equals) && is(2, Rule::brackets) => {
                    let name = words::environment(base.as_str());
                    words::is_initial(&name) || words::is_empty(&name) || self.definitions.contains_key(&name)
                }
                Rule::group => (*base).clone().into_inner().next().is_some_and(|head| head.as_str().contains("-env")),
                rule => matches!(rule, Rule::word | Rule::blank | Rule::answer | Rule::ellipsis),
            }
        };
        let taken = frames + usize::from(rest.get(frames).filter(ends_it).is_some());
        let env = self.environment(&rest[..taken], self.span_of(&items[..2]))?;
        let definition = Definition { env, end: self.span_of(&rest[..taken]).end, follows_its_use };
        self.definitions.entry(words::environment(items[0].as_str())).or_default().push(definition);
        Ok(taken)
    }

    fn store(&mut self, brackets: &Pair<'a>) -> Outcome<()> {
        let mut items = self.items(brackets);
        let is_rest = |index: usize| {
            items[index].as_rule() == Rule::ellipsis && (index == 0 || items[index - 1].as_rule() != Rule::equals)
        };
        let rests: Vec<usize> = (0..items.len()).filter(|&index| is_rest(index)).collect();
        let mut positions = 0..;
        items.retain(|_| positions.next().is_some_and(|index| rests.binary_search(&index).is_err()));
        let mut cells = Vec::new();
        for (cell, value) in self.bindings(&items)? {
            cells.push((self.term(&cell)?, value));
        }
        let store = Store { cells, is_whole: rests.is_empty(), span: self.span(brackets) };
        match self.written.equations.last_mut() {
            Some(Equation { store: place @ None, .. }) => *place = Some(store),
            _ => return Err(self.error(say::misplaced_store(), store.span)),
        }
        Ok(())
    }

    fn resolve_names(&mut self) -> Outcome<()> {
        let first_line = self.written.equations[0].span;
        let uses = std::mem::take(&mut self.uses);
        // Whatever the first line calls its environment is the initial one.
        let is_first = |node: &NodeId| first_line.contains(self.written[*node].span.start);
        let initial = uses.iter().find(|(node, name)| is_first(node) && !self.definitions.contains_key(name));
        for (node, name) in &uses {
            let span = self.written[*node].span;
            let definitions = self.definitions.get(name).map_or(&[][..], Vec::as_slice);
            let (before, after) = definitions.split_at(definitions.partition_point(|known| known.end < span.end));
            let is_initial = words::is_initial(name) || initial.is_some_and(|(_, first)| first == name);
            let later = after.first().filter(|later| !is_initial || (later.follows_its_use && later.end > span.end));
            self.written.nodes[node.index()].shape = match before.last().or(later) {
                Some(definition) => Shape::Named(definition.env),
                None if is_initial => Shape::Initial,
                None if name == "prim-env" => Shape::Primitives,
                None => {
                    let name = self.written.source.slice(span);
                    return Err(self.error(say::undefined_environment(name), span).help(say::define_it(name)));
                }
            };
        }
        self.expect_no_circle(uses.iter().map(|(node, _)| *node))
    }

    /// A closure may save the environment that holds it, but no environment extends itself.
    fn expect_no_circle(&self, names: impl Iterator<Item = NodeId>) -> Outcome<()> {
        let mut reached_from = vec![None; self.written.nodes.len()];
        for name in names {
            let mut node = name;
            while let Shape::Named(rest) | Shape::Bind { rest, .. } | Shape::BindRecursively { rest, .. } =
                self.written[node].shape
            {
                match reached_from[node.index()].replace(name) {
                    Some(origin) if origin == name => return Err(self.error(say::circle(), self.written[name].span)),
                    Some(_) => break,
                    None => node = rest,
                }
            }
        }
        Ok(())
    }

    /// What is between a pair of brackets.
    pub fn items(&mut self, pair: &Pair<'a>) -> Vec<Pair<'a>> {
        let mut inside = pair.clone().into_inner();
        inside.next_back();
        self.spliced(inside)
    }

    /// Puts what was written in a worksheet's blank in the blank's place.
    fn spliced(&mut self, pairs: impl Iterator<Item = Pair<'a>>) -> Vec<Pair<'a>> {
        let mut items = Vec::new();
        for pair in pairs.filter(|pair| pair.as_rule() != Rule::EOI) {
            let span = self.span(&pair);
            if pair.as_rule() == Rule::blank {
                self.written.answers.push(Answer { number: None, span, is_empty: true });
            }
            if pair.as_rule() != Rule::answer {
                items.push(pair);
                continue;
            }
            let mut inside = pair.clone().into_inner();
            let number = inside.next().and_then(|number| number.as_str().parse().ok());
            let filled: Vec<Pair> = inside
                .filter(|item| !matches!(item.as_rule(), Rule::blank | Rule::answer | Rule::answer_close))
                .collect();
            self.written.answers.push(Answer { number, span, is_empty: filled.is_empty() });
            items.extend(if filled.is_empty() { vec![pair] } else { filled });
        }
        items
    }

    pub fn add(&mut self, shape: Shape, span: Span) -> NodeId {
        self.written.nodes.push(Node { shape, span, declared: None });
        NodeId::at(self.written.nodes.len() - 1)
    }

    pub fn span(&self, pair: &Pair) -> Span {
        self.span_of(std::slice::from_ref(pair))
    }

    pub fn span_of(&self, items: &[Pair]) -> Span {
        let ends = items.first().zip(items.last());
        ends.map_or(Span::default(), |(first, last)| self.cleaned.span(first.as_span().start()..last.as_span().end()))
    }

    pub fn error(&self, title: Message, span: Span) -> Box<Diagnostic> {
        Diagnostic::unreadable(title).at(&self.written.source, span)
    }
}
