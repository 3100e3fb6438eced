//! Scan on real designs, in Icarus Verilog.

use crate::chips::gunzipped;
use crate::common::{Folder, chip, count, words};
use crate::simulators::{cells_by_yosys, passes};

#[test]
fn the_ternary_counter_passes_from_its_pins_and_fails_with_a_fault() {
    let (folder, source) = (Folder::new(), chip("mrcs/ternary_counter.v"));
    folder.succeed(&["scan", &source, "-o", "s.v"]);
    folder.succeed(&["equiv", &source, "s.v"]);
    for faults in ["transition", "all"] {
        let made = folder.json(&["generate", "s.v", "--scan", "--faults", faults, "-o", "tb.v"]);
        let chain = &made["scan"]["chains"][0];
        assert_eq!(
            [count(chain, "radix"), count(chain, "length"), count(&made, "aborted")],
            [3, 8, 0]
        );
        assert_eq!(made["masked"].as_array().unwrap().len(), 0);
        assert!(passes(&folder, &["s.v"]));
    }
    // One net of the counter's logic, and one flip-flop.
    for net in ["SavedGate_0.SavedGate_2.tnet_5", "SavedGate_0.SavedGate_4.SavedGate_0.tnet_4"] {
        let force = format!("force tt_um_ternaryPC_radixconvert_tb.dut.\\{net}  = 2'b10");
        folder.write("defect.v", format!("module defect; initial {force}; endmodule"));
        assert!(!passes(&folder, &["s.v", "defect.v"]));
        let first =
            folder.json(&words("diagnose s.v observed.pat --scan"))["candidates"][0].clone();
        assert!(
            first["faults"].as_array().unwrap().contains(&format!("{net}/sa2").into()),
            "{first}"
        );
    }
}

#[test]
fn every_sequential_sky130_netlist_passes_from_its_pins() {
    let folder = Folder::new();
    folder.write("sky130.lib", gunzipped(&chip("sky130/sky130hd_tt.lib.gz")));
    cells_by_yosys(&folder, "sky130.lib");
    let designs = [
        ("BNNNeuron", 9),
        ("LSNN", 29),
        ("clkdiv", 33),
        ("dinogame", 263),
        ("myuart", 103),
        ("rgb_mixer", 111),
        ("ternaryPC_radixconvert", 16),
    ];
    for (name, flip_flops) in designs {
        let netlist = chip(&format!("sky130/tt_um_{name}.v.gz"));
        let made =
            folder.json(&["scan", &netlist, "--cells", "sky130.lib", "--chains", "8", "-o", "s.v"]);
        assert_eq!(count(&made, "replaced_cells"), flip_flops);
        let made =
            folder.json(&words("generate s.v --cells sky130.lib --scan --effort fast -o tb.v"));
        assert_eq!(
            (count(&made, "aborted"), made["scan"]["not_observed"].as_array().unwrap().len()),
            (0, 0)
        );
        folder.write("logic.v", without_supplies(&folder.read("s.v")));
        assert!(passes(&folder, &["logic.v", "liberty.v"]), "{name}");
    }
}

/// Yosys gives cells no supply pins. Those that have nothing else go.
fn without_supplies(netlist: &str) -> String {
    let line = |line: &str| {
        let Some((head, pins)) = line.strip_suffix(");").and_then(|it| it.split_once(" (")) else {
            return format!("{line}\n");
        };
        let is_signal =
            |pin: &&str| !pin.is_empty() && !pin.starts_with(".V") && !pin.starts_with(".DIODE");
        let pins: Vec<_> = pins.split(", ").filter(is_signal).collect();
        if pins.is_empty() { String::new() } else { format!("{head} ({});\n", pins.join(", ")) }
    };
    netlist.lines().map(line).collect()
}
