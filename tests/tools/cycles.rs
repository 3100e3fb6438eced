//! Testbenches of two cycles in Icarus Verilog, on good designs and with one gate made slow.

use fastrand::Rng;

use crate::chips::{osu, synthesise_uart};
use crate::common::{Folder, count, rows, sample, words};
use crate::simulators::passes;

const HOLDS: [&[&str]; 2] = [&[], &["--hold-inputs"]];

/// Writes `tb.v` for transition faults, and returns the status file.
fn generate(folder: &Folder, circuit: &[&str], flags: &[&str]) -> String {
    let own = words("--faults transition -o tb.v --status s");
    folder.succeed(&[&["generate"], circuit, &own, flags].concat());
    folder.read("s")
}

fn is_detected(statuses: &str, net: &str) -> bool {
    let stem = format!("{net}/slow");
    statuses.lines().any(|row| row.starts_with(&stem) && row.contains(" detected"))
}

/// How many responses in `observed.pat` are not the good circuit's.
fn wrong_responses(folder: &Folder, circuit: &[&str], hold: &[&str]) -> u64 {
    let own = words("observed.pat --faults transition --json");
    let run = folder.run(&[&["grade"], circuit, &own, hold].concat());
    count(&serde_json::from_str(&run.stdout).expect(&run.stderr), "wrong_responses")
}

const TERNARY: &str = "
RADIX(3)
RADIX(2, pick)
INPUT(a, b, pick)
OUTPUT(f)
total = SUM(a, q)
least = MIN(total, r)
turned = CYCLE[1](b)
chosen = MUX(pick, least, turned)
f = MAX(least, q)
q = DFF(total)
r = DFF(chosen)
";

#[test]
fn a_slow_gate_fails_a_converted_ternary_circuit_only_at_speed() {
    let folder = Folder::new();
    folder.write("c.mvl", TERNARY);
    folder.succeed(&words("convert c.mvl -o c.v"));
    let write_slow = |net: &str| {
        let delay = format!("  wire [1:0] fast;\n  assign #1 {net} = fast;\n  wire ");
        let text = folder.read("c.v").replacen("  wire ", &delay, 1);
        folder.write("slow.v", text.replacen(&format!("({net}, "), "(fast, ", 1));
    };
    for hold in HOLDS {
        let statuses = generate(&folder, &["c.mvl"], hold);
        assert!(passes(&folder, &["c.v"]));
        let patterns = [&words("generate c.mvl --faults transition"), hold].concat();
        assert_eq!(folder.read("observed.pat"), folder.succeed(&patterns));
        for net in ["total", "least", "turned", "chosen"] {
            // With the inputs held, a gate that reads only those never changes.
            let is_seen = net != "turned" || hold.is_empty();
            assert_eq!(is_detected(&statuses, net), is_seen, "{net}");
            write_slow(net);
            assert_eq!(passes(&folder, &["slow.v"]), !is_seen, "{net}");
            // The gate is slow for every change, and in the second cycle alone.
            let mut inject = words("simulate c.mvl observed.pat");
            let faults = statuses.lines().filter(|row| row.starts_with(&format!("{net}/")));
            inject.extend(faults.flat_map(|row| ["--inject", words(row)[0]]));
            assert_eq!(folder.succeed(&inject), folder.read("observed.pat"), "{net}");
            assert!(passes(&folder, &["-Pcircuit_tb.PERIOD=2", "slow.v"]), "{net}");
        }
    }
    folder.succeed(&words("generate c.mvl -o tb.v"));
    assert!(passes(&folder, &["slow.v"]));
}

/// Each source, a part of it, and that part with a delay.
const SOURCES: [(&str, &str, &str); 7] = [
    ("../../examples/uart.v", "assign busy", "assign #200 busy"),
    (
        "chips/registers.v",
        "stage \\stage.s [1:0] (.clk(clk), .rst_n(rst_n), .d(d ^ count)",
        "wire [1:0] #200 late = d ^ count;\n stage \\stage.s [1:0] (.clk(clk), .rst_n(rst_n), .d(late)",
    ),
    (
        "chips/registers.v",
        "always @(posedge q[0]) slow <= !slow ^ d[1];",
        "wire #200 late = !slow ^ d[1];\n always @(posedge q[0]) slow <= late;",
    ),
    (
        "cases/flip-flop.v",
        "always @(posedge ck) w <= p ^ w;",
        "wire #200 late = p ^ w; always @(posedge ck) w <= late;",
    ),
    ("cases/latch.v", "assign w", "assign #200 w"),
    ("cases/mrcs-latch.v", "assign io_out", "assign #200 io_out"),
    (
        "cases/udp.v",
        "store f(.D(p), .CK(ck), .Q(w));",
        "wire early; assign #200 w = early; store f(.D(p), .CK(ck), .Q(early));",
    ),
];

