use insta::assert_snapshot;
use proptest::prelude::*;

use super::*;
use crate::eval::StepId;
use crate::samples::Sample;
use crate::support::Choice;
use crate::testing::{Shape, chain, load, programs, run, run_source, seeded};

fn sample(name: &str) -> Run {
    run_source(&Sample::named(name).unwrap().source(Default::default()))
}

/// The program above its derivation, so that a snapshot can be reviewed alone.
fn shown(run: &Run, style: Style) -> String {
    format!("{}\n\n{}", run.program.source.text.trim_end(), chain(run, style, 80))
}

#[test]
fn the_samples_in_their_own_notation() {
    for name in [
        "saved-environments",
        "let-cannot-recur",
        "conditional",
        "primitives",
        "during",
        "dynamic-scope",
        "explicit-refs",
        "swap-by-reference",
        "counter-by-need",
        "lists",
        "as-lists",
    ] {
        let run = sample(name);
        assert_snapshot!(name, shown(&run, Style::of(&run)));
    }
}

#[test]
fn other_ways_of_writing() {
    let (arithmetic, call, square) = (sample("arithmetic"), sample("one-call"), sample("square"));
    assert_snapshot!("step-pace", shown(&arithmetic, Style { pace: Pace::Step, ..Style::of(&arithmetic) }));
    assert_snapshot!("named", shown(&call, Style::of(&call).named()) + &shown(&square, Style::of(&square).named()));
    assert_snapshot!("ascii", shown(&call, Style { ascii: true, pace: Pace::Step, ..Style::of(&call) }));
    let math = sample("nested-let");
    assert_snapshot!("math", shown(&math, Style { notation: Notation::Math, ..Style::of(&math) }));
    let tree: Vec<String> = tree_rows(&call, Style::of(&call).named(), 80).flatten().map(|row| row.text()).collect();
    assert_snapshot!("tree", tree.join("\n"));
}

#[test]
fn closures_in_closures_get_names() {
    let lets: String = (0..30).map(|number| format!("let f{number} = proc (a) add1(a) in ")).collect();
    let (small, large) = (sample("square"), run(&format!("{lets} 1")));
    let is_named = |run: &Run, envs| choose_envs(run, Style::of(run), envs, StepId(run.step_count())).named;
    assert_eq!(
        [is_named(&small, Envs::Auto), is_named(&large, Envs::Auto), is_named(&large, Envs::Inline)],
        [false, true, true]
    );
}

#[test]
fn deep_terms_stay_within_the_width() {
    let run = run("letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), 1) in (f 60)");
    let text = chain(&run, Style::of(&run).named(), 80);
    assert_eq!(text.lines().find(|line| line.chars().count() > 80 + 8), None);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn printing_then_parsing_gives_the_same_tree(text in programs(Shape::ANY), width in 10..100_usize) {
        let run = run(&text);
        let header: Vec<&str> = text.lines().take(2).collect();
        let printed = Writer::new(&run, Style::of(&run), width).code(run.program.root).text();
        prop_assert!(load(&format!("{}\n{printed}", header.join("\n"))).syntax.same_trees(run.syntax()), "{printed}");
    }

    #[test]
    fn every_chain_ends_in_the_printed_value(text in programs(Shape::SUCCEEDING)) {
        let run = run(&text);
        let value = printed(&run, Style::of(&run), run.outcome().unwrap(), usize::MAX).unwrap();
        for (&pace, &notation) in Pace::ALL.iter().zip(Notation::ALL.iter().cycle().skip(text.len())) {
            let chain = chain(&run, Style { pace, notation, ..Style::of(&run).named() }, 80);
            let last = chain.lines().rfind(|line| line.starts_with("= ")).unwrap();
            prop_assert_eq!(last.trim_matches(['=', ' ', '⌈', '⌉']), &value);
            prop_assert!(chain.lines().skip(1).all(|line| line.starts_with([' ', '=']) || line.starts_with("Let ")));
        }
    }
}
