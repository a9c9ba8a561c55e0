//! A word that the program binds is a variable, even if it is spelt like a primitive or like a
//! keyword of a later language. A grammar cannot know that, so such words are disguised first.

use std::collections::HashSet;

use super::tokens::{Token, TokenKind, is_keyword, keyword, next_after, partners};
use super::{Expr, ExprId, Next, Prim, Syntax};
use crate::support::{Choice, deeper};

/// The texts to try, best first. All have the same offsets as `text`.
pub fn disguises(text: &str, tokens: &[Token], outer: &[&str]) -> Vec<String> {
    let mut bound: HashSet<&str> = binders(tokens).map(|index| tokens[index].text).collect();
    bound.extend(outer);
    bound.retain(|word| may_be_rebound(word));
    let disguised = |only_bare: bool| {
        let mut text = text.to_owned();
        for (index, token) in tokens.iter().enumerate() {
            let applied = tokens.get(index + 1).is_some_and(|next| next.text == "(")
                && keyword(token.text).is_none_or(|keyword| !keyword.yields);
            if bound.contains(token.text) && !(only_bare && applied) {
                disguise(&mut text, token);
            }
        }
        text
    };
    // `let left = left(p) in …` uses the primitive before the name hides it.
    let mut texts = vec![disguised(false), disguised(true), text.to_owned()];
    texts.dedup();
    texts
}

/// Makes a word of the grammar a name, and leaves every offset as it is.
pub fn disguise(text: &mut String, word: &Token) {
    text.replace_range(word.start..=word.start, "Q");
}

fn may_be_rebound(word: &str) -> bool {
    let in_every_language = matches!(word, "let" | "let*" | "in" | "if" | "then" | "else");
    !in_every_language && word.starts_with(char::is_alphabetic) && (is_keyword(word) || Prim::spelt(word).is_some())
}

/// The indices of the tokens that stand where a name is bound.
pub fn binders(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let partners = partners(tokens);
    let text = |index: Option<usize>| index.and_then(|index| tokens.get(index)).map_or("", |token| token.text);
    let (mut found, has_classes) = (Vec::new(), text(Some(0)) == "class");
    for (index, token) in tokens.iter().enumerate() {
        let assigned = |name: usize| next_after(text(name.checked_sub(1))) == Next::Target;
        match (token.text, partners[index]) {
            ("=", _) if index > 0 && !assigned(index - 1) => found.push(index - 1),
            ("field", _) if has_classes => found.extend(Some(index + 1).filter(|&name| name < tokens.len())),
            ("(", Some(close)) if has_classes && text(index.checked_sub(2)) == "method" => {
                found.extend(index + 1..close)
            }
            ("unpack", _) => {
                let names =
                    tokens[index + 1..].iter().take_while(|name| name.kind == TokenKind::Word && name.text != "unpack");
                let end = index + 1 + names.count();
                found.extend((index + 1..end).filter(|_| text(Some(end)) == "="));
            }
            ("(", Some(close)) if index > 0 => {
                let name = index - 1;
                let sets_half =
                    text(Some(name)).starts_with("set") && !matches!(text(name.checked_sub(1)), "letrec" | "letproc");
                let declares = text(Some(close + 1)) == "="
                    && !assigned(name)
                    && !(sets_half && Prim::spelt(text(Some(name))).is_some());
                let inside = &tokens[index + 1..close];
                let has_types = || {
                    inside
                        .iter()
                        .take(200)
                        .any(|token| matches!(token.text, ":" | "?" | "int" | "bool" | "int-" | "bool-"))
                };
                let only_names = || inside.iter().all(|token| token.kind == TokenKind::Word || token.text == ",");
                if (declares || next_after(text(Some(name))) == Next::Parameters) && (only_names() || has_types()) {
                    found.extend(declares.then_some(name));
                    found.extend(index + 1..close);
                }
            }
            _ => {}
        }
    }
    found.into_iter()
}

/// A use of a primitive inside the scope of a variable of the same name.
pub fn hidden_primitive(syntax: &Syntax, exp: ExprId, in_scope: &mut Vec<Prim>) -> Option<ExprId> {
    if matches!(syntax[exp], Expr::Prim { op, .. } if in_scope.contains(&op) && op.word().starts_with(char::is_alphabetic))
    {
        return Some(exp);
    }
    syntax.parts(exp).into_iter().find_map(|(part, rib)| {
        let outer = in_scope.len();
        for op in rib.iter().flat_map(|&rib| &syntax[rib].names).filter_map(|&name| Prim::spelt(&syntax[name])) {
            if !in_scope.contains(&op) {
                in_scope.push(op);
            }
        }
        let found = deeper(|| hidden_primitive(syntax, part, in_scope));
        in_scope.truncate(outer);
        found
    })
}
