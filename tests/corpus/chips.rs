//! Real designs: routed sky130 netlists, a scan netlist, and MRCS sources in Icarus Verilog.

use flate2::read::GzDecoder;

use crate::common::{Folder, chip, corpus, count};
use crate::simulators::{cells_by_yosys, instantiate, passes, succeed};

fn files(folder: &str, ending: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.map(|path| path.to_str().unwrap().to_owned());
    paths.filter(|path| path.ends_with(ending)).collect()
}

pub fn gunzipped(path: &str) -> String {
    std::io::read_to_string(GzDecoder::new(std::fs::File::open(path).unwrap())).unwrap()
}

#[test]
fn every_sky130_netlist_gets_a_complete_set_or_a_message_that_names_instances() {
    let (folder, liberty, mut complete) = (Folder::new(), chip("sky130/sky130hd_tt.lib.gz"), 0);
    for netlist in files(&chip("sky130"), ".v.gz") {
        let command = ["generate", &netlist, "--cells", &liberty, "--effort", "fast", "-o", "tb.v"];
        let causes = [("dffram", "`RAM32` is unknown; instance ram1"), ("ringosc", "loop through")];
        if let Some((_, cause)) = causes.iter().find(|(name, _)| netlist.contains(name)) {
            assert!(folder.refuse(&command).contains(cause), "{netlist}");
            continue;
        }
        let result = folder.json(&command);
        assert_eq!(
            count(&result, "detected") + count(&result, "untestable"),
            count(&result, "faults")
        );
        complete += 1;
    }
    assert_eq!(complete, 9);
}

#[test]
fn every_combinational_sky130_cell_computes_what_yosys_says() {
    let folder = Folder::new();
    folder.write("sky130.lib", gunzipped(&chip("sky130/sky130hd_tt.lib.gz")));
    let mut cells = cells_by_yosys(&folder, "sky130.lib");
    cells
        .retain(|(name, _)| !["__ebuf", "__einv"].iter().any(|tri_state| name.contains(tri_state)));
    assert_eq!(cells.len(), 334);
    instantiate(&folder, &cells);
    folder.succeed(&["simulate", "all.v", "all.pat", "--cells", "sky130.lib", "-o", "tb.v"]);
    assert!(passes(&folder, &["all.v", "liberty.v"]));
}

#[test]
fn b15_gets_a_complete_set_with_its_test_pins_held() {
    let (folder, netlist, liberty) =
        (Folder::new(), chip("b15/b15_2ig.v.gz"), chip("b15/cells.lib"));
    let flags = ["--set", "RESET=0", "--set", "test_se=0", "--effort", "fast", "-o", "tb.v"];
    let result = folder.json(&[&["generate", &netlist, "--cells", &liberty], &flags[..]].concat());
    assert!(
        count(&result, "aborted") == 0 && count(&result["untestable_by_reason"], "blocked") > 0
    );
    cells_by_yosys(&folder, &liberty);
    folder.write("b15.v", gunzipped(&netlist));
    assert!(passes(&folder, &["b15.v", "liberty.v"]));
}

#[test]
fn the_testbench_passes_on_every_mrcs_source() {
    let folder = Folder::new();
    let mut sources = [files(&chip("mrcs"), ".v"), files(&corpus("mrcs"), ".v")].concat();
    // That one is a loop of two gates.
    sources.retain(|source| !source.ends_with("latchNOR.v"));
    assert_eq!(sources.len(), 8);
    for source in sources {
        folder.succeed(&["generate", &source, "--faults", "all", "--dut", "source", "-o", "tb.v"]);
        assert!(passes(&folder, &[&source]), "{source}");
        assert_eq!(folder.json(&["grade", &source, "observed.pat"])["wrong_responses"], 0);
    }
}

#[test]
fn the_row_set_of_the_ternary_alu_detects_every_testable_wrong_entry() {
    let (folder, alu) = (Folder::new(), chip("mrcs/rebel2_alu.v"));
    let made = folder.json(&["generate", &alu, "--faults", "row", "--dut", "source", "-o", "tb.v"]);
    assert_eq!(["detected", "aborted"].map(|key| count(&made, key)), [1634, 0]);
    assert!(passes(&folder, &[&alu]));
    assert_eq!(folder.json(&["grade", &alu, "observed.pat", "--faults", "row"])["detected"], 1634);
}

#[test]
fn the_logic_around_a_ram_gets_a_complete_set() {
    let (netlist, liberty) =
        (chip("sky130/tt_um_urish_dffram.v.gz"), chip("sky130/sky130hd_tt.lib.gz"));
    let made =
        Folder::new().json(&["generate", &netlist, "--cells", &liberty, "--black-box", "RAM32"]);
    assert_eq!(count(&made, "detected") + count(&made, "untestable"), count(&made, "faults"));
    assert!(count(&made, "detected") > 0 && count(&made["untestable_by_reason"], "black-box") > 0);
}

#[test]
fn the_folder_that_mrcs_exports_is_its_single_file() {
    let (split, single) = (chip("mrcs/BTA4"), corpus("mrcs/c_BTA4_singlefile.v"));
    assert_eq!(
        Folder::new().succeed(&["convert", &split]),
        Folder::new().succeed(&["convert", &single])
    );
}

#[test]
fn abc_finds_the_epfl_circuits_the_same_once_read() {
    let (folder, graphs) = (Folder::new(), files(&corpus("../epfl"), ".aig"));
    assert_eq!(graphs.len(), 6);
    for graph in graphs {
        folder.succeed(&["convert", &graph, "-o", "copy.bench"]);
        let printed = succeed(&folder, "yosys-abc", &["-c", &format!("cec -n copy.bench {graph}")]);
        assert!(printed.contains("Networks are equivalent"), "{graph}\n{printed}");
    }
}

#[test]
fn a_chip_gets_a_complete_set_around_its_ram() {
    let (netlist, liberty) =
        (chip("sky130/tt_um_urish_dffram.v.gz"), chip("sky130/sky130hd_tt.lib.gz"));
    let result =
        Folder::new().json(&["generate", &netlist, "--cells", &liberty, "--black-box", "RAM32"]);
    assert_eq!(result["black_boxes"]["ram1"], "RAM32");
    assert_eq!(["faults", "aborted"].map(|key| count(&result, key)), [680, 0]);
    assert!(count(&result, "detected") > 0);
}