#[test]
fn a_slow_gate_fails_always_blocks_latches_and_trits_only_at_speed() {
    let folder = Folder::new();
    for (name, fast, slow) in SOURCES {
        let source = &sample(name);
        folder.write("slow.v", std::fs::read_to_string(source).unwrap().replacen(fast, slow, 1));
        for hold in HOLDS {
            generate(&folder, &[source, "--dut", "source"], hold);
            assert!(passes(&folder, &[source]), "{name} {hold:?}");
            assert_eq!(wrong_responses(&folder, &[source], hold), 0);
            assert!(!passes(&folder, &["slow.v"]), "{slow} {hold:?}");
            assert!(wrong_responses(&folder, &[source], hold) > 0);
        }
        folder.succeed(&["generate", source, "--dut", "source", "-o", "tb.v"]);
        assert!(passes(&folder, &["slow.v"]), "{slow}");
    }
}

#[test]
fn the_default_period_outlasts_unit_delays_on_gates_and_ripple_clocks() {
    let folder = Folder::new();
    folder.write(
        "t.v",
        "module t (input ck, a, output y, output reg p, q);
           wire n1, n2, n3, n4, ripple;
           xor #1 (n1, a, p); xor #1 (n2, n1, q); not #1 (n3, n2); not #1 (n4, n3); not #1 (y, n4);
           not #1 (ripple, p);
           always @(posedge ck) p <= #1 y;
           always @(posedge ripple) q <= #1 !q;
         endmodule",
    );
    for hold in HOLDS {
        generate(&folder, &words("t.v --dut source"), hold);
        assert!(passes(&folder, &["t.v"]));
        assert!(!passes(&folder, &["-Pt_tb.PERIOD=3.5", "t.v"]));
    }
}

#[test]
fn a_slow_osu_cell_fails_only_at_speed_and_is_diagnosed() {
    let (folder, liberty, models) = (Folder::new(), osu("lib"), osu("v"));
    synthesise_uart(&folder);
    let (netlist, circuit) = (folder.read("gates.v"), ["gates.v", "--cells", &liberty]);
    let outputs = netlist.split(".Y(").skip(1).map(|rest| rest.split_once(')').unwrap().0);
    let mut nets: Vec<_> = outputs.collect();
    Rng::with_seed(1).shuffle(&mut nets);
    let passes_with = |netlist| passes(&folder, &["-gspecify", "-Ttyp", netlist, &models]);
    for hold in HOLDS {
        let statuses = generate(&folder, &circuit, hold);
        assert!(passes_with("gates.v"));
        assert_eq!(wrong_responses(&folder, &circuit, hold), 0);
        let detected = nets.iter().filter(|net| is_detected(&statuses, net));
        for net in &detected.collect::<Vec<_>>()[..5] {
            // Only its rise is slow, and no glitch is stretched. That is exactly one fault.
            let delay = format!("buf #100 (late, fast);\nand ({net}, fast, late);\nendmodule");
            let slow = netlist.replace(&format!(".Y({net})"), ".Y(fast)");
            folder.write("slow.v", slow.replace("endmodule", &delay));
            assert!(!passes_with("slow.v"), "{net}");
            assert!(wrong_responses(&folder, &circuit, hold) > 0);
            let own = words("observed.pat --faults transition");
            let diagnosis = folder.json(&[&["diagnose"], &circuit[..], &own, hold].concat());
            let (first, fault) = (&diagnosis["candidates"][0], format!("{net}/slow0-1"));
            let is_named = first["faults"].as_array().unwrap().iter().any(|name| *name == *fault);
            assert!(first["exact"] == true && is_named, "{fault}\n{diagnosis}");
        }
    }
    folder.succeed(&[&["generate", "-o", "tb.v"], &circuit[..]].concat());
    assert!(passes_with("slow.v"));
}

#[test]
fn what_a_black_box_reaches_is_observed_as_x_and_needs_the_source() {
    let folder = Folder::new();
    folder.write(
        "t.v",
        "module t (input ck, a, b, output y, z);
           wire stored; reg q;
           ram r (.d(a), .q(stored));
           always @(posedge ck) q <= b ? stored : a;
           assign y = a & stored, z = q ^ b;
         endmodule
         module ram (input d, output q); assign q = d; endmodule",
    );
    for faults in ["stuck", "transition"] {
        let generate = words("generate t.v --black-box ram --faults");
        let generate = |flags| [&generate[..], &[faults], &words(flags)].concat();
        folder.succeed(&generate("--dut source -o tb.v"));
        assert!(passes(&folder, &["t.v"]));
        let observed = folder.read("observed.pat");
        assert!(rows(&observed).iter().any(|row| row.contains(" x")), "{observed}");
        assert_eq!(observed, folder.succeed(&generate("--to pat")));
        let error = folder.refuse(&generate("--dut converted -o tb.v"));
        assert!(error.contains("is unknown") && error.contains("--dut source"), "{error}");
    }
}
