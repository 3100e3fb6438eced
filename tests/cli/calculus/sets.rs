//! `tests`, `sensitivity` and `derivative`.

use serde_json::json;

use super::{folder, words, write_gate};
use crate::common::Folder;

fn listed(folder: &Folder, command: &str) -> String {
    words(&folder.succeed(&words(&format!("{command} --list")))).join(" ")
}

#[test]
fn examples_1_and_2_of_full_sensitivity() {
    let folder = Folder::new();
    write_gate(&folder, 3, "TABLE[020 101 210]", 2);
    let sum = |input| folder.succeed(&["sensitivity", "gate.mvl", input, "--literals"]);
    assert_eq!(sum("x1"), "full sensitivity to x1: 6 vectors in 1 cube\n  x2^{0,1}\n");
    assert_eq!(sum("x2"), "full sensitivity to x2: 3 vectors in 1 cube\n  x1^2\n");
}

#[test]
fn example_3_of_full_sensitivity() {
    let folder = folder();
    assert_eq!(listed(&folder, "sensitivity fs.mvl b"), "2020 2120 2220");
    assert_eq!(
        folder.succeed(&words("sensitivity fs.mvl bc")),
        "full sensitivity to bc: 9 vectors in 1 cube\ninputs: a b c d\n2 x x 0\n"
    );
    assert_eq!(listed(&folder, "sensitivity fs.mvl bc --value 1"), "2110 2120 2210");
    assert_eq!(listed(&folder, "sensitivity fs.mvl bc --value 2"), "2220");
    assert_eq!(listed(&folder, "tests fs.mvl bc@left.2/sa0"), "0110 0111 0120 0121 0210 0211");
    let branch = folder.json(&words("sensitivity fs.mvl bc@left.2 --detectable"));
    assert_eq!(branch["not_fs_detectable"], json!(["bc@left.2/sa0"]));
    let all = folder.succeed(&words("sensitivity fs.mvl --detectable"));
    assert!(all.lines().any(|line| words(line) == ["bc/sa0", "FS-detectable"]), "{all}");
}

#[test]
fn a_set_has_the_same_vectors_in_every_view() {
    let folder = folder();
    let object = folder.json(&words("tests fs.mvl bc@left.2/sa0"));
    assert_eq!((&object["count"], &object["complete"]), (&json!("6"), &json!(true)));
    assert_eq!(object["cubes"], json!([[[0], [1], [1, 2], [0, 1]], [[0], [2], [1], [0, 1]]]));
    let list = folder.json(&words("tests fs.mvl bc@left.2/sa0 --list"));
    let one = folder.json(&words("tests fs.mvl bc@left.2/sa0 --one"));
    assert!(list["vectors"].as_array().unwrap().contains(&one["vector"]));
    let cut = folder.succeed(&words("tests fs.mvl bc@left.2/sa0 --limit 1"));
    assert!(cut.contains("6 vectors in 2 cubes") && cut.contains("raise --limit"), "{cut}");
}

#[test]
fn an_untestable_fault_has_the_empty_set() {
    let folder = Folder::new();
    write_gate(&folder, 3, "LITERAL[1,2]", 1);
    let run = |flag| folder.succeed(&words(&format!("tests gate.mvl x1/change1-2 {flag}")));
    assert_eq!(run(""), "tests of x1/change1-2: 0 vectors in 0 cubes\n");
    assert_eq!([run("--list"), run("--one")], ["", ""]);
}

#[test]
fn past_the_node_budget_one_vector_is_still_found() {
    let folder = folder();
    let refusal = folder.refuse(&words("tests gd.mvl A/sa0 --node-budget 10"));
    assert!(refusal.contains("budget of 10 nodes") && refusal.contains("--one"), "{refusal}");
    let one = folder.succeed(&words("tests gd.mvl A/sa0 --node-budget 10 --one"));
    assert!(words(&listed(&folder, "tests gd.mvl A/sa0")).contains(&one.trim()));
}

