//! Testbenches on users' own files, and the OSU library from RTL to a diagnosis.
//!
//! `MVATPG_OSU` names the folder of `osu018_stdcells.lib` and `.v`, if Debian's is not it.

use fastrand::Rng;

use crate::common::{Folder, example, rows, sample};
use crate::simulators::{cells_by_yosys, instantiate, passes, succeed};

pub fn osu(extension: &str) -> String {
    let folder = std::env::var("MVATPG_OSU").unwrap_or("/usr/share/qflow/tech/osu018".to_owned());
    format!("{folder}/osu018_stdcells.{extension}")
}

/// Writes `gates.v`: the example UART in OSU cells.
pub fn synthesise_uart(folder: &Folder) {
    let liberty = osu("lib");
    let script = format!(
        "read_verilog {}; synth -top uart; dfflibmap -liberty {liberty}; abc -liberty {liberty}; \
         opt_clean -purge; write_verilog -noattr -noexpr gates.v",
        example("uart.v")
    );
    succeed(folder, "yosys", &["-q", "-p", &script]);
}

/// A stuck-at fault on a cell's pin, from a line of a status file.
pub struct PinFault<'a> {
    pub name: &'a str,
    pub is_detected: bool,
    instance: &'a str,
    pin: &'a str,
}

impl<'a> PinFault<'a> {
    pub fn all(statuses: &'a str) -> Vec<Self> {
        let parse = |row: &'a str| {
            let (fault, pins) = row.split_once(" # ")?;
            let (name, status) = fault.split_once(' ')?;
            let (instance, pin) = pins.split_once(' ')?.0.rsplit_once('/')?;
            Some(Self { name, is_detected: status.starts_with("detected"), instance, pin })
        };
        rows(statuses).into_iter().filter_map(parse).collect()
    }

    /// The netlist with the fault in it: an input is tied, and an output's net is driven instead.
    pub fn inserted(&self, netlist: &str, outputs: &[&str]) -> String {
        let Self { name, instance, pin, .. } = self;
        let start = netlist.find(&format!("{instance} (")).unwrap();
        let from = start + netlist[start..].find(&format!(".{pin}(")).unwrap() + pin.len() + 2;
        let to = from + netlist[from..].find(')').unwrap();
        let (before, net, after) = (&netlist[..from], &netlist[from..to], &netlist[to..]);
        let value = format!("1'b{}", &name[name.len() - 1..]);
        match outputs.contains(pin) {
            true => {
                before.to_owned() + &after.replacen(';', &format!("; assign {net} = {value};"), 1)
            }
            false => format!("{before}{value}{after}"),
        }
    }

    /// `diagnose` must find this fault in `observed.pat`.
    fn assert_diagnosed(&self, folder: &Folder, netlist: &str, cells: &str) {
        let diagnosis = folder.json(&["diagnose", netlist, "observed.pat", "--cells", cells]);
        let first = &diagnosis["candidates"][0];
        let is_named = first["faults"].as_array().unwrap().iter().any(|name| name == self.name);
        assert!(first["exact"] == true && is_named, "{}\n{diagnosis}", self.name);
    }
}

#[test]
fn an_osu_design_goes_from_rtl_to_a_passing_simulation_and_a_diagnosis() {
    let (folder, liberty, models) = (Folder::new(), osu("lib"), osu("v"));
    synthesise_uart(&folder);
    for cells in [&models, &liberty] {
        let result =
            folder.json(&["generate", "gates.v", "--cells", cells, "-o", "tb.v", "--status", "s"]);
        assert_eq!(result["aborted"], 0);
        assert!(passes(&folder, &["gates.v", &models]));
    }
    let (statuses, netlist) = (folder.read("s"), folder.read("gates.v"));
    let mut faults = PinFault::all(&statuses);
    faults.retain(|fault| fault.is_detected);
    Rng::with_seed(1).shuffle(&mut faults);
    for fault in &faults[..40] {
        folder.write("faulty.v", fault.inserted(&netlist, &["Y", "Q"]));
        assert!(!passes(&folder, &["faulty.v", &models]), "{}", fault.name);
        fault.assert_diagnosed(&folder, "gates.v", &liberty);
    }
    // The testbench forces the outputs of flip-flops too, and must not undo the user's force.
    for fault in faults.iter().filter(|fault| fault.pin == "Q") {
        let (net, value) = fault.name.split_once("/sa").unwrap();
        folder.write(
            "f.v",
            format!("module f; initial force uart_tb.dut.{net} = {value}; endmodule"),
        );
        assert!(!passes(&folder, &["gates.v", "f.v", &models]), "{}", fault.name);
        fault.assert_diagnosed(&folder, "gates.v", &liberty);
    }
}

