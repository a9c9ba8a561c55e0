//! A derivation as a person wrote it: its equations as trees, before any is held against a run.

mod chain;
mod environment;
mod term;
mod words;

use std::ops::Index;
use std::sync::Arc;

pub use words::{environment as environment_name, head, location, truth};

use crate::eval::Type;
use crate::number::Number;
use crate::source::{Source, Span};
use crate::support::ids;
use crate::syntax::Edition;

ids! { NodeId }

pub struct Derivation {
    pub source: Arc<Source>,
    pub equations: Vec<Equation>,
    /// A worksheet's blanks, filled in or not. One number may come several times.
    pub answers: Vec<Answer>,
    /// The edition whose word for `value-of` comes first.
    pub edition: Option<Edition>,
    nodes: Vec<Node>,
}

pub struct Equation {
    pub term: NodeId,
    pub span: Span,
    pub store: Option<Store>,
}

/// `σ = [ℓ0=⌈1⌉, …]`
pub struct Store {
    pub cells: Vec<(NodeId, NodeId)>,
    pub is_whole: bool,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Answer {
    pub number: Option<u32>,
    pub span: Span,
    pub is_empty: bool,
}

/// `⌈ ⌉`, `⌊ ⌋` and their like are dropped, since a line means the same without them.
pub struct Node {
    pub shape: Shape,
    pub span: Span,
    /// What `num-val`, `bool-val` or `proc-val` around it says that it is.
    pub declared: Option<Type>,
}

pub enum Shape {
    Number(Number),
    Word(String),
    /// `...`
    Elided,
    /// Not filled in, and so not wrong.
    Blank,
    /// The text of an expression, which is the node's span.
    Code,
    Hole {
        code: NodeId,
        env: NodeId,
    },
    Closure {
        procedure: Procedure,
        saved_env: Option<NodeId>,
    },
    Thunk {
        code: NodeId,
        env: NodeId,
    },
    Form(String, Vec<NodeId>),
    List(Vec<NodeId>),

    /// An environment's newest binding, however it was bracketed, and the rest of it.
    Bind {
        name: String,
        value: NodeId,
        rest: NodeId,
    },
    BindRecursively {
        name: String,
        procedure: Procedure,
        rest: NodeId,
    },
    /// A name, and what its `Let` line says that it stands for.
    Named(NodeId),
    Initial,
    /// The first edition's primitives, under whatever `--env` adds.
    Primitives,
    Empty,
}

pub struct Procedure {
    pub parameters: Vec<String>,
    pub parameters_span: Span,
    pub body: NodeId,
}

impl Derivation {
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.nodes.iter().enumerate().map(|(index, node)| (NodeId::at(index), node))
    }

    pub fn text(&self, node: NodeId) -> &str {
        self.source.slice(self[node].span)
    }

    /// The index of the equation that a place belongs to: definitions go with the next, a store with the last.
    pub fn equation_at(&self, offset: u32) -> usize {
        let end = |equation: &Equation| equation.store.as_ref().map_or(equation.span, |store| store.span).end;
        self.equations.partition_point(|equation| end(equation) <= offset).min(self.equations.len().saturating_sub(1))
    }

    /// An environment itself, if `node` is only its name.
    pub fn resolved(&self, mut node: NodeId) -> NodeId {
        while let Shape::Named(definition) = self[node].shape {
            node = definition;
        }
        node
    }

    /// The name of an environment's newest binding, and the rest of it.
    pub fn newest(&self, env: NodeId) -> Option<(&str, NodeId)> {
        match &self[self.resolved(env)].shape {
            Shape::Bind { name, rest, .. } | Shape::BindRecursively { name, rest, .. } => Some((name, *rest)),
            _ => None,
        }
    }

    /// Takes back what was written in `span`, so that the rest can be judged without it.
    pub fn erase(&mut self, span: Span) {
        for node in self.nodes.iter_mut().filter(|node| span.start <= node.span.start && node.span.end <= span.end) {
            (node.shape, node.declared) = (Shape::Blank, None);
        }
    }
}

impl Index<NodeId> for Derivation {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}
