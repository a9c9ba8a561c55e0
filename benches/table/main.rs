//! Prints the figures of `docs/performance.md`. `cargo bench -- keys` prints only the named parts.
//!
//! Everything is measured from outside, on the release binary, as a user meets it. Nothing is installed.

mod checking;
mod keys;
mod peers;
mod scaling;
#[expect(dead_code, reason = "only the tests resize their terminal")]
#[path = "../../tests/support/terminal.rs"]
mod terminal;
mod waiting;

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use terminal::Terminal;

const VALUEOF: &str = env!("CARGO_BIN_EXE_valueof");

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts: [(&str, fn()); 8] = [
        ("recording", recording),
        ("start", start),
        ("waiting", waiting::table),
        ("keys", keys::table),
        ("wide", keys::on_wide_forms),
        ("scaling", scaling::table),
        ("checking", checking::table),
        ("peers", peers::table),
    ];
    for (name, part) in
        parts.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n## {name}\n");
        part();
    }
}

fn fibonacci(n: u32) -> String {
    format!(
        "letrec fib(n) = if zero?(n) then 0 else if zero?(-(n,1)) then 1 else -((fib -(n,1)), -(0, (fib -(n,2)))) in (fib {n})"
    )
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// From starting the stepper to the value on screen after `G`, and the peak memory in bytes by then.
fn open_to_the_end(arguments: &[&str]) -> (f64, Option<f64>) {
    let started = Instant::now();
    let mut terminal = Terminal::start(arguments, 80, 24);
    terminal.wait_for("q quit").press("G").wait_for("That is the");
    (milliseconds(started.elapsed()), terminal.child.process_id().and_then(peak_bytes))
}

/// Only Linux says.
fn peak_bytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim_end_matches("kB").trim().parse().ok()?;
    Some(kibibytes * 1024.0)
}

fn recording() {
    const STEPS: f64 = 9_562_969.0;
    let (program, folder) = (fibonacci(27), tempfile::tempdir().unwrap());
    let file = folder.path().join("fib27.eopl");
    std::fs::write(&file, &program).unwrap();
    let baseline = std::env::var("VALUEOF_BASELINE").unwrap_or("../shared/baseline/letrec.rkt".into());
    // In turns, so that both meet the same load on the machine.
    let rounds: Vec<_> = (0..7)
        .map(|_| {
            (open_to_the_end(&["-e", &program]), peers::reported(Command::new("racket").arg(&baseline).arg(&file), 27))
        })
        .collect();
    let ours = median(rounds.iter().map(|((time, _), _)| *time).collect());
    println!("| (fib 27), median of 7 | |\n|---|---:|");
    println!("| valueof, from start to the value on screen | {ours:.0} ms |");
    match rounds.iter().map(|(_, theirs)| *theirs).collect::<Option<Vec<f64>>>().map(median) {
        Some(theirs) => {
            println!("| course interpreter, evaluation alone | {theirs:.0} ms |\n| ratio | {:.1} |", theirs / ours)
        }
        None => println!(
            "| course interpreter | not measured: needs `racket`, and the interpreter's file in VALUEOF_BASELINE |"
        ),
    }
    match rounds.iter().filter_map(|((_, peak), _)| *peak).reduce(f64::max) {
        Some(peak) => println!("| peak memory | {:.0} MB, {:.1} bytes a step |", peak / 1e6, peak / STEPS),
        None => println!("| peak memory | not measured: needs Linux |"),
    }
}

fn start() {
    let time = |action: &dyn Fn()| {
        let once = |_| {
            let started = Instant::now();
            action();
            milliseconds(started.elapsed())
        };
        median((0..21).map(once).collect())
    };
    let on_screen = |_| {
        let started = Instant::now();
        let mut terminal = Terminal::start(&[], 80, 24);
        terminal.wait_for("q quit");
        milliseconds(started.elapsed())
    };
    let printed =
        time(&|| assert!(Command::new(VALUEOF).stdin(Stdio::null()).stdout(Stdio::null()).status().unwrap().success()));
    println!("| The PROC lecture's example, median of 21 | |\n|---|---:|");
    println!("| on screen | {:.1} ms |\n| printed | {printed:.1} ms |", median((0..21).map(on_screen).collect()));
}
