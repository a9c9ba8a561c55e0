//! Environments as one binding after another, however they were bracketed.

use super::chain::{Pair, Reader, Rule};
use super::term::is_list;
use super::{NodeId, Procedure, Shape, words};
use crate::diagnostic::Outcome;
use crate::messages::check as say;
use crate::source::Span;
use crate::support::deeper;

/// A name, what it is bound to, and where its binding starts.
type Entry = (String, Denoted, u32);

enum Denoted {
    Value(NodeId),
    Recursive(Procedure),
}

impl<'a> Reader<'a> {
    /// Frames, and then a name or a constructor. With neither, they extend the empty environment.
    pub fn environment(&mut self, items: &[Pair<'a>], around: Span) -> Outcome<NodeId> {
        let items: Vec<Pair> = items.iter().filter(|item| item.as_rule() != Rule::comma).cloned().collect();
        let last = items.last().ok_or_else(|| self.error(say::missing_environment(), around))?;
        let (mut entries, mut base) = (Vec::new(), None);
        for item in &items {
            match item.as_rule() {
                _ if base.is_some() => return Err(self.error(say::after_environment(), self.span(item))),
                Rule::brackets => entries.extend(self.frame(item)?),
                _ => base = Some(deeper(|| self.base(item))?),
            }
        }
        let base = base.unwrap_or_else(|| self.add(Shape::Empty, self.span(last)));
        Ok(self.extended(entries, base, self.span(last).end))
    }

    fn extended(&mut self, entries: Vec<Entry>, base: NodeId, end: u32) -> NodeId {
        entries.into_iter().rev().fold(base, |rest, (name, denoted, start)| {
            let shape = match denoted {
                Denoted::Value(value) => Shape::Bind { name, value, rest },
                Denoted::Recursive(procedure) => Shape::BindRecursively { name, procedure, rest },
            };
            self.add(shape, Span { start, end })
        })
    }

    fn base(&mut self, pair: &Pair<'a>) -> Outcome<NodeId> {
        let span = self.span(pair);
        match pair.as_rule() {
            Rule::word if words::is_empty(pair.as_str()) => Ok(self.add(Shape::Empty, span)),
            Rule::word => {
                let node = self.add(Shape::Initial, span);
                self.uses.push((node, words::environment(pair.as_str())));
                Ok(node)
            }
            Rule::ellipsis | Rule::blank | Rule::answer => self.term(pair),
            Rule::group => self.constructor(pair, span),
            _ => Err(self.error(say::expected_environment(), span)),
        }
    }

    fn constructor(&mut self, pair: &Pair<'a>, span: Span) -> Outcome<NodeId> {
        let items = self.items(pair);
        let Some((head, rest)) = items.split_first() else { return Ok(self.add(Shape::Empty, span)) };
        let (entries, env) = match (head.as_str(), rest) {
            ("extend-env*", [names, values, env @ ..]) => {
                let parts = vec![self.term(names)?, self.term(values)?, self.environment(env, span)?];
                return Ok(self.add(Shape::Form(head.as_str().to_owned(), parts), span));
            }
            ("extend-env", [names, values, env @ ..]) => {
                let values = if is_list(names) { self.listed(values) } else { vec![values.clone()] };
                let values = self.operands(&values)?.into_iter().map(Denoted::Value).collect();
                (self.paired(names, values, span)?, env)
            }
            ("extend-env-rec" | "extend-env-recursively", [names, parameters, bodies, env @ ..]) if is_list(names) => {
                (self.recursive([names, parameters, bodies], span)?, env)
            }
            ("extend-env-rec" | "extend-env-recursively", [name, parameters, rest @ ..]) => {
                let (body, env) = self.code_and_rest(rest, span)?;
                let procedure = Denoted::Recursive(self.procedure(parameters, body)?);
                (vec![(self.name(name)?, procedure, span.start)], env)
            }
            _ if rest.is_empty() || head.as_rule() == Rule::brackets => return self.environment(&items, span),
            _ => return Err(self.error(say::expected_environment(), span)),
        };
        let env = self.environment(env, span)?;
        Ok(self.extended(entries, env, span.end))
    }

    fn frame(&mut self, brackets: &Pair<'a>) -> Outcome<Vec<Entry>> {
        let (items, span) = (self.items(brackets), self.span(brackets));
        if let [names, parameters, bodies] = &items[..]
            && is_list(names)
        {
            return self.recursive([names, parameters, bodies], span);
        }
        let mut entries = Vec::new();
        for (name, value) in self.bindings(&items)? {
            let start = if entries.is_empty() { span.start } else { self.span(&name).start };
            entries.push((self.name(&name)?, Denoted::Value(value), start));
        }
        Ok(entries)
    }

    /// `x=A, y=B`, with or without the commas.
    pub fn bindings(&mut self, items: &[Pair<'a>]) -> Outcome<Vec<(Pair<'a>, NodeId)>> {
        let starts: Vec<usize> =
            (1..items.len()).filter(|&index| items[index].as_rule() == Rule::equals).map(|sign| sign - 1).collect();
        let first = items.iter().position(|item| item.as_rule() != Rule::comma);
        if starts.first().copied() != first {
            return Err(self.error(say::expected_binding(), self.span_of(items)));
        }
        let mut bindings = Vec::new();
        for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&items.len()])) {
            let value = items.get(start + 2..end).unwrap_or_default();
            if value.first().is_some_and(|first| first.as_str() == "proc") {
                return Err(self.error(say::code_is_no_value(), self.span_of(value)).help(say::closure_shape()));
            }
            bindings.push((items[start].clone(), self.only(value, self.span_of(&items[start..end]))?));
        }
        Ok(bindings)
    }

    /// `'(f g) '((x) (y)) '(<<a>> <<b>>)`
    fn recursive(&mut self, [names, parameters, bodies]: [&Pair<'a>; 3], span: Span) -> Outcome<Vec<Entry>> {
        let (parameters, bodies) = (self.listed(parameters), self.codes(bodies));
        if parameters.len() != bodies.len() {
            return Err(self.error(say::uneven_rows(), span));
        }
        let mut procedures = Vec::new();
        for (parameters, body) in parameters.iter().zip(bodies) {
            procedures.push(Denoted::Recursive(self.procedure(parameters, body)?));
        }
        self.paired(names, procedures, span)
    }

    fn paired(&mut self, names: &Pair<'a>, denoted: Vec<Denoted>, span: Span) -> Outcome<Vec<Entry>> {
        let names = self.names(names)?;
        if names.len() != denoted.len() {
            return Err(self.error(say::uneven_rows(), span));
        }
        Ok(names.into_iter().zip(denoted).map(|(name, denoted)| (name, denoted, span.start)).collect())
    }
}
