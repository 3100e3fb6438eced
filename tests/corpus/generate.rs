//! Generation on the benchmark circuits, against counts from a separate simulator and SAT miter.

use std::fs;

use serde_json::Value;

use crate::common::{Folder, corpus};
use crate::simulators::succeed;

pub(crate) const ISCAS_85: [&str; 10] =
    ["c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"];

/// The rows of a table with tabs and a header.
pub(crate) fn rows_of(name: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(corpus(name)).unwrap();
    let rows = text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect());
    let rows: Vec<_> = rows.collect();
    assert!(!rows.is_empty(), "{name} is empty");
    rows
}

fn count(result: &Value, field: &str) -> u64 {
    result[field].as_u64().unwrap()
}

/// Generates, and checks with `grade` that the written file does what is claimed.
fn generate(path: &str, circuit_flags: &[&str], effort: &str) -> Value {
    let (folder, path) = (Folder::new(), corpus(path));
    let command = ["generate", &path, "-o", "out.pat", "--effort", effort];
    let result = folder.json(&[&command, circuit_flags].concat());
    let graded = folder.json(&[&["grade", &path, "out.pat"], circuit_flags].concat());
    for field in ["faults", "detected", "patterns"] {
        assert_eq!(result[field], graded[field], "{path}: {field}");
    }
    assert_eq!(count(&result, "detected") + count(&result, "untestable"), count(&result, "faults"));
    assert!(count(&result, "lower_bound") <= count(&result, "patterns"), "{path}");
    result
}

fn binary_patterns(name: &str, effort: &str) -> u64 {
    let folder = match &name[..1] {
        "c" => "iscas85",
        "s" => "iscas89",
        _ => "itc99",
    };
    count(&generate(&format!("{folder}/{name}.bench"), &[], effort), "patterns")
}

/// Each circuit that a peer was run on, and its number of patterns.
fn peer(tool: &str) -> Vec<(String, u64)> {
    let own = rows_of("peers.tsv").into_iter().filter(|row| row[0] == tool);
    let own: Vec<_> = own.map(|row| (row[1].clone(), row[3].parse().unwrap())).collect();
    assert!(!own.is_empty(), "no rows for {tool}");
    own
}

fn assert_expected_counts(effort: &str) {
    for row in rows_of("expected.tsv") {
        let result = generate(&row[0], &["--radix", &row[1], "--faults", &row[2]], effort);
        let counts = ["lines", "faults", "untestable"].map(|field| result[field].to_string());
        assert_eq!(counts, row[3..], "{row:?}");
    }
}

/// Release 1 gives the same counts, with neither lemmas nor constants.
#[test]
fn deep_circuits_are_settled() {
    for (name, untestable) in [("sin", 173), ("voter", 3058), ("mem_ctrl", 5124)] {
        let result = generate(&format!("../epfl/{name}.aig"), &[], "fast");
        assert_eq!(count(&result, "untestable"), untestable, "{name}");
    }
}

/// Release 1 decides neither the faults that image computation proves here, nor some of the others.
#[test]
fn a_square_root_array_is_settled() {
    let result = generate("../epfl/sqrt.aig", &[], "fast");
    assert!(count(&result["by_method"], "image") > 0, "{result}");
    assert_eq!(count(&result, "untestable"), 1301);
}

/// A fault in the digits that are dropped needs a long carry. The count is the same without the filter.
#[test]
fn a_truncating_ternary_multiplier_is_settled() {
    let folder = Folder::new();
    let whole = succeed(&folder, "python3", &[&corpus("../arithmetic.py"), "multiply", "3", "14"]);
    let (outputs, rest): (Vec<_>, Vec<_>) = whole.lines().partition(|it| it.starts_with("OUTPUT"));
    folder.write("high.mvl", [&rest, &outputs[17..]].concat().join("\n"));
    let result = folder.json(&["generate", "high.mvl", "-o", "out.pat", "--effort", "fast"]);
    assert!(count(&result["by_method"], "filtered") > 0, "{result}");
    assert_eq!((count(&result, "untestable"), count(&result, "aborted")), (396, 0));
    let graded = folder.json(&["grade", "high.mvl", "out.pat"]);
    assert_eq!(count(&graded, "detected") + 396, count(&graded, "faults"));
}

