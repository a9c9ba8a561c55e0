//! Mistakes in classes and in sends, most of them habits from other languages with objects.

use super::scene::{Guess, Scene};
use crate::messages::objects as say;
use crate::syntax::grammar::Expected;

impl Scene<'_> {
    pub(super) fn in_classes(&self) -> Guess {
        let before = |distance: usize| self.at.checked_sub(distance).map_or("", |index| self.word(index));
        let (here, tokens) = (self.word(self.at), 0..self.text.tokens.len());
        let starts_class = |index: usize| self.word(index) == "class" && self.word(index + 2) == "extends";
        if self.word(0) != "class" && !tokens.clone().any(starts_class) {
            return None;
        }
        let is_after_head = || {
            let open = self.partners[self.at.checked_sub(1)?]?;
            Some(self.word(open.checked_sub(2)?) == "method")
        };
        let (title, at) = match (before(2), before(1), here) {
            (_, "class", _) if self.at > 1 => (say::classes_first(), self.at - 1),
            ("class", _, _) => (say::needs_parent(before(1)), self.at),
            (_, "field", _) if self.is_name(self.at) => (say::fields_first(), self.at - 1),
            ("field", _, ",") => (say::one_field_each(), self.at),
            ("field", _, "=") => (say::field_has_no_value(), self.at),
            (_, ")", "=") if is_after_head() == Some(true) => (say::method_has_no_sign(), self.at),
            (.., ".") if self.is_name(self.at + 1) => (say::no_dot(), self.at),
            ("send", method, "(") => (say::needs_receiver(method), self.at - 1),
            ("new" | "method" | "super", name, _) => (say::needs_parentheses(name), self.at),
            (_, name, _) if before(3) == "send" && here != "(" && self.is_name(self.at - 1) => {
                (say::needs_parentheses(name), self.at)
            }
            (.., "") if self.expected.contains(&Expected::Token("method")) => (say::needs_expression(), self.at),
            _ => return None,
        };
        Some(self.error(title, at))
    }
}
