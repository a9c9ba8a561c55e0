//! Holes, open rules and values, from the brackets and words that the grammar found.

use super::chain::{Pair, Reader, Rule};
use super::{NodeId, Procedure, Shape, words};
use crate::diagnostic::Outcome;
use crate::eval::Type;
use crate::messages::check as say;
use crate::number::{Arithmetic, Number};
use crate::source::Span;
use crate::support::deeper;
use crate::syntax::Prim;

impl<'a> Reader<'a> {
    pub fn term(&mut self, pair: &Pair<'a>) -> Outcome<NodeId> {
        let (span, text) = (self.span(pair), pair.as_str());
        let shape = match pair.as_rule() {
            Rule::number => Shape::Number(number(text).ok_or_else(|| self.error(say::bad_number(), span))?),
            Rule::word | Rule::sign => Shape::Word(text.to_owned()),
            Rule::ellipsis => Shape::Elided,
            Rule::blank | Rule::answer => Shape::Blank,
            Rule::code => return Ok(self.code(std::slice::from_ref(pair))),
            Rule::brackets | Rule::ceiling | Rule::floor => {
                let items = self.items(pair);
                return deeper(|| self.only(&items, span));
            }
            Rule::quoted => {
                let items = self.items(pair);
                Shape::List(deeper(|| self.operands(&items))?)
            }
            Rule::group => return deeper(|| self.group(pair, span)),
            _ => return Err(self.error(say::out_of_place(text), span)),
        };
        Ok(self.add(shape, span))
    }

