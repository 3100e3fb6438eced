//! Prints measurements as a Markdown table, with totals.

use std::path::Path;

use crate::process::{Counts, Measurement};

pub struct Table {
    totals: Vec<Measurement>,
}

impl Table {
    pub fn begin() -> Self {
        println!("| circuit | run | seconds | ratio | patterns | bound | aborted | peak MiB |");
        println!("|---|---|--:|--:|--:|--:|--:|--:|");
        Self { totals: Vec::new() }
    }

    pub fn add(&mut self, circuit: &Path, measurements: Vec<Measurement>) {
        print_rows(&circuit.file_stem().unwrap_or_default().to_string_lossy(), &measurements);
        if self.totals.is_empty() {
            self.totals = measurements;
            return;
        }
        for (total, next) in self.totals.iter_mut().zip(measurements) {
            total.seconds += next.seconds;
            total.peak_bytes = total.peak_bytes.max(next.peak_bytes);
            total.counts.patterns += next.counts.patterns;
            total.counts.aborted += next.counts.aborted;
            let bounds = total.counts.lower_bound.zip(next.counts.lower_bound);
            total.counts.lower_bound = bounds.map(|(total, next)| total + next);
        }
    }

    pub fn end(self) {
        print_rows("total", &self.totals);
    }
}

/// The ratio is each time over the first.
fn print_rows(name: &str, measurements: &[Measurement]) {
    for Measurement { label, seconds, peak_bytes, counts } in measurements {
        let Counts { patterns, lower_bound, aborted } = counts;
        let bound = lower_bound.map_or_else(String::new, |bound| bound.to_string());
        let (ratio, memory) = (seconds / measurements[0].seconds, *peak_bytes as f64 / 1_048_576.0);
        println!(
            "| {name} | {label} | {seconds:.3} | {ratio:.2} | {patterns} | {bound} | {aborted} | {memory:.0} |"
        );
    }
}
