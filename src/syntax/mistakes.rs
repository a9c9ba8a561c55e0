//! Explains why a text is not a program, in terms of the mistakes that students make.
//!
//! Where a guess can be tested, it is: the mended text has to get further through a grammar.

use super::build::Text;
use super::grammar::Expected;
use super::scene::{Scene, brief, place};
use super::tokens::{KEYWORDS, TokenKind, is_keyword, partners};
use super::{Concrete, Prim};
use crate::diagnostic::Diagnostic;
use crate::messages::{Message, syntax as say};
use crate::support::nearest;

type Guess = Option<Box<Diagnostic>>;

pub fn explain(text: &Text, concrete: Concrete, offset: usize, expected: &[Expected]) -> Box<Diagnostic> {
    let at = text.tokens.partition_point(|token| token.end() <= offset);
    let scene = Scene { text, concrete, expected, at, partners: partners(&text.tokens) };
    let guesses = [
        Scene::other_exercise,
        Scene::block_comment,
        Scene::capital_keyword,
        Scene::type_annotation,
        Scene::later_chapter,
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

/// The plain report: what could have come next, and what came.
pub fn unexpected(text: &Text, offset: usize, expected: &[Expected]) -> Box<Diagnostic> {
    let at = text.tokens.partition_point(|token| token.end() <= offset);
    let wants_expression = expected.contains(&Expected::Expression);
    let options = expected.iter().filter_map(|option| match option {
        Expected::Token(token) => Some(quoted(token)),
        Expected::Expression => Some(say::an_expression()),
        Expected::Name => (!wants_expression).then(say::a_name),
        Expected::End => Some(say::the_end()),
    });
    let wanted = if expected.is_empty() { say::an_expression() } else { Message::join(options, say::or()) };
    Diagnostic::unreadable(say::expected(wanted, found(text, at))).at(text.source, place(text, at))
}

fn quoted(token: &str) -> Message {
    Message::verbatim(format!("`{}`", brief(token)))
}

fn found(text: &Text, at: usize) -> Message {
    text.tokens.get(at).map_or_else(say::the_end, |token| quoted(token.text))
}

impl Scene<'_> {
    fn capital_keyword(&self) -> Guess {
        let is_capitalised = |word: &str| {
            let lower = word.to_ascii_lowercase();
            lower != word && (is_keyword(&lower) || Prim::spelt(&lower).is_some())
        };
        let capitals: Vec<usize> =
            (0..self.text.tokens.len()).filter(|&index| is_capitalised(self.word(index))).collect();
        let first = *capitals.first().filter(|&&first| first <= self.at)?;
        let mut mended = self.text.cleaned.text.clone();
        capitals.iter().for_each(|&index| mended[self.text.tokens[index].range()].make_ascii_lowercase());
        let line = mended[self.line_around(first)].to_owned();
        self.gets_past(&mended, self.offset(self.at + 1)).then(|| {
            self.error(say::capital_keyword(self.word(first), self.word(first).to_lowercase()), first)
                .help(say::write(brief(&line)))
        })
    }

    /// `(* three *)`, `/* three */`, `-- three`
    fn block_comment(&self) -> Guess {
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
    fn other_exercise(&self) -> Guess {
        let exercise = |index: usize| match self.word(index) {
            "traceproc" => Some((index, "3.27")),
            "letmutable" => Some((index, "4.20")),
            "letref" => Some((index, "4.34")),
            "var" if self.is_name(index + 1) && matches!(self.word(index + 2), ";" | ",") => Some((index, "4.22")),
            _ => None,
        };
        let is_foreign = |&(index, _): &(usize, &str)| self.is_never_bound(index);
        let (index, number) = (0..self.at + 2).filter_map(exercise).take(8).find(is_foreign)?;
        Some(self.error(say::other_exercise(self.word(index), number), index))
    }

    /// Python, Java, Scheme or prose, for which no mending of a few tokens is right.
    fn other_language(&self) -> Guess {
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

    /// `begin a = 1; a end`
    fn forgotten_set(&self) -> Guess {
        let name = self.at.checked_sub(1).filter(|&name| self.word(self.at) == "=" && self.is_name(name))?;
        let (before, after) = self.text.cleaned.text.split_at(self.offset(name));
        let mended = format!("{before}set {after}");
        (matches!(self.word(name.wrapping_sub(1)), "begin" | ";" | "in" | "then" | "else" | ")")
            && self.gets_past(&mended, self.offset(self.at + 2) + 5))
        .then(|| self.error(say::forgotten_set(), self.at).help(say::write(format!("set {} = …", self.word(name)))))
    }

    /// `proc (x : int)`, `letrec int f (x : int)`
    fn type_annotation(&self) -> Guess {
        let is_one =
            |&colon: &usize| self.word(colon) == ":" && matches!(self.word(colon + 1), "int" | "bool" | "?" | "(");
        let colon = (self.at..=self.at + 3).find(is_one)?;
        Some(self.error(say::type_annotation(), colon).help(say::remove_types()))
    }

    /// `try`, `letcc`, `class`, unless the program uses the word as a name of its own.
    fn later_chapter(&self) -> Guess {
        let chapter = |index: usize| match self.word(index) {
            "try" | "raise" | "letcc" | "throw" => Some((index, 5)),
            "module" => Some((index, 8)),
            "class" => Some((index, 9)),
            _ => None,
        };
        let (index, chapter) = (self.at.saturating_sub(2)..=self.at).find_map(chapter)?;
        self.is_never_bound(index).then(|| self.error(say::later_chapter(self.word(index), chapter), index))
    }

    /// `lett`, `thn`
    fn misspelt_keyword(&self) -> Guess {
        let slip = |index: usize| Some((index, nearest(self.word(index), KEYWORDS).filter(|_| self.is_name(index))?));
        let mends = |&(index, keyword): &(usize, &str)| {
            let mut mended = self.text.cleaned.text.clone();
            mended.replace_range(self.text.tokens[index].range(), keyword);
            self.gets_past(&mended, self.offset(self.at + 6) + keyword.len())
        };
        let nearby = (self.at.saturating_sub(6)..=self.at).rev().filter_map(slip);
        let (index, keyword) = nearby.filter(|&(index, _)| self.is_never_bound(index)).take(3).find(mends)?;
        Some(self.error(say::misspelt_keyword(self.word(index)), index).help(say::write(keyword)))
    }

    fn stray_character(&self) -> Guess {
        let character =
            self.word(self.at).chars().next().filter(|c| !c.is_alphanumeric() && !"()[],;=:+-*/<>!?_".contains(*c))?;
        let error = self.error(say::stray_character(character, format!("{:04X}", character as u32)), self.at);
        Some(match (character, self.word(self.at + 1)) {
            ('#', "t") => error.help(say::write("true")),
            ('#', "f") => error.help(say::write("false")),
            _ => error,
        })
    }

    fn unopened_parenthesis(&self) -> Guess {
        (self.word(self.at) == ")" && self.partners[self.at].is_none()).then(|| {
            let error = self.error(say::unopened_parenthesis(), self.at).help(say::remove_it());
            let last_opening =
                (0..self.at).rfind(|&index| self.word(index) == ")").and_then(|close| self.partners[close]);
            last_opening.into_iter().fold(error, |error, opening| self.label(error, opening, say::last_pair()))
        })
    }

    /// `(p, 2)`
    fn comma_in_call(&self) -> Guess {
        let open = self.enclosing().filter(|&open| self.word(self.at) == "," && !self.is_applied(open))?;
        self.partners[open]?;
        let parts = self.parts_inside(open);
        let balanced =
            self.text.tokens.iter().zip(&self.partners).all(|(token, partner)| token.text != "(" || partner.is_some());
        balanced.then(|| {
            self.error(say::comma_in_call(), self.at).help(say::write(brief(&self.call(&parts[0], &parts[1..]))))
        })
    }

    /// `(- a 1)`
    fn scheme_primitive(&self) -> Guess {
        let open = self.enclosing().filter(|&open| open + 2 >= self.at && !self.is_applied(open))?;
        let operator = self.word(open + 1);
        let close = self.partners[open]
            .filter(|_| Prim::spelt(operator).is_some() && self.concrete != Concrete::FirstEditionLists)?;
        let mended = format!("{operator}({})", self.operands(open + 2..close).join(", "));
        Some(self.error(say::scheme_primitive(operator), open + 1).help(say::write(brief(&mended))))
    }

    /// `a - 1`, `a -1`, `a - (f 1)`
    fn infix(&self) -> Guess {
        let last = self.at.checked_sub(1).filter(|_| !self.expected.contains(&Expected::Token("=")))?;
        let word = self.word(self.at);
        let negative = word
            .strip_prefix('-')
            .filter(|digits| !digits.is_empty() && self.offset(self.at) - self.text.tokens[last].end() <= 1);
        let next = self.operand_from(self.at + 1);
        let end = next.end;
        let is_application = self.word(self.at + 1) == "(" && self.parts_inside(self.at + 1).len() > 1;
        let (operator, right) = match negative {
            Some(digits) => ("-", digits.to_owned()),
            None if is_application || word.starts_with(char::is_alphabetic) || !self.starts_operand(self.at + 1) => {
                return None;
            }
            None => (Prim::spelt(word).map(|_| word)?, self.code(next)),
        };
        let left = match self.partners[last] {
            Some(open) if open < last => open - usize::from(self.is_applied(open)),
            _ => Some(last).filter(|&last| self.word(last) != "(" && self.starts_operand(last))?,
        };
        let (start, left) = (left, self.code(left..self.at));
        let mended = match self.concrete {
            Concrete::FirstEditionLists => format!("({operator} {left} {right})"),
            _ => format!("{operator}({left}, {right})"),
        };
        // Among other operators, or in parentheses of its own, mending one operator would change the meaning.
        let after = if negative.is_some() { self.at + 1 } else { end };
        let has_more = matches!(self.word(after), "+" | "-" | "*" | "/") || self.word(start) == "(";
        let is_grouped = self.word(after) == ")"
            && self.partners[after].is_some_and(|open| open + 1 == start && !self.is_applied(open));
        let error = self.error(say::infix(operator), self.at);
        Some(if has_more || is_grouped {
            error.help(say::nested_operators())
        } else {
            error.help(say::write(brief(&mended)))
        })
    }

    /// `letrec f = proc (n) …`, which only the first edition has, in a program that has no other sign of it.
    fn letrec_of_proc(&self) -> Guess {
        let is_one =
            |&index: &usize| [0, 2, 3, 4].map(|offset| self.word(index + offset)) == ["letrec", "=", "proc", "("];
        let letrec = (0..self.at).find(is_one)?;
        let (text, parameters) = (&self.text.cleaned.text, self.operand_from(letrec + 4));
        let (name, body) = (&text[..self.offset(letrec + 2)], &text[self.offset(parameters.end)..]);
        let is_later_call =
            self.gets_past(&format!("{name}{} = {body}", self.code(parameters)), self.offset(self.at + 2));
        (is_later_call || (self.concrete == Concrete::LaterEditions && self.at == letrec + 2)).then(|| {
            let mended = format!("letrec {}{} = …", self.word(letrec + 1), self.code(self.operand_from(letrec + 4)));
            self.error(say::letrec_of_proc(), letrec + 3).help(say::write(mended))
        })
    }

    /// `f(1, 2)` in a later edition.
    fn first_edition_call(&self) -> Guess {
        let open =
            if self.word(self.at) == "(" { self.at } else { self.enclosing().filter(|_| self.word(self.at) == ",")? };
        let name = open
            .checked_sub(1)
            .filter(|&name| self.is_name(name) && self.text.tokens[name].end() == self.offset(open))?;
        let close = self.partners[open].filter(|_| self.concrete != Concrete::FirstEdition)?;
        (self.word(close + 1) != "=" && (open == self.at || Prim::spelt(self.word(name)).is_none())).then(|| {
            let mended = self.call(self.word(name), &self.parts_inside(open));
            self.error(say::call_goes_inside(), open).help(say::write(brief(&mended)))
        })
    }

    /// `(f 1 2)` in the first edition.
    fn later_edition_call(&self) -> Guess {
        let open =
            self.enclosing().filter(|&open| open + 2 == self.at && self.is_name(open + 1) && !self.is_applied(open))?;
        let close =
            self.partners[open].filter(|_| self.concrete == Concrete::FirstEdition && self.starts_operand(self.at))?;
        let mended = self.call(self.word(open + 1), &self.operands(self.at..close));
        Some(self.error(say::call_goes_outside(), open + 1).help(say::write(brief(&mended))))
    }

    fn trailing_semicolon(&self) -> Guess {
        let semicolon = self.at.checked_sub(1).filter(|&last| self.word(last) == ";" && self.word(self.at) == "end")?;
        let mended = format!("{} end", self.code(self.context_before(semicolon)));
        Some(self.error(say::trailing_semicolon(), semicolon).help(say::write(brief(&mended))))
    }

    fn keyword_as_name(&self) -> Guess {
        let binds = |index: &usize| is_keyword(self.word(*index)) && self.word(index + 1) == "=";
        let keyword = [self.at, self.at.saturating_sub(1)].into_iter().find(binds)?;
        // `if =(a, 0)`
        if keyword + 1 == self.at && self.word(keyword + 2) == "(" {
            return Some(self.error(say::equality_test(), self.at));
        }
        Some(self.error(say::keyword_as_name(self.word(keyword)), keyword))
    }

    /// `zero? x`, `-x`
    fn bare_operand(&self) -> Guess {
        let is_bare = |&index: &usize| {
            Prim::spelt(self.word(index)).is_some() && self.starts_operand(index + 1) && self.word(index + 1) != "("
        };
        let operator = [self.at.saturating_sub(1), self.at].into_iter().find(is_bare).filter(|_| {
            self.concrete != Concrete::FirstEditionLists && !self.expected.contains(&Expected::Token("="))
        })?;
        let (word, operand) = (self.word(operator), self.code(self.operand_from(operator + 1)));
        let mended = match Prim::spelt(word)?.arity().allows(1) {
            true => format!("{word}({operand})"),
            false if word == "-" => format!("-(0, {operand})"),
            false => format!("{word}({operand}, …)"),
        };
        Some(self.error(say::bare_operand(word), operator).help(say::write(mended)))
    }

    /// `if n = 0 then`
    fn equality_test(&self) -> Guess {
        let (opener, _) = self
            .unfinished_form()
            .filter(|&(_, wanted)| wanted == "then" && self.word(self.at) == "=" && self.starts_operand(self.at + 1))?;
        let (left, right) = (self.code(opener + 1..self.at), self.code(self.operand_from(self.at + 1)));
        let mended = if right == "0" { format!("zero?({left})") } else { format!("zero?(-({left}, {right}))") };
        Some(self.error(say::equality_test(), self.at).help(say::write(mended)))
    }

    /// `let f(x) = …`
    fn let_of_procedure(&self) -> Guess {
        let name = self
            .at
            .checked_sub(1)
            .filter(|_| self.word(self.at) == "(" && self.expected.contains(&Expected::Token("=")))?;
        let close = self.partners[self.at].filter(|close| self.word(close + 1) == "=")?;
        let mended = format!("{} = proc {} …", self.word(name), self.code(self.at..close + 1));
        Some(self.error(say::let_of_procedure(), self.at).help(say::write(mended)))
    }

    /// `let a = 1, b = 2`, `then 1; else`
    fn needless_separator(&self) -> Guess {
        let (text, word) =
            (&self.text.cleaned.text, Some(self.word(self.at)).filter(|word| matches!(*word, "," | ";"))?);
        let mended = format!("{} {}", &text[..self.offset(self.at)], &text[self.offset(self.at) + 1..]);
        (self.enclosing().is_none_or(|open| !self.is_applied(open))
            && self.gets_past(&mended, self.offset(self.at + 2)))
        .then(|| {
            let mended = format!("{} {} …", self.code(self.context_before(self.at)), self.word(self.at + 1));
            self.error(say::needless(word), self.at).help(say::write(mended))
        })
    }

    /// Between the parts of a `begin`, or the bindings of a first-edition `let`.
    fn missing_semicolon(&self) -> Guess {
        let (_, word) = self.unfinished_form().filter(|_| self.expected.contains(&Expected::Token(";")))?;
        let (before, after) = self.text.cleaned.text.split_at(self.offset(self.at));
        let reads = |mark: &str, tokens| {
            self.gets_past(&format!("{before} {mark} {after}"), self.offset(self.at + tokens) + mark.len() + 2)
        };
        (reads(";", 2) && !reads(word, 2) && self.at < self.text.tokens.len()).then(|| {
            let mended = format!("{}; {} …", self.code(self.context_before(self.at)), self.word(self.at));
            self.error(say::expected_here(quoted(";")), self.at).help(say::write(mended))
        })
    }

    /// `f 1`
    fn bare_call(&self) -> Guess {
        let name = self.at.checked_sub(1).filter(|&name| {
            self.is_name(name) && self.starts_operand(self.at) && self.expected.contains(&Expected::End)
        })?;
        let (before, call) = self.text.cleaned.text.split_at(self.offset(name));
        let reads =
            self.concrete == Concrete::FirstEdition || self.gets_past(&format!("{before}({call}\n)"), usize::MAX);
        (reads && !self.is_never_bound(name)).then(|| {
            let mended = self.call(self.word(name), &self.operands(self.at..self.text.tokens.len()));
            self.error(say::bare_call(), name).help(say::write(brief(&mended)))
        })
    }

    /// A missing `in`, `then`, `else` or `end`, or another keyword in its place.
    fn missing_word(&self) -> Guess {
        let (opener, word) = self.unfinished_form().filter(|(_, word)| *word != ")")?;
        let text = &self.text.cleaned.text;
        // In `let a = 1  a`, the second `a` is first taken for the start of another binding.
        let after_name = self.at.checked_sub(1).filter(|&name| word == "in" && name > opener + 1 && self.is_name(name));
        let wanted_here = self.expected.contains(&Expected::Token(word));
        let at = if wanted_here { self.at } else { after_name.filter(|&name| self.word(name - 1) != "=")? };
        let mends = |replaced: usize| {
            let mended = format!("{} {word} {}", &text[..self.offset(at)], &text[self.offset(at + replaced)..]);
            self.gets_past(&mended, self.offset(self.at + 1) + word.len() + 2)
        };
        let replaces = is_keyword(self.word(at)) && !mends(0) && mends(1);
        if !wanted_here && !mends(0) {
            return None;
        }
        let rest = at + usize::from(replaces);
        let after = if self.starts_operand(rest) { self.code(self.operand_from(rest)) } else { "…".to_owned() };
        let mended = format!(
            "{} {word} {}",
            self.code(if at - opener <= 24 { opener..at } else { self.context_before(at) }),
            if word == "end" { "" } else { &after }
        );
        let error = Diagnostic::unreadable(say::expected(quoted(word), found(self.text, at)));
        let error = self.label(error, at, say::expected_here(quoted(word)));
        let error = self.label(error, opener, say::opened_here(self.word(opener)));
        let is_mended = mends(usize::from(replaces)) || at >= self.text.tokens.len();
        Some(if is_mended { error.help(say::write(brief(&mended))) } else { self.with_shape(error) })
    }

    fn unclosed_parenthesis(&self) -> Guess {
        let open = self.enclosing().filter(|_| self.expected.contains(&Expected::Token(")")))?;
        let unbalanced = (0..=open).any(|index| self.word(index) == "(" && self.partners[index].is_none());
        unbalanced.then(|| {
            let mended = format!("{})", self.code(open - usize::from(self.is_applied(open))..self.at));
            let error = self.error(say::unclosed_parenthesis(found(self.text, self.at)), self.at);
            self.label(error, open, say::never_closed()).help(say::write(brief(&mended)))
        })
    }

    /// Adds the shape of the form that was being read.
    fn with_shape(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let shapes = |word| {
            Some(match (word, self.concrete) {
                ("let" | "letrec", Concrete::FirstEditionLists) => format!("({word} ((x a) (y b)) body)"),
                ("if", Concrete::FirstEditionLists) => "(if test a b)".into(),
                ("lambda", Concrete::FirstEditionLists) => "(lambda (x) body)".into(),
                (_, Concrete::FirstEditionLists) => return None,
                ("let" | "letrec", Concrete::FirstEdition) => format!("{word} x = a; y = b in body"),
                ("let" | "let*", _) => format!("{word} x = a in body"),
                ("letrec" | "letproc" | "letrecproc", _) => format!("{word} f(x) = a in body"),
                ("if", _) => "if test then a else b".into(),
                ("proc", _) => "proc (x) body".into(),
                ("begin", _) => "begin a; b end".into(),
                ("cond", _) => "cond test ==> a end".into(),
                ("unpack", _) => "unpack x y = a in body".into(),
                ("set", _) => "set x = a".into(),
                ("setdynamic", _) => "setdynamic x = a during body".into(),
                _ => return None,
            })
        };
        let in_parameters = (self.at.saturating_sub(2)..self.at)
            .map(|index| self.word(index))
            .find(|word| matches!(*word, "proc" | "set" | "lambda"));
        let word = in_parameters
            .or(self.unfinished_form().map(|(opener, _)| self.word(opener + usize::from(self.word(opener) == "("))));
        word.and_then(shapes).into_iter().fold(error, |error, shape| error.help(say::shape(shape)))
    }
}
