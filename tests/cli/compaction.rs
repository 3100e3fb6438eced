//! `compact`, and the flags that shape a set: `--from`, `--keep-x`, `--detect` and `--witness`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::{Folder, count, rows, words};

/// A ternary choice between two pairs of inputs, so that a test leaves some of them free.
const CHOOSER: &str = "RADIX(3)
RADIX(2, s)
INPUT(s)
INPUT(a)
INPUT(b)
INPUT(c)
INPUT(d)
OUTPUT(f)
low = MIN(a, b)
high = MAX(c, d)
f = MUX(s, low, high)
";

/// `all.pat` holds every vector, and `some.pat` those with `s` at 0.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", CHOOSER);
    let vector =
        |n: usize| [81, 27, 9, 3, 1].map(|unit| (n / unit % 3).to_string()).concat() + "\n";
    folder.write("all.pat", (0..162).map(vector).collect::<String>());
    folder.write("some.pat", (0..81).map(vector).collect::<String>());
    folder
}

fn json(folder: &Folder, command: &str) -> Value {
    folder.json(&words(command))
}

fn inputs(folder: &Folder, file: &str) -> Vec<String> {
    rows(&folder.read(file)).iter().map(|row| row[..5].to_owned()).collect()
}

fn detected(folder: &Folder, file: &str) -> BTreeSet<String> {
    json(folder, &format!("grade c.mvl {file} --faults all --status status.txt"));
    let statuses = folder.read("status.txt");
    rows(&statuses)
        .iter()
        .filter_map(|row| Some(row.split_once(" detected")?.0.to_owned()))
        .collect()
}

/// The vectors in `file` that detect `fault`.
fn tests_among(folder: &Folder, file: &str, fault: &str) -> BTreeSet<String> {
    let good = folder.succeed(&["simulate", "c.mvl", file]);
    let faulty = folder.succeed(&["simulate", "c.mvl", file, "--inject", fault]);
    let differing =
        rows(&good).into_iter().zip(rows(&faulty)).filter(|(good, faulty)| good != faulty);
    differing.map(|(row, _)| row[..5].to_owned()).collect()
}

#[test]
fn compact_loses_no_fault_at_any_effort() {
    let folder = folder();
    let before = detected(&folder, "some.pat");
    for effort in ["fast", "normal", "max"] {
        let made = json(
            &folder,
            &format!("compact c.mvl some.pat --faults all --effort {effort} -o t.pat"),
        );
        let after = detected(&folder, "t.pat");
        assert!(after.is_superset(&before), "{effort}");
        assert_eq!(count(&made, "detected"), after.len() as u64);
        assert_eq!((count(&made, "given_patterns"), count(&made, "aborted")), (81, 0));
        assert_eq!(count(&made, "patterns"), inputs(&folder, "t.pat").len() as u64);
        assert!((count(&made, "lower_bound")..15).contains(&count(&made, "patterns")), "{made}");
        assert!(effort != "max" || made["minimal"] == true, "{made}");
    }
}

#[test]
fn fast_compaction_only_removes_patterns_and_may_replace_its_input() {
    let folder = folder();
    let given = inputs(&folder, "some.pat");
    let summary =
        folder.succeed(&["compact", "c.mvl", "some.pat", "--effort", "fast", "-o", "some.pat"]);
    let kept = inputs(&folder, "some.pat");
    assert!(kept.len() < 15 && kept.iter().all(|row| given.contains(row)));
    for wanted in [" patterns, at least ", "the 81 given patterns", "`generate --from`"] {
        assert!(summary.contains(wanted) && !summary.contains("untestable"), "{summary}");
    }
}

#[test]
fn compaction_that_has_no_time_still_loses_nothing() {
    let folder = folder();
    let made = json(&folder, "compact c.mvl all.pat --faults all --time-limit 0 -o t.pat");
    assert!(made["notes"].to_string().contains("the time limit ended the search"));
    assert_eq!(detected(&folder, "t.pat"), detected(&folder, "all.pat"));
}

