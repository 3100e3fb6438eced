//! The example that prints the GD paper's tables, against figures from other sources.

#[path = "../../examples/gd_tables.rs"]
#[allow(dead_code, reason = "its `main` is not called here")]
mod example;

use std::collections::BTreeMap;

use crate::common::{Folder, corpus, count};
use crate::generate::rows_of;

/// Each circuit's cells, by heading.
fn cells(table: &str) -> Vec<BTreeMap<&str, &str>> {
    let mut lines = table.split("\n\n").nth(1).unwrap().lines();
    let headings = lines.next().unwrap().split_whitespace().filter(|&word| word != "[s]");
    lines.map(|line| headings.clone().zip(line.split_whitespace()).collect()).collect()
}

fn noted(table: &str) -> Vec<&str> {
    let note = table.lines().find_map(|line| line.strip_prefix("Note: 100% of the faults "));
    note.map_or(Vec::new(), |note| note.trim_end_matches(" are detected.").split(", ").collect())
}

#[test]
fn the_tables_have_the_coverage_of_a_complete_set() {
    let text = example::tables(&[corpus("paper-tables").into()]).unwrap();
    let (seven, eight) = text.split_at(text.find("Table 8").unwrap());
    let names = |table| Vec::from_iter(cells(table).iter().map(|row| row["Name"])).join(" ");
    assert_eq!(names(seven), "b1 b12_f2 b12_f6 c17 cm151a cm162a cm42a cm82a cm85a sao_f0");
    assert_eq!(names(eight), "bw_f4 ex5_f2 inc_f6 rd84_f0 root_f0");
    for kind in "r+2 r+3 r-1 r-2 r-3 s-a-0 s-a-1 s-a-2".split(' ') {
        assert!(cells(seven)[0].contains_key(kind), "{kind}");
    }

    let (folder, expected) = (Folder::new(), rows_of("expected.tsv"));
    for table in [seven, eight] {
        let mut missed = 0;
        for row in cells(table) {
            let file = format!("paper-tables/{}.mvl", row["Name"]);
            let flags = ["--faults", "stuck,shift", "--status", "status.txt", "-o", "t.pat"];
            let auto = folder.json(&[&["generate", &corpus(&file)], &flags[..]].concat());
            let stuck = expected.iter().find(|it| it[0] == file && it[2] == "stuck").unwrap();
            assert_eq!(auto["by_kind"]["stuck"]["untestable"].to_string(), stuck[5]);
            assert!(row["Tests"].parse::<u64>().unwrap() >= count(&auto, "lower_bound"));
            missed += count(&auto, "untestable");

            // Counted from the status of each fault, and not from the report's sums.
            let (statuses, lines) = (folder.read("status.txt"), stuck[3].parse::<usize>().unwrap());
            let shifts = ["+1", "+2", "+3", "-1", "-2", "-3"]
                .map(|by| (format!("r{by}"), format!("/shift{by}")));
            let constants = [0, 1, 2, 3].map(|at| (format!("s-a-{at}"), format!("/sa{at}")));
            for (heading, kind) in shifts.into_iter().chain(constants) {
                let is_detected = |line: &&str| {
                    let words: Vec<_> = line.split_whitespace().collect();
                    matches!(words[..], [name, "detected", ..] if name.ends_with(&kind))
                };
                let percent = 100 * statuses.lines().filter(is_detected).count() / lines;
                let in_note = noted(table).contains(&&*heading).then_some("100");
                let shown = row.get(&*heading).copied().xor(in_note);
                assert_eq!(shown, Some(&*percent.to_string()), "{file} {heading}");
            }
        }
        let line = format!("Not detected: {missed} proved untestable, 0 aborted.");
        assert_eq!(table.contains(&line), missed > 0, "{table}");
    }
}

#[test]
fn a_circuit_is_placed_by_its_gates_and_a_missed_kind_gets_a_column() {
    let folder = Folder::new();
    let table = |gate: &str| {
        let text = format!("RADIX(4)\nINPUT(a)\nOUTPUT(f)\nf = {gate}(a, a)");
        folder.write("c17.mvl", text);
        example::tables(&[folder.path("c17.mvl")])
    };
    // The sum of a value and itself is 0, so only the faults of the two branches always show.
    let eight = table("GFSUM").unwrap();
    assert!(eight.starts_with("Table 8"), "{eight}");
    assert_eq!((cells(&eight)[0]["s-a-0"], cells(&eight)[0]["s-a-3"]), ("50", "75"));
    assert!(table("MIN").unwrap().starts_with("Table 7"));
    assert!(table("TSUM").unwrap_err().message().contains("fits neither table"));
}
