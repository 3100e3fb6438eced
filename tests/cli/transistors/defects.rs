//! Shorted and open transistors, in every command.

use serde_json::json;

use super::{assert_refused, folder, responses};
use crate::common::{Folder, count, rows, words};

const LIBERTY: &str = r#"library (cells) {
  cell (NAND2) { pin (A, B) { direction : input; } pin (Y) { direction : output; function : "!(A B)"; } }
  cell (inv) { pin (a) { direction : input; } pin (y) { direction : output; function : "!a"; } }
  cell (BUF) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A"; } }
}"#;

const NETLIST: &str = "module top (input a, b, output y, z);
  NAND2 u1 (.A(a), .B(b), .Y(n)); inv u2 (.a(n), .y(y)); NAND2 u3 (.A(a), .B(n), .Y(m));
  BUF u4 (.A(m), .Y(z));
endmodule";

/// Generates, grades, compacts and certifies, and diagnoses a chip that has `fault`.
fn check_flow(folder: &Folder, circuit: &str, fault: &str) -> serde_json::Value {
    let run = |command: String| folder.json(&words(&command));
    let faults = format!("--faults {}", fault.rsplit('/').next().unwrap());
    let made = run(format!("generate {circuit} {faults} -o t.pat --status s.txt --html r.html"));
    let graded = run(format!("grade {circuit} t.pat --fault-list s.txt"));
    assert_eq!([&graded["faults"], &graded["detected"]], [&made["faults"], &made["detected"]]);
    assert_eq!(run(format!("compact {circuit} t.pat {faults}"))["detected"], made["detected"]);
    let proved = count(&run(format!("certify {circuit} s.txt -o proofs")), "untestable_proved");
    assert_eq!(proved + count(&made, "detected"), count(&made, "faults"));
    run(format!("simulate {circuit} t.pat --inject {fault} -o seen.pat"));
    let first = &run(format!("diagnose {circuit} seen.pat {faults}"))["candidates"][0];
    assert!(first["exact"] == true && first["faults"].as_array().unwrap().contains(&fault.into()));
    made
}

#[test]
fn the_inverter_of_the_manual_has_the_defects_that_it_works_through() {
    let folder = folder();
    let shorts = check_flow(&folder, "inverter.sp", "sti.xp_high/short");
    assert_eq!([&shorts["detected"], &shorts["untestable_by_reason"]["redundant"]], [4, 2]);
    assert_eq!(responses(&folder, "inverter.sp --inject sti.xp_high/short", "0 1 2"), "2 2 x");
    let opens = check_flow(&folder, "inverter.sp", "sti.xn_mid/open");
    assert_eq!([&opens["detected"], &opens["uncertain"], &opens["cycles"]], [4, 2, 2]);
    let open = "inverter.sp --inject sti.xn_mid/open";
    assert_eq!(responses(&folder, open, "01 11 21 02"), "2 x x 0");
}

#[test]
fn a_defect_that_fits_only_by_an_unsure_output_ranks_below_one_that_is_sure() {
    let folder = folder();
    folder.write("seen.pat", "0 2\n1 2\n2 0\n");
    let text = folder.succeed(&words("diagnose inverter.sp seen.pat --faults short"));
    assert!(text.contains("Explained exactly by the fault sti.xp_div/short"), "{text}");
    assert!(text.contains("Other candidates fit too"), "{text}");
}

#[test]
fn a_short_in_static_cmos_is_uncertain_and_has_a_current_test() {
    let folder = folder();
    let command = words("generate adder.sp --top inv --faults short --status s.txt -o t.pat");
    assert!(folder.succeed(&command).contains("\n  inv.mp/short joins the rails under 1\n"));
    assert_eq!(
        rows(&folder.read("s.txt")),
        ["inv.mp/short uncertain # current test 1", "inv.mn/short uncertain # current test 0"]
    );
    let made = folder.json(&command);
    assert_eq!([&made["uncertain"], &made["untestable"], &made["aborted"]], [2, 0, 0]);
    assert_eq!(made["uncertain_faults"][1], json!({"fault": "inv.mn/short", "current_test": "0"}));
}

#[test]
fn defects_are_tested_around_illegal_vectors_and_at_four_levels() {
    let folder = folder();
    let made = check_flow(&folder, "pair.sp", "pair.xp/open");
    assert_eq!([&made["faults"], &made["detected"]], [8, 2]);
    let made = check_flow(&folder, "quaternary.sp --devices quaternary.toml", "qinv.mn2/open");
    assert_eq!([&made["faults"], &made["detected"]], [6, 6]);
}

#[test]
fn every_instance_of_a_library_cell_gets_its_transistors() {
    let folder = folder();
    folder.write("cells.lib", LIBERTY);
    folder.write("c.v", NETLIST);
    let circuit = "c.v --cells cells.lib --cells adder.sp";
    let made = check_flow(&folder, circuit, "u3.MP1/open");
    assert_eq!(made["faults"], 10);
    assert_eq!(made["notes"][0], "no transistor faults in BUF: the SPICE has no such subcircuit");
    // The library's logic is not taken on trust.
    folder.write("cells.lib", LIBERTY.replace("!(A B)", "!(A+B)"));
    let made = folder.json(&words(&format!("generate {circuit} --faults open")));
    assert!(
        made["faults"] == 2 && made["notes"].to_string().contains("unlike the library's logic")
    );
    assert_refused(&folder, "generate c.v --cells cells.lib --faults open", "SPICE");
}

#[test]
fn what_cannot_take_a_transistor_says_so() {
    let folder = folder();
    folder.write("t.pat", "1\n");
    let refusals = [
        ("generate inverter.sp --faults short,open", "cannot share a run"),
        ("generate inverter.sp --faults short --method podem", "no `short` faults"),
        ("generate inverter.sp --faults short --diagnostic", "transistor"),
        ("generate inverter.sp --faults short --double-faults", "transistor"),
        ("generate pair.sp --method gd", "convert"),
        ("simulate inverter.sp t.pat --inject sti.xp_hig/short", "did you mean `sti.xp_high`"),
    ];
    refusals.into_iter().for_each(|(command, reason)| assert_refused(&folder, command, reason));
}
