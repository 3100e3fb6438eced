//! Which Verilog a testbench is for. `tests/tools` runs them.

use super::{assert_holds, folder, words};

#[test]
fn the_source_is_the_default_with_a_library_and_otherwise_a_misfit_is_noted() {
    let folder = folder();
    folder.write("plain.v", "module t (input [1:0] a, output y); assign y = &a; endmodule");
    folder.write("up.v", "module t (input [0:1] a, output y); assign y = &a; endmodule");
    folder.write("c.mvl", "INPUT(a)\nOUTPUT(f)\nf = NOT(a)");
    // Whether the testbench is for the source, and whether there is a note.
    let cases = [
        ("chip.v --cells cells.lib", true, false),
        ("chip.v --cells cells.lib --dut converted", false, false),
        ("registers.v", false, true),
        ("registers.v --dut source", true, false),
        ("up.v", false, true),
        ("plain.v", false, false),
        ("c.mvl", false, false),
    ];
    for (arguments, is_source, is_noted) in cases {
        let run = folder.run(&words(&format!("generate {arguments} -o tb.v")));
        let found = (folder.read("tb.v").contains("SETTLE"), run.stderr.contains("not the source"));
        assert_eq!((run.status, found), (0, (is_source, is_noted)), "{arguments}");
    }
}

#[test]
fn a_source_that_no_testbench_can_fit_is_refused() {
    let folder = folder();
    folder.write("c.mvl", "INPUT(a)\nOUTPUT(f)\nf = NOT(a)");
    let register = |body| format!("module t (input ck, r, d, output reg q); {body} endmodule");
    folder.write("clock.v", register("always @(posedge ck) q <= d & ck;"));
    folder.write(
        "reset.v",
        register("wire x = d ^ r; always @(posedge ck, posedge r) if (r) q <= 0; else q <= x;"),
    );
    folder.write(
        "nameless.v",
        "module t (input ck, d, output q); DFF (.CK(ck), .D(d), .Q(q)); endmodule",
    );
    let cases = [
        ("c.mvl", "it is not Verilog"),
        ("registers.v --radix 3", "the circuit has radix 3"),
        ("clock.v", "`ck` is both the clock of `q` and data"),
        ("reset.v", "--set r=0"),
        ("nameless.v", "an instance that has no name"),
    ];
    for (arguments, cause) in cases {
        assert_holds(
            &folder.refuse(&words(&format!("generate {arguments} --dut source -o tb.v"))),
            &[cause],
        );
    }
    folder.succeed(&words("generate reset.v --dut source --set r=0 -o tb.v"));
}
