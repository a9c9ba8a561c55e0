//! What the machine needs to know of each expression, worked out once before a run.

use super::{Heap, Kind, Value};
use crate::syntax::{Address, Expr, ExprId, Literal, Prim, Syntax, addresses};

pub struct Plan {
    nodes: Vec<Node>,
    /// Each with its leaf beside it, which saves the machine a load at most steps.
    premises: Vec<(ExprId, Leaf)>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub expr: Expr,
    pub leaf: Leaf,
    /// The parts that are evaluated, left to right, before its rule applies.
    pub first_premise: u32,
    pub end_of_premises: u32,
}

#[derive(Clone, Copy)]
pub enum Leaf {
    Constant(Value),
    Variable(Address),
    /// A primitive of one or two constants and variables, which are its premises from `first` on.
    SimplePrimitive {
        op: Prim,
        first: u32,
        is_binary: bool,
    },
    Compound,
}

impl Plan {
    pub fn new(syntax: &Syntax, heap: &mut Heap) -> Self {
        let addresses = addresses(syntax);
        let mut premises: Vec<ExprId> = Vec::new();
        let is_atom = |&exp: &ExprId| matches!(syntax[exp], Expr::Const(_) | Expr::Var(_));
        let node = |exp: ExprId| {
            let first_premise = premises.len() as u32;
            match syntax[exp] {
                Expr::Prim { rands, .. } | Expr::Let { rands, .. } => premises.extend(&syntax[rands]),
                Expr::Call { rator, rands } => premises.extend([rator].iter().chain(&syntax[rands])),
                Expr::Begin(exps) => premises.extend(syntax[exps].split_last().map_or(&[][..], |(_, before)| before)),
                Expr::If { test: only, .. }
                | Expr::Cond { test: only, .. }
                | Expr::Unpack { list: only, .. }
                | Expr::Assign { value: only, .. }
                | Expr::During { value: only, .. } => premises.push(only),
                Expr::Const(_) | Expr::Var(_) | Expr::Proc { .. } | Expr::CondEnd { .. } => {}
                Expr::Letrec { .. } | Expr::LetrecByAssignment { .. } => {}
            }
            let leaf = match syntax[exp] {
                Expr::Const(literal) => Leaf::Constant(match &syntax[literal] {
                    Literal::Number(number) => heap.new_number(number.clone()),
                    Literal::Boolean(truth) => Value::new(Kind::Boolean(*truth)),
                    Literal::EmptyList => Value::EMPTY_LIST,
                    Literal::Placeholder => Value::PLACEHOLDER,
                }),
                Expr::Var(_) => Leaf::Variable(addresses[exp.index()]),
                Expr::Prim { op, rands }
                    if matches!(syntax[rands].len(), 1 | 2) && syntax[rands].iter().all(is_atom) =>
                {
                    Leaf::SimplePrimitive { op, first: first_premise, is_binary: syntax[rands].len() == 2 }
                }
                _ => Leaf::Compound,
            };
            Node { expr: syntax[exp], leaf, first_premise, end_of_premises: premises.len() as u32 }
        };
        let nodes: Vec<Node> = syntax.ids().map(node).collect();
        Self { premises: premises.into_iter().map(|exp| (exp, nodes[exp.index()].leaf)).collect(), nodes }
    }

    #[inline]
    pub fn node(&self, exp: ExprId) -> &Node {
        &self.nodes[exp.index()]
    }

    #[inline]
    pub fn premise(&self, position: u32) -> (ExprId, Leaf) {
        self.premises[position as usize]
    }
}