#[test]
fn counts_of_rows_and_transitions_are_exact() {
    for (row, effort) in
        rows_of("expected-models.tsv").iter().flat_map(|it| [(it, "fast"), (it, "normal")])
    {
        let flags = ["--radix", &row[1], "--faults", &row[2]].into_iter();
        let flags = Vec::from_iter(flags.chain(row[3].split_whitespace()));
        let result = generate(&row[0], &flags, effort);
        let counts = ["lines", "faults", "untestable"].map(|field| result[field].to_string());
        assert_eq!(counts, row[4..], "{row:?}");
    }
}

#[test]
fn counts_are_exact_at_fast_effort() {
    assert_expected_counts("fast");
}

#[test]
fn counts_are_exact_at_normal_effort() {
    assert_expected_counts("normal");
}

#[test]
fn fast_effort_needs_fewer_patterns_than_atalanta_on_each_suite() {
    for suite in ['c', 's', 'b'] {
        let circuits = peer("atalanta").into_iter().filter(|(name, _)| name.starts_with(suite));
        let both = circuits.map(|(name, theirs)| (binary_patterns(&name, "fast"), theirs));
        let (ours, theirs) = both.fold((0, 0), |sums, next| (sums.0 + next.0, sums.1 + next.1));
        assert!(ours < theirs, "{suite}: {ours} against {theirs}");
    }
}

#[test]
fn normal_effort_needs_no_more_patterns_than_fan_on_each_circuit() {
    for (name, theirs) in peer("fan_atpg") {
        let ours = binary_patterns(&name, "normal");
        assert!(ours <= theirs, "{name}: {ours} against {theirs}");
    }
}

#[test]
fn normal_effort_needs_a_quarter_of_the_tests_of_the_gd_paper() {
    let files = fs::read_dir(corpus("paper-tables")).unwrap().map(|file| file.unwrap().file_name());
    let paths = files.map(|name| format!("paper-tables/{}", name.display()));
    let patterns =
        |path: String| count(&generate(&path, &["--faults", "all"], "normal"), "patterns");
    let total: u64 = paths.map(patterns).sum();
    assert!((1..=1968 / 4).contains(&total), "{total}");
}

#[test]
fn max_effort_reaches_and_proves_the_true_minima() {
    // From an integer program over all input vectors, for `stuck` and for `all`.
    let minima = [
        ("worked/sensitivity-table", [2, 3]),
        ("worked/sensitivity-circuit", [5, 5]),
        ("worked/allen-givone", [6, 7]),
        ("worked/gd-example", [5, 9]),
        ("worked/reed-muller", [3, 5]),
        ("paper-tables/c17", [3, 4]),
        ("paper-tables/b1", [8, 8]),
        ("paper-tables/cm42a", [5, 12]),
        ("paper-tables/cm82a", [4, 6]),
        ("paper-tables/bw_f4", [3, 6]),
        ("paper-tables/ex5_f2", [3, 7]),
    ];
    for (name, minima) in minima {
        for (model, minimum) in ["stuck", "all"].into_iter().zip(minima) {
            let result = generate(&format!("{name}.mvl"), &["--faults", model], "max");
            let sizes = ["patterns", "lower_bound"].map(|field| count(&result, field));
            assert_eq!(sizes, [minimum; 2], "{name} with {model}");
        }
    }
}

#[test]
fn threads_change_no_byte() {
    let folder = Folder::new();
    for (name, radix) in ISCAS_85.into_iter().zip(["2", "3", "4"].into_iter().cycle()) {
        let path = corpus(&format!("iscas85/{name}.bench"));
        let [one, three] = ["1", "3"].map(|threads| {
            let flags = ["--radix", radix, "--threads", threads, "-o", "out.pat"];
            (folder.json(&[&["generate", &path][..], &flags].concat()), folder.read("out.pat"))
        });
        assert!(one == three, "{name}");
    }
}
