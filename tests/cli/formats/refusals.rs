//! Bad input is refused with its place and its cause.

use mvatpg::Circuit;
use mvatpg::format::PatternFile;

use crate::common::Folder;

#[test]
fn the_library_names_its_option_and_the_command_its_flag() {
    let (folder, text) = (Folder::new(), "OUTPUT(f)\nf = NOT(open)");
    let error = Circuit::parse(text).unwrap_err().to_string();
    assert!(error.contains("`ReadOptions::tie_undriven`") && !error.contains("--"), "{error}");
    folder.write("t.mvl", text);
    let error = folder.refuse(&["info", "t.mvl"]);
    assert!(error.contains("--tie-undriven 0") && !error.contains("ReadOptions"), "{error}");
}

/// Each case is a text, the line at fault, and a part of the message.
fn assert_refused(prelude: &str, cases: &[(&str, usize, &str)]) {
    for &(text, line, cause) in cases {
        let error = Circuit::parse(&format!("{prelude}{text}")).expect_err(text);
        assert!(error.to_string().contains(cause), "{text}\n{error}");
        assert_eq!(error.line(), Some(prelude.lines().count() + line), "{text}\n{error}");
    }
}

#[test]
fn the_command_gives_file_line_text_and_mend() {
    let folder = Folder::new();
    folder.write("c.mvl", "INPUT(a)\nOUTPUT(f)\nf = NADN(a, a)\n");
    let message = folder.refuse(&["info", "c.mvl"]);
    for part in ["c.mvl:3: unknown gate `NADN`", "f = NADN(a, a)", "did you mean `NAND`"] {
        assert!(message.contains(part), "{message}");
    }
    for name in ["e.mvl", "e.blif", "e.pla", "e.edf", "e.v", "e.csv"] {
        folder.write(name, "\n");
        assert!(folder.refuse(&["info", name]).contains(name));
    }
    folder.write("zip.mvl", b"PK\x03\x04\0\0");
    assert!(folder.refuse(&["info", "zip.mvl"]).contains("not text"));
    folder.write("cut.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xf3");
    assert!(folder.refuse(&["info", "cut.gz"]).contains("cannot decompress"));
    assert!(folder.refuse(&["info", "missing.mvl"]).contains("missing.mvl: cannot read"));
}

#[test]
fn bad_netlists() {
    assert_refused(
        "RADIX(3)\nINPUT(a)\nOUTPUT(f)\n",
        &[
            ("f = MIN(a, b)", 1, "`b` is undriven"),
            ("f = NOT(a)\nf = BUF(a)", 2, "driven twice"),
            ("f = MIN(a, g)\ng = NOT(f)", 1, "loop: f -> g -> f"),
            ("f = NOT(a, a)", 1, "takes 1 input, not 2"),
            ("f = TABLE[01](a)", 1, "2 digits, but its inputs need 3"),
            ("RADIX(2, f)\nf = NOT(a)", 2, "radix mismatch"),
            ("f = CONST[3]()", 1, "out of range"),
            ("RADIX(33, f)", 1, "radix 33"),
        ],
    );
}

#[test]
fn bad_blif_and_pla() {
    assert_refused(
        ".model m\n.inputs a\n.outputs f\n",
        &[
            (".mv a 3 lo mid hi\n.table a f\nlo 0\nhi 1", 2, "no value for the row a=mid"),
            (".mv a 3\n.table a f\n- 0\n2 1", 4, "two values, 0 and 1, for the row a=2"),
            (".table a f\n- -", 2, "two values"),
            (".table a f\n2 1", 2, "`2` is not a value"),
            (".names a f\n1 1\n0 0", 3, "both 0 and 1"),
            (".names a f\n11 1", 2, "does not fit"),
            (".subckt m a=a f=f", 1, "contains itself"),
            (".subckt mystery a=a y=f", 1, "`mystery` is unknown"),
            (".nams a f", 1, "did you mean `.names`"),
        ],
    );
    assert_refused(
        ".i 2\n.o 1\n",
        &[
            (".type fr\n1- 1\n-1 0", 3, "is 1 on line 4 and 0 on line 5"),
            ("1q 1", 1, "does not fit"),
            (".p 2\n11 1", 2, "ends before"),
        ],
    );
}

#[test]
fn bad_verilog() {
    assert_refused(
        "module m (input [1:0] a, output f);\n",
        &[
            ("assign f = a[2];\nendmodule", 1, "not a part of `a[1:0]`"),
            ("assign f = a[0]\nendmodule", 2, "expected `;`"),
            ("assign f = a[0] ? a[1] : 1'bz;\nendmodule", 1, "never floats"),
            ("assign f = 2'b12;\nendmodule", 1, "not a whole number"),
            ("and (f, a, a);\nendmodule", 1, "is a bus"),
            ("assign a[0] = f;\nendmodule", 1, "input `a[0]` is assigned"),
            ("not g [2:0] ({f, b, c}, a);\nendmodule", 1, "array of 3 instances"),
            ("generate\nendmodule", 1, "`generate` here is not supported"),
            ("mystery u (f, a[0]);\nendmodule", 1, "`mystery` is unknown"),
            ("m again (a, f);\nendmodule", 1, "contains itself"),
            ("reg r; always @* begin r <= 1; r = a; end\nendmodule", 1, "`=` to `r` after `<=`"),
            ("reg r; always @(posedge a[0] or f) r = 1;\nendmodule", 1, "both edges and levels"),
            ("reg r; always #5 r = ~r;\nendmodule", 1, "`always` without an event"),
            ("assign f = open === 1'bz;\nendmodule", 1, "never floats"),
            ("parameter real P = 1;\nendmodule", 1, "the type `real`"),
            (
                "c u (a + a, f);\nendmodule module c (input [2:0] p, output q); or (q, p[2]); endmodule",
                1,
                "widens it before it works",
            ),
            ("/* open\nendmodule", 1, "not closed"),
            ("`include \"more.v\"\nendmodule", 1, "`include"),
            ("endmodule\nmodule n (input a); endmodule", 2, "`ReadOptions::top`"),
            (
                "f_1_bet g (a, {f, b}); endmodule\nmodule f_1_bet (input [1:0] x, output [1:0] y); assign y = ~x; endmodule",
                2,
                "gives 00",
            ),
        ],
    );
}

