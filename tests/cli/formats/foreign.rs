//! What the files of other tools mean.

use std::io::Write;

use flate2::write::GzEncoder;
use mvatpg::format::{PatternFile, ReadOptions, Reading, SourceFormat};
use mvatpg::{Basis, Circuit, FaultList};

use super::{digits, sample_text, table_of, truth_table};
use crate::common::{Folder, sample};

const ADDER: &str = "00 10 10 01 10 01 01 11";
const LEAST: &str = "0 0 0 0 1 1 0 1 2";

/// Each sample, the radices of its inputs, and its responses.
const SAMPLES: [(&str, &[u8], &str); 10] = [
    ("adder.bench", &[2, 2, 2], ADDER),
    ("adder.blif", &[2, 2, 2], ADDER),
    ("adder.pla", &[2, 2, 2], ADDER),
    ("adder.v", &[2, 2, 2], ADDER),
    ("adder.edf", &[2, 2, 2], ADDER),
    ("adder.csv", &[2, 2, 2], ADDER),
    ("trits.txt", &[3, 3], LEAST),
    ("trits.csv", &[3, 3], LEAST),
    ("lights.mv", &[2, 3], "000 121 122 001 130 130"),
    ("mrcs.v", &[3, 2], "000 002 000 112 000 212"),
];

fn read(path: impl AsRef<std::path::Path>) -> Reading {
    let mut options = ReadOptions::default();
    options.cells = Some(sample("foreign/adder.cells").into());
    Circuit::read_with(path, &options).unwrap_or_else(|error| panic!("{error}"))
}

/// The same text as editors, spreadsheets and archivers save it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let mut gzip = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let comment: &[u8] = match text.contains("endmodule") {
        true => b"// Gr\xf6\xdfe\n",
        false if text.starts_with("(edif") => b"",
        false => b"# Gr\xf6\xdfe\n",
    };
    vec![
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        [comment, text.as_bytes()].concat(),
        text.replace('\n', "\r\n").into(),
        text.replace(' ', "\t").into(),
        format!("\n\n{text}\n\n").into(),
        text.trim_end().into(),
        gzip.finish().unwrap(),
    ]
}

#[test]
fn every_sample_is_known_by_its_content_however_it_is_saved() {
    let folder = Folder::new();
    for (name, radices, table) in SAMPLES {
        assert_eq!(
            truth_table(&read(sample(&format!("foreign/{name}"))).circuit, radices),
            table,
            "{name}"
        );
        for (variant, bytes) in
            as_saved(&sample_text(&format!("foreign/{name}"))).iter().enumerate()
        {
            for misleading in ["nameless", "wrong.bench"] {
                folder.write(misleading, bytes);
                let found = truth_table(&read(folder.path(misleading)).circuit, radices);
                assert_eq!(found, table, "{name}, variant {variant}");
            }
        }
    }
}

#[test]
fn keywords_may_be_in_capitals() {
    for (name, radices, table) in
        SAMPLES.into_iter().filter(|(name, ..)| !["adder.edf", "adder.v", "mrcs.v"].contains(name))
    {
        assert_eq!(
            table_of(&sample_text(&format!("foreign/{name}")).to_uppercase(), radices),
            table
        );
    }
    assert_eq!(table_of("MODULE m(a, f); INPUT a; OUTPUT f; NOT (f, a); ENDMODULE", &[2]), "1 0");
}

#[test]
fn a_spreadsheet_may_have_semicolons_a_title_signs_and_a_gap() {
    let plain = sample_text("foreign/trits.csv");
    let signs = plain.replace("-1", "-").replace('1', "+");
    for text in [
        plain.replace(',', ";"),
        format!("Least of two, 2nd draft,\n,,\n{plain}"),
        plain.replace(',', "\t"),
        signs,
        plain.replace(',', ";").replace('1', "1,00"),
    ] {
        assert_eq!(table_of(&text, &[3, 3]), LEAST, "{text}");
    }
    let cubes = "s,d,,f,g:2\n0,x,,2,1\n1,0,,0,0\n1,1,,1,0\n1,2,,1,1\n";
    assert_eq!(table_of(cubes, &[2, 3]), "21 21 21 00 10 11");
}

