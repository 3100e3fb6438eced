//! Fault simulation alone, on one thread, at each width.

use std::path::PathBuf;
use std::time::Instant;

use fastrand::Rng;
use mvatpg::{Circuit, FaultList, FaultModel, GradeOptions, Lanes, Patterns, grade};

use crate::{Result, median};

const WIDTHS: [Lanes; 3] = [Lanes::Narrow, Lanes::Medium, Lanes::Wide];

pub fn compare(circuits: &[PathBuf], patterns: usize, runs: u16) -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!("| circuit | 64 lanes, s | 256 lanes, s | 512 lanes, s | 64 over 512 |");
    println!("|---|--:|--:|--:|--:|");
    let mut totals = [0.0; 3];
    for path in circuits {
        let seconds = time_each_width(&Circuit::read(path)?, patterns, runs)?;
        print_row(&path.file_stem().unwrap_or_default().to_string_lossy(), seconds);
        totals.iter_mut().zip(seconds).for_each(|(total, seconds)| *total += seconds);
    }
    print_row("total", totals);
    Ok(())
}

fn time_each_width(circuit: &Circuit, count: usize, runs: u16) -> Result<[f64; 3]> {
    let faults = FaultList::new(circuit, &FaultModel::default())?;
    let (mut patterns, mut random) = (Patterns::new(circuit.input_count()), Rng::with_seed(1));
    for _ in 0..count {
        patterns.push(&Vec::from_iter((0..circuit.input_count()).map(|_| random.u8(..2))));
    }
    let mut times = WIDTHS.map(|_| Vec::new());
    for _ in 0..runs {
        for (times, lanes) in times.iter_mut().zip(WIDTHS) {
            let mut options = GradeOptions::default();
            options.lanes = Some(lanes);
            let start = Instant::now();
            std::hint::black_box(grade(circuit, &faults, &patterns, &options)?);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    Ok(times.map(median))
}

fn print_row(name: &str, [narrow, medium, wide]: [f64; 3]) {
    println!("| {name} | {narrow:.4} | {medium:.4} | {wide:.4} | {:.1} |", narrow / wide);
}
