//! Icarus Verilog, Yosys, Graphviz and Semi-ATE-STIL on what is read and written.
//!
//! `MVATPG_PYTHON` names a Python that has Semi-ATE-STIL, if `python3` does not.

use fastrand::Rng;

use crate::common::{Folder, sample};
use crate::simulators::{passes, run, succeed};

/// Names that mean something in one format or another, and an input that is also an output.
const ODD_NAMES: &str = r#"
INPUT(wire, "a b", "say \"hi\"\\", größe, 7, "/*", "`x", bus[0], bus[1], _pi)
OUTPUT("50%d", "it's <b>&amp;", 7)
g11 = NAND(wire, "a b", "say \"hi\"\\", q)
"50%d" = XOR(g11, größe, 7, "/*")
"it's <b>&amp;" = MUX("`x", bus[0], bus[1])
q.next = OR(_pi, g11)
q = DFF(g11)
"#;

#[test]
fn icarus_passes_the_testbench_and_fails_it_for_exactly_the_detected_faults() {
    let folder = Folder::new();
    let circuit = sample("own/every-gate.mvl");
    folder.succeed(&["convert", &circuit, "-o", "c.v"]);
    folder
        .succeed(&["generate", &circuit, "--faults", "stuck", "-o", "tb.v", "--status", "status"]);
    assert!(passes(&folder, &["c.v"]));
    let (statuses, mut outcomes) = (folder.read("status"), Vec::new());
    for net in ["low", "two", "window", "gfproduct", "kept"] {
        for value in 0..4 {
            folder.write(
                "fault.v",
                format!("module fault; initial force circuit_tb.dut.{net} = {value}; endmodule"),
            );
            let is_detected = statuses.contains(&format!("\n{net}/sa{value} detected"));
            assert_eq!(passes(&folder, &["c.v", "fault.v"]), !is_detected, "{net}/sa{value}");
            outcomes.push(is_detected);
        }
    }
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}

#[test]
fn icarus_takes_odd_names_dont_cares_and_wide_vectors() {
    let folder = Folder::new();
    let inputs: Vec<_> = (0..700).map(|at| format!("x{at}")).collect();
    let wide = format!("RADIX(5)\nINPUT({0})\nOUTPUT(f)\nf = MAX({0})", inputs.join(", "));
    for (circuit, patterns) in
        [(ODD_NAMES, "11x10010111\n00001101001\n".to_owned()), (&wide, "0".repeat(699) + "3")]
    {
        folder.write("c.mvl", circuit);
        folder.write("c.pat", patterns);
        folder.succeed(&["convert", "c.mvl", "-o", "c.v"]);
        folder.succeed(&["simulate", "c.mvl", "c.pat", "-o", "tb.v"]);
        assert!(passes(&folder, &["c.v"]));
        succeed(&folder, "yosys", &["-q", "-p", "read_verilog c.v; hierarchy -check -top circuit"]);
    }
}

