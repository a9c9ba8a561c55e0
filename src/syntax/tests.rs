use proptest::prelude::*;

use super::Language;
use crate::fuzzing::{read_bytes, read_text};
use crate::program::{Program, Settings};
use crate::source::Source;
use crate::support::Choice;
use crate::testing::{Shape, load, programs, seeded, value_of};

#[test]
fn detection() {
    for (text, language) in [
        ("let a = 1 in -(a, 1)", "let"),
        ("(proc (a) a 1)", "proc"),
        ("letrec f(a) = a in 1", "letrec"),
        ("begin 1; 2 end", "explicit-refs"),
        ("set x = 1", "implicit-refs"),
        ("setleft newpair(1, 2) = 3", "mutable-pairs"),
        ("let* a = 1 in proc (a, b) a", "proc"),
        ("sub1(zero?(1))", "eopl2"),
        ("-(1, 2, 3)", "eopl2"),
        ("+(1, 2)", "eopl2"),
        ("zero?(+(1, 2))", "let"),
        ("let f = proc (a) a in f(1)", "eopl1"),
        ("minus(sub1(1))", "eopl1"),
        ("(+ (add1 1) (sub1 2))", "eopl1-list"),
        ("(car (list 1 2))", "eopl1-list"),
        ("*(z 2)", "eopl2"),
        ("(add1 2)", "eopl1-list"),
        ("((lambda (a) a) 3)", "eopl1-list"),
        ("let add1 = proc (a) a in (add1 2)", "proc"),
        ("let* a = 1 in +(a, 1)", "let"),
        ("let* a = 1 in add1(a)", "eopl2"),
        ("let max = proc (a, b) a in max(1, 2)", "eopl1"),
    ] {
        assert_eq!(load(text).semantics.language.word(), language, "{text}");
    }
}

#[test]
fn a_courses_language_is_tried_first() {
    for (course, text, language) in [
        ("letrec", "let a = 1 b = 2 in -(x, a)", "letrec"),
        ("let", "begin set x = +(1, 2); x end", "implicit-refs"),
        ("let", "sub1(3)", "eopl2"),
        ("univalle", "-(x, 1)", "univalle"),
        ("eopl1", "-(7, 1)", "eopl1"),
        ("eopl2", "(add1 2)", "eopl1-list"),
        ("eopl2", "% lang: let\n1", "let"),
    ] {
        let settings = Settings { course: Some(course.into()), ..Settings::default() };
        assert_eq!(
            Program::load(&Source::new("test", text), &settings).unwrap().semantics.language.word(),
            language,
            "{text}"
        );
    }
}

#[test]
fn what_is_pasted_along_is_forgiven_with_a_warning() {
    for (text, value, warnings) in [
        ("1 % env: x=100\n2 // one\n3 -(x, 1)", "99", 2),
        ("# one\n% env: x=100\n-(x, 1)", "99", 1),
        ("let k=2in -(k,1)", "1", 0),
        ("let p = 4 ; p = cuatro\nin p", "4", 1),
        (";; el doble\nlet p = 4 # (cuatro\nin *(p, 2) // 8", "8", 1),
        ("let a = 1 in begin set a = 2 ; ; two\n set a = -(a, 1); ; one\n a end ; done", "1", 1),
        ("begin 1; 2 ; the value\nend", "2", 1),
        ("1 let a = 8\n2\n3    in -(a, 3)", "5", 1),
        (" 9. let a = 8 ; eight\n10. in a", "8", 2),
        ("let f = proc (a) a ; b = 2\nin f(b)", "2", 0),
    ] {
        assert_eq!((value_of(text).as_str(), load(text).warnings.len()), (value, warnings), "{text}");
    }
    for text in ["let f = proc (a) a ; b = 2\nin (f b)", "let a = 1 in set a = 2; a", "1\n2 3 4\n1 5"] {
        assert_eq!(value_of(text), "unreadable", "{text}");
    }
}

#[test]
fn flags_win_over_the_header() {
    let settings = Settings { language: Some(Language::Let), environment: Some("w=1".into()), ..Settings::default() };
    let program = Program::load(&Source::new("test", "% lang: eopl2\n% env: (\nw"), &settings).unwrap();
    assert_eq!((program.semantics.language, program.chosen_environment.as_deref()), (Language::Let, Some("w=1")));
}

#[test]
fn a_word_that_the_program_binds_is_a_variable() {
    for (text, value) in [
        ("let cons = proc (a) proc (b) a in ((cons (proc () 1)) 2)", "1"),
        ("letrec list(n) = 4 in (list (list 0))", "4"),
        ("(proc (left, minus) -(left, minus) 5 3)", "2"),
        ("% lang: let\nlet proc = 1 in let end = 2 in let true = 4 in -(true, -(proc, end))", "5"),
        ("unpack car cdr = list(1, 2) in cdr", "2"),
        ("let left = left(newpair(6, 7)) in left", "6"),
        ("let p = newpair(newpair(1, 2), 3) in begin setleft left(p) = 9; left(left(p)) end", "9"),
        ("let min = proc (a) a in let pow = 2 in (min pow)", "2"),
        ("% env: not=proc (a) 8\n(not (not 1))", "8"),
        ("% lang: eopl2\nlet add1 = proc (n) 0 in add1(1)", "unreadable"),
    ] {
        assert_eq!(value_of(text), value, "{text}");
    }
}

