//! `cubes`, against Tables 3, 4 and 6 of Levashenko and others.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{folder, words, write_gate};
use crate::common::Folder;

fn cubes(folder: &Folder, arguments: &str, kind: &str) -> BTreeSet<String> {
    let object = folder.json(&words(&format!("cubes {arguments}")));
    let text =
        |cube: &Value| serde_json::from_value::<Vec<String>>(cube.clone()).unwrap().join(" ");
    object["gates"][0][kind].as_array().unwrap().iter().map(text).collect()
}

#[test]
fn the_singular_cubes_of_table_3() {
    let folder = Folder::new();
    for (gate, table) in [
        ("MIN", "0 U 0, U 0 0, 1 U_0 1, U_0 1 1, 2 U_01 2, U_01 2 2, 3 3 3"),
        ("MAX", "0 0 0, 1 U_23 1, U_23 1 1, 2 U_3 2, U_3 2 2, 3 U 3, U 3 3"),
        ("MINCYCLE", "0 U 1, U 0 1, 1 U_0 2, U_0 1 2, 2 U_01 3, U_01 2 3, 3 3 0"),
        ("MAXCYCLE", "0 0 1, 1 U_23 2, U_23 1 2, 2 U_3 3, U_3 2 3, 3 U 0, U 3 0"),
    ] {
        write_gate(&folder, 4, gate, 2);
        let expected = table.split(", ").map(str::to_owned).collect();
        assert_eq!(cubes(&folder, "gate.mvl", "singular"), expected, "{gate}");
    }
}

/// Each row: the change of `x1`, the symbol of `x2`, the change of the output, and a quarter of the
/// derivative's value vector.
#[test]
fn the_derivatives_and_d_cubes_of_table_4() {
    let folder = Folder::new();
    for (gate, table) in [
        (
            "MINCYCLE",
            "0:1 U_0 1:2 0333, 0:2 1 1:2 0300, 0:2 U_01 1:3 0033, 0:3 1 1:2 0300, 0:3 2 1:3 0030,
             0:3 3 1:0 0003, 1:2 U_01 2:3 0033, 1:3 2 2:3 0030, 1:3 3 2:0 0003, 2:3 3 3:0 0003",
        ),
        (
            "MAXCYCLE",
            "0:1 0 1:2 3000, 0:2 0 1:3 3000, 0:2 1 2:3 0300, 0:3 0 1:0 3000, 0:3 1 2:0 0300,
             0:3 2 3:0 0030, 1:2 U_23 2:3 3300, 1:3 U_23 2:0 3300, 1:3 2 3:0 0030, 2:3 U_3 3:0 3330",
        ),
    ] {
        write_gate(&folder, 4, gate, 2);
        let mut expected = BTreeSet::new();
        for row in table.split(',') {
            let [change, side, response, quarter] = words(row)[..] else { panic!("{row}") };
            let command = format!("derivative gate.mvl x1 --change {change} --response {response} --vector");
            assert_eq!(folder.succeed(&words(&command)).trim(), quarter.repeat(4), "{gate} {row}");
            expected.insert(format!("D({change}) {side} D({response})").replace(':', "->"));
        }
        assert_eq!(cubes(&folder, "gate.mvl f --pins 1", "directed"), expected, "{gate}");
        // Theorem 2 doubles the cubes; Corollary 1 bounds them by 2m(m-1)^2 = 72.
        assert_eq!(cubes(&folder, "gate.mvl", "directed").len(), 20);
        assert_eq!(cubes(&folder, "gate.mvl --mirrors", "directed").len(), 40);
    }
}

#[test]
fn the_literal_of_table_4() {
    let folder = Folder::new();
    write_gate(&folder, 4, "LITERAL[0,2,2]", 1);
    let expected = (0..3).map(|from| format!("D({from}->3) D(2->0)")).collect();
    assert_eq!(cubes(&folder, "gate.mvl", "directed"), expected);
    for change in ["0:3", "1:3", "2:3"] {
        let command = format!("derivative gate.mvl x1 --change {change} --response 2:0 --vector");
        assert_eq!(folder.succeed(&words(&command)), "3333\n");
    }
}

#[test]
fn the_bound_of_theorem_1_counts_a_cube_and_its_mirror_image_once() {
    let folder = Folder::new();
    write_gate(&folder, 4, "SUM", 2);
    let count = |flag| cubes(&folder, &format!("gate.mvl {flag}"), "directed").len();
    assert_eq!([count(""), count("--mirrors")], [48, 96], "on either side of 2m(m-1)^2 = 72");
}

#[test]
fn the_cubes_of_table_6_intersect_to_its_test() {
    let folder = folder();
    assert!(
        cubes(&folder, "gd.mvl F --pins 1,2 --mirrors", "directed")
            .contains("D(3->0) D(3->2) D(1->2)")
    );
    let rows = [
        "x2=U_01 x3=2 A=D(2->3)",
        "A=D(2->3) x4=3 C=D(2->3)",
        "C=D(2->3) x5=3 D=D(3->0)",
        "D=D(3->0) x6=2 E=D(3->2)",
        "x1=U_3 A=D(2->3) B=D(3->0)",
        "B=D(3->0) E=D(3->2) F=D(1->2)",
    ];
    assert_eq!(
        folder.succeed(&[&["cubes", "gd.mvl", "--intersect"], &rows[..]].concat()),
        "x2=U_01 x3=2 A=D(2->3) x4=3 C=D(2->3) x5=3 D=D(3->0) x6=2 E=D(3->2) x1=U_3 B=D(3->0) F=D(1->2)\n"
    );
    let run = |operation| folder.succeed(&["cubes", "gd.mvl", operation, "x1=0 x2=0", "x1=1 x2=1"]);
    assert_eq!(run("--intersect"), "the intersection is empty\n");
    assert_eq!(run("--union"), "the union is not one cube\n");
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let folder = Folder::new();
    write_gate(&folder, 5, "SUM", 20);
    let text = folder.succeed(&words("cubes gate.mvl --limit 3"));
    assert!(text.contains("singular cubes: 3") && text.ends_with("raise --limit\n"), "{text}");
}