    /// The first term of `items`, and how many of them it takes: the slides also write `* (A B)`.
    pub fn operand(&mut self, items: &[Pair<'a>]) -> Outcome<(NodeId, usize)> {
        match items {
            [op, operands, ..] if operands.as_rule() == Rule::group && Prim::spelt(op.as_str()).is_some() => {
                let operands = self.items(operands);
                let form = Shape::Form(op.as_str().to_owned(), deeper(|| self.operands(&operands))?);
                Ok((self.add(form, self.span_of(&items[..2])), 2))
            }
            _ => Ok((self.term(&items[0])?, 1)),
        }
    }

    pub fn operands(&mut self, mut items: &[Pair<'a>]) -> Outcome<Vec<NodeId>> {
        let mut operands = Vec::new();
        while let Some(first) = items.first() {
            let mut taken = 1;
            if first.as_rule() != Rule::comma {
                let operand;
                (operand, taken) = self.operand(items)?;
                operands.push(operand);
            }
            items = &items[taken..];
        }
        Ok(operands)
    }

    /// The one term that `items` have to be.
    pub fn only(&mut self, items: &[Pair<'a>], around: Span) -> Outcome<NodeId> {
        if let [left, sign, right] = items
            && is_infix(items)
        {
            let operands = vec![self.term(left)?, self.term(right)?];
            return Ok(self.add(Shape::Form(sign.as_str().to_owned(), operands), around));
        }
        match self.operands(items)?[..] {
            [only] => Ok(only),
            _ => Err(self.error(say::one_term(), around)),
        }
    }

    fn group(&mut self, pair: &Pair<'a>, span: Span) -> Outcome<NodeId> {
        let items = self.items(pair);
        if is_infix(&items) {
            return self.only(&items, span);
        }
        let is_head = |first: &&Pair| {
            matches!(first.as_rule(), Rule::word | Rule::sign | Rule::equals) && !words::is_value(first.as_str())
        };
        let Some(first) = items.first().filter(is_head) else {
            let elements = self.operands(&items)?;
            return Ok(match elements[..] {
                [only] if self.is_unfinished(only) => only,
                _ => self.add(Shape::List(elements), span),
            });
        };
        let word = first.as_str().replace('→', "->");
        let (head, rest) = (words::head(&word), &items[1..]);
        if let Some(edition) = words::value_of(head) {
            self.written.edition.get_or_insert(edition);
            let (code, env) = self.code_and_rest(rest, span)?;
            let env = match env {
                [] if head == "run" || head.ends_with("program") => self.add(Shape::Initial, span),
                _ => self.environment(env, span)?,
            };
            return Ok(self.add(Shape::Hole { code, env }, span));
        }
        let shape = match (head, rest) {
            ("num-val", _) => return self.declared(Type::Number, rest, span),
            ("bool-val", _) => return self.declared(Type::Boolean, rest, span),
            ("proc-val", _) => return self.declared(Type::Procedure, rest, span),
            ("expval->num" | "expval->bool" | "expval->proc" | "expval->ref" | "true-value?", _) => {
                return self.only(rest, span);
            }
            ("procedure" | "closure", [only]) if only.as_rule() == Rule::ellipsis => Shape::Elided,
            ("procedure" | "closure", [parameters, rest @ ..]) => {
                let (body, env) = self.code_and_rest(rest, span)?;
                let procedure = self.procedure(parameters, body)?;
                let saved_env = (!env.is_empty()).then(|| self.environment(env, span)).transpose()?;
                Shape::Closure { procedure, saved_env }
            }
            ("thunk", _) => {
                let (code, env) = self.code_and_rest(rest, span)?;
                Shape::Thunk { code, env: self.environment(env, span)? }
            }
            // Looking a variable up is all that its hole does.
            ("apply-env", [env @ .., name]) => {
                Shape::Hole { code: self.code(std::slice::from_ref(name)), env: self.environment(env, span)? }
            }
            ("eval-rands", [rands, env @ ..]) => {
                let codes = self.codes(rands);
                let rands = self.add(Shape::List(codes), self.span(rands));
                Shape::Form(head.to_owned(), vec![rands, self.environment(env, span)?])
            }
            _ if words::is_head(head) => Shape::Form(head.to_owned(), self.operands(rest)?),
            ("procedure" | "closure" | "apply-env" | "eval-rands", _) => {
                return Err(self.error(say::missing_parts(head), span));
            }
            _ => return Err(self.error(say::unknown_word(first.as_str()), self.span(first))),
        };
        Ok(self.add(shape, span))
    }

    /// Parentheses around a hole or an open rule are only parentheses; around a value they make a list.
    fn is_unfinished(&self, node: NodeId) -> bool {
        match &self.written[node].shape {
            Shape::Form(head, _) => !head.ends_with("-val") && head != "prim-proc",
            shape => matches!(shape, Shape::Hole { .. }),
        }
    }

    fn declared(&mut self, declared: Type, items: &[Pair<'a>], span: Span) -> Outcome<NodeId> {
        let node = self.only(items, span)?;
        let wrapped = &mut self.written.nodes[node.index()];
        (wrapped.declared, wrapped.span) = (Some(declared), span);
        Ok(node)
    }

    /// Without `<< >>`, the code is whatever comes before the environment.
    pub fn code_and_rest<'i>(&mut self, items: &'i [Pair<'a>], around: Span) -> Outcome<(NodeId, &'i [Pair<'a>])> {
        let length = match items {
            [] => return Err(self.error(say::missing_code(), around)),
            [first, ..] if first.as_rule() == Rule::code => 1,
            [code @ .., _] => code.iter().rposition(|item| item.as_rule() != Rule::brackets).map_or(1, |last| last + 1),
        };
        Ok((self.code(&items[..length]), &items[length..]))
    }

    fn code(&mut self, items: &[Pair<'a>]) -> NodeId {
        let text =
            items.first().filter(|only| only.as_rule() == Rule::code).and_then(|code| code.clone().into_inner().next());
        self.add(Shape::Code, text.map_or_else(|| self.span_of(items), |text| self.span(&text)))
    }

    /// `'(<<a>> <<b>>)`
    pub fn codes(&mut self, list: &Pair<'a>) -> Vec<NodeId> {
        self.listed(list).chunks(1).map(|code| self.code(code)).collect()
    }

    pub fn procedure(&mut self, parameters: &Pair<'a>, body: NodeId) -> Outcome<Procedure> {
        Ok(Procedure { parameters: self.names(parameters)?, parameters_span: self.span(parameters), body })
    }

    /// `x`, `(x y)` or `'(x y)`
    pub fn names(&mut self, names: &Pair<'a>) -> Outcome<Vec<String>> {
        self.listed(names).iter().map(|name| self.name(name)).collect()
    }

    pub fn name(&self, name: &Pair) -> Outcome<String> {
        match name.as_rule() {
            Rule::word | Rule::sign => Ok(name.as_str().to_owned()),
            _ => Err(self.error(say::expected_name(), self.span(name))),
        }
    }

    /// The elements of a list. Anything else is a list of itself.
    pub fn listed(&mut self, list: &Pair<'a>) -> Vec<Pair<'a>> {
        let mut items = if is_list(list) { self.items(list) } else { vec![list.clone()] };
        items.retain(|item| item.as_rule() != Rule::comma);
        items
    }
}

/// `⌊A⌋ - ⌊B⌋`, as mathematics has it.
pub(super) fn is_infix(items: &[Pair]) -> bool {
    matches!(items, [left, sign, _] if !matches!(left.as_rule(), Rule::word | Rule::sign | Rule::equals) && matches!(sign.as_str(), "+" | "-" | "*" | "/"))
}

pub(super) fn is_list(pair: &Pair) -> bool {
    matches!(pair.as_rule(), Rule::group | Rule::quoted)
}

fn number(text: &str) -> Option<Number> {
    match text.split_once('/') {
        Some((above, below)) => Number::parse(above)?.combine(Arithmetic::Divide, &Number::parse(below)?),
        None => Number::parse(text),
    }
}
