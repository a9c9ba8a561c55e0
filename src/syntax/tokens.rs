//! Any text as a flat row of tokens, whether or not it is a program.

use std::ops::Range;

use super::forms::KEYWORDS;
use super::grammar::{self, Rule};
use super::keyword::{Keyword, Next};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Number,
    Word,
    Symbol,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }
}

/// The tokens of cleaned text. Comments and spaces are the gaps between them.
pub fn tokenize(text: &str) -> Vec<Token<'_>> {
    let pairs = grammar::read(Rule::tokens, text).into_iter().flatten();
    pairs
        .filter_map(|pair| {
            let kind = match pair.as_rule() {
                Rule::number => TokenKind::Number,
                Rule::token_word => TokenKind::Word,
                Rule::token_symbol => TokenKind::Symbol,
                _ => return None,
            };
            Some(Token { kind, text: pair.as_str(), start: pair.as_span().start() })
        })
        .collect()
}

pub fn is_keyword(word: &str) -> bool {
    keyword(word).is_some()
}

/// The word that has to come later in the form that `word` starts.
pub fn awaited_by(word: &str) -> Option<&'static str> {
    keyword(word)?.awaits
}

pub fn next_after(word: &str) -> Next {
    keyword(word).map_or(Next::Anything, |keyword| keyword.next)
}

pub fn continues_form(word: &str) -> bool {
    keyword(word).is_some_and(|keyword| keyword.continues)
}

pub(super) fn keyword(word: &str) -> Option<&'static Keyword> {
    KEYWORDS.iter().find(|keyword| keyword.word == word)
}

/// For each parenthesis that has a partner, the partner's index.
pub(super) fn partners(tokens: &[Token]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        if token.text == "(" {
            open.push(index);
        } else if let Some(opening) = open.pop_if(|_| token.text == ")") {
            partners[opening] = Some(index);
            partners[index] = Some(opening);
        }
    }
    partners
}
