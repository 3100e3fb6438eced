//! How time grows with the width of a gate and the fanout of a net.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use tempfile::TempDir;
use wait4::Wait4;

use crate::Result;

/// The larger circuit is so many times the smaller, and may take so many times as long.
const GROWTH: usize = 10;
const MOST_RATIO: f64 = 15.0;

/// A short command is noisy, so it is run again until the runs have taken so many seconds.
const LEAST_SECONDS: f64 = 2.0;

/// The patterns that are graded, simulated, diagnosed and compacted.
const PATTERNS: usize = 64;

/// Where a complete set has a pattern for each input, `generate` is given so many inputs' faults.
const LISTED_INPUTS: usize = 16;

/// In an order in which each finds the files that it reads.
const COMMANDS: [(&str, &str); 7] = [
    ("info", "info c.mvl"),
    ("simulate", "simulate c.mvl given.pat --inject x0/sa0 -o observed.pat"),
    ("grade", "grade c.mvl given.pat"),
    ("diagnose", "diagnose c.mvl observed.pat"),
    ("compact", "compact c.mvl given.pat -o out.pat"),
    ("generate, fast", "generate c.mvl --effort fast -o out.pat"),
    ("generate", "generate c.mvl -o out.pat"),
];

#[derive(Clone, Copy)]
enum Shape {
    /// One gate reads all the inputs.
    Gate,
    /// `x0` and each other input feed a gate, which is an output.
    Fanout,
    /// The same gates feed one SUM.
    Reconverging,
    /// The same gates are absorbed, so that the faults of `x0` have to be refuted at each.
    Redundant,
}

/// The shape, its gate and radix, and whether a complete set has a pattern for each input.
const CASES: [(Shape, &str, u8, bool); 18] = [
    (Shape::Gate, "XOR", 2, false),
    (Shape::Gate, "XOR", 3, false),
    (Shape::Gate, "SUM", 3, false),
    (Shape::Gate, "SUM", 5, false),
    (Shape::Gate, "GFSUM", 4, false),
    (Shape::Gate, "MIN", 2, true),
    (Shape::Gate, "MAX", 3, true),
    (Shape::Gate, "NMIN", 4, true),
    (Shape::Gate, "MIN", 8, true),
    (Shape::Gate, "MINCYCLE", 3, true),
    (Shape::Gate, "PROD", 3, false),
    (Shape::Gate, "GFPROD", 4, false),
    (Shape::Gate, "TSUM", 3, true),
    (Shape::Gate, "TPROD", 4, true),
    (Shape::Fanout, "MIN", 2, false),
    (Shape::Fanout, "MAX", 3, false),
    (Shape::Reconverging, "MIN", 2, false),
    (Shape::Redundant, "MIN", 2, false),
];

/// Prints a row for each case whose name holds `filter`. It is an error if a ratio is too high.
pub fn compare(width: usize, filter: &str, runs: u16) -> Result<()> {
    let labels = COMMANDS.map(|(label, _)| label);
    println!(
        "| circuit | radix | {} |\n|---|--:|{}",
        labels.join(" | "),
        "--:|".repeat(labels.len())
    );
    let mut highest = 0.0_f64;
    for (shape, gate, radix, is_quadratic) in CASES {
        let name = match shape {
            Shape::Gate => format!("wide {gate}"),
            Shape::Fanout => format!("fanout to {gate}"),
            Shape::Reconverging => "fanout, reconverging".to_owned(),
            Shape::Redundant => "fanout, redundant".to_owned(),
        };
        if !name.contains(filter) {
            continue;
        }
        let folders = [TempDir::new()?, TempDir::new()?];
        for (folder, width) in folders.iter().zip([width, GROWTH * width]) {
            fs::write(folder.path().join("c.mvl"), netlist(shape, gate, radix, width)?)?;
            fs::write(folder.path().join("given.pat"), patterns(radix, width))?;
            fs::write(folder.path().join("faults.txt"), some_faults(radix, width))?;
        }
        let mut row = format!("| {name} | {radix} |");
        for (_, command) in COMMANDS {
            let is_listed = is_quadratic && command.starts_with("generate");
            let command =
                command.to_owned() + if is_listed { " --fault-list faults.txt" } else { "" };
            let [small, large] = least_seconds(&command, &folders, runs)?;
            highest = highest.max(large / small);
            write!(
                row,
                " {large:.2} s, {:.1}×{} |",
                large / small,
                if is_listed { " †" } else { "" }
            )?;
        }
        println!("{row}");
    }
    println!(
        "\nThe highest ratio is {highest:.1}. † With the faults of {LISTED_INPUTS} inputs only."
    );
    if highest > MOST_RATIO { Err(format!("a ratio is above {MOST_RATIO}").into()) } else { Ok(()) }
}

