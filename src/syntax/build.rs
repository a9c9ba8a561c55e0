//! From a parse of any of the grammars to the one syntax tree.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use super::grammar::{Pair, Rule};
use super::language::Form;
use super::tokens::{Token, TokenKind, tokenize};
use super::{Arity, Expr, ExprId, LetKind, Literal, Name, Prim, RibId, RibKind, Syntax};
use crate::diagnostic::{Class, Diagnostic, Outcome};
use crate::limits;
use crate::messages::{Message, count, syntax as say};
use crate::number::Number;
use crate::source::{Cleaned, Source, Span};
use crate::support::{Choice, deeper};

/// A text ready for the grammars.
pub struct Text<'a> {
    pub source: &'a Arc<Source>,
    pub cleaned: &'a Cleaned,
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Text<'a> {
    pub fn new(source: &'a Arc<Source>, cleaned: &'a Cleaned) -> Self {
        Self { source, cleaned, tokens: tokenize(&cleaned.text) }
    }

    /// The index of the first token that starts at `offset` or later.
    pub fn token_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.start < offset)
    }

    /// A pair's range without the spaces and comments that an optional part left at its end.
    fn range(&self, pair: &Pair) -> Range<usize> {
        let (start, end) = (pair.as_span().start(), pair.as_span().end());
        let last = self.token_at(end).checked_sub(1).map_or(end, |last| self.tokens[last].end());
        start..last.clamp(start, end)
    }
}

/// The first use of a group of forms.
pub struct FormUse {
    pub form: Form,
    pub what: Message,
    pub span: Span,
}

/// A slip of the slides' own, which is forgiven if nothing else reads the text.
pub struct Slip {
    pub warning: Box<Diagnostic>,
    /// Where the text more likely holds another mistake, which forgiving would hide.
    pub suspect: Option<usize>,
}

pub struct Builder<'a> {
    text: &'a Text<'a>,
    pub syntax: Syntax,
    pub forms: Vec<FormUse>,
    pub slips: Vec<Slip>,
    pub uses_zero_test: bool,
    temporaries: Option<HashSet<&'a str>>,
    depth: usize,
}

pub fn too_deep() -> Box<Diagnostic> {
    Diagnostic::new(Class::Limit, say::too_deep(count(limits::NESTING)))
}

