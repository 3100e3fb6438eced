//! Prints a Markdown table with one row for each circuit, and one column for each contender.

use std::path::Path;

use crate::process::Measurement;

#[derive(Default)]
pub struct Columns {
    totals: Vec<Cell>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    patterns: u64,
    aborted: u64,
    seconds: f64,
}

impl Columns {
    pub fn add(&mut self, circuit: &Path, measurements: &[Measurement]) {
        if self.totals.is_empty() {
            let labels: Vec<_> = measurements.iter().map(|each| each.label.as_str()).collect();
            println!("| circuit | {} |\n|---|{}", labels.join(" | "), "--:|".repeat(labels.len()));
            self.totals = vec![Cell::default(); labels.len()];
        }
        let cell = |&Measurement { seconds, counts, .. }: &Measurement| Cell {
            patterns: counts.patterns,
            aborted: counts.aborted,
            seconds,
        };
        let cells: Vec<_> = measurements.iter().map(cell).collect();
        print_row(&circuit.file_stem().unwrap_or_default().to_string_lossy(), &cells);
        for (total, cell) in self.totals.iter_mut().zip(cells) {
            total.patterns += cell.patterns;
            total.aborted += cell.aborted;
            total.seconds += cell.seconds;
        }
    }

    pub fn end(self) {
        print_row("total", &self.totals);
    }
}

fn print_row(name: &str, cells: &[Cell]) {
    let text = |&Cell { patterns, aborted, seconds }: &Cell| {
        let left = if aborted > 0 { format!(", {aborted} aborted") } else { String::new() };
        format!("{patterns} ({:.0} ms{left})", seconds * 1000.0)
    };
    println!("| {name} | {} |", cells.iter().map(text).collect::<Vec<_>>().join(" | "));
}