#[test]
fn every_combinational_osu_cell_computes_what_yosys_and_icarus_say() {
    let (folder, liberty, models) = (Folder::new(), osu("lib"), osu("v"));
    let mut cells = cells_by_yosys(&folder, &liberty);
    cells.retain(|(name, _)| !name.starts_with("TBUF"));
    assert_eq!(cells.len(), 26);
    instantiate(&folder, &cells);
    for (read, judge) in [(&liberty, "liberty.v"), (&liberty, &models), (&models, &models)] {
        folder.succeed(&["simulate", "all.v", "all.pat", "--cells", read, "-o", "tb.v"]);
        assert!(passes(&folder, &["all.v", judge]), "{read} {judge}");
    }
}

#[test]
fn icarus_fails_the_sample_chip_for_exactly_the_detected_pin_faults() {
    let (folder, [chip, liberty, models, include]) = (
        Folder::new(),
        ["chip.v", "cells.lib", "cells.v", ""].map(|name| sample(&format!("chips/{name}"))),
    );
    let netlist = std::fs::read_to_string(&chip).unwrap();
    let passes_with = |text: &str| {
        folder.write("dut.v", text);
        passes(&folder, &["-I", &include, "dut.v", &models])
    };
    for flags in [&[][..], &["--set", "scan=0", "--mask", "y[3]", "--mask", "second.next"]] {
        folder.succeed(
            &[&["generate", &chip, "--cells", &liberty, "-o", "tb.v", "--status", "s"], flags]
                .concat(),
        );
        assert!(passes_with(&netlist));
        let statuses = folder.read("s");
        let mut faults = PinFault::all(&statuses);
        faults.retain(|fault| !fault.pin.contains('['));
        assert!(faults.len() > 50);
        for fault in faults {
            let faulty = fault.inserted(&netlist, &["Y", "Q", "QN", "CO", "HI"]);
            let is_sum = (fault.instance, fault.pin) == ("adder", "S");
            let faulty = if is_sum { fault.inserted(&netlist, &["S"]) } else { faulty };
            assert_eq!(passes_with(&faulty), !fault.is_detected, "{}", fault.name);
            if fault.is_detected {
                fault.assert_diagnosed(&folder, &chip, &liberty);
            }
        }
    }
}

/// Each source, a part of it, and a wrong version of that part.
const SOURCES: [(&str, &str, &str); 14] = [
    ("cases/ascending-bus.v", "~p[2]", "~p[0]"),
    ("cases/escaped-ports.v", "& ~", "& "),
    ("cases/flip-flop.v", "p ^ w", "p | w"),
    ("cases/mrcs-inverter.v", "? 2'b10", "? 2'b00"),
    ("cases/latch.v", "~held", "held"),
    ("cases/mrcs-latch.v", "{bnet_0,!bnet_0}", "{!bnet_0,bnet_0}"),
    ("cases/udp.v", ".D(p)", ".D(!p)"),
    ("cases/port-expression.v", "and (", "or ("),
    ("foreign/counter.v", "count + 1", "count + 2"),
    ("foreign/mrcs.v", "endmodule", "initial force io_out = 0; endmodule"),
    ("../../examples/uart.v", "phase + 1", "phase"),
    ("chips/registers.v", "q <= d", "q <= 0"),
    ("chips/registers.v", "!slow ^ d[1]", "!slow"),
    ("chips/registers.v", "rst_n ? count + q : 2'd0", "count + q"),
];

