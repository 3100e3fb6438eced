//! `generate --shard` and `merge`.

use serde_json::{Value, json};

use crate::common::{Folder, assert_refused, count, example, words};

/// `q` feeds only logic that is redundant.
const CIRCUIT: &str = "RADIX(3)\nINPUT(a, b, c, d)\nOUTPUT(f, g, h)\np = SUM(a, b)\nq = MIN(p, c)
r = MAX(p, q)\ns = PROD(r, d)\nf = MIN(s, a, b)\ng = NMAX(s, c, d)\nh = TSUM(r, c)\n";

/// Runs every shard, and returns the names of their files.
fn run_shards(folder: &Folder, flags: &str, shards: usize) -> String {
    let run = |k| {
        let command = format!("generate {flags} --shard {k}/{shards} -o {k}.pat --status {k}.txt");
        folder.succeed(&words(&command));
        format!("{k}.txt {k}.pat")
    };
    Vec::from_iter((1..=shards).rev().map(run)).join(" ")
}

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", CIRCUIT);
    folder
}

/// Each fault with its status and its reason, but not its pattern.
fn statuses(folder: &Folder, name: &str) -> Vec<String> {
    let without_pattern = |line: &str| line.split(" detected").next().unwrap().to_owned();
    folder.read(name).lines().map(without_pattern).collect()
}

/// The JSON of a merge that must leave some faults aborted.
fn merge_in_part(folder: &Folder, files: &str) -> Value {
    let command = format!("merge c.mvl --faults all {files} -o all.pat --json");
    let output = folder.command(&words(&command)).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    let merged: Value = serde_json::from_slice(&output.stdout).unwrap();
    let graded = folder.json(&words("grade c.mvl all.pat --faults all"));
    assert_eq!(merged["detected"], graded["detected"]);
    merged
}

#[test]
fn merged_shards_settle_each_fault_as_one_run_does() {
    let folder = folder();
    folder.write("inverter.sp", std::fs::read(example("inverter.sp")).unwrap());
    for (flags, shards) in [
        ("c.mvl --faults all", 3),
        ("c.mvl --faults row --set d=1 --mask g", 2),
        ("c.mvl --faults transition", 12),
        ("c.mvl", 1),
        ("inverter.sp --faults short", 2),
    ] {
        let files = run_shards(&folder, flags, shards);
        let whole = folder.json(&words(&format!("generate {flags} --status one.txt --reasons")));
        let command = format!("merge {flags} {files} -o all.pat --status all.txt --reasons");
        let merged = folder.json(&words(&command));
        assert_eq!(statuses(&folder, "all.txt"), statuses(&folder, "one.txt"), "{flags}");
        assert_eq!([&merged["missing_shards"], &merged["cut_shards"]], [&json!([]); 2]);
        let graded = folder.json(&words(&format!("grade {flags} all.pat")));
        assert_eq!(graded["detected"], whole["detected"]);
        assert!(count(&merged, "patterns") <= count(&whole, "patterns") + 2, "{flags}");
    }
}

#[test]
fn shards_divide_the_faults_and_their_statuses_are_fault_lists() {
    let folder = folder();
    run_shards(&folder, "c.mvl --faults all", 3);
    let size =
        |flags: &str| count(&folder.json(&words(&format!("generate c.mvl {flags}"))), "faults");
    let sizes = [1, 2, 3].map(|k| size(&format!("--fault-list {k}.txt")));
    assert!(sizes.iter().all(|&size| size > 0));
    assert_eq!(sizes.iter().sum::<u64>(), size("--faults all"));
}