fn random_expression(random: &mut Rng, depth: usize) -> String {
    let leaves = [
        "a",
        "b",
        "s",
        "t",
        "a[2:1]",
        "b[1]",
        "b[0+:2]",
        "a[b[0:1]]",
        "3",
        "2'b10",
        "4'sd9",
        "5'h13",
    ];
    let unary = ["~", "!", "-", "&", "|", "^", "~&", "~|", "~^", "$signed", "$unsigned"];
    let binary = [
        "&", "|", "^", "~^", "+", "-", "*", "==", "!=", "<", "<=", ">", ">=", "&&", "||", "<<",
        ">>", ">>>",
    ];
    let pick = |random: &mut Rng, options: &[&'static str]| options[random.usize(..options.len())];
    if depth == 0 {
        return pick(random, &leaves).to_owned();
    }
    let [x, y, z] = [(); 3].map(|()| {
        let inner = random.usize(..depth);
        random_expression(random, inner)
    });
    match random.u8(..8) {
        0 | 1 => format!("({}({x}))", pick(random, &unary)),
        2 => format!("({x} ? {y} : {z})"),
        3 => "{a[0], {2{s}}}".to_owned(),
        4 => format!("({x} {} {y} {} {z})", pick(random, &binary), pick(random, &binary)),
        _ => format!("({x} {} {y})", pick(random, &binary)),
    }
}

/// Applies every vector to the circuit as it was read, and has Icarus check that against the source.
fn assert_icarus_agrees(folder: &Folder, netlist: &str, source: &str) {
    let inputs = folder.json(&["info", netlist])["inputs"].as_u64().unwrap() as usize;
    folder.write(
        "all.pat",
        (0..1 << inputs).map(|row| format!("{row:0inputs$b}\n")).collect::<String>(),
    );
    folder.succeed(&["simulate", netlist, "all.pat", "-o", "tb.v"]);
    assert!(passes(folder, &["-gstrict-expr-width", source]), "{netlist}\n{}", folder.read(source));
}

#[test]
fn icarus_agrees_on_the_width_sign_and_precedence_of_random_expressions() {
    let (folder, random) = (Folder::new(), &mut Rng::with_seed(1));
    let ports: String = (0..300).map(|at| format!(", output [{}:0] f{at}", at % 9)).collect();
    let body: String =
        (0..300).map(|at| format!("assign f{at} = {};\n", random_expression(random, 3))).collect();
    let inputs = "input [3:0] a, input [1:0] c, input signed [1:0] s, input signed t";
    folder.write(
        "m.v",
        format!(
            "module m ({inputs}{ports});\nwire [0:1] b;\nxor g [1:0] (b, c, t);\n{body}endmodule\n"
        ),
    );
    assert_icarus_agrees(&folder, "m.v", "m.v");
}

const ALU: &str = "
module alu (input [2:0] a, b, input [1:0] op, output reg [3:0] y, output zero);
  is_zero #(4) z (y, zero);
  always @* begin
    y = a & b;
    case (op)
      0: y = a + b;
      1: if (a < b) y = 15; else y = y ^ (a - b);
      2: y = a << b[1:0];
    endcase
  end
endmodule
module is_zero #(parameter N = 1) (input [N-1:0] x, output f);
  assign f = ~|x;
endmodule
";

/// How Yosys is asked for each format, and the file that results.
const NETLISTS: [(&str, &str); 6] = [
    ("write_blif", "n.blif"),
    ("write_blif -icells -conn", "n.blif"),
    ("write_verilog", "n.v"),
    ("write_verilog -noexpr", "n.v"),
    ("flatten; abc -lut 4; clean; write_verilog", "n.v"),
    ("write_edif", "n.edf"),
];

#[test]
fn what_yosys_synthesises_equals_its_source_and_gets_tests() {
    let folder = Folder::new();
    folder.write("alu.v", ALU);
    assert_icarus_agrees(&folder, "alu.v", "alu.v");
    for (writer, netlist) in NETLISTS {
        succeed(
            &folder,
            "yosys",
            &["-q", "-p", &format!("read_verilog alu.v; synth -top alu; {writer} {netlist}")],
        );
        assert_icarus_agrees(&folder, netlist, "alu.v");
        assert_eq!(folder.json(&["generate", netlist, "-o", "tb.v"])["aborted"], 0);
        assert!(passes(&folder, &["alu.v"]), "{writer}");
    }
}

#[test]
fn registers_that_yosys_synthesises_keep_their_next_state() {
    let folder = Folder::new();
    folder.write(
        "r.v",
        "module r (input clk, rst, en, d, output reg q);
        always @(posedge clk) if (rst) q <= 1; else if (en) q <= d ^ q; endmodule",
    );
    folder.write(
        "all.pat",
        "inputs: rst en d q\n".to_owned()
            + &(0..16).map(|row| format!("{row:04b}\n")).collect::<String>(),
    );
    for (writer, netlist) in NETLISTS {
        succeed(
            &folder,
            "yosys",
            &["-q", "-p", &format!("read_verilog r.v; synth -top r; {writer} {netlist}")],
        );
        let responses = folder.json(&["simulate", netlist, "all.pat"])["responses"].clone();
        let next: String =
            responses.as_array().unwrap().iter().map(|row| &row.as_str().unwrap()[1..]).collect();
        assert_eq!(next, "0101011011111111", "{writer}");
        assert_eq!(folder.json(&["generate", netlist])["aborted"], 0);
    }
}

#[test]
fn semi_ate_parses_the_stil() {
    const CHECK: &str = "import sys; from Semi_ATE.STIL.parsers.STILParser import STILParser; \
        p = STILParser(sys.argv[1]); p.parse_syntax(); p.parse_semantic(); \
        sys.exit(p.err_line != -1 or not p.is_parsing_done)";
    let python = std::env::var("MVATPG_PYTHON").unwrap_or("python3".to_owned());
    let folder = Folder::new();
    folder.write("odd.mvl", ODD_NAMES);
    for circuit in ["odd.mvl", &sample("foreign/counter.v")] {
        for faults in ["transition", "stuck"] {
            folder.succeed(&["generate", circuit, "--faults", faults, "--keep-x", "-o", "c.stil"]);
            succeed(&folder, &python, &["-c", CHECK, "c.stil"]);
        }
    }
    folder.write(
        "short.stil",
        folder.read("c.stil").replacen("\"_pi\" = '\"mode[1]\"\n    + ", "\"_pi\" = '", 1),
    );
    assert!(!run(&folder, &python, &["-c", CHECK, "short.stil"]).0);
}

#[test]
fn graphviz_draws_names_as_text() {
    let folder = Folder::new();
    folder.write("odd.mvl", ODD_NAMES);
    folder.succeed(&["convert", "odd.mvl", "-o", "odd.dot"]);
    let svg = succeed(&folder, "dot", &["-Tsvg", "odd.dot"]);
    for name in [">say &quot;hi&quot;\\<", "s &lt;b&gt;&amp;amp;<", ">größe<"] {
        assert!(svg.contains(name), "{name}\n{svg}");
    }
}
