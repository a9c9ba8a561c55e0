//! The text of `--env`, as names and the expressions for their values.

use std::sync::Arc;

use super::build::{Builder, Text, parts, too_deep};
use super::grammar::{self, Rejection, Rule};
use super::{ExprId, RibId, RibKind, Syntax, bound_words, mistakes};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::messages::syntax as say;
use crate::source::{Cleaned, Source};

#[derive(Clone, Debug)]
pub struct InitialBindings {
    pub rib: RibId,
    pub exps: Vec<ExprId>,
}

/// Adds the bindings in `source` to `syntax`.
pub fn parse_environment(source: &Arc<Source>, syntax: &mut Syntax) -> Outcome<InitialBindings> {
    let cleaned = Cleaned::characters(source);
    let text = Text::new(source, &cleaned);
    let disguises = bound_words::disguises(&cleaned.text, &text.tokens, &[]);
    let mut readings = disguises.iter().map(|text| grammar::read(Rule::environment, text));
    let best = readings.next().expect("the text itself is among the disguises");
    let pairs =
        best.or_else(|rejection| readings.find_map(Result::ok).ok_or(rejection)).map_err(
            |rejection| match rejection {
                Rejection::TooDeep => too_deep(),
                Rejection::At { offset, expected } => {
                    mistakes::unexpected(&text, offset, &expected).help(say::environment_shape())
                }
            },
        )?;

    let mut builder = Builder::new(&text, std::mem::take(syntax));
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for pair in pairs {
        match (pair.as_rule(), parts(pair.clone()).as_slice()) {
            (Rule::env_binding, [name, value]) => {
                names.push(name.clone());
                values.push(value.clone());
            }
            (Rule::env_ribs, [name_rib, value_rib]) => {
                (names, values) = (parts(name_rib.clone()), parts(value_rib.clone()));
                if names.len() != values.len() {
                    return Err(Diagnostic::unreadable(say::rib_lengths(names.len(), values.len()))
                        .at(source, builder.span(&pair)));
                }
            }
            _ => {}
        }
    }
    let rib = builder.rib(RibKind::Initial, &names)?;
    let exps: Vec<ExprId> = values.iter().map(|value| builder.root(value)).collect::<Outcome<_>>()?;
    *syntax = builder.syntax;
    for (position, &exp) in exps.iter().enumerate() {
        syntax.declare(syntax[rib].names[position], exp);
    }
    Ok(InitialBindings { rib, exps })
}
