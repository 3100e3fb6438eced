//! Certificates in `rate`, a DRAT checker by other authors. These fail if it is missing.

use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::common::{Folder, corpus, count, sample};
use crate::generate::rows_of;

/// The checker lies at `MVATPG_RATE`, or else where `.ci/run` installs it.
fn is_accepted(folder: &Folder, formula: &str, proof: &str) -> bool {
    let installed = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/tools/bin/rate");
    let rate = std::env::var_os("MVATPG_RATE").map_or_else(installed, PathBuf::from);
    let output = Command::new(&rate).args([formula, proof].map(|it| folder.path(it))).output();
    let output = output.unwrap_or_else(|error| {
        panic!("cannot run {}: {error}; install it as .ci/run does", rate.display())
    });
    // A crash, or a file that it cannot read, is no verdict.
    let printed = String::from_utf8_lossy(&output.stdout);
    match (output.status.success(), printed.lines().find(|line| line.starts_with("s "))) {
        (true, Some("s VERIFIED")) => true,
        (false, Some("s NOT VERIFIED")) => false,
        _ => panic!("{formula}: {output:?}"),
    }
}

/// Generates, certifies and checks. Gives the formula and the proof of each untestable fault.
fn check_all(folder: &Folder, circuit: &[&str], faults: &str) -> Vec<[String; 2]> {
    let flags = ["--faults", faults, "-o", "t.pat", "--status", "s", "--witness", "w"];
    let made = folder.json(&[&["generate"], circuit, &flags].concat());
    let result =
        folder.json(&[&["certify"], circuit, &["s", "--witness", "w", "-o", "."]].concat());
    assert!(count(&result, "pairs_proved") > 0);
    let index = folder.read("index.tsv");
    let rows = index.lines().filter(|row| !row.starts_with('#'));
    let mut files = Vec::from_iter(rows.map(|row| {
        let row = Vec::from_iter(row.split('\t'));
        assert_eq!(row[0], "proved");
        [row[1].to_owned(), row[2].to_owned()]
    }));
    files.par_iter().for_each(|[formula, proof]| {
        assert!(is_accepted(folder, formula, proof), "{circuit:?}: {formula}");
    });
    assert_eq!(files.pop().unwrap()[0], "witness.cnf");
    assert_eq!(files.len() as u64, count(&made, "untestable"));
    files
}

#[test]
fn the_checker_accepts_every_certificate_and_rejects_damaged_ones() {
    let expected = rows_of("expected.tsv");
    for (name, radix) in [("c432", "2"), ("c432", "3"), ("c2670", "2"), ("c2670", "3")] {
        let (folder, path) = (&Folder::new(), format!("iscas85/{name}.bench"));
        let row = expected.iter().find(|row| row[0] == path && row[1] == radix).unwrap();
        let files = check_all(folder, &[&corpus(&path), "--radix", radix], &row[2]);
        assert_eq!(files.len().to_string(), row[5], "{row:?}");

        let size = |file: &str| folder.path(file).metadata().unwrap().len();
        let [formula, proof] = files.iter().max_by_key(|[_, proof]| size(proof)).unwrap();
        let steps = folder.read(proof);
        let kept = steps.lines().take(steps.lines().count() / 4);
        folder.write("cut.drat", Vec::from_iter(kept.chain(["0\n"])).join("\n"));
        assert!(!is_accepted(folder, formula, "cut.drat"), "{row:?}");

        // The last clause asks that the fault is detected. Any pattern meets its negation.
        let clauses = folder.read(formula);
        let (others, last) = clauses.trim_end().rsplit_once('\n').unwrap();
        folder.write("satisfiable.cnf", format!("{others}\n-{last}\n"));
        assert!(!is_accepted(folder, "satisfiable.cnf", proof), "{row:?}");
    }
}

/// Constants, masks and unused logic give formulas that are refuted before any search.
#[test]
fn the_checker_accepts_trivial_formulas_cells_and_every_gate() {
    let [chip, cells, gates] =
        ["chips/chip.v", "chips/cells.lib", "own/every-gate.mvl"].map(sample);
    let chip = [&chip, "--cells", &cells, "--set", "scan=0", "--mask", "odd.name"];
    for circuit in [&chip[..], &[&gates]] {
        assert!(!check_all(&Folder::new(), circuit, "all").is_empty());
    }
}
