//! Decks in ngspice, and the transistors of the OSU library.

use crate::chips::{osu, synthesise_uart};
use crate::common::{Folder, count, rows, sample, words};
use crate::simulators::{cells_by_yosys, instantiate, passes, succeed};

/// The deck's count of wrong levels.
fn mismatches(folder: &Folder, deck: &str) -> f64 {
    let output = succeed(folder, "ngspice", &["-b", deck]);
    let verdict = output.lines().find_map(|line| line.strip_prefix("mismatches"));
    verdict.unwrap_or_else(|| panic!("{output}")).trim_matches([' ', '=']).parse().unwrap()
}

#[test]
fn each_combinational_osu_cell_has_the_function_that_yosys_reads_from_its_liberty() {
    let (folder, spice) = (Folder::new(), &osu("sp"));
    let mut cells = cells_by_yosys(&folder, &osu("lib"));
    cells.retain(|(name, _)| !name.starts_with("TBUF"));
    assert_eq!(cells.len(), 26);
    for (cell, _) in &cells {
        let verdict = folder.json(&["equiv", spice, "liberty.v", "--top", cell]);
        assert!(verdict["equivalent"] == true && verdict["has_illegal_vectors"] == false, "{cell}");
    }
    // As a library, each is checked against mvatpg's own reading of the Liberty.
    instantiate(&folder, &cells);
    let flags = ["--cells", &osu("lib"), "--cells", spice, "--faults", "short"];
    let made = folder.json(&[&["generate", "all.v"], &flags[..]].concat());
    let text = std::fs::read_to_string(spice).unwrap();
    let bodies = text
        .split(".subckt ")
        .filter(|body| cells.iter().any(|(cell, _)| body.split_whitespace().next() == Some(cell)));
    let transistors: usize = bodies.map(|body| body.matches("\nM").count()).sum();
    assert_eq!(made["faults"], transistors, "{made}");
}

#[test]
fn ngspice_passes_a_deck_and_fails_it_with_any_one_transistor_open() {
    let (folder, spice) = (Folder::new(), std::fs::read_to_string(osu("sp")).unwrap());
    let start = spice.find(".subckt AOI21X1").unwrap();
    let cell = &spice[start..start + spice[start..].find(".ends").unwrap()];
    let models =
        ".model nfet nmos (level=1 vto=0.45 kp=200u)\n.model pfet pmos (level=1 vto=-0.45 kp=80u)";
    let netlist = format!("{models}\n{cell}.ends\n");
    folder.write("c.sp", &netlist);
    let made =
        folder.json(&words("generate c.sp --vdd 1.8 --faults open -o tests.sp --status s.txt"));
    assert_eq!(made["detected"], 6);
    assert_eq!(mismatches(&folder, "tests.sp"), 0.0);
    for status in rows(&folder.read("s.txt")) {
        let transistor = status.split(['.', '/']).nth(1).unwrap();
        // Its drain comes loose.
        folder.write(
            "c.sp",
            netlist.replace(&format!("\n{transistor} "), &format!("\n{transistor} loose_")),
        );
        assert!(mismatches(&folder, "tests.sp") > 0.0, "{status}");
    }
}

#[test]
fn ngspice_passes_the_decks_of_a_bench_and_of_four_levels() {
    let folder = Folder::new();
    for faults in ["stuck", "open"] {
        folder.succeed(&[
            "generate",
            &sample("spice/adder.sp"),
            "--faults",
            faults,
            "-o",
            "tests.sp",
        ]);
        assert_eq!(mismatches(&folder, "tests.sp"), 0.0);
    }
    folder.write("open.sp", folder.read("tests.sp").replace("\nmn y a", "\nmn loose a"));
    assert!(mismatches(&folder, "open.sp") > 0.0);
    let cadence = std::fs::read_to_string(sample("spice/adder.sp")).unwrap();
    folder.write("c.sp", cadence.replace(" 0   ", " gnd! "));
    folder.succeed(&words("generate c.sp -o tests.sp"));
    assert_eq!(mismatches(&folder, "tests.sp"), 0.0);
    let netlist = "* a binary select of two inner levels
        .model n nmos (level=1 vto=0.2 kp=200u)\n.model p pmos (level=1 vto=-0.2 kp=200u)
        .subckt pick in out vdd v1 v2\nm1 out in v1 0 n\nm2 out in v2 vdd p\n.ends\n";
    folder.write("c.sp", netlist);
    let flags = "--radix 4 --vdd 1.2 --supply v1=0.4,v2=0.8";
    assert_eq!(folder.json(&words(&format!("generate c.sp {flags} -o tests.sp")))["patterns"], 2);
    assert_eq!(mismatches(&folder, "tests.sp"), 0.0);
    folder.write("c.sp", netlist.replace("in v1", "in 0"));
    assert_eq!(mismatches(&folder, "tests.sp"), 1.0);
}

#[test]
fn the_open_tests_of_a_mapped_design_pass_in_icarus() {
    let folder = Folder::new();
    synthesise_uart(&folder);
    let flags = ["--cells", &osu("lib"), "--cells", &osu("sp"), "--faults", "open", "-o", "tb.v"];
    let made = folder.json(&[&["generate", "gates.v"], &flags[..]].concat());
    assert!(2 * count(&made, "detected") > count(&made, "faults") && made["aborted"] == 0);
    assert!(passes(&folder, &["gates.v", &osu("v")]));
}
