//! What Verilog means. The values are those that Icarus Verilog gives.

use mvatpg::{Circuit, FaultList};

use super::{case, notes_on, table_of, truth_table};
use crate::common::Folder;

/// The one output bus as a number, for each value of the two input bits.
fn values(circuit: &Circuit) -> Vec<u64> {
    truth_table(circuit, &[2, 2])
        .split(' ')
        .map(|row| u64::from_str_radix(row, 2).unwrap())
        .collect()
}

fn assert_values(cases: &[(&str, [u64; 4])]) {
    for (body, wanted) in cases {
        let (own, others) = body.split_once("|||").unwrap_or((body, ""));
        let text =
            format!("module m (input [1:0] a, output reg [7:0] y); {own} endmodule {others}");
        let circuit = Circuit::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(values(&circuit), wanted, "{body}");
    }
}

#[test]
fn the_reported_cases_have_their_right_values() {
    for (name, wanted) in [
        ("case-width.v", [0, 0, 0, 1]),
        ("case-signed.v", [0, 3, 2, 1]),
        ("parameter-integer.v", [3, 19, 35, 51]),
        ("casez-x.v", [0, 0, 2, 2]),
        ("identity-x.v", [0, 1, 2, 3]),
        ("constant-division.v", [255, 254, 253, 252]),
    ] {
        assert_eq!(values(&case(name).circuit), wanted, "{name}");
    }
}

#[test]
fn conditions_see_an_x_wherever_it_comes_from() {
    assert_values(&[
        ("always @* if (a == 2'bx1) y = 1; else if (a != 2'bx1) y = 2; else y = 3;", [2, 3, 2, 3]),
        (
            "parameter L = 2'b1?; always @* casez (a) L: y = 1; default: y = 2; endcase",
            [2, 2, 1, 1],
        ),
        ("always @* casex ({a[1], 1'bx}) 2'b11: y = 1; default: y = 2; endcase", [2, 2, 1, 1]),
        ("always @* if (!u) y = 1; else y = 2; assign u = a[0] ? 1'bx : a[1];", [1, 2, 2, 2]),
        ("wire [2:0] n = 0; always @* if (!n[a]) y = 1; else y = 2;", [1, 1, 1, 2]),
        (
            "c i (a[1] & 1'bx, y); ||| module c (input p, output [7:0] q); assign q = p === 0; endmodule",
            [1, 1, 0, 0],
        ),
    ]);
}

#[test]
fn an_x_that_no_condition_can_misread_adds_no_gate() {
    let lines = |default: &str| {
        let text = format!(
            "module m (input [1:0] a, input [2:0] d, output reg y, z); reg t;
             always @* case (a) 0, 1: t = d[0]; 2, 3: t = d[1]; default: t = {default}; endcase
             always @* if (!t) y = d[2]; else y = 0;
             always @* if (d[a]) z = d[2]; else z = 0; endmodule"
        );
        let circuit = Circuit::parse(&text).unwrap();
        FaultList::new(&circuit, &Default::default()).unwrap().names(&circuit).collect::<Vec<_>>()
    };
    assert_eq!(lines("1'bx"), lines("1'b0"));
    let full = "module m (input [1:0] a, output reg y); wire s = a[0] ? 1'bx : a[1];
        always @* case (s) 0: y = a[0]; 1: y = 0; endcase endmodule";
    let gates = |text: &str| Circuit::parse(text).unwrap().gate_count();
    assert_eq!(gates(full), gates(&full.replace("bx", "b0")));
    assert!(lines("1'bx").iter().all(|name| !name.contains("$x")));
}

#[test]
fn parameters_and_ports_have_their_types() {
    let child = |head: &str| format!("||| module c {head} endmodule");
    let shown =
        |declaration: &str| child(&format!("(output [7:0] q); {declaration} assign q = P;"));
    assert_values(&[
        (&format!("c #(2'd3 + 2'd1) i (y); {}", shown("parameter [3:0] P = 0;")), [4; 4]),
        (&format!("c #(2'd3 + 2'd1) i (y); {}", shown("parameter P = 0;")), [0; 4]),
        (&format!("c #(2'b10) i (y); {}", shown("parameter signed P = 0;")), [254; 4]),
        (&format!("c #5 i (y); {}", shown("parameter P = 0;")), [5; 4]),
        ("localparam P = 64'hFF00000000000000 / 64'd3 >> 56; assign y = P;", [85; 4]),
        ("assign y = 3 ** 41 + -1 ** -3 + $clog2(17);", [0x63 + 4; 4]),
        (
            &format!(
                "c i (a, y); {}",
                child("(input [1:0] p, output signed [1:0] q); assign q = p;")
            ),
            [0, 1, 254, 255],
        ),
        (
            &format!(
                "c i (a, , y); {}",
                child("({p, q}, , r[2:1]); input p, q; output [2:0] r; assign r = {q, p, p};")
            ),
            [0, 2, 1, 3],
        ),
    ]);
    assert_eq!(truth_table(&case("port-expression.v").circuit, &[2, 2]), "0 0 0 1");
}