#[test]
fn a_missing_shard_is_named_and_its_faults_are_aborted() {
    let folder = folder();
    run_shards(&folder, "c.mvl --faults all", 3);
    let proofs = |k: usize| folder.read(&format!("{k}.txt")).matches(" untestable ").count() as u64;
    let lost = (1..=3).max_by_key(|&k| proofs(k)).unwrap();
    let (lost_proofs, all_proofs) = (proofs(lost), (1..=3).map(proofs).sum::<u64>());
    for ending in ["txt", "pat"] {
        std::fs::remove_file(folder.path(&format!("{lost}.{ending}"))).unwrap();
    }
    let merged = merge_in_part(&folder, "1.txt 1.pat 2.txt 2.pat 3.txt 3.pat");
    assert_eq!(merged["missing_shards"], json!([lost]));
    assert!(count(&merged, "aborted") >= lost_proofs);
    assert_eq!(count(&merged, "untestable"), all_proofs - lost_proofs);
    let notes = merged["notes"].to_string();
    assert!(notes.contains(&format!("Missing: shard {lost}/3")), "{notes}");
    assert!(notes.contains(&format!("{lost}.pat does not exist")), "{notes}");
}

#[test]
fn a_shard_that_was_stopped_or_has_no_patterns_is_named() {
    let folder = folder();
    run_shards(&folder, "c.mvl --faults all", 2);
    assert_eq!(merge_in_part(&folder, "1.txt 2.txt")["cut_shards"], json!([1, 2]));
    let stopped = "generate c.mvl --faults all --shard 2/2 --time-limit 0 -o 2.pat --status 2.txt";
    assert_eq!(folder.command(&words(stopped)).output().unwrap().status.code(), Some(1));
    let merged = merge_in_part(&folder, "1.txt 1.pat 2.txt 2.pat");
    assert_eq!([&merged["missing_shards"], &merged["cut_shards"]], [&json!([]), &json!([2])]);
}

#[test]
fn a_file_may_end_at_any_byte() {
    let folder = folder();
    run_shards(&folder, "c.mvl --faults all", 1);
    let (statuses, patterns) = (folder.read("1.txt"), folder.read("1.pat"));
    let first_proof = statuses.find(" untestable ").unwrap();
    for end in [first_proof - 2, first_proof + 5, first_proof + 13] {
        folder.write("cut.txt", &statuses[..end]);
        let merged = merge_in_part(&folder, "cut.txt 1.pat");
        assert_eq!((&merged["cut_shards"], count(&merged, "untestable")), (&json!([1]), 0));
    }
    for end in [0, 4].into_iter().chain(patterns.len() / 3..patterns.len() / 3 + 10) {
        folder.write("cut.pat", &patterns[..end]);
        assert_eq!(merge_in_part(&folder, "1.txt cut.pat")["cut_shards"], json!([1]), "{end}");
    }
}

#[test]
fn proofs_of_another_problem_are_refused() {
    let folder = folder();
    run_shards(&folder, "c.mvl", 2);
    folder.write("other.mvl", CIRCUIT.replace("MAX(p, q)", "SUM(p, q)"));
    for flags in ["other.mvl", "c.mvl --faults all", "c.mvl --set a=1", "c.mvl --mask f"] {
        assert_refused(
            &folder,
            &format!("merge {flags} 1.txt 1.pat"),
            "was run on another circuit",
        );
    }
    folder.succeed(&words("generate c.mvl --shard 3/3 -o 3.pat --status 3.txt"));
    assert_refused(&folder, "merge c.mvl 1.txt 3.txt", "are of different runs");
    folder.succeed(&words("generate c.mvl -o one.pat --status one.txt"));
    assert_refused(&folder, "merge c.mvl one.txt one.pat", "not that of a shard");
    assert_refused(&folder, "merge c.mvl 1.pat 2.pat", "none of the files");
    assert_refused(&folder, "merge c.mvl 1.txt 1.pat -o 1.txt", "1.txt");
    folder.write("1.txt", folder.read("1.txt").replacen(" detected ", " untestable ", 1));
    assert_refused(&folder, "merge c.mvl 1.txt 1.pat", "has no test, yet it has one");
}

#[test]
fn a_shard_needs_a_number_in_range_and_a_status_file() {
    let folder = folder();
    for shard in ["0/2", "3/2", "1/0", "1/99999999"] {
        assert_refused(&folder, &format!("generate c.mvl --shard {shard} --status s"), "no shard");
    }
    assert_refused(&folder, "generate c.mvl --shard two --status s", "as in 3/8");
    assert_refused(&folder, "generate c.mvl --shard 1/2", "--status");
}