#[test]
fn the_testbench_passes_its_source_and_fails_a_changed_one() {
    let folder = Folder::new();
    for (name, right, wrong) in SOURCES {
        let source = sample(name);
        // Faults on lines need not apply the one row in which an OR differs from an XOR.
        let flags = ["--faults", "all,row", "--dut", "source", "-o", "tb.v"];
        folder.succeed(&[&["generate", &source][..], &flags].concat());
        assert!(passes(&folder, &[&source]), "{name}");
        assert_eq!(folder.json(&["grade", &source, "observed.pat"])["wrong_responses"], 0);
        folder
            .write("wrong.v", std::fs::read_to_string(&source).unwrap().replacen(right, wrong, 1));
        assert!(!passes(&folder, &["wrong.v"]), "{name}: {wrong}");
    }
}

#[test]
fn tied_nets_latched_buses_and_ports_without_names_are_reached() {
    let folder = Folder::new();
    folder.write(
        "t.v",
        "module t ({e, d}, , y); input e; input [1:0] d; output [3:0] y; wire [1:0] open;
           keep k (e & open[1], d, , y[1:0]);
           assign y[2] = ^y[1:0];
         endmodule
         module keep (input e, input [1:0] d, input mask, output reg [1:0] q);
           always @* if (e) q = d ^ mask;
         endmodule",
    );
    for level in ["0", "1"] {
        folder.succeed(&[
            "generate",
            "t.v",
            "--tie-undriven",
            level,
            "--dut",
            "source",
            "-o",
            "tb.v",
        ]);
        assert!(passes(&folder, &["t.v"]), "{level}");
    }
}

#[test]
fn flip_flops_that_are_known_by_name_and_unfed_supplies_are_reached_too() {
    let folder = Folder::new();
    folder.write(
        "t.v",
        r#"module \t"% (input ck, \*d , \e"\% , output q, y);
             wire VDD, VSS;
             \$_DFFE_PN_ r (.C(ck), .D(\*d ), .E(\e"\% ), .Q(q));
             INV u (.A(q), .Y(y), .VDD(VDD), .VSS(VSS));
           endmodule"#,
    );
    folder.write(
        "models.v",
        r"module \$_DFFE_PN_ (input C, D, E, output reg Q); always @(posedge C) if (!E) Q <= D; endmodule
          module INV (output Y, input A, VDD, VSS); assign Y = VDD & !VSS ? !A : 1'bx; endmodule",
    );
    folder.succeed(&["generate", "t.v", "--dut", "source", "-o", "tb.v"]);
    assert!(passes(&folder, &["t.v", "models.v"]));
    assert_eq!(folder.json(&["grade", "t.v", "observed.pat"])["wrong_responses"], 0);
}

#[test]
fn the_converted_testbench_takes_a_star_and_writes_what_it_saw_at_any_radix() {
    let folder = Folder::new();
    folder
        .write("wide.mvl", "RADIX(17)\nINPUT(\"a \\\"ö\", b)\nOUTPUT(f)\nf = SUM(\"a \\\"ö\", b)");
    for circuit in [&sample("cases/star-port.mvl"), &sample("own/every-gate.mvl"), "wide.mvl"] {
        folder.succeed(&["convert", circuit, "-o", "c.v"]);
        folder.succeed(&["generate", circuit, "-o", "tb.v"]);
        assert!(passes(&folder, &["c.v"]), "{circuit}");
        assert_eq!(folder.read("observed.pat"), folder.succeed(&["generate", circuit]));
    }
}

#[test]
fn a_testbench_passes_whatever_a_black_box_gives() {
    let folder = Folder::new();
    let design = |gate: &str, value: &str| {
        format!(
            "module t (input ck, a, b, inout pad, output y, output reg r, s);
               MEM m (.ck(ck), .a({{a, r}}), .q(q), .pad(pad));
               assign y = a & q | b;
               always @(posedge ck) begin r <= a {gate} b; s <= q & b; end
             endmodule
             module MEM (input ck, input [1:0] a, output q, inout pad);
               reg words [0:3];
               always @(posedge ck) words[a] <= a[0];
               assign q = {value}, pad = q;
             endmodule"
        )
    };
    folder.write("t.v", design("^", "words[a]"));
    folder.succeed(&["generate", "t.v", "--black-box", "MEM", "-o", "tb.v"]);
    for value in ["words[a]", "0", "1"] {
        folder.write("t.v", design("^", value));
        assert!(passes(&folder, &["t.v"]), "{value}");
    }
    folder.write("t.v", design("~^", "words[a]"));
    assert!(!passes(&folder, &["t.v"]));
}