#[test]
fn bad_edif_and_tables() {
    assert_refused(
        "",
        &[
            ("(edif e\n(edifVersion 3 0 0))", 2, "only EDIF 2 0 0"),
            ("(edif e\n(library l", 2, "not closed"),
            ("a,f\n0,1\n1,0\n1,1", 4, "two values for the row a=1"),
            ("a,b,f\n0,O,1\n0,1,1\n1,0,1", 2, "`O` in column 2"),
            ("a,b,f\n0,0,1\n#N/A,1,1\n1,0,1", 3, "`#N/A` in column 1"),
            ("n,a,b,f\n0,0,0,0\n1,0,1,1\n2,1,0,1\n3,1,1,0", 1, "may number the rows"),
            ("a,b,f,g\n0,0,1,1\n0,1,1,0\n1,0,0,0", 1, "which columns are inputs"),
            ("a\\b,0,1\n0,0,0\n1,0", 3, "does not fit a grid of 2"),
            ("a\\b,0,5\n0,0,0\n1,0,1", 1, "labels 0 5 are not each value once"),
            ("a\\b,0,l\n0,0,0\n1,0,1", 1, "values in place of names"),
            ("aag 1 1 0 1 0\n3\n2", 2, "literal 3 cannot be defined"),
            ("aag 2 1 0 1 1\n2\n4\n4 2", 4, "a line of 3 literals"),
            ("aag 2 1 0 1 1\n2\n4\n4 2 5", 4, "loop"),
            ("MODE 1\nINPUT0 0 1 2\nOUTPUT 0 1", 3, "has 2 values"),
            ("MODE 1\nINPUT0 -1 0 1\nOUTPUT 0 1 2", 2, "out of range for MODE 1"),
        ],
    );
}

#[test]
fn what_is_past_a_limit_is_refused_before_it_is_built() {
    let doubling = |at| {
        format!("module m{at} (input a, output f); m{0} u (a, b), v (b, f); endmodule\n", at + 1)
    };
    let macros = |at| format!("`define M{} `M{at} `M{at}\n", at + 1);
    let inputs: String = (0..25).map(|at| format!(" x{at}")).collect();
    let assign = |value: &str| {
        format!("module m (input [60000:0] a, output f); assign f = {value}; endmodule")
    };
    let cases = [
        (
            (0..64).map(doubling).collect::<String>()
                + "module m64 (input a, output f); not (f, a); endmodule",
            "expands past",
        ),
        (format!("`define M0\n{}`M64", (0..64).map(macros).collect::<String>()), "expands past"),
        (assign("a * a"), "expands past"),
        (assign("{1000000{a}}"), "65536 bits"),
        (assign(&format!("{}a{}", "(".repeat(300_000), ")".repeat(300_000))), "262144 levels"),
        (assign(&format!("{}a", "~".repeat(300_000))), "262144 levels"),
        (assign(&format!("0; always @* {}", "begin ".repeat(9999))), "256 levels"),
        ("aig 99999999999 99999999999 0 0 0\n".to_owned(), "expands past"),
        ("(edif ".repeat(9999), "256 levels"),
        (
            format!(".inputs{inputs}\n.outputs f\n.table{inputs} -> f\n.default 0\n"),
            "16777216 rows",
        ),
        (".i 99999999999\n.o 1\n".to_owned(), "65536 bits"),
    ];
    for (text, limit) in cases {
        let error = Circuit::parse(&text).unwrap_err();
        assert!(error.message().contains(limit), "{error}");
    }
}

#[test]
fn bad_patterns() {
    let circuit = Circuit::parse("RADIX(3)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = MIN(a, b)").unwrap();
    let cases = [
        ("01 0\n03 0", 2, "out of range for input `b`"),
        ("inputs: a c\n01", 1, "no input `c`"),
        ("012 0", 1, "needs 2"),
        ("a,b,g\n0,1,0", 1, "no input `g`"),
        ("a,b,f\n0,1,0\n0,,0", 3, "does not fit"),
        ("a,b\n0,1\n\n0,two", 4, "`two` in column 2"),
        ("* made by hand\n1: 01\nmore", 3, "neither"),
        ("{\n\"patterns\": 7}", 2, "JSON"),
    ];
    for (text, line, cause) in cases {
        let error = PatternFile::parse(text, &circuit).unwrap_err();
        assert!(error.message().contains(cause) && error.line() == Some(line), "{text}\n{error}");
    }
}
