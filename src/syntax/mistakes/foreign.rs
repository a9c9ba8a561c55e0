//! Text from elsewhere: another language, or a part of the book that is not covered.

use super::scene::{Guess, Scene, unexpected};
use crate::messages::syntax as say;
use crate::syntax::Prim;
use crate::syntax::tokens::{TokenKind, is_keyword};

impl Scene<'_> {
    /// `(* three *)`, `/* three */`, `-- three`
    pub(super) fn block_comment(&self) -> Guess {
        let text = &self.text.cleaned.text;
        let opens = |index: usize| {
            let rest = &text[self.offset(index)..];
            let is_closed = |opening, closing| rest.starts_with(opening) && rest.contains(closing);
            (is_closed("(* ", " *)") || is_closed("/*", "*/") || rest.starts_with("-- ")).then(|| (index, &rest[..2]))
        };
        let (index, mark) = (self.at.saturating_sub(3)..=self.at).find_map(opens)?;
        Some(self.error(say::foreign_comment(mark), index))
    }

    /// `traceproc`, `var a; { … }`
    pub(super) fn other_exercise(&self) -> Guess {
        let exercise = |index: usize| match self.word(index) {
            "traceproc" => Some((index, "3.27")),
            "letmutable" => Some((index, "4.20")),
            "var" if self.is_name(index + 1) && matches!(self.word(index + 2), ";" | ",") => Some((index, "4.22")),
            _ => None,
        };
        let is_foreign = |&(index, _): &(usize, &str)| self.is_never_bound(index);
        let (index, number) = (0..self.at + 2).filter_map(exercise).take(8).find(is_foreign)?;
        Some(self.error(say::other_exercise(self.word(index), number), index))
    }

    /// Python, Java, Scheme or prose, for which no mending of a few tokens is right.
    pub(super) fn other_language(&self) -> Guess {
        const WORDS: [&str; 14] = [
            "def", "define", "function", "fun", "fn", "return", "public", "void", "import", "include", "printf",
            "while", "for", "elif",
        ];
        let count = self.text.tokens.len();
        let is_foreign = |&index: &usize| WORDS.contains(&self.word(index)) || self.word(index) == "{";
        let has_foreign_word = (0..count).filter(is_foreign).take(8).any(|index| self.is_never_bound(index));
        let has_form = (0..count).any(|index| {
            is_keyword(&self.word(index).to_lowercase())
                || self.word(index) == "("
                || Prim::spelt(self.word(index)).is_some()
        });
        let is_prose =
            !has_form && count > 1 && self.text.tokens.iter().take(2).all(|token| token.kind == TokenKind::Word);
        (has_foreign_word || is_prose)
            .then(|| unexpected(self.text, self.offset(self.at), self.expected).note(say::other_language()))
    }

    /// `proc (x : int)`, `letrec int f (x : int)`
    pub(super) fn type_annotation(&self) -> Guess {
        let is_one =
            |&colon: &usize| self.word(colon) == ":" && matches!(self.word(colon + 1), "int" | "bool" | "?" | "(");
        let colon = (self.at..=self.at + 3).find(is_one)?;
        Some(self.error(say::type_annotation(), colon).help(say::remove_types()))
    }

    /// `try`, `letcc`, `class`, unless the program uses the word as a name of its own.
    pub(super) fn later_chapter(&self) -> Guess {
        let chapter = |index: usize| match self.word(index) {
            "try" | "raise" | "letcc" | "throw" => Some((index, 5)),
            "module" => Some((index, 8)),
            "class" => Some((index, 9)),
            _ => None,
        };
        let (index, chapter) = (self.at.saturating_sub(2)..=self.at).find_map(chapter)?;
        self.is_never_bound(index).then(|| self.error(say::later_chapter(self.word(index), chapter), index))
    }

    pub(super) fn stray_character(&self) -> Guess {
        let character =
            self.word(self.at).chars().next().filter(|c| !c.is_alphanumeric() && !"()[],;=:+-*/<>!?_".contains(*c))?;
        let error = self.error(say::stray_character(character, format!("{:04X}", character as u32)), self.at);
        Some(match (character, self.word(self.at + 1)) {
            ('#', "t") => error.help(say::write("true")),
            ('#', "f") => error.help(say::write("false")),
            _ => error,
        })
    }
}
