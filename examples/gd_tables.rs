//! Prints Tables 7 and 8 of the paper on the GD algorithm, for the given circuits.
//!
//!     cargo run --release --example gd_tables -- FOLDER-OR-FILE...
//!
//! `docs/gd-tables.md` explains the columns.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use mvatpg::report::{Counts, Report};
use mvatpg::{Circuit, Error, FaultList, Method, Options, Result, generate};

/// One of the paper's tables.
struct Table {
    title: &'static str,
    /// A circuit belongs here if it has no other gates than these, buffers and constants.
    gates: &'static [&'static str],
    /// The kinds that have a column in the paper.
    columns: &'static [&'static str],
}

const TABLES: [Table; 2] = [
    Table {
        title: "Table 7. Circuits of MIN, MAX and literal gates",
        gates: &["MIN", "MAX", "NMIN", "NMAX", "NOT", "LITERAL", "NTI", "PTI"],
        columns: &["r+2", "r+3", "r-1", "r-2", "r-3", "s-a-0", "s-a-1", "s-a-2"],
    },
    Table {
        title: "Table 8. Circuits of adders and multipliers in a Galois field",
        gates: &["GFSUM", "GFPROD"],
        columns: &[],
    },
];

/// What the GD algorithm made of one circuit.
struct Row {
    name: String,
    circuit: Circuit,
    time: Duration,
    tests: usize,
    /// Under the paper's names.
    kinds: Vec<(String, Counts)>,
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let print = |text: String| {
        let written = std::io::stdout().write_all(text.as_bytes());
        written.map_err(|error| Error::new(format!("cannot print: {error}")))
    };
    match tables(&paths).and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// The text of each table that has a circuit.
pub fn tables(paths: &[PathBuf]) -> Result<String> {
    if paths.is_empty() {
        return Err(Error::new("give circuit files, or a folder of .mvl files"));
    }
    let mut rows = TABLES.map(|_| Vec::new());
    for path in paths {
        for file in files_at(path)? {
            let circuit = Circuit::read(&file)?;
            let table = TABLES.iter().position(|table| table.takes(&circuit)).ok_or_else(|| {
                let gates = Vec::from_iter(circuit.gates_by_kind().into_keys()).join(", ");
                Error::new(format!("{} fits neither table: its gates are {gates}", file.display()))
            })?;
            rows[table].push(Row::measure(&file, circuit)?);
        }
    }
    let filled = TABLES.iter().zip(&rows).filter(|(_, rows)| !rows.is_empty());
    Ok(Vec::from_iter(filled.map(|(table, rows)| table.text(rows))).join("\n"))
}

/// The file itself, or the `.mvl` files of a folder by name.
fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let listed = path.read_dir().and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<_> =
        listed.map_err(|error| Error::new(format!("cannot read {}: {error}", path.display())))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "mvl"));
    files.sort();
    if files.is_empty() {
        return Err(Error::new(format!("{} has no .mvl file", path.display())));
    }
    Ok(files)
}

impl Row {
    fn measure(file: &Path, circuit: Circuit) -> Result<Self> {
        let faults = FaultList::new(&circuit, &"stuck,shift".parse()?)?;
        let mut options = Options::default();
        options.method = Method::Gd;
        let started = Instant::now();
        let tests = generate(&circuit, &faults, &options)?;
        let time = started.elapsed();
        let renamed = |(kind, counts): (&str, Counts)| {
            (kind.replacen("sa", "s-a-", 1).replacen("shift", "r", 1), counts)
        };
        let kinds =
            Report::of_tests(&circuit, &faults, &tests)?.by_single_kind().map(renamed).collect();
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, circuit, time, tests: tests.patterns.len(), kinds })
    }

    /// Rounded down, so that 100 means all. None if the circuit's radix has no such kind.
    fn percent(&self, kind: &str) -> Option<usize> {
        let (_, counts) = self.kinds.iter().find(|(name, _)| name == kind)?;
        (100 * counts.detected).checked_div(counts.faults)
    }

    fn cells(&self, columns: &[&str]) -> Vec<String> {
        let mut cells = vec![
            self.name.clone(),
            format!("{}/{}", self.circuit.input_count(), self.circuit.output_count()),
            self.circuit.gate_count().to_string(),
            format!("{:.3}", self.time.as_secs_f64()),
            self.tests.to_string(),
        ];
        let percent = |&kind| self.percent(kind).map_or("-".to_owned(), |it| it.to_string());
        cells.extend(columns.iter().map(percent));
        cells
    }
}

impl Table {
    fn takes(&self, circuit: &Circuit) -> bool {
        let mut gates = circuit.gates_by_kind().into_keys();
        gates.all(|gate| self.gates.contains(&gate) || ["BUF", "CONST"].contains(&gate))
    }

    fn text(&self, rows: &[Row]) -> String {
        let all = || rows.iter().flat_map(|row| &row.kinds);
        // The paper's order, r+, r-, s-a-, is that of the alphabet.
        let mut kinds: Vec<_> = all().map(|(kind, _)| kind.as_str()).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let (columns, noted): (Vec<_>, Vec<_>) = kinds.into_iter().partition(|kind| {
            let is_short = |row: &Row| row.percent(kind).is_some_and(|percent| percent < 100);
            self.columns.contains(kind) || rows.iter().any(is_short)
        });
        let headings = ["Name", "In/Out", "Gates", "Time [s]", "Tests"].iter().chain(&columns);
        let mut cells = vec![headings.map(|&heading| heading.to_owned()).collect()];
        cells.extend(rows.iter().map(|row| row.cells(&columns)));

        let mut text = format!("{}\n\n{}\n", self.title, aligned(&cells));
        if !columns.is_empty() {
            text += "The columns after Tests give the faults detected, in %.\n";
        }
        if !noted.is_empty() {
            text += &format!("Note: 100% of the faults {} are detected.\n", noted.join(", "));
        }
        let untestable: usize = all().map(|(_, counts)| counts.untestable).sum();
        let aborted: usize = all().map(|(_, counts)| counts.aborted).sum();
        if untestable + aborted > 0 {
            text += &format!("Not detected: {untestable} proved untestable, {aborted} aborted.\n");
        }
        text
    }
}

/// The first column is set to the left, the others to the right.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let cell = |(column, cell): (usize, &String)| match (column, width(column).unwrap_or(0)) {
        (0, width) => format!("{cell:<width$}"),
        (_, width) => format!("  {cell:>width$}"),
    };
    rows.iter().map(|row| String::from_iter(row.iter().enumerate().map(cell)) + "\n").collect()
}
