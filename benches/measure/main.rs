//! The benchmarks behind `docs/performance.md`: `cargo bench --bench measure -- --help`.
//!
//! Machines are noisy, so whatever is compared runs in turns, and the ratios are of medians.

mod columns;
mod lanes;
mod netlists;
mod process;
mod table;
mod wide;

use std::error::Error;
use std::path::PathBuf;

use clap::Parser;
use columns::Columns;
use process::{Contender, take_turns};
use table::Table;
use tempfile::TempDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Times whole processes of `mvatpg generate`, alone or in turns with something else
#[derive(Parser)]
struct Args {
    #[arg(default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/multiplier.mvl"))]
    circuits: Vec<PathBuf>,
    /// Flags for `mvatpg generate`, in one argument. Give it again to compare several
    #[arg(long, allow_hyphen_values = true, default_value = "")]
    flags: Vec<String>,
    /// Also run Atalanta, which is at this path
    #[arg(long, value_name = "PATH")]
    atalanta: Option<PathBuf>,
    /// Also run another build of mvatpg, which is at this path, with the first flags
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// Also run on N disjoint copies of each circuit, with the first flags
    #[arg(long, value_name = "N")]
    copies: Option<usize>,
    /// Instead, time fault simulation alone at each width, with this many random patterns
    #[arg(long, value_name = "PATTERNS", conflicts_with_all = ["flags", "atalanta", "baseline", "copies"])]
    lanes: Option<usize>,
    /// Instead, time each command on wide gates and wide fanout, at this width and at ten times it
    #[arg(long, value_name = "WIDTH", value_parser = clap::value_parser!(u32).range(2..))]
    #[arg(conflicts_with_all = ["circuits", "flags", "atalanta", "baseline", "copies", "lanes", "columns"])]
    wide: Option<u32>,
    /// With --wide, only the circuits whose name holds this
    #[arg(long, value_name = "TEXT", requires = "wide")]
    only: Option<String>,
    /// Print one row for each circuit, with only patterns and time
    #[arg(long, conflicts_with = "lanes")]
    columns: bool,
    /// Runs of each
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Given by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let args = Args::parse();
    if let Some(patterns) = args.lanes {
        return lanes::compare(&args.circuits, patterns, args.runs);
    }
    if let Some(width) = args.wide {
        return wide::compare(width as usize, &args.only.unwrap_or_default(), args.runs);
    }
    let (mut table, mut columns) = ((!args.columns).then(Table::begin), Columns::default());
    for circuit in &args.circuits {
        let folder = TempDir::new()?;
        let circuit = &std::path::absolute(circuit)?;
        let mut contenders: Vec<_> =
            args.flags.iter().map(|flags| Contender::ours(flags, circuit, flags)).collect();
        if let Some(program) = &args.baseline {
            let program = &std::path::absolute(program)?;
            contenders.push(Contender::build_at(program, "baseline", circuit, &args.flags[0]));
        }
        if let Some(count) = args.copies {
            let path = folder.path().join("copies.mvl");
            netlists::write_copies(circuit, count, &path)?;
            contenders.push(Contender::ours(&format!("{count} copies"), &path, &args.flags[0]));
        }
        if let Some(program) = &args.atalanta {
            netlists::write_without_flip_flops(circuit, &folder.path().join("cut.bench"))?;
            contenders.push(Contender::atalanta(&std::path::absolute(program)?, "cut.bench"));
        }
        let measurements = take_turns(&mut contenders, folder.path(), args.runs)?;
        match &mut table {
            Some(table) => table.add(circuit, measurements),
            None => columns.add(circuit, &measurements),
        }
    }
    table.map_or_else(|| columns.end(), Table::end);
    Ok(())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