#[test]
fn from_keeps_the_given_patterns_at_the_head() {
    let folder = folder();
    folder.write("mine.pat", "00000\n00000\n12121\n");
    let made = json(&folder, "generate c.mvl --faults all --from mine.pat -o t.pat");
    assert_eq!(inputs(&folder, "t.pat")[..3], ["00000", "00000", "12121"]);
    assert_eq!(detected(&folder, "t.pat"), detected(&folder, "all.pat"));
    assert_eq!(count(&made["by_method"], "given"), detected(&folder, "mine.pat").len() as u64);

    let complete = folder.read("t.pat");
    json(&folder, "generate c.mvl --faults all --from t.pat -o t.pat");
    assert_eq!(folder.read("t.pat"), complete);
}

#[test]
fn wrong_given_responses_are_not_passed_over() {
    let folder = folder();
    folder.write("mine.pat", "02200 1\n");
    for command in
        [&["compact", "c.mvl", "mine.pat"][..], &["generate", "c.mvl", "--from", "mine.pat"]]
    {
        let run = folder.run(&[command, &["--effort", "fast"]].concat());
        assert!(
            run.status == 1 && run.stderr.contains("came with 1 wrong response"),
            "{}",
            run.stderr
        );
        assert_eq!(rows(&run.stdout)[0], "02200 2");
    }
}

#[test]
fn any_filling_of_the_kept_x_keeps_the_coverage() {
    let folder = folder();
    let testable = detected(&folder, "all.pat");
    for command in ["generate c.mvl", "compact c.mvl all.pat"] {
        json(&folder, &format!("{command} --faults all --keep-x -o t.pat"));
        let open = inputs(&folder, "t.pat").join("\n");
        assert!(open.contains('x'), "{command}");
        for seed in 0..8 {
            let mut random = fastrand::Rng::with_seed(seed);
            let fill = |digit| if digit == 'x' { random.digit(3) } else { digit };
            folder.write("filled.pat", open.chars().map(fill).collect::<String>());
            assert_eq!(detected(&folder, "filled.pat"), testable, "{command}");
        }
    }
}

#[test]
fn detect_gives_each_fault_so_many_tests_or_all_that_it_has() {
    let folder = folder();
    json(&folder, "generate c.mvl --detect 12 -o t.pat --status stuck.txt");
    for row in rows(&folder.read("stuck.txt")) {
        let fault = row.split_once(' ').unwrap().0;
        let existing = tests_among(&folder, "all.pat", fault).len();
        assert!(tests_among(&folder, "t.pat", fault).len() >= existing.min(12), "{fault}");
    }

    folder.write("one.txt", "a/change2-1\n");
    let made = json(&folder, "generate c.mvl --fault-list one.txt --detect 12 -o t.pat");
    assert_eq!(tests_among(&folder, "all.pat", "a/change2-1").len(), 9);
    assert_eq!(
        (count(&made, "patterns"), tests_among(&folder, "t.pat", "a/change2-1").len()),
        (9, 9)
    );
}

#[test]
fn no_two_faults_of_the_witness_share_a_test() {
    let folder = folder();
    let made = json(&folder, "generate c.mvl --faults all -o t.pat --witness w.txt");
    let witness = folder.read("w.txt");
    let faults: Vec<_> = rows(&witness).iter().map(|row| row.split_once(' ').unwrap().0).collect();
    assert_eq!(count(&made, "witness_faults"), faults.len() as u64);
    assert!((2..=count(&made, "lower_bound")).contains(&(faults.len() as u64)));
    let mut taken = BTreeSet::new();
    for fault in &faults {
        let tests = tests_among(&folder, "all.pat", fault);
        assert!(!tests.is_empty() && tests.into_iter().all(|test| taken.insert(test)), "{fault}");
    }
    let graded = json(&folder, "grade c.mvl t.pat --fault-list w.txt");
    assert_eq!(count(&graded, "detected"), faults.len() as u64);
}
