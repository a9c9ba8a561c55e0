//! The first edition's `letrec`, as the lecture transforms it.

use super::{Expr, ExprId, LetKind, Literal, Name, RibId, RibKind, Syntax};
use crate::source::Span;

pub struct Declarations {
    pub rib: RibId,
    pub exps: Vec<ExprId>,
    pub spans: Vec<Span>,
}

impl Syntax {
    /// `letrec f = a in b` runs as `let f = '* in let v1 = a in begin f := v1; b end`.
    pub(super) fn letrec_by_assignment(
        &mut self,
        Declarations { rib, exps, spans }: Declarations,
        temporaries: Vec<Name>,
        body: ExprId,
        span: Span,
    ) -> Expr {
        let mut placeholders = Vec::new();
        let mut sequence = Vec::new();
        for (position, &span) in spans.iter().enumerate() {
            placeholders.push(self.add_literal(Literal::Placeholder, span));
            let target = self.add(Expr::Var(self[rib].names[position]), span);
            let value = self.add(Expr::Var(temporaries[position]), span);
            sequence.push(self.add(Expr::Assign { target, value }, span));
        }
        sequence.push(body);
        let rands = self.add_list(&exps);
        let placeholders = self.add_list(&placeholders);
        let sequence = self.add_list(&sequence);
        let inner_rib = self.add_rib(RibKind::Let, temporaries);
        let begin = self.add(Expr::Begin(sequence), span);
        let inner = self.add(Expr::Let { kind: LetKind::Plain, rib: inner_rib, rands, body: begin }, span);
        let expansion = self.add(Expr::Let { kind: LetKind::Plain, rib, rands: placeholders, body: inner }, span);
        Expr::LetrecByAssignment { rib, rands, body, expansion }
    }
}