#[test]
fn latches_primitives_and_blocks_without_an_event_are_states() {
    for (name, radices, table) in [
        ("always-without-event.v", &[2, 2][..], "10 01 11 00"),
        ("latch.v", &[2, 2, 2], "10 01 10 00 10 01 11 01"),
        ("udp.v", &[2, 2], "00 10 01 11"),
        ("mrcs-latch.v", &[2, 3, 3], "00 11 22 00 11 22 00 11 22 00 10 20 01 11 21 02 12 22"),
    ] {
        let circuit = case(name).circuit;
        assert_eq!(
            (circuit.flip_flop_count(), truth_table(&circuit, radices).as_str()),
            (1, table),
            "{name}"
        );
    }
    let shift = "module m (input p, output reg r); reg q; always begin q = p; r = q; end endmodule";
    assert_eq!(table_of(shift, &[2; 3]), "000 010 100 110 001 011 101 111");
    for kept in [
        "always @* if (e) q = d; else q = q;",
        "always @* q <= !e ? q : d;",
        "assign q = e ? d : q;",
    ] {
        let text = format!("module m (input e, d, output q); {kept} endmodule");
        assert_eq!(table_of(&text, &[2; 3]), "00 11 00 11 00 10 01 11", "{kept}");
    }
    let table = "primitive p (y, a, b); output y; input a, b; table 1 ? : 1; 0 1 : 1; endtable
        endprimitive module m (input a, b, output y); p #(1:2:3) (y, a, b); endmodule";
    assert_eq!(table_of(table, &[2, 2]), "0 1 1 1");
    assert!(notes_on("m.v", table).contains("x is built as 0, on lines: 2"));
}

#[test]
fn a_variable_that_every_path_assigns_is_no_latch() {
    assert_values(&[
        ("wire n = !a[0]; always @* if (a[0]) y = 1; else if (n) y = 2;", [2, 1, 2, 1]),
        ("always @* begin if (a > 1) y = 1; else if (a < 2) y = 2; y = y + 1; end", [3, 3, 2, 2]),
        ("always @* case (1'b1) a[0]: y = 1; a[1]: y = 2; a == 0: y = 3; endcase", [3, 1, 2, 1]),
    ]);
}

#[test]
fn what_simulation_and_synthesis_see_differently_is_told() {
    let notes = notes_on(
        "m.v",
        "module m (input a, b, output reg y, t); always @(a) begin y = t; t = a & b; end endmodule",
    );
    assert!(
        notes.contains("event lists leave out: b") && notes.contains("new values: t"),
        "{notes}"
    );
}

#[test]
fn mrcs_may_name_a_module_anything_and_feed_a_bit_back() {
    assert!(case("mrcs-hyphen.v").notes[0].ends_with("escaped: c_my-flip"));
    let text = |gate: &str| {
        format!(
            "module c_top (input [1:0] io_in, output io_out); wire bnet_0;
             c_1-bit latch+ SavedGate_0 (.io_in(io_in), .io_out(io_out)); endmodule
             module c_1-bit latch+ (input [1:0] io_in, output io_out);
             f_K00 LogicGate_0 (.portC(io_in[1]), .portB(io_in[0]), .portA(io_out), .out(io_out));
             endmodule
             module f_K00 (input portC, portB, portA, output out); assign out = {gate}; endmodule"
        )
    };
    assert_eq!(table_of(&text("portC ? portB : portA"), &[2; 3]), "00 11 00 11 00 10 01 11");
    let oscillator = Circuit::parse(&text("portC ? portB : !portA")).unwrap_err();
    assert!(oscillator.message().contains("loop"), "{oscillator}");
}

#[test]
fn brackets_nest_far_deeper_than_a_stack() {
    assert_eq!(case("deep-brackets.v").circuit.input_count(), 8);
    let nested = |open: &str, inside: &str, close: &str| {
        let value = [&open.repeat(20_000), inside, &close.repeat(20_000)].concat();
        format!("module m (input a, output f); assign f = {value}; endmodule")
    };
    for (open, close) in
        [("a | (", ")"), ("(", " & a)"), ("~~", ""), ("{", "}"), ("a ? (", ") : 0")]
    {
        assert_eq!(table_of(&nested(open, "a", close), &[2]), "0 1", "{open}");
    }
    for inside in ["a / a", "a[7]", "+"] {
        assert!(Circuit::parse(&nested("a | (", inside, ")")).is_err());
    }
}

#[test]
fn a_bus_on_a_cell_that_has_only_a_name_is_refused() {
    let folder = Folder::new();
    folder.write("words.blif", ".inputs a b c\n.outputs y\n.subckt $and A[0]=a A[1]=b B=c Y=y\n");
    let [words, trits, cells] = ["word-cell.v", "trit-buses.v", "trit-buses.cells"]
        .map(|name| crate::common::sample(&format!("cases/{name}")));
    for arguments in [&[&*words][..], &["words.blif"], &[&trits, "--cells", &cells]] {
        assert!(folder.refuse(&[&["info"], arguments].concat()).contains("is on a bus"));
    }
}
