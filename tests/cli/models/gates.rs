//! Wrong rows and replaced functions.

use serde_json::json;

use super::{ADDER, assert_refused, check_flow, folder_with, responses};
use crate::common::{count, rows, words};

#[test]
fn rows_go_through_every_command() {
    // Three tables of nine rows and one of three. `low` is seen only above `a`, which leaves 9 of
    // its 18 untestable; `f` never has `low` above `a`, which is 6 more.
    assert_eq!(check_flow(&folder_with(ADDER), "c.mvl", "--faults row", "sum/row12-1"), [60, 15]);
}

#[test]
fn a_wrong_row_or_function_acts_as_the_edited_netlist_does() {
    let folder = folder_with(ADDER);
    let edits = [
        ("sum/row12-1", "TABLE[012 121 201]"),
        ("sum/TSUM", "TSUM"),
        ("sum/table[000111222]", "TABLE[000 111 222]"),
    ];
    for (fault, gate) in edits {
        folder.write("edited.mvl", ADDER.replace("SUM", gate));
        let edited = responses(&folder, "edited.mvl all.pat");
        assert_eq!(responses(&folder, &format!("c.mvl all.pat --inject {fault}")), edited);
        assert_ne!(responses(&folder, "c.mvl all.pat"), edited);
    }
    assert_eq!(folder.succeed(&words("tests c.mvl sum/TSUM --list")), "11\n20\n21\n");
}

#[test]
fn a_row_set_shows_another_function_and_diagnosis_names_its_rows() {
    let folder = folder_with(ADDER);
    let made = folder.json(&words("generate c.mvl --faults row --effort fast -o t.pat"));
    assert_eq!([&made["patterns"], &made["lower_bound"]], [9, 9]);
    folder.succeed(&words("simulate c.mvl t.pat --inject sum/TSUM -o seen.pat"));
    let first = &folder.json(&words("diagnose c.mvl seen.pat --faults row"))["candidates"][0];
    assert_eq!(first["cause"], "several");
    assert_eq!(first["faults"], json!(["sum/row12-2 + sum/row21-2 + sum/row22-2"]));
}

#[test]
fn a_technology_gives_rows_and_functions_to_kinds_of_gate() {
    let folder = folder_with(ADDER);
    let gates = "CYCLE = 'row'\nSUM = { function = ['TSUM', 'TABLE[000 111 222]'] }";
    folder.write("t.toml", format!("default = 'none'\n[gates]\n{gates}"));
    let made = folder.json(&words("generate c.mvl --technology t.toml --status s.txt"));
    assert_eq!(
        [&made["by_kind"]["row"]["faults"], &made["by_kind"]["function"]["detected"]],
        [6, 2]
    );
    assert!(rows(&folder.read("s.txt"))[7].starts_with("sum/TABLE[000111222] detected"));
    for (gate, reason) in [
        ("SUM = { function = 'NOT' }", "`NOT` replaces no gate"),
        ("SUM = { function = 'GFSUM' }", "computes the same"),
        ("SUM = { function = 'TSOM' }", "unknown gate `TSOM`"),
        ("SUM = { inputs = 'row' }", "not of its inputs"),
        ("SUM = 'defect'", "--defects"),
    ] {
        folder.write("t.toml", format!("default = 'stuck'\n[gates]\n{gate}"));
        assert_refused(&folder, "generate c.mvl --technology t.toml", reason);
    }
}

#[test]
fn a_gate_with_too_many_rows_is_named_and_left_out() {
    let pins = ["a, b"; 4].join(", ");
    let folder = folder_with(&format!("{ADDER}OUTPUT(wide)\nwide = SUM({pins})"));
    let made = folder.json(&words("generate c.mvl --faults row"));
    assert_eq!(count(&made, "faults"), 60);
    assert!(made["notes"][0].as_str().unwrap().ends_with("1 gate of more than 4096 rows: wide"));
    assert_refused(&folder, "simulate c.mvl all.pat --inject wide/TSUM", "more than 4096 rows");
}

#[test]
fn names_that_mean_no_fault_are_refused() {
    let folder = folder_with(ADDER);
    for (fault, reason) in [
        ("sum/row12-0", "the good gate gives 0"),
        ("sum/row1-0", "its last row is `22`"),
        ("sum/row13-0", "no such row"),
        ("sum/row12-3", "out of range"),
        ("a/row-1", "no gate drives"),
        ("a@sum.1/TSUM", "no gate drives"),
        ("sum/SUM", "computes the same"),
        ("sum/TABLE[012]", "TABLE has 3 digits"),
        ("sum/TABLE[01-]", "is not a gate"),
    ] {
        assert_refused(&folder, &format!("simulate c.mvl all.pat --inject {fault}"), reason);
    }
}

#[test]
fn a_method_that_knows_no_guards_says_so() {
    let folder = folder_with(ADDER);
    for method in ["podem", "cont", "gd", "sensitivity", "difference"] {
        assert_refused(
            &folder,
            &format!("generate c.mvl --faults row --method {method}"),
            "no `row`",
        );
    }
    assert_refused(&folder, "explain c.mvl sum/TSUM", "no `function` faults");
    assert_refused(&folder, "sensitivity c.mvl --detectable --faults row", "no `row` faults");
    assert_refused(&folder, "grade c.mvl all.pat --faults row --double-faults 9", "in pairs");
    for method in ["sat", "genetic", "input-pairs"] {
        let made = folder.json(&words(&format!("generate c.mvl --faults row --method {method}")));
        assert_eq!([&made["detected"], &made["untestable"]], [45, 15]);
    }
    folder.write("c.mvl", ADDER.replace("CYCLE[1](b)", "UNKNOWN()"));
    assert_refused(&folder, "generate c.mvl --method gd", "knows no unknown values");
}
