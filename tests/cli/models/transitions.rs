//! Transition faults, by launch on capture.

use serde_json::json;

use super::{assert_refused, check_flow, folder_with, responses};
use crate::common::{count, words};

/// The state adds up the input.
const ACCUMULATOR: &str = "RADIX(3)
INPUT(a)
OUTPUT(f)
q = DFF(next)
next = SUM(q, a)
f = NOT(q)
";

#[test]
fn transitions_go_through_every_command() {
    let folder = folder_with(ACCUMULATOR);
    assert_eq!(check_flow(&folder, "c.mvl", "--faults transition", "next/slow0-2"), [36, 0]);
    assert!(folder.read("t.pat").contains("inputs: a q a.launch\n"));
    // An input that is held makes no transition.
    let held = check_flow(&folder, "c.mvl --hold-inputs", "--faults transition", "f/slow2-1");
    assert_eq!(held, [36, 6]);
    assert!(folder.read("s.txt").contains("\na/slow0-1 untestable blocked\n"));
}

#[test]
fn a_slow_line_is_seen_with_its_first_value() {
    let folder = folder_with(ACCUMULATOR);
    // The columns are a, q and a.launch; the outputs f and q.next.
    folder.write("t.pat", "inputs: a q a.launch\n201\n101\n");
    let of = |flags| responses(&folder, &format!("c.mvl t.pat{flags}"));
    assert_eq!(of(""), json!(["00", "12"]));
    assert_eq!(of(" --inject q/slow0-2"), json!(["21", "12"]));
    assert_eq!(of(" --inject q@next.1/slow0-2"), json!(["01", "12"]));
    // A fault of one cycle is in both, so here it spoils the state that is captured.
    assert_eq!(of(" --inject a/sa0"), json!(["20", "20"]));
}

#[test]
fn a_line_that_is_slow_in_every_way_is_diagnosed() {
    let folder = folder_with(ACCUMULATOR);
    folder.succeed(&words("generate c.mvl --faults transition -o t.pat"));
    let slow = "next/slow0-1 + next/slow0-2 + next/slow1-2";
    folder.succeed(&["simulate", "c.mvl", "t.pat", "--inject", slow, "-o", "seen.pat"]);
    let found = folder.json(&words("diagnose c.mvl seen.pat --faults transition"));
    assert_eq!(found["candidates"][0]["faults"][0], slow);
}

#[test]
fn kinds_of_one_cycle_and_of_two_do_not_mix() {
    let folder = folder_with(ACCUMULATOR);
    folder.succeed(&words("generate c.mvl --faults transition -o t.pat"));
    let mixed = "`stuck` faults take one cycle and `transition` faults two";
    assert_refused(&folder, "generate c.mvl --faults stuck,transition", mixed);
    assert_refused(&folder, "simulate c.mvl t.pat --inject a/sa0 --inject a/slow0-1", mixed);
    assert_refused(&folder, "generate c.mvl --hold-inputs", "the patterns here have two");
    assert_refused(&folder, "grade c.mvl t.pat --faults row", "the patterns here have two");
    assert_refused(&folder, "generate c.mvl --faults transition --method gd", "no `transition`");
    assert_refused(&folder, "tests c.mvl a/slow0-1", "takes two cycles");
}

#[test]
fn a_two_cycle_set_is_topped_up_for_stuck_faults() {
    let folder = folder_with(ACCUMULATOR);
    folder.succeed(&words("generate c.mvl --faults slow0-1 --hold-inputs -o t.pat"));
    let graded = folder.json(&words("grade c.mvl t.pat --faults all --status s.txt"));
    let statuses = folder.read("s.txt");
    let missed = Vec::from_iter(statuses.lines().filter(|row| row.ends_with(" undetected")));
    folder.write("left.txt", missed.join("\n"));
    let rest = folder.json(&words("generate c.mvl --fault-list left.txt"));
    assert_eq!([&graded["cycles"], &rest["cycles"]], [2, 1]);
    assert_eq!(count(&graded, "detected") + count(&rest, "detected"), count(&graded, "faults"));
}
