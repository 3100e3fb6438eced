//! TetraMAX's scan patterns for b15, graded and compared with ours.

use std::collections::BTreeSet;

use crate::common::{Folder, chip, count, rows, words};

fn compare(faults: &str, their_count: u64) {
    let folder = Folder::new();
    let [netlist, liberty, theirs] = ["b15_2ig.v.gz", "cells.lib", &format!("{faults}.stil.gz")]
        .map(|it| chip(&format!("b15/{it}")));
    let run = |command: &[&str], flags: &str| {
        let common = ["--cells", &liberty, "--scan", "--faults", faults];
        let result = folder.json(&[command, &common, &words(flags)].concat());
        let statuses = folder.read("status");
        let detected = rows(&statuses).into_iter().filter_map(|row| row.split_once(" detected"));
        let detected: BTreeSet<_> = detected.map(|(name, _)| name.to_owned()).collect();
        assert_eq!(detected.len() as u64, count(&result, "detected"));
        (result, detected)
    };
    let held = "--status status --set RESET=0 --set test_se=0";
    let (made, ours) = run(&["generate", &netlist, "-o", "p.stil"], held);
    assert!(count(&made, "aborted") == 0 && count(&made, "patterns") < their_count, "{made}");
    assert_eq!(run(&["grade", &netlist, "p.stil"], held).1, ours);
    for flags in [held, "--status status"] {
        let (graded, detected) = run(&["grade", &netlist, &theirs], flags);
        assert_eq!(
            (count(&graded, "patterns"), count(&graded, "wrong_responses")),
            (their_count, 0)
        );
        assert_eq!(Vec::from_iter(detected.difference(&ours)), [""; 0]);
        assert!(detected.len() > ours.len() * 9 / 10, "{graded}");
    }
}

#[test]
fn our_stuck_at_set_is_smaller_than_tetramax_s_and_detects_all_that_it_does() {
    compare("stuck", 678);
}

#[test]
fn our_transition_set_is_smaller_than_tetramax_s_and_detects_all_that_it_does() {
    compare("transition", 1147);
}
