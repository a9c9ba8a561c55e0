//! `envs`, `ast` and the formats of `derive`, as a user calls them. `.ci/exports` has the formats read by their own tools.

use std::fs;
use std::process::Command;

/// The exit code, standard output and standard error.
fn valueof(words: &str, more: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_valueof"));
    let output = command.args(words.split(' ')).args(more).args(["--locale", "en"]).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let (_, svg, _) = valueof("envs --sample swap-by-reference --format svg", &[]);
    let kept = include_str!("../docs/environments.svg").replace("\r\n", "\n");
    assert!(
        svg == kept,
        "run: valueof envs --sample swap-by-reference --format svg --locale en -o docs/environments.svg"
    );
}

#[test]
fn a_place_is_the_first_evaluation_of_the_expression_there() {
    let program = ["-e", "let f = proc (z) -(z, 1)\nin -((f 7), (f 8))"];
    for (at, step) in
        [("1:18", "(value-of <<-(z, 1)>> ρ2)"), ("1:21", "<<-(z, 1)>> ρ2"), ("2:13", "<<(f 8)>> ρ1"), ("0", "Step 0")]
    {
        let (code, chain, _) = valueof(&format!("envs --view chain --at {at}"), &program);
        assert!(code == 0 && chain.contains(step), "{at}: {chain}");
    }
    let (_, tree, _) = valueof("envs --at 2:13", &program);
    assert!(tree.contains("⌈7⌉") && !tree.contains("⌈8⌉"), "{tree}");
}

#[test]
fn what_cannot_be_drawn_is_explained() {
    for (words, cause) in [
        ("envs --at 99", "there is no step 99"),
        ("envs --at 7:1", "no expression at 7:1"),
        ("envs --at 0:0", "no expression at 0:0"),
        ("envs --at 1:25", "never evaluated"),
        ("envs --at -1", "give a step's number"),
        ("envs --at 1:2:3", "give a step's number"),
        ("derive --view proof --format html", "cannot show `--view proof`"),
    ] {
        let (code, out, error) = valueof(words, &["-e", "if zero?(0) then 1 else 2"]);
        assert!(code == 2 && out.is_empty() && error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn a_failed_run_is_still_drawn() {
    for words in ["envs", "envs --view chain", "derive --view proof", "derive --format html", "derive --format latex"] {
        let (code, out, error) = valueof(words, &["-e", "let kept = 1 in lost"]);
        assert!(code == 1 && out.contains("kept") && error.contains("`lost` is not bound"), "{words}: {error}");
    }
}

#[test]
fn every_limit_is_announced() {
    for words in
        ["envs", "envs --view chain", "derive --view proof", "derive --format html", "derive --format latex", "ast"]
    {
        let (code, _, error) = valueof(&format!("{words} --sample factorial --max-lines 2"), &[]);
        assert!(code == 0 && error.contains("--max-lines"), "{words}: {error}");
    }
}

#[test]
fn ascii_is_all_ascii() {
    let views = [
        "envs",
        "envs --view chain --max-lines 5",
        "derive --view proof --notation math --max-lines 9",
        "ast --view tree",
        "ast --view contours",
    ];
    for words in views {
        let (_, out, _) = valueof(&format!("{words} --sample hidden-state --ascii"), &[]);
        assert!(!out.is_empty() && out.is_ascii(), "{words}: {out}");
    }
}

#[test]
fn a_comment_cannot_end_the_pages_script() {
    let (_, page, _) = valueof("derive --format html", &["-e", "% </script><script>\n1"]);
    assert_eq!((page.matches("<script>").count(), page.matches("</script>").count()), (1, 1));
}

#[test]
fn no_export_replaces_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("a.eopl");
    fs::write(&program, "1").unwrap();
    for words in ["envs --format svg", "ast", "derive --format html"] {
        let path = program.to_str().unwrap();
        assert_eq!(valueof(words, &[path, "-o", path]).0, 2, "{words}");
        assert_eq!(fs::read_to_string(&program).unwrap(), "1");
    }
}

#[test]
fn frames_have_each_row_once_and_pause_between_equations() {
    let rows = |latex: &str| -> Vec<String> {
        latex.lines().filter(|line| line.starts_with(r"\hbox")).map(|line| line.replace(r"\nobreak", "")).collect()
    };
    for words in ["--sample bank-account", "--sample map-and-compose --view tree"] {
        let (_, frames, _) = valueof(&format!("derive {words} --format beamer"), &[]);
        let (_, pages, _) = valueof(&format!("derive {words} --format latex --envs named --width 84"), &[]);
        assert!(frames.contains(r"\pause") && rows(&frames) == rows(&pages), "{words}");
    }
}

#[test]
fn frames_name_environments_only_if_inline_ones_would_not_fit() {
    let names = |words: &str| valueof(&format!("derive --format beamer {words}"), &[]).1.contains(r"Let\ ");
    assert!(!names("--sample two-calls") && names("--sample two-calls --width 20"));
    assert!(names("--sample map-and-compose") && !names("--sample map-and-compose --envs inline"));
}

#[test]
fn a_diagram_passes_its_tools_limit_only_when_asked_to_and_says_so() {
    let bindings: String = (0..60).map(|number| format!("a_long_name_{number} = n ")).collect();
    let crowded = format!("letrec f(n) = if zero?(n) then 0 else let {bindings} in (f -(n, 1)) in (f 500)");
    let deep = "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 600)";
    for (format, program, boxes, limit) in [
        ("mermaid", deep, 600, "Mermaid draws at most 500"),
        ("mermaid", &crowded, 100, "Mermaid reads at most 50,000"),
        ("tikz", &crowded, 300, "TeX's main memory"),
    ] {
        let (code, _, error) = valueof(&format!("envs --format {format}"), &["-e", program]);
        assert!(code == 0 && error.contains("left out") && !error.contains(limit), "{error}");
        let (code, _, error) = valueof(&format!("envs --format {format} --max-lines {boxes}"), &["-e", program]);
        assert!(code == 0 && error.contains(limit) && error.contains("--format svg"), "{error}");
    }
}

#[test]
fn a_paper_worksheet_speaks_in_words_and_keeps_its_answers_where_asked() {
    let sheet = |flag| valueof("worksheet --sample dynamic-scope --format latex --blanks 1", flag).1;
    let (handed_out, with_key, filled) = (sheet(&["--no-key"]), sheet(&[]), sheet(&["--key"]));
    for said in ["Worksheet 1", "Name:", "Scope is dynamic", r"\blank{1}{}"] {
        assert!(handed_out.contains(said) && with_key.contains(said), "{said}");
    }
    assert!(!handed_out.contains("lang:") && !handed_out.contains(r"\symbol{123}") && !handed_out.contains("Key"));
    assert!(with_key.contains(r"(1)\ 35") && filled.contains(r"\blank{1}{35}"));
}
