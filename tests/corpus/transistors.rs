//! The ternary nanotube circuits, against the counts of a separate simulator and their Verilog twins.

use crate::common::{Folder, chip, corpus, count};

#[test]
fn every_count_of_transistors_legal_vectors_and_detected_defects_is_exact() {
    let (folder, table) =
        (Folder::new(), std::fs::read_to_string(chip("transistors.tsv")).unwrap());
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 6);
    for row in rows {
        let netlist = &chip(&format!("hspice/{}", row[0]));
        let circuit = mvatpg::Circuit::read(netlist).unwrap();
        let illegal = circuit.illegal_vectors().map_or(0, |it| it.count.unwrap().to_u64().unwrap());
        let legal = 3_u64.pow(circuit.input_count() as u32) - illegal;
        let [shorts, opens] = ["short", "open"].map(|kind| {
            let made = folder.json(&["generate", netlist, "--faults", kind, "--status", "s.txt"]);
            let certified = folder.json(&["certify", netlist, "s.txt", "-o", kind]);
            let settled = count(&made, "detected") + count(&certified, "untestable_proved");
            assert_eq!(settled, circuit.transistor_count() as u64);
            count(&made, "detected")
        });
        let found = [circuit.transistor_count() as u64, legal, shorts, opens];
        assert_eq!(found.map(|it| it.to_string()), row[1..], "{}", row[0]);
    }
}

#[test]
fn four_circuits_match_their_verilog_twins_and_two_differ() {
    let folder = Folder::new();
    let paths = |top: &str, file: &str| {
        [chip(&format!("hspice/{top}.sp")), corpus(&format!("mrcs/{file}_singlefile.v"))]
    };
    let twins = [
        ("c_SUM", "c_BTM4", 0),
        ("c_BTM", "c_BTM4", 0),
        ("c_BTA", "c_BTA4", 0),
        ("c_BTA4", "c_BTA4", 0),
        ("c_BTM4", "c_BTM4", 1),
        ("c_Deselect4", "c_Deselect4", 1),
    ];
    for (top, file, status) in twins {
        let [spice, verilog] = &paths(top, file);
        let run = folder.run(&["equiv", spice, verilog, "--by-position", "--top", top]);
        assert_eq!(run.status, status, "{top}\n{}{}", run.stdout, run.stderr);
    }
    let vector = |row: u32| format!("{}{}{}{}\n", row / 27, row / 9 % 3, row / 3 % 3, row % 3);
    folder.write("all.pat", String::from_iter((0..81).map(vector)));
    let [spice, verilog] = paths("c_BTM4", "c_BTM4")
        .map(|circuit| folder.json(&["simulate", &circuit, "all.pat"])["responses"].clone());
    assert_eq!((0..81).filter(|&row| spice[row] != verilog[row]).count(), 12);
}
