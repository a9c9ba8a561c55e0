//! From a key to the end of the frame that answers it, on the largest runs.

use std::time::Instant;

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
        let mut terminal = Terminal::start(&["-e", &program], 140, 40);
        terminal.wait_for("q quit");
        while terminal.read(std::time::Duration::from_millis(100)) {}
        for (index, view) in VIEWS.into_iter().enumerate() {
            let (number, other) = (index + 1, (index + 1) % VIEWS.len() + 1);
            let actions = [format!("{other}{number}")]
                .into_iter()
                .chain(ACTIONS.map(|(_, keys)| keys.replace("STEP", &step.to_string())));
            let times = actions.map(|keys| {
                let once = |_| {
                    format!("{number}:{step}\r{keys}").chars().map(|key| answer(&mut terminal, key)).last().unwrap()
                };
                format!("{:.1}", (0..5).map(once).fold(0.0, f64::max))
            });
            println!("| {name}, {view} | {} |", times.collect::<Vec<_>>().join(" | "));
        }
    }
}

fn answer(terminal: &mut Terminal, key: char) -> f64 {
    // Every frame ends by hiding the cursor.
    const END_OF_FRAME: &[u8] = b"\x1b[?25l";
    terminal.output.clear();
    let started = Instant::now();
    terminal.press(key.to_string()).wait_until("frame", |terminal| terminal.output.ends_with(END_OF_FRAME));
    milliseconds(started.elapsed())
}
