//! Code between `<< >>` is compared as a program: by a fingerprint of its tree, not by its spacing.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;
use std::sync::Arc;

use super::written::{Derivation, NodeId, Shape};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::notation::code_line;
use crate::program::Program;
use crate::source::{Cleaned, Source, Span};
use crate::support::Choice;
use crate::syntax::{self, Concrete, Expr, ExprId, Language, Literal, Prim, RibId, Syntax, is_keyword};

/// Every piece of code in a derivation, and every expression of its program.
pub struct Codes {
    program: Arc<Program>,
    expressions: Vec<Fingerprint>,
    written: HashMap<NodeId, Rc<Reading>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fingerprint(u64);

enum Reading {
    /// More than one where the program binds a word that is also a primitive.
    Whole(Vec<Fingerprint>),
    /// The text around each `...`, without its spaces.
    Shortened { pieces: Vec<String>, tried: RefCell<HashMap<ExprId, bool>> },
}

impl Codes {
    pub fn read(written: &Derivation, program: &Arc<Program>) -> Outcome<Self> {
        let syntax = &program.syntax;
        let mut bound: Vec<&str> = syntax.ribs().iter().flat_map(|rib| &rib.names).map(|&name| &syntax[name]).collect();
        bound.retain(|word| Prim::spelt(word).is_some() || is_keyword(word));
        bound.sort_unstable();
        bound.dedup();
        let (mut by_text, mut by_node) = (HashMap::new(), HashMap::new());
        for (id, node) in written.nodes().filter(|(_, node)| matches!(node.shape, Shape::Code)) {
            let text = written.text(id);
            if !by_text.contains_key(text) {
                let reading = despite_remarks(text, |text| reading(text, program.semantics.language, &bound))
                    .map_err(|error| placed(error, &written.source, node.span))?;
                by_text.insert(text, Rc::new(reading));
            }
            by_node.insert(id, Rc::clone(&by_text[text]));
        }
        Ok(Self { program: Arc::clone(program), expressions: fingerprints(syntax), written: by_node })
    }

