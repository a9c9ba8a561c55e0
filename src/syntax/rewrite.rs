//! A program as it would be under a wrong idea of `let` or of closures. Expressions keep their ids.

use super::{Expr, ExprId, LetKind, Name, RibKind, Syntax};

impl Syntax {
    /// Each right-hand side sees the names before it. `None` if that changes nothing.
    pub fn with_sequential_lets(&self) -> Option<Self> {
        self.rewritten(|syntax, exp| {
            let (bindings, body) = self.let_parts(exp).filter(|(bindings, _)| bindings.len() > 1)?;
            Some(bindings.chunks(1).rev().fold(body, |body, binding| syntax.bind(RibKind::Let, binding, body, exp)))
        })
    }

    /// The procedures of a `let` see its names.
    pub fn with_recursive_lets(&self) -> Option<Self> {
        self.rewritten(|syntax, exp| {
            let (bindings, body) = self.let_parts(exp)?;
            let (procs, others): (Vec<_>, Vec<_>) =
                bindings.into_iter().partition(|&(_, rand)| matches!(self[rand], Expr::Proc { .. }));
            let inner = (!procs.is_empty()).then(|| syntax.bind(RibKind::Recursive, &procs, body, exp))?;
            Some(if others.is_empty() { inner } else { syntax.bind(RibKind::Let, &others, inner, exp) })
        })
    }

    /// A `proc` takes its own copy of each variable that it uses and the program assigns.
    pub fn with_copying_closures(&self) -> Option<Self> {
        let mut assigned = vec![false; self.name_count()];
        let mut declared = vec![false; self.ids().len()];
        for exp in self.ids() {
            if let Some(target) = self.shape(exp).target {
                assigned[self.variable(target)?.index()] = true;
            }
            if let Expr::Letrec { procs: rands, .. } | Expr::Let { kind: LetKind::Proc, rands, .. } = self[exp] {
                self[rands].iter().for_each(|proc| declared[proc.index()] = true);
            }
        }
        // Parts come before the expressions that they are in.
        let mut free: Vec<Vec<Name>> = Vec::new();
        for exp in self.ids() {
            let mut names: Vec<Name> = self.variable(exp).filter(|name| assigned[name.index()]).into_iter().collect();
            for (part, rib) in self.parts(exp) {
                let is_free = |name: &&Name| rib.is_none_or(|rib| !self[rib].names.contains(name));
                names.extend(free.get(part.index())?.iter().filter(is_free));
            }
            names.sort_unstable();
            names.dedup();
            free.push(names);
        }
        self.rewritten(|syntax, exp| {
            let names = &free[exp.index()];
            if !matches!(self[exp], Expr::Proc { .. }) || declared[exp.index()] || names.is_empty() {
                return None;
            }
            let copies: Vec<_> =
                names.iter().map(|&name| (name, syntax.add(Expr::Var(name), self.span(exp)))).collect();
            let proc = syntax.add(self[exp], self.span(exp));
            Some(syntax.bind(RibKind::Let, &copies, proc, exp))
        })
    }

    fn rewritten(&self, mut rewrite: impl FnMut(&mut Self, ExprId) -> Option<ExprId>) -> Option<Self> {
        let mut syntax = self.clone();
        for exp in self.ids() {
            if let Some(replacement) = rewrite(&mut syntax, exp) {
                syntax.replace(exp, replacement);
            }
        }
        (syntax.ids().len() > self.ids().len()).then_some(syntax)
    }

    fn let_parts(&self, exp: ExprId) -> Option<(Vec<(Name, ExprId)>, ExprId)> {
        let Expr::Let { kind: LetKind::Plain | LetKind::Proc, rib, rands, body } = self[exp] else { return None };
        Some((self[rib].names.iter().copied().zip(self[rands].iter().copied()).collect(), body))
    }

    fn bind(&mut self, kind: RibKind, bindings: &[(Name, ExprId)], body: ExprId, origin: ExprId) -> ExprId {
        let (names, exps): (Vec<_>, Vec<_>) = bindings.iter().copied().unzip();
        let (rib, rands) = (self.add_rib(kind, names), self.add_list(&exps));
        let expr = match kind {
            RibKind::Recursive => Expr::Letrec { rib, procs: rands, body },
            _ => Expr::Let { kind: LetKind::Plain, rib, rands, body },
        };
        self.add(expr, self.span(origin))
    }
}
