use std::ops::ControlFlow;

use super::{Entries, Repl};
use crate::program::Settings;
use crate::support::Choice;
use crate::syntax::Language;
use crate::testing::answer;

/// The answer to each entry of a piped text, apart by spaces.
fn answers(language: &str, input: &str) -> String {
    let mut repl =
        Repl::new(Settings { language: Language::from_word(language), ..Settings::default() }, 100_000).unwrap();
    let (mut entries, mut answers) = (Entries::default(), Vec::new());
    let mut evaluate = |repl: &mut Repl, entry| {
        answers.push(repl.evaluate(&entry, &mut |_| ControlFlow::Continue(())).map_or("unreadable".into(), |done| {
            match done.defined {
                Some(_) if done.run.outcome().is_ok() => "defined".into(),
                _ => answer(&done.run),
            }
        }));
    };
    for mut line in input.lines().map(str::to_owned) {
        while let Some(entry) = entries.next(&mut line, &repl, true) {
            evaluate(&mut repl, entry);
        }
    }
    entries.take().into_iter().for_each(|entry| evaluate(&mut repl, entry));
    answers.join(" ")
}

#[test]
fn transcripts() {
    for (language, input, expected) in [
        ("eopl1", "5; add1(2);\n*(add1(2),\n  -(6, 4))\n;", "5 3 6"),
        ("eopl1", "let a = 1;\n b = 2\nin begin a := 5;\n +(a, b) end; 1;", "7 1"),
        ("eopl1", "define a = 1;\na := 7\nduring a;\na\nadd1(a)", "defined 7 1 2"),
        ("eopl1", "define a = 1; a := 2; begin a := 3; lost end; add1(1; a;", "defined unspecified error unreadable 2"),
        (
            "eopl1",
            "define e = proc (n) if n then o(sub1(n)) else 1;\ndefine o = proc (n) if n then e(sub1(n)) else 0;\ne(7);",
            "defined defined 0",
        ),
        (
            "eopl1",
            "define f = proc () a; define a = 1; f(); define a = 2; f(); define a = lost; f();",
            "defined defined 1 defined 2 error 2",
        ),
        ("eopl1", "define loop = proc () loop(); loop(); 1;", "defined limit 1"),
        ("eopl1-list", "(define a\n  2) (set! a 3) (add1\n a)\na", "defined unspecified 4 3"),
        ("letrec", "% a remark\ndefine\n a =\n -(x, 1)\n\nlet b = 1\n\nin -(a, b)\nzero?(a);", "defined 8 #f"),
        ("let", "let a = 2\n5\nproc (a) a", "unreadable 5 unreadable"),
        ("explicit-refs", "define r = newref(1)\nsetref(r, 2)\nderef(r)", "defined 23 2"),
        ("eopl2", "define add1 = proc (n) 0\n(add1 (add1 1))", "defined 0"),
        ("", "x\n+(x, 0)\nadd1(2);\nadd1(2)", "10 4 3 3"),
        ("", "define f = proc (n) if n then *(n, (f sub1(n))) else 1\n(f 5)\nf(4)", "defined 120 24"),
        ("", "class a extends object\nmethod initialize() 0\nmethod m() 7\n1\nsend new a() m()", "1 7"),
        ("", "class a extends object method initialize() 0 method m() 7\ndefine o = new a()\nsend o m()", "defined 7"),
        ("", "class a extends object method initialize() 0", "defined"),
        ("", "define a = 5\nset a = 6\na\nadd1(a)", "defined 27 6 7"),
    ] {
        assert_eq!(answers(language, input), expected, "{input}");
    }
}

#[test]
fn entries_are_read_in_the_courses_language_first() {
    let mut repl = Repl::new(Settings { course: Some("letrec".into()), ..Settings::default() }, 1_000).unwrap();
    let done = repl.evaluate(&crate::source::Source::new("", "+(x, 1)"), &mut |_| ControlFlow::Continue(())).unwrap();
    assert_eq!(answer(&done.run), "11");
}