#[test]
fn every_spelling_of_an_environment() {
    for env in [
        "a=7, f=proc(y) *(y, y)",
        "[a = ⌈7⌉, f = proc (y) *(y, y)]",
        "[a=[7]][f=(proc-val (procedure y <<*(y, y)>> []))]",
        "a = -(8, 1) f = let k = 0 in proc (y) *(y, y)",
        "(a f) (7 (closure '(y) *(y, y) empty-env))",
        "(a,f) (7, closure (y) *(y,y) empty-env)",
        "'(a f) '(7 closure('(y) <<*(y y)>> empty-env))",
        "(a, f) (7, closure((y) *(y, y) <empty-env>))",
        "a = 7, f = clausura((y) *(y, y) <vacío>)",
        "a = 7, f = (clousure '(y) *(y, y) (empty-env))",
        "(extend-env '(a) '(7) (extend-env 'f (proc-val (procedure y <<*(y, y)>> [])) (empty-env)))",
        "ρ0 = [a=7][f=proc (y) *(y, y)]",
        "{a: 7, f: proc (y) *(y, y)}",
        "(a, f) = (7, proc (y) *(y, y))",
        "[a=7][a=1, f=proc (closure) *(closure, closure)]",
        "a:(num-val 7); f:(lambda (y) (let ((k y)) k))",
    ] {
        let expected = if env.contains("lambda") { "7" } else { "49" };
        assert_eq!(value_of(&format!("% env: {env}\n(f a)")), expected, "{env}");
    }
    assert_eq!(value_of("% env: EMPTY\nx"), "error");
    assert_eq!(value_of("% env: a=1, b=a\nb"), "error");
    assert_eq!(value_of("% env: f=proc (a) add1(a), n=1\nf(n)"), "2");
    assert_eq!(value_of("% env: (a b) (1)\na"), "unreadable");
}

#[test]
fn nesting_works_up_to_its_limit() {
    let nested =
        |before: &str, after: &str, depth| value_of(&format!("{}1{}", before.repeat(depth), after.repeat(depth)));
    assert_eq!(nested("-(", ",0)", 9_990), "1");
    assert_eq!(nested("let a = ", " in a", 9_990), "1");
    assert_eq!(nested("(proc (a) a)(", ")", 9_000), "1");
    assert_eq!(nested("(let ((a ", ")) a)", 9_000), "1");
    assert_eq!(nested("-(", ",0)", 10_001), "limit");
    assert_eq!(nested("let a = 1 in ", "", 10_001), "limit");
    assert_eq!(value_of(&format!("let f = 1; a = 2 in f{}", "()".repeat(10_001))), "limit");
}

/// Each of these takes longer than the age of the universe if any text is read twice at each level.
#[test]
fn unfinished_text_is_read_once() {
    for opening in [
        "-(",
        "(f ",
        "f(",
        "(add1(",
        "let a = ",
        "if ",
        "a := 1 during (",
        "a := a := (",
        "cond 1 ==> ",
        "begin 1; ",
        "(let ((a ",
        "letrec f(a) = ",
        "setleft ",
        "proc (a) (",
        "list(1, list(",
        "send send ",
        "(new c(",
        "send o m(super m(",
    ] {
        assert_eq!(value_of(&opening.repeat(150)), "unreadable", "{opening}");
        assert_eq!(value_of(&format!("% env: a={}\n1", opening.repeat(150))), "unreadable", "{opening}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn truncated_text_never_panics(text in programs(Shape::ANY), cut in any::<prop::sample::Index>()) {
        let code = text.splitn(3, '\n').last().unwrap();
        read_text(&code[..cut.index(code.len())]);
    }

    #[test]
    fn mutated_text_never_panics(text in programs(Shape::ANY), edits in prop::collection::vec((any::<prop::sample::Index>(), "[(),;=% ]|in|IN|−|\r|é|"), 1..4)) {
        let mut characters: Vec<String> = text.splitn(3, '\n').last().unwrap().chars().map(String::from).collect();
        for (position, replacement) in edits {
            *position.get_mut(&mut characters) = replacement;
        }
        read_text(&characters.concat());
    }

    #[test]
    fn arbitrary_text_never_panics(text in "(?s)(.|[(),;=%\"<>`'-]|let |in |proc |1){0,30}", bytes in any::<Vec<u8>>()) {
        read_text(&text);
        read_bytes(&bytes);
    }
}
