//! The abstract syntax, in flat tables.

use std::collections::HashMap;
use std::ops::Index;
use std::sync::Arc;

use super::Prim;
use crate::number::Number;
use crate::source::{Position, Source, Span};
use crate::support::ids;

ids! {
    ExprId,
    LiteralId,
    /// An interned identifier.
    Name,
    RibId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expr {
    Const(LiteralId),
    Var(Name),
    Prim {
        op: Prim,
        rands: Exprs,
    },
    If {
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// One clause of a `cond`; `rest` is the `cond` of the clauses after it.
    Cond {
        test: ExprId,
        then: ExprId,
        rest: ExprId,
    },
    /// A `cond` with no clause left, or with only `else`.
    CondEnd {
        otherwise: Option<ExprId>,
    },
    Let {
        kind: LetKind,
        rib: RibId,
        rands: Exprs,
        body: ExprId,
    },
    Unpack {
        rib: RibId,
        list: ExprId,
        body: ExprId,
    },
    Proc {
        rib: RibId,
        body: ExprId,
    },
    Call {
        rator: ExprId,
        rands: Exprs,
    },
    /// `letrec`, or the first edition's `letrecproc`. Each of `procs` is a [`Expr::Proc`].
    Letrec {
        rib: RibId,
        procs: Exprs,
        body: ExprId,
    },
    /// The first edition's `letrec`, which runs as its `expansion` into `let` and assignment.
    LetrecByAssignment {
        rib: RibId,
        rands: Exprs,
        body: ExprId,
        expansion: ExprId,
    },
    Begin(Exprs),
    /// `target` is a [`Expr::Var`].
    Assign {
        target: ExprId,
        value: ExprId,
    },
    During {
        target: ExprId,
        value: ExprId,
        body: ExprId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetKind {
    Plain,
    /// The first binding of a `let*`. Its body is a `StarRest` if more bindings follow.
    Star,
    StarRest,
    /// `letproc`: every right-hand side is a [`Expr::Proc`].
    Proc,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Number(Number),
    Boolean(bool),
    EmptyList,
    Placeholder,
}

/// A run of expressions; index the [`Syntax`] with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exprs {
    start: u32,
    end: u32,
}

/// The names that one form binds, and so the names of each frame that it makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rib {
    pub kind: RibKind,
    pub names: Vec<Name>,
    /// The form that binds them. An initial environment has none.
    pub binder: Option<ExprId>,
    /// For parameters, the name that their procedure is declared with.
    pub procedure: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RibKind {
    Initial,
    Let,
    Recursive,
    Parameters,
}

/// The expressions of a program, of its initial environment, and of a REPL's earlier entries.
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    exprs: Vec<Expr>,
    spans: Vec<Span>,
    lists: Vec<ExprId>,
    literals: Vec<Literal>,
    ribs: Vec<Rib>,
    names: Vec<Arc<str>>,
    interned: HashMap<Arc<str>, Name>,
    /// Each text, with the first expression that came from it.
    sources: Vec<(ExprId, Arc<Source>)>,
    /// The expressions that are inside no other.
    pub(super) roots: Vec<ExprId>,
}

impl RibId {
    /// The rib of the empty environment.
    pub const EMPTY: Self = Self(0);
}

impl Syntax {
    pub fn new() -> Self {
        let mut syntax = Self::default();
        syntax.add_rib(RibKind::Initial, Vec::new());
        syntax
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ExprId> + ExactSizeIterator + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    pub fn ribs(&self) -> &[Rib] {
        &self.ribs
    }

    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    pub fn find_name(&self, text: &str) -> Option<Name> {
        self.interned.get(text).copied()
    }

    pub fn span(&self, exp: ExprId) -> Span {
        self.spans[exp.index()]
    }

    /// The text that [`Self::span`] points into.
    pub fn source(&self, exp: ExprId) -> &Arc<Source> {
        &self.sources[self.sources.partition_point(|(first, _)| *first <= exp) - 1].1
    }

    pub fn position(&self, exp: ExprId) -> Position {
        self.source(exp).position(self.span(exp).start)
    }

    pub fn variable(&self, exp: ExprId) -> Option<Name> {
        match self[exp] {
            Expr::Var(name) => Some(name),
            _ => None,
        }
    }

    /// The parameters and body of a `proc`.
    pub fn procedure(&self, exp: ExprId) -> (RibId, ExprId) {
        match self[exp] {
            Expr::Proc { rib, body } => (rib, body),
            other => unreachable!("closures and declarations are made only from `proc`, not {other:?}"),
        }
    }

    /// The parts of an expression as they run, in order, each with the rib that comes into scope for it.
    pub fn parts(&self, exp: ExprId) -> Vec<(ExprId, Option<RibId>)> {
        let outside = |parts: &[ExprId]| parts.iter().map(|&part| (part, None)).collect::<Vec<_>>();
        match self[exp] {
            Expr::Const(_) | Expr::Var(_) => Vec::new(),
            Expr::Prim { rands: parts, .. } | Expr::Begin(parts) => outside(&self[parts]),
            Expr::If { test, then, otherwise: rest } | Expr::Cond { test, then, rest } => outside(&[test, then, rest]),
            Expr::CondEnd { otherwise } => outside(otherwise.as_slice()),
            Expr::Let { rib, rands, body, .. } => [outside(&self[rands]), vec![(body, Some(rib))]].concat(),
            Expr::Unpack { rib, list, body } => vec![(list, None), (body, Some(rib))],
            Expr::Proc { rib, body } => vec![(body, Some(rib))],
            Expr::Call { rator, rands } => [outside(&[rator]), outside(&self[rands])].concat(),
            Expr::Letrec { rib, procs, body } => {
                self[procs].iter().chain([&body]).map(|&part| (part, Some(rib))).collect()
            }
            Expr::LetrecByAssignment { expansion, .. } => outside(&[expansion]),
            Expr::Assign { target, value } => outside(&[target, value]),
            Expr::During { target, value, body } => outside(&[target, value, body]),
        }
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.find_name(text).unwrap_or_else(|| {
            let (name, text) = (Name::at(self.names.len()), Arc::<str>::from(text));
            self.names.push(Arc::clone(&text));
            self.interned.insert(text, name);
            name
        })
    }

    pub fn add_rib(&mut self, kind: RibKind, names: Vec<Name>) -> RibId {
        self.ribs.push(Rib { kind, names, binder: None, procedure: None });
        RibId::at(self.ribs.len() - 1)
    }

    pub(super) fn begin_source(&mut self, source: &Arc<Source>) {
        self.sources.push((ExprId::at(self.exprs.len()), Arc::clone(source)));
    }

    pub(super) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = ExprId::at(self.exprs.len());
        if let Expr::Let { rib, .. } | Expr::Unpack { rib, .. } | Expr::Proc { rib, .. } | Expr::Letrec { rib, .. } =
            expr
        {
            self.ribs[rib.index()].binder = Some(id);
        }
        self.exprs.push(expr);
        self.spans.push(span);
        id
    }

    /// Puts what `replacement` is in the place of `exp`.
    pub(super) fn replace(&mut self, exp: ExprId, replacement: ExprId) {
        self.exprs[exp.index()] = self[replacement];
    }

    pub(super) fn add_list(&mut self, exps: &[ExprId]) -> Exprs {
        let start = self.lists.len() as u32;
        self.lists.extend(exps);
        Exprs { start, end: self.lists.len() as u32 }
    }

    pub(super) fn add_literal(&mut self, literal: Literal, span: Span) -> ExprId {
        self.literals.push(literal);
        self.add(Expr::Const(LiteralId::at(self.literals.len() - 1)), span)
    }

    /// Notes that `exp`, if it is a `proc`, is declared as `name`.
    pub fn declare(&mut self, name: Name, exp: ExprId) {
        if let Expr::Proc { rib, .. } = self[exp] {
            self.ribs[rib.index()].procedure = Some(name);
        }
    }

    /// Whether two tables hold the same trees, wherever their text was.
    #[cfg(test)]
    pub fn same_trees(&self, other: &Self) -> bool {
        (&self.exprs, &self.lists, &self.literals, &self.ribs, &self.names)
            == (&other.exprs, &other.lists, &other.literals, &other.ribs, &other.names)
    }
}

macro_rules! index {
    ($($id:ty => $item:ty, |$syntax:ident, $key:ident| $lookup:expr;)*) => {$(
        impl Index<$id> for Syntax {
            type Output = $item;

            #[inline]
            fn index(&self, $key: $id) -> &$item {
                let $syntax = self;
                &$lookup
            }
        }
    )*};
}

index! {
    ExprId => Expr, |syntax, id| syntax.exprs[id.index()];
    Exprs => [ExprId], |syntax, run| syntax.lists[run.start as usize..run.end as usize];
    LiteralId => Literal, |syntax, id| syntax.literals[id.index()];
    RibId => Rib, |syntax, id| syntax.ribs[id.index()];
    Name => str, |syntax, name| syntax.names[name.index()];
}
