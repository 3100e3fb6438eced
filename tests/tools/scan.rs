//! Scan in Icarus Verilog: designs get chains, and their patterns are applied from the pins.

use std::fmt::Write;

use fastrand::Rng;

use crate::chips::{PinFault, osu, synthesise_uart};
use crate::common::{Folder, count, example, sample, words};
use crate::simulators::{passes, succeed};

const MODELS: [&str; 3] =
    ["--faults stuck", "--faults transition", "--faults transition --hold-inputs"];

/// Patterns of each kind for `circuit` must pass on `sources`, and be seen as they were meant.
fn assert_passes(folder: &Folder, circuit: &[&str], sources: &[&str]) {
    for flags in MODELS {
        let flags = [circuit, &["--scan"], &words(flags)].concat();
        let made = folder.json(&[&["generate", "-o", "tb.v"], &flags[..]].concat());
        assert!(!folder.read("tb.v").contains("dut."));
        assert!(passes(folder, sources), "{flags:?}\n{}", folder.read(circuit[0]));
        let graded = folder.json(&[&["grade", circuit[0], "observed.pat"], &flags[1..]].concat());
        assert_eq!(
            (&graded["detected"], count(&graded, "wrong_responses")),
            (&made["detected"], 0)
        );
    }
}

#[test]
fn an_osu_design_goes_from_rtl_through_scan_to_a_diagnosis() {
    let (folder, liberty, models) = (Folder::new(), osu("lib"), osu("v"));
    synthesise_uart(&folder);
    for cells in [&models, &liberty] {
        let made =
            folder.json(&["scan", "gates.v", "--cells", cells, "--chains", "3", "-o", "s.v"]);
        assert_eq!(
            (count(&made["added_cells"], "MUX2X1"), &made["added_gates"]),
            (16, &serde_json::json!({}))
        );
        assert_passes(&folder, &["s.v", "--cells", cells], &["s.v", &models]);
    }
    let circuit = ["s.v", "--cells", &liberty, "--scan"];
    folder.succeed(&[&["generate", "-o", "tb.v", "--status", "faults"], &circuit[..]].concat());
    let (statuses, netlist) = (folder.read("faults"), folder.read("s.v"));
    let mut faults = PinFault::all(&statuses);
    faults.retain(|fault| fault.is_detected);
    Rng::with_seed(1).shuffle(&mut faults);
    let mut causes = Vec::new();
    for fault in &faults[..60] {
        folder.write("faulty.v", fault.inserted(&netlist, &["Y", "Q"]));
        assert!(!passes(&folder, &["faulty.v", &models]), "{}", fault.name);
        // A multiplexer that never shifts is no map on the scan path.
        if !fault.name.starts_with("scan_en") {
            let diagnosis =
                folder.json(&[&["diagnose", circuit[0], "observed.pat"], &circuit[1..]].concat());
            let first = &diagnosis["candidates"][0];
            assert!(
                first["faults"].as_array().unwrap().contains(&fault.name.into()),
                "{}\n{diagnosis}",
                fault.name
            );
            causes.push(first["cause"].clone());
        }
    }
    assert!(causes.contains(&"chain".into()) && causes.contains(&"fault".into()));
}

#[test]
fn abc_finds_the_scanned_netlist_equivalent_with_its_test_pins_at_rest() {
    let (folder, liberty) = (Folder::new(), osu("lib"));
    synthesise_uart(&folder);
    folder.succeed(&["scan", "gates.v", "--cells", &liberty, "-o", "s.v"]);
    let to_aiger = |netlist: &str, ties: &str, graph: &str| {
        let script = format!(
            "read_liberty -ignore_miss_func {liberty}; read_verilog {netlist}; hierarchy -top uart; \
             flatten; cd uart; {ties} cd; async2sync; techmap; opt -fast; dffunmap; setundef -zero -init; aigmap; opt_clean; \
             write_aiger -symbols {graph}"
        );
        succeed(&folder, "yosys", &["-q", "-p", &script]);
    };
    let verdict = |enable: u8| {
        let ties = format!(
            "delete -port scan_en scan_in scan_out; connect -nounset -set scan_en 1'b{enable}; connect -nounset -set scan_in 1'b0;"
        );
        to_aiger("s.v", &ties, "scanned.aig");
        succeed(&folder, "yosys-abc", &["-c", "dsec source.aig scanned.aig"])
    };
    to_aiger("gates.v", "", "source.aig");
    assert!(verdict(0).contains("Networks are equivalent"), "{}", verdict(0));
    assert!(verdict(1).contains("NOT EQUIVALENT"), "{}", verdict(1));
}