#[test]
fn the_derivative_of_statement_1() {
    let folder = Folder::new();
    let rise = "222000000 222000000 000000000";
    write_gate(&folder, 3, &format!("TABLE[{} {rise} {}]", "0".repeat(27), "1".repeat(27)), 4);
    let run = |flag| {
        folder
            .succeed(&words(&format!("derivative gate.mvl x1 --change 0:1 --response 0:2 {flag}")))
    };
    assert_eq!(run("--vector"), rise.replace(' ', "").repeat(3) + "\n");
    assert_eq!(
        run("--literals"),
        "d f(0->2) / d x1(0->1): 18 vectors in 1 cube\n  x2^{0,1} x3^0\n"
    );
}

#[test]
fn a_derivative_by_two_inputs_at_once() {
    let folder = Folder::new();
    write_gate(&folder, 3, "MIN", 3);
    let text = folder.succeed(&words("derivative gate.mvl x1 x2 --change 0:2,1:2 --response 0:1"));
    assert!(text.ends_with("9 vectors in 1 cube\ninputs: x1 x2 x3\nx x 1\n"), "{text}");
}

#[test]
fn bad_requests_are_refused_with_the_reason() {
    let folder = folder();
    write_gate(&folder, 4, "MIN", 13);
    folder.write("open.mvl", "INPUT(a)\nOUTPUT(f)\nf = TABLE[0-](a)");
    folder.write("two.mvl", "INPUT(a)\nOUTPUT(a)\nOUTPUT(f)\nf = NOT(a)");
    for (command, reason) in [
        ("tests fs.mvl bc", "LINE/KIND"),
        ("tests fs.mvl lfet/sa0", "did you mean `left`"),
        ("tests fs.mvl bc/sa3", "out of range"),
        ("tests open.mvl a/sa0", "don't-cares"),
        ("sensitivity fs.mvl", "<LINE>"),
        ("sensitivity fs.mvl bc --value 3", "out of range"),
        ("sensitivity fs.mvl bc --faults all", "--detectable"),
        ("derivative fs.mvl a --change 01 --response 0:1", "as in 0:1"),
        ("derivative fs.mvl a b --change 0:1 --response 0:1", "one change for each input"),
        ("derivative fs.mvl a a --change 0:1,0:1 --response 0:1", "named twice"),
        ("derivative two.mvl a --change 0:1 --response 0:1", "--output"),
        ("derivative gate.mvl x1 --change 0:1 --response 0:1 --vector", "more than 16777216"),
        ("cubes fs.mvl a", "is an input"),
        ("cubes fs.mvl f --pins 3", "the gate has 2"),
        ("cubes fs.mvl --union a=3 a=1", "no symbol of that line"),
    ] {
        let refusal = folder.refuse(&words(command));
        assert!(refusal.contains(reason), "{command}: {refusal}");
    }
}

#[test]
fn several_faults_are_present_at_once() {
    let folder = Folder::new();
    folder.write("c.mvl", "RADIX(3)\nINPUT(a, b)\nOUTPUT(f)\nf = SUM(a, b)");
    // The two shifts cancel, except where just one of them is at the end of its range.
    assert_eq!(listed(&folder, "tests c.mvl a/shift+1 b/shift-1"), "00 10 21 22");
    assert_eq!(listed(&folder, "tests c.mvl f/sa0 f/shift+1"), "00 02 11 12 20 21");
    assert_eq!(listed(&folder, "tests c.mvl f/shift+1 f/sa0"), "01 02 10 11 20 22");
    // The wrong row is that of the faulty inputs.
    assert_eq!(listed(&folder, "tests c.mvl a/change0-1 f/row11-1"), "00 02 11");

    let both = folder.json(&words("tests c.mvl a/map120 b/map201 --one"));
    assert_eq!(both["faults"], json!(["a/map120", "b/map201"]));
    assert_eq!((&both["fault"], &both["vector"]), (&json!("a/map120 + b/map201"), &json!(null)));
    assert_eq!(folder.json(&["tests", "c.mvl", "a/map120 + b/map201", "--one"]), both);
    assert!(folder.json(&words("tests c.mvl a/sa0")).get("faults").is_none());

    for (faults, message) in [
        ("a/sa0 b/sa0 --method difference", "one fault at a time"),
        ("a/sa0 b/slow0-1", "`b/slow0-1` takes two cycles"),
        ("a/dominated-by:b b/dominated-by:a", "close a loop"),
    ] {
        assert!(folder.refuse(&words(&format!("tests c.mvl {faults}"))).contains(message));
    }
}
