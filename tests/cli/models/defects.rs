//! Defect tables.

use super::{ADDER, assert_refused, check_flow, folder_with, responses};
use crate::common::{Folder, sample, words};

const CHIP: &str = "chip.v --cells cells.lib --defects cells.defects";

fn chip() -> Folder {
    let folder = Folder::new();
    for name in ["chip.v", "cells.lib", "cells.defects"] {
        folder.write(name, std::fs::read(sample(&format!("chips/{name}"))).unwrap());
    }
    folder
}

#[test]
fn every_instance_of_a_library_cell_gets_its_defects() {
    let folder = chip();
    // Of the two NAND2, one drives nothing.
    let counts = check_flow(&folder, CHIP, "--faults static-defect", "carry/defect:swapped");
    assert_eq!(counts, [6, 2]);
    assert!(
        folder
            .read("s.txt")
            .contains("\nnowhere/defect:short_a untestable unused # idle/Y (NAND2)")
    );
    let made = folder.json(&words(&format!("generate {CHIP} --faults static-defect")));
    assert_eq!(made["collapsed"], 4);
    assert!(made["notes"][0].as_str().unwrap().starts_with("no defect table covers AOI21, "));
    // The other has a constant on the pin that would have to fall.
    let made = folder.json(&words(&format!("generate {CHIP} --faults dynamic-defect")));
    let reasons = &made["untestable_by_reason"];
    assert_eq!(
        [&made["cycles"], &made["faults"], &reasons["tied"], &reasons["unused"]],
        [2, 2, 1, 1]
    );
    assert_refused(&folder, &format!("generate {CHIP}"), "`static-defect` faults take one cycle");
}

#[test]
fn the_outputs_of_one_cell_can_hide_each_other() {
    let folder = Folder::new();
    let cell = "CELL(HALF)\nRADIX(3)\nINPUT(A, B)\nOUTPUT(L, H)\nL = MIN(A, B)\nH = MAX(A, B, L)";
    folder.write("c.cells", cell);
    let netlist = ".model top\n.inputs a b\n.outputs f\n.subckt HALF A=a B=b L=l H=h\n\
                   .subckt ADD A=l B=h Y=f\n.end";
    folder.write("c.blif", netlist);
    folder.write("add.cells", "CELL(ADD)\nRADIX(3)\nINPUT(A, B)\nOUTPUT(Y)\nY = SUM(A, B)");
    let defects = "cell: HALF\ninputs: A B\noutputs: L H\ndefect: swap\n12 21\ndefect: up\n12 22";
    folder.write("d.txt", defects);
    let flags = "c.blif --cells c.cells --cells add.cells --defects d.txt";
    assert_eq!(check_flow(&folder, flags, "", "l/defect:up"), [2, 1]);
    assert!(folder.read("s.txt").contains("l/defect:swap untestable"));
}

#[test]
fn a_plain_gate_has_defects_of_one_cycle_or_of_two() {
    let folder = folder_with(ADDER);
    folder.write("d.txt", "gate: sum\nradix: 3\ndefect: weak\n2x 0\n");
    assert_eq!(check_flow(&folder, "c.mvl --defects d.txt", "", "sum/defect:weak"), [1, 0]);
    folder.write("edited.mvl", ADDER.replace("SUM", "TABLE[012 120 000]"));
    let injected = responses(&folder, "c.mvl all.pat --defects d.txt --inject sum/defect:weak");
    assert_eq!(injected, responses(&folder, "edited.mvl all.pat"));
    assert_eq!(folder.json(&words("info c.mvl --defects d.txt --faults stuck"))["faults"], 34);

    folder.write("d.txt", "gate: CYCLE[1]\ndefect: late\n0 1 1\n");
    assert_eq!(check_flow(&folder, "c.mvl --defects d.txt", "", "next/defect:late"), [1, 0]);
    let only = folder.read("t.pat").lines().last().unwrap().to_owned();
    assert_eq!([&only[1..2], &only[3..4]], ["0", "1"]);
}

#[test]
fn bad_tables_are_refused_with_their_line() {
    let folder = chip();
    let head = "cell: NAND2\ninputs: A B\noutputs: Y\ndefect: d\n";
    for (table, line, reason) in [
        (format!("{head}0 0"), 5, "wrong number of digits"),
        (format!("{head}02 0"), 5, "out of range"),
        (format!("{head}0x 0\n01 1"), 6, "another response"),
        (format!("{head}01 x"), 5, "cannot be x"),
        (format!("{head}01 0\n11 01 0"), 6, "one cycle and of two"),
        (format!("{head}01 0\ndefect: d"), 6, "listed twice"),
        (head.to_owned(), 4, "has no rows"),
        (format!("{head}01 0\n{head}01 0"), 6, "another table"),
        (head.replace("A B", "A C") + "01 0", 1, "no input `C`"),
        (head.replace("Y", "Z") + "01 0", 1, "no output `Z`"),
        (head.replace("NAND2", "RFF") + "01 0", 1, "holds state"),
        ("01 0".to_owned(), 1, "no table has begun"),
        ("cel: NAND2".to_owned(), 1, "`cell`"),
        ("version: 2".to_owned(), 1, "later release"),
    ] {
        folder.write("cells.defects", &table);
        let message = folder.refuse(&words(&format!("info {CHIP}")));
        assert!(
            message.contains(reason) && message.contains(&format!("cells.defects:{line}")),
            "{table}\n{message}"
        );
    }
    folder.write("cells.defects", head.replace("NAND2", "NAND3") + "01 0");
    assert_refused(&folder, &format!("info {CHIP}"), "no table is of a cell or gate");
    assert_refused(&folder, "info chip.v --cells cells.lib --faults defect", "--defects");
}
