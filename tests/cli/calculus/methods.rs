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

/// `bc/sa0` is FS-detectable and `bc@left.2/sa0` is not.
#[test]
fn sensitivity_leaves_only_the_other_faults_to_the_conventional_method() {
    let folder = folder();
    folder.write("faults.txt", "bc/sa0\nbc/sa1\nbc/sa2\nbc@left.2/sa0\n");
    let object = generate(&folder, "fs.mvl --fault-list faults.txt --method sensitivity");
    assert_eq!((&object["by_method"]["sensitivity"], &object["detected"]), (&json!(3), &json!(4)));
}
