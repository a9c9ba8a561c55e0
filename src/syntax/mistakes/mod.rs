//! Explains why a text is not a program, in terms of the mistakes that students make.
//!
//! Where a guess can be tested, it is: the mended text has to get further through a grammar.

mod calls;
mod classes;
mod foreign;
mod scene;
mod unfinished;
mod words;

pub use foreign::uncovered;
use scene::Scene;
pub use scene::{brief, unexpected, unreadable_at};

use super::Concrete;
use super::grammar::Expected;
use super::text::Text;
use super::tokens::partners;
use crate::diagnostic::Diagnostic;

pub fn explain(text: &Text, concrete: Concrete, offset: usize, expected: &[Expected]) -> Box<Diagnostic> {
    let at = text.token_around(offset);
    let scene = Scene { text, concrete, expected, at, partners: partners(&text.tokens) };
    let guesses = [
        Scene::uncovered_form,
        Scene::in_classes,
        Scene::beyond_nameless,
        Scene::element_as_variable,
        Scene::block_comment,
        Scene::capital_keyword,
        Scene::type_annotation,
        Scene::other_language,
        Scene::stray_character,
        Scene::letrec_of_proc,
        Scene::misspelt_keyword,
        Scene::unopened_parenthesis,
        Scene::comma_in_call,
        Scene::scheme_primitive,
        Scene::infix,
        Scene::first_edition_call,
        Scene::later_edition_call,
        Scene::trailing_semicolon,
        Scene::keyword_as_name,
        Scene::bare_operand,
        Scene::equality_test,
        Scene::forgotten_set,
        Scene::let_of_procedure,
        Scene::needless_separator,
        Scene::missing_semicolon,
        Scene::bare_call,
        Scene::missing_word,
        Scene::unclosed_parenthesis,
    ];
    guesses
        .iter()
        .find_map(|guess| guess(&scene))
        .unwrap_or_else(|| scene.with_shape(unexpected(text, offset, expected)))
}