fn netlist(shape: Shape, gate: &str, radix: u8, width: usize) -> Result<String> {
    let nets = |letter: char, first: usize| {
        Vec::from_iter((first..width).map(|net| format!("{letter}{net}"))).join(", ")
    };
    let mut text = format!("RADIX({radix})\nINPUT({})\n", nets('x', 0));
    if !matches!(shape, Shape::Gate) {
        (1..width).try_for_each(|net| writeln!(text, "g{net} = {gate}(x0, x{net})"))?;
    }
    match shape {
        Shape::Gate => writeln!(text, "OUTPUT(f)\nf = {gate}({})", nets('x', 0))?,
        Shape::Fanout => writeln!(text, "OUTPUT({})", nets('g', 1))?,
        Shape::Reconverging => writeln!(text, "OUTPUT(f)\nf = SUM({})", nets('g', 1))?,
        Shape::Redundant => {
            (1..width).try_for_each(|net| writeln!(text, "f{net} = MAX(g{net}, x{net})"))?;
            writeln!(text, "OUTPUT({})", nets('f', 1))?;
        }
    }
    Ok(text)
}

/// Random patterns pass nothing through a wide MIN, so half are constant but for the first input.
fn patterns(radix: u8, width: usize) -> String {
    let mut random = Rng::with_seed(1);
    let row = |row: usize| {
        let [first, others] =
            [row / 2, row / 2 / usize::from(radix)].map(|count| (count % usize::from(radix)) as u8);
        let constant = |input| if input == 0 { first } else { radix - 1 - others };
        let value =
            |input| if row.is_multiple_of(2) { constant(input) } else { random.u8(..radix) };
        (0..width)
            .map(value)
            .map(|value| char::from(b'0' + value))
            .chain(['\n'])
            .collect::<String>()
    };
    (0..PATTERNS).map(row).collect()
}

fn some_faults(radix: u8, width: usize) -> String {
    let inputs = (0..width).step_by(width.div_ceil(LISTED_INPUTS));
    inputs.flat_map(|input| (0..radix).map(move |value| format!("x{input}/sa{value}\n"))).collect()
}

/// In each folder, in turns. Other work on the machine only ever adds time.
fn least_seconds(command: &str, folders: &[TempDir; 2], runs: u16) -> Result<[f64; 2]> {
    let (mut least, mut total, mut turns) = ([f64::INFINITY; 2], 0.0, 0_u32);
    while turns < runs.into() || total < LEAST_SECONDS {
        for (least, folder) in least.iter_mut().zip(folders) {
            let seconds = processor_seconds(command, folder.path())?;
            (*least, total) = (least.min(seconds), total + seconds);
        }
        turns += 1;
    }
    Ok(least)
}

/// On one thread, so that no thread spins and other work on the machine counts least.
fn processor_seconds(command: &str, folder: &Path) -> Result<f64> {
    let usage = Command::new(env!("CARGO_BIN_EXE_mvatpg"))
        .args(command.split(' '))
        .args(["--threads", "1"])
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?
        .wait4()?;
    if !usage.status.success() {
        return Err(format!("`{command}` failed: {}", usage.status).into());
    }
    Ok((usage.rusage.utime + usage.rusage.stime).as_secs_f64())
}
