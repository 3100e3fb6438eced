//! `generate --double-faults`.

use serde_json::json;

use crate::common::{Folder, count, example, rows, words};

/// Each branch of `a` makes up for the other.
const TWICE: &str = "RADIX(3)\nINPUT(a, b)\nOUTPUT(f, g)\nf = MAX(a, a)\ng = NOT(b)";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", TWICE);
    folder.write("list.txt", "a@f.1/sa0\na@f.2/sa0\n");
    folder.write("m.mvl", std::fs::read(example("two-paths.mvl")).unwrap());
    folder
}

#[test]
fn two_untestable_faults_get_a_pattern_together() {
    let folder = folder();
    let command = "generate c.mvl --fault-list list.txt --double-faults -o t.pat";
    let result = folder.json(&words(command));
    let expected = json!({
        "pairs": 1, "detected": 1, "undetectable": 0, "aborted": 0, "with_feedback": 0,
        "detected_by_added": 1, "added_patterns": 1, "examples": [],
    });
    assert_eq!(result["double_faults"], expected);
    assert_eq!((count(&result, "untestable"), &result["minimal"]), (2, &json!(false)));
    let faulty =
        folder.succeed(&words("simulate c.mvl t.pat --inject a@f.1/sa0 --inject a@f.2/sa0"));
    assert_ne!(rows(&faulty), rows(&folder.read("t.pat")));

    let text = folder.succeed(&words(&format!("{command} --html r.html")));
    let counts = "Double faults, 1 pair: 1 detected, 0 undetectable, 0 aborted";
    assert!(text.contains("at least 0 needed for single faults; 1 added for double faults"));
    assert!(text.contains(counts) && folder.read("r.html").contains(counts), "{text}");

    for constraint in ["--set a=0", "--mask f"] {
        let held = folder.json(&words(&format!("{command} {constraint}")));
        assert_eq!(count(&held["double_faults"], "undetectable"), 1);
        assert_eq!(count(&held, "patterns"), 0);
    }
}

#[test]
fn the_patterns_follow_the_given_ones_and_precede_the_diagnostic_ones() {
    let folder = folder();
    folder.write("given.pat", "000000\n");
    let patterns = |flags: &str| {
        let command = format!("generate m.mvl --faults all --from given.pat {flags}");
        rows(&folder.succeed(&words(command.trim()))).join("\n")
    };
    let (single, double) = (patterns(""), patterns("--double-faults --threads 1"));
    assert!(single.starts_with("000000") && double.starts_with(&single) && double != single);
    assert_eq!(patterns("--double-faults --threads 3"), double);
    let both = patterns("--double-faults --diagnostic");
    assert!(both.starts_with(&double) && both != double);
}

#[test]
fn a_time_limit_leaves_pairs_aborted() {
    let run = folder().run(&words("generate m.mvl --double-faults --time-limit 0 -o t.pat --json"));
    let result: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((run.status, &result["minimal"]), (1, &json!(false)));
    assert!(count(&result["double_faults"], "aborted") > 0);
}

#[test]
fn what_it_cannot_take_is_refused() {
    let folder = folder();
    let links = (1..=10_000).map(|net| format!("n{net} = NOT(n{})\n", net - 1));
    folder.write("long.mvl", format!("INPUT(n0)\nOUTPUT(n10000)\n{}", String::from_iter(links)));
    folder.write("box.mvl", "INPUT(a)\nOUTPUT(f)\nu = UNKNOWN()\nf = AND(a, u)");
    for (flags, message) in [
        ("long.mvl", "20002 faults are over the limit of 20000"),
        ("long.mvl", "--fault-list"),
        ("c.mvl --keep-x", "--keep-x"),
        ("box.mvl --faults row", "unknown values"),
    ] {
        let refusal = folder.refuse(&words(&format!("generate {flags} --double-faults")));
        assert!(refusal.contains(message), "{refusal}");
    }
}
