//! From a key to the end of the frame that answers it, on the largest runs.

use std::time::{Duration, Instant};

use crate::waiting::{SOURCES, source_of_800_kb};
use crate::{Terminal, fibonacci, milliseconds};

const VIEWS: [&str; 6] = ["Equations", "Tree", "Proof", "Diagram", "Syntax", "Continuation"];

/// Each starts from the same place, in the thick of the run. Only its last key is timed.
const ACTIONS: [(&str, &str); 8] = [
    ("step", "l"),
    ("back", "h"),
    ("over", "n"),
    ("out", "o"),
    ("end", "G"),
    ("back from end", "Gh"),
    ("go to", "g:STEP\r"),
    ("fold", "k\r"),
];

pub fn table() {
    let runs = [
        ("(fib 27)", fibonacci(27), 12_000_000),
        ("500,000 deep", "letrec d(n) = if zero?(n) then 0 else -((d -(n, 1)), -2) in (d 500000)".into(), 9_500_000),
    ];
    println!("| ms at 140×40, slowest of 5 | view | {} |", ACTIONS.map(|(name, _)| name).join(" | "));
    println!("|---|{}", "---:|".repeat(ACTIONS.len() + 1));
    for (name, program, step) in runs {
        let mut terminal = opened(&["-e", &program]);
        for (index, view) in VIEWS.into_iter().enumerate() {
            let times: Vec<String> = in_view(&mut terminal, index, step, 5).map(|time| format!("{time:.1}")).collect();
            println!("| {name}, {view} | {} |", times.join(" | "));
        }
        // A typing has its own few lines, whatever the run.
        let rounds: Vec<[f64; 6]> =
            (0..5).map(|_| ['T', 'l', 'h', 'G', 'h', 'T'].map(|key| answer(&mut terminal, key))).collect();
        let [view, step, back, end, from_end] =
            [0, 1, 2, 3, 4].map(|key| rounds.iter().map(|round| round[key]).fold(0.0, f64::max));
        println!("| {name}, Types | {view:.1} | {step:.1} | {back:.1} | | | {end:.1} | {from_end:.1} | | |");
    }
}

/// The slowest of the same keys in each view, among the parts of one form.
pub fn on_wide_forms() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wide.eopl");
    println!("| ms at 140×40, slowest key | {} |\n|---|{}", VIEWS.join(" | "), "---:|".repeat(VIEWS.len()));
    for (name, parts) in SOURCES {
        std::fs::write(&path, source_of_800_kb(parts)).unwrap();
        let mut terminal = opened(&[path.to_str().unwrap()]);
        let step = if name == "procedures" { 9 } else { 20_000 };
        let slowest = |index| format!("{:.1}", in_view(&mut terminal, index, step, 2).fold(0.0, f64::max));
        println!("| 800 KB of {name} | {} |", (0..VIEWS.len()).map(slowest).collect::<Vec<_>>().join(" | "));
    }
}

fn opened(arguments: &[&str]) -> Terminal {
    let mut terminal = Terminal::start(arguments, 140, 40);
    terminal.wait_for("Equations");
    while terminal.read(Duration::from_millis(100)) {}
    terminal
}

/// The change to a view and then each action there, each the slowest of so many tries.
fn in_view(terminal: &mut Terminal, index: usize, step: u32, tries: usize) -> impl Iterator<Item = f64> {
    let (number, other) = (index + 1, (index + 1) % VIEWS.len() + 1);
    let actions = ACTIONS.map(|(_, keys)| keys.replace("STEP", &step.to_string()));
    [format!("{other}{number}")].into_iter().chain(actions).map(move |keys| {
        let once = |_| format!("{number}:{step}\r{keys}").chars().map(|key| answer(terminal, key)).last().unwrap();
        (0..tries).map(once).fold(0.0, f64::max)
    })
}

fn answer(terminal: &mut Terminal, key: char) -> f64 {
    // Every frame ends by hiding the cursor.
    const END_OF_FRAME: &[u8] = b"\x1b[?25l";
    terminal.output.clear();
    let started = Instant::now();
    terminal.press(key.to_string()).wait_until("frame", |terminal| terminal.output.ends_with(END_OF_FRAME));
    milliseconds(started.elapsed())
}