#[test]
fn a_slow_gate_fails_only_at_speed() {
    let (folder, liberty, models) = (Folder::new(), osu("lib"), osu("v"));
    synthesise_uart(&folder);
    folder.succeed(&["scan", "gates.v", "--cells", &liberty, "-o", "s.v"]);
    let netlist = folder.read("s.v").replacen("  NAND2X1 ", "  slow ", 1);
    folder.write(
        "slow.v",
        netlist + "module slow (input A, B, output Y); nand #500 (Y, A, B); endmodule\n",
    );
    for (faults, is_passed) in [("stuck", true), ("transition", false)] {
        folder.succeed(&[
            "generate", "s.v", "--cells", &liberty, "--scan", "--faults", faults, "-o", "tb.v",
        ]);
        assert_eq!(passes(&folder, &["slow.v", &models]), is_passed);
        assert!(passes(&folder, &["-gspecify", "-Ttyp", "s.v", &models]));
    }
}

#[test]
fn netlists_that_have_chains_pass_from_their_pins() {
    let (folder, cells) = (Folder::new(), sample("scan/cells.v"));
    for name in ["inverted", "domains", "edges"] {
        let netlist = sample(&format!("scan/{name}.v"));
        assert_passes(&folder, &[&netlist, "--cells", &cells], &[&netlist, &cells]);
    }
}

#[test]
fn a_design_of_any_radix_passes_on_its_clocked_verilog() {
    let folder = Folder::new();
    for radix in ["2", "3", "4", "5"] {
        folder.succeed(&[
            "scan",
            &example("uart.v"),
            "--radix",
            radix,
            "--chains",
            "3",
            "-o",
            "s.mvl",
        ]);
        folder.succeed(&words("convert s.mvl --to clocked-verilog -o s.v"));
        assert_passes(&folder, &["s.mvl"], &["s.v"]);
    }
    folder.succeed(&["scan", &example("uart.v"), "--radix", "3", "-o", "s.v"]);
    assert_eq!(folder.json(&words("info s.v --scan"))["scan"]["chains"][0]["radix"], 3);
    assert_passes(&folder, &["s.v"], &["s.v"]);
}

