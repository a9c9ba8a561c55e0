//! What a student waits for: the commands on a missing base case, and the largest sources.

use std::process::{Command, Stdio};
use std::time::Instant;

use crate::{VALUEOF, fibonacci, median, milliseconds};

const RUNAWAYS: [(&str, &str); 3] = [
    ("a sum", "letrec sum(n) = -((sum -(n, 1)), -(0, n)) in (sum 5)"),
    ("a loop", "letrec loop(n, total) = (loop -(n, 1) +(total, n)) in (loop 5 0)"),
    ("two calls, and `set`", "letrec f(n) = begin set x = n; -((f -(n, 1)), (f -(n, 2))) end in (f 5)"),
];

/// A name, and the text before, in and after the part that is repeated. `#` in that part is its number.
pub const SOURCES: [(&str, [&str; 3]); 4] = [
    ("operands", ["+(", "-(x, 1), ", "0)"]),
    ("bindings", ["let ", "v# = -(x, #)\n", "in v7"]),
    ("procedures", ["letrec ", "f#(n) = if zero?(n) then 0 else -((f# -(n, 1)), -2)\n", "in (f7 3)"]),
    ("statements", ["begin ", "set x = -(x, #);\n", "x end"]),
];

pub fn source_of_800_kb([start, part, end]: [&str; 3]) -> String {
    let mut text = start.to_owned();
    for number in 0.. {
        if text.len() >= 800_000 {
            break;
        }
        text += &part.replace('#', &number.to_string());
    }
    text + end
}

pub fn table() {
    println!("| ms with no base case, median of 7 | `run` | `compare` | ratio | `quiz` |\n|---|---:|---:|---:|---:|");
    for (name, program) in RUNAWAYS {
        let times =
            in_turns(&[(["run", "-e", program], 3), (["compare", "-e", program], 0), (["quiz", "-e", program], 0)]);
        println!("| {name} | {:.0} | {:.0} | {:.1} | {:.0} |", times[0], times[1], times[1] / times[0], times[2]);
    }

    let folder = tempfile::tempdir().unwrap();
    let mut programs = vec![
        ("ten million steps: (fib 27)".to_owned(), fibonacci(27), 0),
        ("ten million steps: the sum above".to_owned(), RUNAWAYS[0].1.to_owned(), 3),
    ];
    programs.extend(SOURCES.map(|(name, parts)| (format!("800 KB of {name}"), source_of_800_kb(parts), 0)));
    let files: Vec<String> =
        (0..programs.len()).map(|index| format!("{}/{index}.eopl", folder.path().display())).collect();
    let mut commands = Vec::new();
    for (file, (_, text, exit_code)) in files.iter().zip(&programs) {
        std::fs::write(file, text).unwrap();
        commands.push((["run", "--", file], *exit_code));
    }
    println!("\n| `run`, median of 7 | ms |\n|---|---:|");
    programs.iter().zip(in_turns(&commands)).for_each(|((name, ..), time)| println!("| {name} | {time:.0} |"));
}

/// The time of each command, which has to end with the exit code beside it.
fn in_turns(commands: &[([&str; 3], i32)]) -> Vec<f64> {
    let time = |(arguments, exit_code): &([&str; 3], i32)| {
        let (mut command, started) = (Command::new(VALUEOF), Instant::now());
        let status = command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
        assert_eq!(status.unwrap().code(), Some(*exit_code), "{arguments:?}");
        milliseconds(started.elapsed())
    };
    let rounds: Vec<Vec<f64>> = (0..7).map(|_| commands.iter().map(time).collect()).collect();
    (0..commands.len()).map(|index| median(rounds.iter().map(|round| round[index]).collect())).collect()
}