#[test]
fn covers_and_expressions_lift_gate_for_gate() {
    let texts = [
        ".inputs a b\n.outputs f\n.names a b f\n10 1\n",
        ".i 2\n.o 1\n10 1\n.e\n",
        "module m(input a, b, output f); assign f = a & ~b; endmodule",
    ];
    for text in texts {
        let lifted = Circuit::parse(text).unwrap().lift(3, Basis::MinMax).unwrap();
        assert_eq!(truth_table(&lifted, &[3, 3]), "0 0 0 1 1 0 2 1 0", "{text}");
    }
}

#[test]
fn registers_become_scanned_flip_flops_and_the_user_is_told_what_went() {
    let Reading { circuit, notes, .. } = read(sample("foreign/counter.v"));
    assert_eq!(
        circuit.input_names().collect::<Vec<_>>(),
        ["mode[1]", "mode[0]", "count[0]", "count[1]"]
    );
    let next: Vec<_> =
        truth_table(&circuit, &[2; 4]).split(' ').map(|row| row[2..].to_owned()).collect();
    assert_eq!(next.join(" "), "00 01 10 11 10 11 01 00 00 01 10 11 00 10 00 10");
    assert!(notes.iter().any(|note| note.ends_with("left out: clk, rst_n")), "{notes:?}");
}

#[test]
fn a_flip_flop_drawn_in_transistors_is_known_by_its_name() {
    let text = "module dff (CK, Q, D); input CK, D; output Q; trireg M; nmos (M, D, CK); buf (Q, M); endmodule
        module top (CK, a, f); input CK, a; output f; dff r (CK, q, f); nand (f, a, q); endmodule";
    assert_eq!(table_of(text, &[2, 2]), "11 11 11 00");
}

#[test]
fn mrcs_has_ternary_registers_and_can_be_read_bit_by_bit() {
    let text = "module c_Reg (input [2:0] io_in, output [1:0] io_out);
          f_Z0_bet LogicGate_0 (.portB({io_in[2], !io_in[2]}), .portA(io_in[1:0]), .out(io_out));
        endmodule
        module f_Z0_bet (input [1:0] portB, input [1:0] portA, output reg [1:0] out);
          always @(posedge portB[1]) out <= portA == 2'b01 ? 2'b10 : 2'b11;
        endmodule";
    assert_eq!(table_of(text, &[3, 3]), "02 12 22 01 11 21 01 11 21");
    let mut options = ReadOptions::default();
    options.format = Some(SourceFormat::Verilog);
    let binary = Circuit::read_with(sample("foreign/mrcs.v"), &options).unwrap().circuit;
    assert_eq!((binary.input_count(), binary.output_count()), (3, 5));
}

#[test]
fn atalantas_patterns_and_faults_are_matched_by_name() {
    let circuit = Circuit::read(sample("foreign/adder.bench")).unwrap();
    let file = PatternFile::read(sample("foreign/adder.test"), &circuit).unwrap();
    assert_eq!(
        (digits(&file.patterns), digits(&file.responses.unwrap())),
        ("100 x11".into(), "10 x1".into())
    );
    assert_eq!(
        digits(&PatternFile::parse("100\n011\nEND\n", &circuit).unwrap().patterns),
        "100 011"
    );
    let faults = FaultList::read(sample("foreign/adder.flt"), &circuit).unwrap();
    let names: Vec<_> = faults.names(&circuit).collect();
    assert_eq!(names, ["half/sa0", "a@both.1/sa1", "half@passed.1/sa0", "sum/sa1"]);
}

#[test]
fn long_chains_overflow_no_stack() {
    let length = 100_000;
    let links = |link: fn(usize, usize) -> String| {
        (0..length).rev().map(|at| link(at, at + 1)).collect::<String>()
    };
    let texts = [
        format!("INPUT(n0)\nOUTPUT(n{length})\n{}", links(|a, b| format!("n{b} = NOT(n{a})\n"))),
        format!(
            ".inputs n0\n.outputs n{length}\n{}",
            links(|a, b| format!(".names n{a} n{b}\n0 1\n"))
        ),
        format!(
            "module m(input n0, output n{length}); {} endmodule",
            links(|a, b| format!("assign n{b} = n{a};"))
        ),
        format!(
            "module m(input a, output f); assign f = {}a; endmodule",
            "a ? a : ".repeat(length)
        ),
        format!("module m(input a, output f); assign f = {}a; endmodule", "a + ".repeat(length)),
    ];
    for text in texts {
        assert_eq!(table_of(&text, &[2]), "0 1");
    }
}
