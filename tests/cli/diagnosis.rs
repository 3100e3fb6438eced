//! `diagnose`, `generate --diagnostic`, `grade --double-faults` and `--html`.

use serde_json::{Value, json};

use crate::common::Folder;

const ADDER: &str = "RADIX(3)
INPUT(a)
INPUT(b)
INPUT(c)
OUTPUT(sum)
OUTPUT(carry)
half = SUM(a, b)
sum = SUM(half, c)
first = TABLE[000 001 011](a, b)
second = TABLE[000 001 011](half, c)
carry = TSUM(first, second)
";

/// A folder in which `seen.pat` holds the responses to all vectors with the `faults` present.
fn failing(faults: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", ADDER);
    let vectors = (0..27).map(|n| format!("{}{}{}\n", n / 9, n / 3 % 3, n % 3));
    folder.write("all.pat", vectors.collect::<String>());
    let injected = faults.iter().flat_map(|&fault| ["--inject", fault]);
    let command = ["simulate", "c.mvl", "all.pat", "-o", "seen.pat"].into_iter().chain(injected);
    folder.succeed(&command.collect::<Vec<_>>());
    folder
}

const DIAGNOSE: [&str; 3] = ["diagnose", "c.mvl", "seen.pat"];

/// Each name in the first candidate, if injected, gives the observed file back.
fn first_candidate(folder: &Folder) -> Value {
    let first = folder.json(&DIAGNOSE)["candidates"][0].clone();
    assert_eq!(first["exact"], true);
    for name in first["faults"].as_array().unwrap() {
        let again =
            folder.succeed(&["simulate", "c.mvl", "all.pat", "--inject", name.as_str().unwrap()]);
        assert_eq!(again, folder.read("seen.pat"));
    }
    first
}

#[test]
fn the_wrong_values_tell_apart_faults_that_fail_the_same_patterns() {
    for fault in ["sum/change0-1", "sum/change0-2"] {
        let found = failing(&[fault]).json(&[&DIAGNOSE[..], &["--faults", "change"]].concat());
        assert_eq!(found["candidates"][0]["faults"], json!([fault]));
        assert_eq!((&found["wrong_responses"], &found["explained"]), (&json!(9), &json!(true)));
    }
}

#[test]
fn faults_with_the_same_responses_are_one_candidate() {
    let folder = failing(&["first/sa2"]);
    assert_eq!(first_candidate(&folder)["faults"], json!(["first/sa2", "second/sa2", "carry/sa2"]));
    let text = folder.succeed(&[&DIAGNOSE[..], &["--candidates", "2"]].concat());
    assert!(text.contains("any of 3 faults that these patterns cannot tell apart"), "{text}");
    let table: Vec<_> = text.lines().skip_while(|line| !line.starts_with("rank")).collect();
    assert!(table.len() == 3 && table[1].contains("exact") && !table[2].contains("exact"));
}

#[test]
fn a_good_circuit_has_no_failure() {
    let folder = failing(&[]);
    assert!(folder.succeed(&DIAGNOSE).contains("No failure"));
    assert_eq!(folder.json(&DIAGNOSE)["candidates"], json!([]));
}

#[test]
fn an_unlisted_map_is_named() {
    let first = first_candidate(&failing(&["half/map201"]));
    assert_eq!(first["cause"], "map");
    // The map adds 2, and it is all one whether that is done before a sum or after it.
    assert_eq!(first["faults"], json!(["half/map201", "a@half.1/map201", "b@half.2/map201"]));
}

#[test]
fn a_pair_is_found_unless_the_search_is_cut_short() {
    let folder = failing(&["a@first.1/sa2", "c@sum.2/sa1"]);
    let first = first_candidate(&folder);
    assert_eq!(
        (&first["cause"], &first["faults"]),
        (&json!("pair"), &json!(["a@first.1/sa2 + c@sum.2/sa1"]))
    );
    let run = folder.run(&[&DIAGNOSE[..], &["--pair-tries", "0"]].concat());
    assert!(run.status == 1 && run.stdout.contains("--pair-tries looks further"));
}

#[test]
fn responses_that_nothing_explains_exit_with_1() {
    let folder = failing(&[]);
    folder.write("seen.pat", "000 10\n000 20\n");
    let run = folder.run(&DIAGNOSE);
    assert!(
        run.status == 1 && run.stdout.contains("was found that fits exactly"),
        "{}",
        run.stdout
    );
}

#[test]
fn patterns_without_responses_are_refused() {
    assert!(failing(&[]).refuse(&["diagnose", "c.mvl", "all.pat"]).contains("no responses"));
}

#[test]
fn diagnostic_patterns_follow_the_detecting_ones() {
    let folder = failing(&[]);
    let generate = ["generate", "c.mvl", "--faults", "all", "-o", "t.pat"];
    let plain = (folder.json(&generate), folder.read("t.pat"));
    let sharp = folder.json(&[&generate[..], &["--diagnostic"]].concat());
    assert!(folder.read("t.pat").starts_with(&plain.1) && plain.0.get("resolution").is_none());
    let figure = |key: &str| sharp["resolution"][key].as_u64().unwrap();
    assert_eq!(sharp["patterns"], plain.0["patterns"].as_u64().unwrap() + figure("added_patterns"));
    assert!(figure("groups") >= figure("groups_before") + figure("added_patterns"));
    assert_eq!(figure("undecided_groups"), 0);
}

#[test]
fn two_inversions_in_a_row_mask_each_other() {
    let folder = Folder::new();
    folder.write("c.mvl", "INPUT(a)\nOUTPUT(f)\nf = BUF(a)\n");
    folder.write("t.pat", "0\n1\n");
    let graded =
        folder.json(&["grade", "c.mvl", "t.pat", "--faults", "map10", "--double-faults", "50"]);
    let expected = json!({"pairs": 1, "exhaustive": true, "masked": 1, "weakened": 0, "examples": ["a/map10 + f/map10"]});
    assert_eq!(graded["double_faults"], expected);
}

#[test]
fn each_command_writes_a_page_that_refers_to_nothing_else() {
    let folder = failing(&["half/sa1"]);
    for (command, finding) in [
        (&["generate", "c.mvl"][..], " patterns, at least "),
        (&["grade", "c.mvl", "all.pat"], "No responses were given"),
        (&DIAGNOSE, "Explained exactly by the fault half/sa1"),
    ] {
        folder.succeed(&[command, &["--html", "r.html"]].concat());
        let page = folder.read("r.html");
        assert!(page.contains(finding) && page.contains("<title>c.mvl: "));
        assert!(["src=", "href=", "url(", "@import"].iter().all(|link| !page.contains(link)));
    }
}
