//! `generate` by `gd`, `podem`, `cont`, `sensitivity` and `genetic`.

use serde_json::{Value, json};

use super::{folder, words, write_hidden_redundancy};
use crate::common::Folder;

const METHODS: [&str; 5] = ["gd", "podem", "cont", "sensitivity", "genetic"];

fn generate(folder: &Folder, arguments: &str) -> Value {
    folder.json(&words(&format!("generate {arguments} -o out.pat")))
}

#[test]
fn every_method_gives_a_complete_set_and_the_same_bytes_on_any_threads() {
    let folder = folder();
    let reference = generate(&folder, "gd.mvl --faults all,change --method sat");
    for method in METHODS {
        let [one, three] = [1, 3].map(|threads| {
            let arguments =
                format!("gd.mvl --faults all,change --method {method} --threads {threads}");
            assert_eq!(generate(&folder, &arguments)["untestable"], reference["untestable"]);
            folder.read("out.pat")
        });
        assert_eq!(one, three, "{method}");
        let graded = folder.json(&words("grade gd.mvl out.pat --faults all,change"));
        assert_eq!(graded["detected"], reference["detected"], "{method}");
    }
}

#[test]
fn gd_podem_and_cont_settle_every_fault_themselves_or_abort() {
    let folder = Folder::new();
    write_hidden_redundancy(&folder);
    for method in ["gd", "podem", "cont"] {
        let arguments = format!("hidden.mvl --method {method}");
        let whole = generate(&folder, &arguments);
        assert_eq!(whole["by_method"], json!({ method: whole["faults"] }));
        let cut =
            folder.run(&words(&format!("generate {arguments} --backtracks 0 -o out.pat --json")));
        let object: Value = serde_json::from_str(&cut.stdout).unwrap();
        assert!(cut.status == 1 && object["aborted"] != 0, "{object}");
    }
}

/// No random pattern sets 40 inputs in turn to 0 and to 2, as the tests of `f` need.
#[test]
fn random_patterns_first_leave_the_search_only_what_they_miss() {
    let folder = Folder::new();
    let inputs: String =
        (0..40).map(|i| format!("INPUT(x{i})\nl{i} = {}(x{i})\n", ["BUF", "NTI"][i % 2])).collect();
    let pins = Vec::from_iter((0..40).map(|i| format!("l{i}"))).join(", ");
    folder.write("rare.mvl", format!("RADIX(3)\n{inputs}OUTPUT(f)\nf = MIN({pins})"));
    let exact = generate(&folder, "rare.mvl");
    for method in ["gd", "podem", "cont"] {
        let object = generate(&folder, &format!("rare.mvl --method {method} --random-first"));
        let by_method = object["by_method"].as_object().unwrap();
        assert!(by_method.keys().eq(["random", method]), "{by_method:?}");
        assert_eq!((&object["detected"], &object["aborted"]), (&exact["detected"], &json!(0)));
        let phases = object["phases"].as_array().unwrap();
        assert_eq!([&phases[1]["name"], &phases[2]["name"]], ["random", method]);
    }
    let refusal = folder.refuse(&words("generate rare.mvl --method sat --random-first"));
    assert!(refusal.contains("only for PODEM, CONT and the GD algorithm"), "{refusal}");
}

/// The search for `f/sa0` meets a conflict. CONT leaves it for another fault, and proves it later.
#[test]
fn cont_switches_targets_and_comes_back() {
    let folder = Folder::new();
    write_hidden_redundancy(&folder);
    let [cont, podem] =
        ["cont", "podem"].map(|method| generate(&folder, &format!("hidden.mvl --method {method}")));
    assert_eq!((&cont["untestable"], &cont["aborted"]), (&podem["untestable"], &json!(0)));
    let notes = cont["notes"].to_string();
    assert!(notes.contains("CONT switched") && !notes.contains("target in 0 of"), "{notes}");
}

/// `bc/sa0` is FS-detectable and `bc@left.2/sa0` is not.
#[test]
fn sensitivity_leaves_only_the_other_faults_to_the_conventional_method() {
    let folder = folder();
    folder.write("faults.txt", "bc/sa0\nbc/sa1\nbc/sa2\nbc@left.2/sa0\n");
    let object = generate(&folder, "fs.mvl --fault-list faults.txt --method sensitivity");
    assert_eq!((&object["by_method"]["sensitivity"], &object["detected"]), (&json!(3), &json!(4)));
}