#[test]
fn with_its_test_pins_at_rest_a_design_runs_as_its_source_does() {
    let (folder, source) = (Folder::new(), sample("scan/unruly.v"));
    folder.succeed(&["scan", &source, "-o", "s.v"]);
    folder.write("s.v", folder.read("s.v").replace("module unruly (", "module scanned ("));
    let bench = "module bench;
        reg [7:0] in = 0;
        wire [6:0] a, b;
        integer step, known = 0;
        unruly source (in[0], in[1], in[2], in[3], in[7:4], a[3:0], a[4], a[6:5]);
        scanned copy (in[0], in[1], in[2], in[3], in[7:4], b[3:0], b[4], b[6:5], 1'b0, 1'b0, 1'b0, );
        initial begin
          #1 in[2] = 1;
          #1 in[2] = 0;
          for (step = 0; step < 20000; step = step + 1) begin
            #1 in = in ^ 1 << (!in[2] && step % 4 == 0 ? 2 : {$random} % 8);
            #1 if (step > 500 && a !== b) $fatal(1, \"FAIL at %0d\", step);
            known = known + (^a !== 1'bx);
          end
          if (known > 19000) $display(\"PASS\");
        end
      endmodule";
    folder.write("tb.v", bench);
    assert!(passes(&folder, &[&source, "s.v"]));
}

/// Flip-flops on any edge of any clock, with any reset.
fn random_design(random: &mut Rng) -> String {
    let count = random.usize(2..9);
    let net = |random: &mut Rng| match random.bool() {
        true => format!("q[{}]", random.usize(..count)),
        false => format!("a[{}]", random.usize(..3)),
    };
    let mut text = format!(
        "module top (input c0, c1, r, input [2:0] a, output y);\nreg [{count}-1:0] q;\nassign y = ^q;\n"
    );
    for at in 0..count {
        let clocks = [
            "c0".to_owned(),
            "c0".into(),
            "!c0".into(),
            "c1".into(),
            net(random),
            format!("c0 & {}", net(random)),
        ];
        let resets = ["r".to_owned(), "!r".into(), net(random), format!("r | {}", net(random))];
        let (clock, reset) = (random.choice(clocks).unwrap(), random.choice(resets).unwrap());
        let (edge, value) = (random.choice(["posedge", "negedge"]).unwrap(), random.u8(..2));
        let data = format!("{} ^ {} & {}", net(random), net(random), net(random));
        _ = writeln!(text, "wire clock{at} = {clock}, reset{at} = {reset};");
        _ = match random.u8(..3) {
            0 => writeln!(
                text,
                "always @({edge} clock{at} or posedge reset{at}) if (reset{at}) q[{at}] <= {value}; else q[{at}] <= {data};"
            ),
            _ => writeln!(text, "always @({edge} clock{at}) q[{at}] <= {data};"),
        };
    }
    text + "endmodule\n"
}

#[test]
fn random_designs_get_chains_that_hold_every_flip_flop() {
    let (folder, liberty, models) = (Folder::new(), osu("lib"), osu("v"));
    let script = format!(
        "read_verilog top.v; synth -top top; dfflibmap -liberty {liberty}; abc -liberty {liberty}; \
         opt_clean -purge; write_verilog -noattr -noexpr gates.v"
    );
    let designs = std::env::var("MVATPG_MODULES").map_or(40, |count| count.parse().unwrap());
    for seed in 0..designs {
        let random = &mut Rng::with_seed(seed);
        folder.write("top.v", random_design(random));
        let (source, cells, sources): (_, &[&str], &[&str]) = match seed % 2 {
            0 => ("top.v", &[], &["s.v"]),
            _ => ("gates.v", &["--cells", &liberty], &["s.v", &models]),
        };
        if source == "gates.v" {
            succeed(&folder, "yosys", &["-q", "-p", &script]);
            // Now and then Yosys finds that no flip-flop is needed.
            if !folder.read(source).contains("DFF") {
                continue;
            }
        }
        let chains = random.usize(1..4).to_string();
        folder.succeed(&[&["scan", source, "--chains", &chains, "-o", "s.v"], cells].concat());
        let found = folder.json(&[&["info", "s.v", "--scan"], cells].concat())["scan"].clone();
        let is_whole =
            ["not_scanned", "not_observed"].map(|key| found[key].as_array().unwrap().is_empty());
        assert_eq!(is_whole, [true; 2], "{found}\n{}", folder.read("top.v"));
        assert_passes(&folder, &[&["s.v"], cells].concat(), sources);
    }
}

#[test]
fn the_balanced_counter_is_seen_in_its_own_digits() {
    let (folder, counter) = (Folder::new(), example("counter.mvl"));
    folder.succeed(&["scan", &counter, "-o", "scanned.mvl"]);
    folder.succeed(&words("convert scanned.mvl --to clocked-verilog -o clocked.v"));
    folder.succeed(&words("convert scanned.mvl -o cut.v"));
    for (flags, source) in [("--scan --balanced", "clocked.v"), ("--balanced", "cut.v")] {
        folder.succeed(&words(&format!("generate scanned.mvl {flags} -o tb.v")));
        let wanted = folder.succeed(&words(&format!("generate scanned.mvl {flags}")));
        assert!(passes(&folder, &[source]));
        assert!(wanted.contains("digits: balanced"));
        assert_eq!(folder.read("observed.pat"), wanted, "{flags}");
    }
}