    pub fn is(&self, node: NodeId, exp: ExprId) -> bool {
        match (self.written.get(&node).map(Rc::as_ref), self.expressions.get(exp.index())) {
            (Some(Reading::Whole(readings)), Some(wanted)) => readings.contains(wanted),
            (Some(Reading::Shortened { pieces, tried }), Some(_)) => {
                *tried.borrow_mut().entry(exp).or_insert_with(|| {
                    let concrete = self.program.semantics.language.concrete();
                    fits(pieces, &squeezed(&code_line(&self.program.syntax, concrete, exp, usize::MAX)))
                })
            }
            _ => false,
        }
    }
}

/// `;` belongs to some programs, so it starts a remark only in code that cannot be read with it.
pub fn despite_remarks<T>(code: &str, read: impl Fn(&str) -> Outcome<T>) -> Outcome<T> {
    read(code).or_else(|error| {
        let blanked = |line: &str| {
            let (kept, end) = (line.split(';').next().unwrap_or_default(), line.trim_end_matches(['\n', '\r']).len());
            let kept = &kept[..kept.len().min(end)];
            [kept, &" ".repeat(end - kept.len()), &line[end..]].concat()
        };
        let plain: String = code.split_inclusive(['\n', '\r']).map(blanked).collect();
        if plain == code { Err(error) } else { read(&plain).map_err(|_| error) }
    })
}

fn reading(text: &str, language: Language, bound: &[&str]) -> Outcome<Reading> {
    let plain = Cleaned::characters(&Source::new("", text)).text.replace('…', "...");
    if plain.contains("...") {
        return Ok(Reading::Shortened {
            pieces: plain.split("...").map(squeezed).collect(),
            tried: RefCell::default(),
        });
    }
    // Alone, its quote would be taken for one around a pasted program.
    if plain.trim() == "'*" {
        return Ok(Reading::Whole(vec![fingerprint(|hasher| hash_literal(&Literal::Placeholder, hasher))]));
    }
    let parse = |text: &str, language, outer| {
        let parsed = syntax::parse(&Source::new("", text), language, &Syntax::new(), outer)?;
        Ok(fingerprints(&parsed.syntax)[parsed.root.index()])
    };
    let mut outers = vec![bound];
    if !bound.is_empty() {
        outers.extend(bound.chunks(1).chain([&[][..]]));
    }
    let readings: Vec<Outcome<Fingerprint>> = outers.iter().map(|outer| parse(text, Some(language), outer)).collect();
    if readings.iter().any(Result::is_ok) {
        return Ok(Reading::Whole(readings.into_iter().flatten().collect()));
    }
    // The slides slip a comma into a call; and code of another language is wrong rather than unreadable.
    let has_commas = language.concrete() == Concrete::LaterEditions && text.contains(',');
    let forgiven = has_commas.then(|| parse(&text.replace(',', " "), Some(language), bound).ok()).flatten();
    match forgiven.or_else(|| parse(text, None, bound).ok()) {
        Some(fingerprint) => Ok(Reading::Whole(vec![fingerprint])),
        None => readings.into_iter().collect::<Outcome<_>>().map(Reading::Whole),
    }
}

/// Moves an error in a piece of text to where that piece is in its file.
fn placed(mut error: Box<Diagnostic>, source: &Arc<Source>, piece: Span) -> Box<Diagnostic> {
    for label in &mut error.labels {
        label.source = Arc::clone(source);
        label.span = Span { start: piece.start + label.span.start, end: piece.start + label.span.end };
    }
    if error.labels.is_empty() { error.at(source, piece) } else { error }
}

/// Parts come before the expressions that they are in, so one pass finds them all.
fn fingerprints(syntax: &Syntax) -> Vec<Fingerprint> {
    let mut known: Vec<Fingerprint> = Vec::new();
    for exp in syntax.ids() {
        let names = |rib: RibId| syntax[rib].names.iter().map(|&name| &syntax[name]).collect::<Vec<_>>();
        known.push(fingerprint(|hasher| {
            match syntax[exp] {
                Expr::Const(literal) => return hash_literal(&syntax[literal], hasher),
                Expr::Var(name) => syntax[name].hash(hasher),
                Expr::Prim { op, .. } => op.word().hash(hasher),
                // Its expansion has made-up names, which depend on the text around it.
                Expr::LetrecByAssignment { rib, rands, body, .. } => {
                    syntax[rands].iter().for_each(|rand| known.get(rand.index()).hash(hasher));
                    return (names(rib), known.get(body.index())).hash(hasher);
                }
                _ => {}
            }
            discriminant(&syntax[exp]).hash(hasher);
            let parts = syntax.parts(exp);
            parts.last().and_then(|(_, rib)| *rib).map(names).hash(hasher);
            parts.iter().for_each(|(part, _)| known.get(part.index()).hash(hasher));
        }));
    }
    known
}

fn fingerprint(describe: impl FnOnce(&mut DefaultHasher)) -> Fingerprint {
    let mut hasher = DefaultHasher::new();
    describe(&mut hasher);
    Fingerprint(hasher.finish())
}

fn hash_literal(literal: &Literal, hasher: &mut DefaultHasher) {
    format!("{literal:?}").hash(hasher);
}

fn squeezed(text: &str) -> String {
    text.chars().filter(|&c| !c.is_whitespace() && c != ',').collect()
}

/// Whether `text` starts with the first piece, ends with the last, and has the others between in order.
fn fits(pieces: &[String], text: &str) -> bool {
    let [first, middle @ .., last] = pieces else { return false };
    let between = text.strip_prefix(first.as_str()).and_then(|rest| rest.strip_suffix(last.as_str()));
    between
        .and_then(|between| middle.iter().try_fold(between, |rest, piece| Some(rest.split_once(piece.as_str())?.1)))
        .is_some()
}
