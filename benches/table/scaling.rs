//! What ten times the work costs, in time and in memory.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::{VALUEOF, median, milliseconds, open_to_the_end, peak_bytes};

/// What grows, the smaller size, and a program of a size.
type Family = (&'static str, usize, fn(usize) -> String);

const FAMILIES: &[Family] = &[
    ("steps", 100, |n| {
        format!(
            "letrec inner(k) = if zero?(k) then 0 else (inner -(k, 1)) outer(n) = if zero?(n) then 0 else -((inner 1000), (outer -(n, 1))) in (outer {n})"
        )
    }),
    ("depth", 50_000, |n| format!("letrec d(n) = if zero?(n) then 0 else -((d -(n, 1)), -2) in (d {n})")),
    ("source, nested", 900, |n| format!("{}1{}", "-(".repeat(n), ", 1)".repeat(n))),
    ("source, wide", 10_000, |n| format!("+({}0)", "-(x, 1), ".repeat(n))),
    ("`let` chain, looking far out", 900, |n| {
        format!("let a = 1 in {} b", format!("let b = +({}a) in ", "a, ".repeat(20)).repeat(n))
    }),
    ("lookups under dynamic scope", 50_000, |n| {
        format!("% scope: dynamic\nletrec d(n) = if zero?(n) then 0 else -((d -(n, 1)), i) in (d {n})")
    }),
    ("writes", 50_000, |n| {
        format!("letrec f(n) = if zero?(n) then x else begin set x = n; set v = x; (f -(n, 1)) end in (f {n})")
    }),
    ("closures inside closures", 40_000, |n| {
        format!("letrec f(n, k) = if zero?(n) then (k 0) else (f -(n, 1) proc (r) (k -(r, 1))) in (f {n} proc (r) r)")
    }),
    ("sends, in a hierarchy 1,000 deep", 100_000, |n| hierarchy(1_000, n)),
    ("hierarchy, with 100,000 sends", 100, |n| hierarchy(n, 100_000)),
    ("chain of thunks", 50_000, |n| {
        format!("% pass: need\nletrec f(n, a) = if zero?(n) then a else (f -(n, 1) +(a, 1)) in (f {n} 0)")
    }),
];

/// Each class has a field, and only the oldest has the method that is sent.
fn hierarchy(depth: usize, sends: usize) -> String {
    let children: String =
        (1..=depth).map(|class| format!("class c{class} extends c{} field f{class}\n", class - 1)).collect();
    format!(
        "% lang: eopl2-classes\nclass c0 extends object field f method initialize() 0 method get() f\n{children}\
         let o = new c{depth}() in letrec f(n) = if n then (f -(n, 1, {})) else 0 in (f {})",
        ["send o get()"; 10].join(", "),
        sends / 10
    )
}

/// Programs that are only typed.
const TYPED: &[Family] = &[
    ("`type`, nested", 900, |n| format!("{}1", "let a = proc (f) -((f 1), x) in ".repeat(n))),
    ("`type`, wide", 3_000, |n| format!("proc (f, a) list({}0)", "(f proc (b) -(a, b)), ".repeat(n))),
    ("`type`, doubling", 900, |n| format!("let a = 1 in {} a", "let a = newpair(a, a) in ".repeat(n))),
];

pub fn table() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.eopl");
    let file = path.to_str().unwrap();
    println!("| Ten times the…, median of 7 | from | ms | time | memory |\n|---|---:|---:|---:|---:|");
    for &(name, size, program) in FAMILIES {
        row(name, size, |size| {
            std::fs::write(file, program(size)).unwrap();
            open_to_the_end(&[file])
        });
    }
    for &(name, size, program) in TYPED {
        row(name, size, |size| {
            std::fs::write(file, program(size)).unwrap();
            export(&["type", file])
        });
    }
    row("exported lines", 1_000, |lines| {
        export(&["derive", "-e", &crate::fibonacci(18), "--envs", "named", "--max-lines", &lines.to_string()])
    });
}

fn row(name: &str, size: usize, measure: impl Fn(usize) -> (f64, Option<f64>)) {
    let rounds: Vec<_> = (0..7).map(|_| [measure(size), measure(size * 10)]).collect();
    let [small, large] = [0, 1].map(|side| median(rounds.iter().map(|round| round[side].0).collect()));
    let memory = rounds[0][0]
        .1
        .zip(rounds[0][1].1)
        .map_or("not measured".into(), |(small, large)| format!("×{:.1}", large / small));
    println!("| {name} | {size} | {small:.0} → {large:.0} | ×{:.1} | {memory} |", large / small);
}

/// The memory is the last reading taken while the output is being read.
fn export(arguments: &[&str]) -> (f64, Option<f64>) {
    let started = Instant::now();
    let mut child = Command::new(VALUEOF).args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut out, mut chunk, mut peak) = (child.stdout.take().unwrap(), vec![0; 1 << 20], None);
    while out.read(&mut chunk).unwrap() > 0 {
        peak = peak_bytes(child.id()).or(peak);
    }
    assert!(child.wait().unwrap().success());
    (milliseconds(started.elapsed()), peak)
}