/// The parts of a pair that carry meaning.
pub fn parts(pair: Pair) -> Vec<Pair> {
    use Rule::*;
    let is_punctuation = |rule| {
        matches!(
            rule,
            open | close
                | comma
                | semicolon
                | equals
                | arrow
                | kw_in
                | kw_then
                | kw_else
                | kw_end
                | kw_during
                | env_empty
        )
    };
    pair.into_inner().filter(|part| !is_punctuation(part.as_rule())).collect()
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a Text<'a>, mut syntax: Syntax) -> Self {
        syntax.begin_source(text.source);
        Self { text, syntax, forms: Vec::new(), slips: Vec::new(), uses_zero_test: false, temporaries: None, depth: 0 }
    }

    pub fn root(&mut self, pair: &Pair) -> Outcome<ExprId> {
        let root = self.exp(pair)?;
        self.syntax.roots.push(root);
        Ok(root)
    }

    fn exp(&mut self, pair: &Pair) -> Outcome<ExprId> {
        if self.depth > limits::NESTING {
            return Err(too_deep());
        }
        self.depth += 1;
        let exp = deeper(|| self.form(pair));
        self.depth -= 1;
        exp
    }

    fn exps(&mut self, pairs: &[Pair]) -> Outcome<Vec<ExprId>> {
        pairs.iter().map(|pair| self.exp(pair)).collect()
    }

    fn form(&mut self, pair: &Pair) -> Outcome<ExprId> {
        use Rule::*;
        let span = self.span(pair);
        let expr = match (pair.as_rule(), parts(pair.clone()).as_slice()) {
            (number | constant | placeholder | env_boolean, _) => return self.literal(pair),
            (var_exp | first_var | list_var | name | first_name | list_name, _) => Expr::Var(self.name(pair)),
            (prim_exp | set_half_exp, [op, rands @ ..]) => self.primitive(pair, op, rands)?,
            (if_exp | first_if | list_if, [_, test, then, otherwise]) => {
                Expr::If { test: self.exp(test)?, then: self.exp(then)?, otherwise: self.exp(otherwise)? }
            }
            (cond_exp, [keyword, clauses @ ..]) => return self.cond(keyword, clauses, span),
            (let_exp | first_let | list_let | letproc_exp, [keyword, bindings @ .., body]) => {
                let kind = if pair.as_rule() == letproc_exp { LetKind::Proc } else { LetKind::Plain };
                self.uses_if(kind == LetKind::Proc, Form::ThirdEditionExercise, keyword);
                self.uses_if(bindings.len() != 1, Form::SharedExercise, keyword);
                let (rib, rands) = self.bindings(RibKind::Let, bindings)?;
                Expr::Let { kind, rib, rands: self.syntax.add_list(&rands), body: self.exp(body)? }
            }
            (let_star_exp, [keyword, bindings @ .., body]) => return self.let_star(keyword, bindings, body, span),
            (unpack_exp, [keyword, names @ .., list, body]) => {
                self.uses(Form::SharedExercise, keyword);
                Expr::Unpack { rib: self.rib(RibKind::Let, names)?, list: self.exp(list)?, body: self.exp(body)? }
            }
            (proc_exp | first_proc | list_lambda, [keyword, formals, body]) => {
                self.uses(Form::Procedures, keyword);
                self.procedure(formals, body)?
            }
            (env_closure, [formals, body]) => self.procedure(formals, body)?,
            (call_exp | list_call, [rator, rands @ ..]) => {
                self.note_form(Form::Procedures, span, say::call_form);
                self.uses_if(rands.len() != 1, Form::SharedExercise, rator);
                let rator = self.exp(rator)?;
                self.call(rator, rands)?
            }
            (first_call, [_, calls @ ..]) if self.depth + calls.len() > limits::NESTING => return Err(too_deep()),
            (first_call, [rator, calls @ ..]) => {
                return calls.iter().try_fold(self.exp(rator)?, |rator, rands| {
                    let call = self.call(rator, &parts(rands.clone()))?;
                    Ok(self.syntax.add(call, Span { start: span.start, end: self.span(rands).end }))
                });
            }
            (letrec_exp | first_letrecproc, [keyword, declarations @ .., body]) => {
                self.uses(Form::Recursion, keyword);
                self.uses_if(declarations.len() != 1, Form::SharedExercise, keyword);
                if keyword.as_rule() == let_rec {
                    self.slip(say::let_rec(), self.span(keyword), say::read_as_letrec(), None);
                }
                let (rib, procs) = self.bindings(RibKind::Recursive, declarations)?;
                Expr::Letrec { rib, procs: self.syntax.add_list(&procs), body: self.exp(body)? }
            }
            (first_letrec | list_letrec, [_, bindings @ .., body]) => {
                self.letrec_by_assignment(bindings, body, span)?
            }
            (begin_exp | first_begin | list_begin, [keyword, exps @ ..]) => {
                self.uses(Form::Sequence, keyword);
                let exps = self.exps(exps)?;
                Expr::Begin(self.syntax.add_list(&exps))
            }
            (first_assign, assignment) => self.assignment(assignment)?,
            (set_exp | setdynamic_exp | list_set, [keyword, assignment @ ..]) => {
                self.uses(Form::Assignment, keyword);
                self.uses_if(pair.as_rule() == setdynamic_exp, Form::SharedExercise, keyword);
                self.assignment(assignment)?
            }
            (rule, _) => unreachable!("the grammar gives no expression the shape of this {rule:?}"),
        };
        Ok(self.syntax.add(expr, span))
    }

    fn literal(&mut self, pair: &Pair) -> Outcome<ExprId> {
        let (word, span) = (self.word(pair), self.span(pair));
        self.uses_if(pair.as_rule() == Rule::constant, Form::SharedExercise, pair);
        let literal = match word {
            "true" | "#t" => Literal::Boolean(true),
            "false" | "#f" => Literal::Boolean(false),
            "emptylist" => Literal::EmptyList,
            "'*" => Literal::Placeholder,
            digits => {
                let is_decimal = digits.contains('.');
                if is_decimal {
                    self.note_form(Form::SecondEdition, span, say::decimal_form);
                }
                Literal::Number(Number::parse(digits).ok_or_else(|| {
                    let title = if is_decimal {
                        say::decimal_too_large()
                    } else {
                        say::literal_too_large(count(limits::DIGITS))
                    };
                    Diagnostic::new(Class::Limit, title).at(self.text.source, span)
                })?)
            }
        };
        Ok(self.syntax.add_literal(literal, span))
    }

    fn primitive(&mut self, pair: &Pair, operator: &Pair, rands: &[Pair]) -> Outcome<Expr> {
        let op = Prim::spelt(self.word(operator)).expect("the grammar lists only primitives");
        self.uses(op.form(), operator);
        self.uses_zero_test |= op == Prim::IsZero;
        for rand in rands.iter().skip(1).filter(|_| pair.as_rule() == Rule::prim_exp) {
            self.expect_comma_before(rand, operator);
        }
        if !op.arity().allows(rands.len()) {
            let wanted = match op.arity() {
                Arity::Exactly(1) => say::one_operand(),
                Arity::Exactly(wanted) | Arity::AtLeast(wanted) => say::operands(wanted),
            };
            let error = Diagnostic::unreadable(say::operand_count(op.word(), wanted, rands.len()))
                .at(self.text.source, self.span(pair));
            let negated =
                rands.first().filter(|_| op == Prim::Subtract).map(|rand| format!("-(0, {})", self.word(rand)));
            return Err(negated
                .into_iter()
                .fold(error, |error, text| error.help(say::write(super::scene::brief(&text)))));
        }
        if op.arity() == Arity::AtLeast(2) && rands.len() > 2 {
            self.note_form(Form::SecondEdition, self.span(pair), say::many_operands_form);
        }
        let rands = self.exps(rands)?;
        Ok(Expr::Prim { op, rands: self.syntax.add_list(&rands) })
    }

    fn expect_comma_before(&mut self, rand: &Pair, operator: &Pair) {
        let tokens = &self.text.tokens;
        let index = self.text.token_at(rand.as_span().start());
        let (Some(previous), Some(first)) = (tokens.get(index.wrapping_sub(1)), tokens.get(index)) else { return };
        if previous.text == "," {
            return;
        }
        let operator = self.text.token_at(operator.as_span().start());
        let first_edition_call = first.text == "(" && previous.end() == first.start && previous.text != ")";
        let scheme_call = operator > 0
            && tokens[operator - 1].text == "("
            && tokens[operator].end() < tokens[operator + 1].start
            && (operator == 1 || Prim::spelt(tokens[operator - 2].text).is_none());
        // `x + (f 2)`, but not `x - (a, b)`, which is how some slides space a primitive.
        let holds_one = || {
            matches!(rand.as_rule(), Rule::prim_exp)
                && rand.clone().into_inner().all(|part| part.as_rule() != Rule::comma)
        };
        let infix = holds_one()
            && first.kind == TokenKind::Symbol
            && first.text != "("
            && tokens.get(index + 1).is_some_and(|next| first.end() < next.start);
        let suspect =
            if first_edition_call || infix { Some(first.start) } else { scheme_call.then_some(tokens[operator].start) };
        self.slip(
            say::missing_comma(),
            self.text.cleaned.span(previous.end()..previous.end()),
            say::read_with_comma(),
            suspect,
        );
    }

    fn cond(&mut self, keyword: &Pair, clauses: &[Pair], span: Span) -> Outcome<ExprId> {
        self.uses(Form::SharedExercise, keyword);
        let (mut tests, mut otherwise, mut last) = (Vec::new(), None, span);
        for (position, clause) in clauses.iter().enumerate() {
            let from_here = if position == 0 { span } else { Span { start: self.span(clause).start, ..span } };
            match self.exps(&parts(clause.clone()))?[..] {
                [test, then] => tests.push((test, then, from_here)),
                ref only => {
                    self.note_form(Form::SecondEdition, self.span(clause), || Message::verbatim("`else ==>`"));
                    (otherwise, last) = (only.first().copied(), from_here);
                }
            }
        }
        let end = self.syntax.add(Expr::CondEnd { otherwise }, last);
        Ok(tests
            .into_iter()
            .rfold(end, |rest, (test, then, span)| self.syntax.add(Expr::Cond { test, then, rest }, span)))
    }

    fn let_star(&mut self, keyword: &Pair, bindings: &[Pair], body: &Pair, span: Span) -> Outcome<ExprId> {
        self.uses(Form::SequentialLet, keyword);
        let ribs: Vec<_> =
            bindings.chunks(1).map(|binding| self.bindings(RibKind::Let, binding)).collect::<Outcome<_>>()?;
        let body = self.exp(body)?;
        Ok(ribs.into_iter().enumerate().rfold(body, |body, (position, (rib, rands))| {
            let (kind, span) = match position {
                0 => (LetKind::Star, span),
                _ => (LetKind::StarRest, Span { start: self.span(&bindings[position]).start, ..span }),
            };
            let rands = self.syntax.add_list(&rands);
            self.syntax.add(Expr::Let { kind, rib, rands, body }, span)
        }))
    }

    /// `letrec f = a in b` runs as `let f = '* in let v1 = a in begin f := v1; b end`.
    fn letrec_by_assignment(&mut self, bindings: &[Pair], body: &Pair, span: Span) -> Outcome<Expr> {
        let (rib, exps) = self.bindings(RibKind::Let, bindings)?;
        let body = self.exp(body)?;
        let taken = self.temporaries.get_or_insert_with(|| self.text.tokens.iter().map(|token| token.text).collect());
        let fresh = (1..).map(|number| format!("v{number}")).filter(|name| !taken.contains(name.as_str()));
        let temporaries: Vec<Name> = fresh.take(exps.len()).map(|name| self.syntax.intern(&name)).collect();
        let (mut placeholders, mut sequence) = (Vec::new(), Vec::new());
        for (position, binding) in bindings.iter().enumerate() {
            let span = self.span(binding);
            placeholders.push(self.syntax.add_literal(Literal::Placeholder, span));
            let target = self.syntax.add(Expr::Var(self.syntax[rib].names[position]), span);
            let value = self.syntax.add(Expr::Var(temporaries[position]), span);
            sequence.push(self.syntax.add(Expr::Assign { target, value }, span));
        }
        sequence.push(body);
        let syntax = &mut self.syntax;
        let (rands, placeholders, sequence) =
            (syntax.add_list(&exps), syntax.add_list(&placeholders), syntax.add_list(&sequence));
        let (inner_rib, begin) = (syntax.add_rib(RibKind::Let, temporaries), syntax.add(Expr::Begin(sequence), span));
        let inner = syntax.add(Expr::Let { kind: LetKind::Plain, rib: inner_rib, rands, body: begin }, span);
        let expansion = syntax.add(Expr::Let { kind: LetKind::Plain, rib, rands: placeholders, body: inner }, span);
        Ok(Expr::LetrecByAssignment { rib, rands, body, expansion })
    }

    fn assignment(&mut self, parts: &[Pair]) -> Outcome<Expr> {
        let exps = self.exps(parts)?;
        let (target, value) = (exps[0], exps[1]);
        Ok(exps.get(2).map_or(Expr::Assign { target, value }, |&body| Expr::During { target, value, body }))
    }

    fn call(&mut self, rator: ExprId, rands: &[Pair]) -> Outcome<Expr> {
        let rands = self.exps(rands)?;
        Ok(Expr::Call { rator, rands: self.syntax.add_list(&rands) })
    }

    fn procedure(&mut self, formals: &Pair, body: &Pair) -> Outcome<Expr> {
        let names = if formals.as_rule() == Rule::name { vec![formals.clone()] } else { parts(formals.clone()) };
        self.uses_if(names.len() != 1, Form::SharedExercise, formals);
        Ok(Expr::Proc { rib: self.rib(RibKind::Parameters, &names)?, body: self.exp(body)? })
    }

    /// Bindings `x = a`, or declarations `f(x) = a`, as a rib and its right-hand sides.
    fn bindings(&mut self, kind: RibKind, bindings: &[Pair]) -> Outcome<(RibId, Vec<ExprId>)> {
        let (mut names, mut exps) = (Vec::new(), Vec::new());
        for binding in bindings {
            let parts = parts(binding.clone());
            let exp = match &parts[1..] {
                [formals, body] => {
                    let procedure = self.procedure(formals, body)?;
                    self.syntax.add(procedure, self.span(binding))
                }
                rest => self.exp(&rest[0])?,
            };
            let name = self.name(&parts[0]);
            self.syntax.declare(name, exp);
            names.push(parts[0].clone());
            exps.push(exp);
        }
        Ok((self.rib(kind, &names)?, exps))
    }

    pub fn rib(&mut self, kind: RibKind, pairs: &[Pair]) -> Outcome<RibId> {
        let mut seen = HashMap::new();
        for pair in pairs {
            if let Some(first) = seen.insert(self.word(pair), pair) {
                let error = Diagnostic::unreadable(say::repeated_name(self.word(pair)))
                    .at(self.text.source, self.span(pair))
                    .label(self.text.source, self.span(first), say::first_bound());
                return Err(if kind == RibKind::Let { error.help(say::repeated_name_help()) } else { error });
            }
        }
        let names = pairs.iter().map(|pair| self.name(pair)).collect();
        Ok(self.syntax.add_rib(kind, names))
    }

    fn name(&mut self, pair: &Pair) -> Name {
        self.syntax.intern(self.word(pair))
    }

    /// The pair's own text, which a disguise may have hidden from the grammar.
    fn word(&self, pair: &Pair) -> &'a str {
        &self.text.cleaned.text[self.text.range(pair)]
    }

    pub fn span(&self, pair: &Pair) -> Span {
        self.text.cleaned.span(self.text.range(pair))
    }

    fn uses(&mut self, form: Form, keyword: &Pair) {
        let word = self.word(keyword);
        self.note_form(form, self.span(keyword), || Message::verbatim(format!("`{word}`")));
    }

    fn uses_if(&mut self, condition: bool, form: Form, keyword: &Pair) {
        if condition {
            self.uses(form, keyword);
        }
    }

    fn note_form(&mut self, form: Form, span: Span, what: impl FnOnce() -> Message) {
        if self.forms.iter().all(|used| used.form != form) {
            self.forms.push(FormUse { form, what: what(), span });
        }
    }

    fn slip(&mut self, title: Message, span: Span, label: Message, suspect: Option<usize>) {
        const MOST_WARNINGS: usize = 5;
        if self.slips.len() < MOST_WARNINGS
            || (suspect.is_some() && self.slips.iter().all(|slip| slip.suspect.is_none()))
        {
            let warning = Diagnostic::new(Class::Warning, title).label(self.text.source, span, label);
            self.slips.push(Slip { warning, suspect });
        }
    }
}
