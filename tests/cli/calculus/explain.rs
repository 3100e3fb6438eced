//! `explain`.

use serde_json::json;

use super::{folder, words, write_gate, write_hidden_redundancy};
use crate::common::Folder;

/// Left alone, the search takes the shorter single path. The paper's side inputs open both.
#[test]
fn the_sequence_of_table_6() {
    let folder = folder();
    let object =
        folder.json(&["explain", "gd.mvl", "A/change2-3", "--within", "x3=2 x4=3 x5=3 x6=2"]);
    let rows = [
        ("A", json!({ "x2": "U_01", "x3": "2", "A": "D(2->3)" })),
        ("B", json!({ "x1": "U_3", "A": "D(2->3)", "B": "D(3->0)" })),
        ("C", json!({ "A": "D(2->3)", "x4": "3", "C": "D(2->3)" })),
        ("D", json!({ "C": "D(2->3)", "x5": "3", "D": "D(3->0)" })),
        ("E", json!({ "D": "D(3->0)", "x6": "2", "E": "D(3->2)" })),
        ("F", json!({ "B": "D(3->0)", "E": "D(3->2)", "F": "D(1->2)" })),
    ];
    assert_eq!(
        object["steps"],
        json!(rows.map(|(line, cube)| json!({ "line": line, "cube": cube })))
    );
    let test = json!({ "x1": "U_3", "x2": "U_01", "x3": "2", "x4": "3", "x5": "3", "x6": "2" });
    assert_eq!(object["test"], test);
}

#[test]
fn the_text_is_a_table_of_cubes_and_then_the_test() {
    let folder = Folder::new();
    write_gate(&folder, 4, "MIN", 2);
    let text = folder.succeed(&words("explain gate.mvl x1/change1-2"));
    let expected = [
        "cube of x1 x2 f",
        "x1 D(1->2)",
        "f D(1->2) U_01 D(1->2)",
        "= D(1->2) U_01 D(1->2)",
        "test of x1/change1-2: x1=1 x2=U_01",
    ];
    assert_eq!(Vec::from_iter(text.lines().map(|line| words(line).join(" "))), expected);
}

#[test]
fn each_change_of_an_untestable_fault_has_its_reason() {
    let folder = Folder::new();
    folder.write("dead.mvl", "RADIX(3)\nINPUT(a)\nOUTPUT(f)\nf = LITERAL[1,2](a)\nspare = NOT(a)");
    write_hidden_redundancy(&folder);
    for (arguments, reason) in [
        ("dead.mvl a/change1-2", "D(1->2): with 1 on a, no D-cube takes the change through f"),
        ("dead.mvl f/change1-0", "D(1->0): no input vector puts 1 on f"),
        ("dead.mvl spare/sa0", "D(2->0): no path leads from spare to an output"),
        ("hidden.mvl e/sa0", "meets a contradiction"),
        ("dead.mvl a/sa0 --within a=0", "no test within that cube"),
    ] {
        let text = folder.succeed(&words(&format!("explain {arguments}")));
        assert!(text.contains("has no test") && text.contains(reason), "{arguments}: {text}");
    }
}

#[test]
fn running_out_of_backtracks_is_no_proof() {
    let folder = Folder::new();
    write_hidden_redundancy(&folder);
    let run = folder.run(&words("explain hidden.mvl e/sa0 --backtracks 0"));
    assert!(run.status == 1 && run.stdout.contains("was aborted"), "{}", run.stdout);
}

#[test]
fn only_inputs_can_limit_the_search() {
    let refusal = folder().refuse(&words("explain gd.mvl A/sa0 --within B=2"));
    assert!(refusal.contains("name only inputs"), "{refusal}");
}

/// `a/sa0` alone shows on `g`. With the second fault only the way through `f` is left.
#[test]
fn several_faults_are_present_at_once() {
    let folder = Folder::new();
    let text = "RADIX(3)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nOUTPUT(g)\nf = MIN(a, b)\ng = NOT(a)";
    folder.write("two.mvl", text);
    let object = folder.json(&words("explain two.mvl a/change2-0 a@g.1/change0-2 --within a=2"));
    assert_eq!(object["fault"], "a/change2-0 + a@g.1/change0-2");
    assert_eq!(object["faults"], json!(["a/change2-0", "a@g.1/change0-2"]));
    assert_eq!(object["sequence"], json!({ "a": "D(2->0)", "b": "2", "f": "D(2->0)" }));
    let text = folder.succeed(&[
        "explain",
        "two.mvl",
        "a/change2-0 + a@g.1/change0-2",
        "--within",
        "a=2 b=0",
    ]);
    let reason = "D(2->0) on a: with 2 on a, no D-cube takes the change through f or a@g.1";
    assert!(text.contains("has no test") && text.contains(reason), "{text}");
    let text = folder.succeed(&words("explain two.mvl g/map120 g/map201"));
    assert!(text.contains("together the faults change no value"), "{text}");
    // As for `tests` and `simulate`, a name given twice counts once.
    assert_eq!(folder.json(&words("explain two.mvl g/map102 g/map102"))["result"], "test");
}
