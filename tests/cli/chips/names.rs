//! Cells that no library defines.

use super::{assert_holds, columns, folder, words};
use crate::common::sample;

#[test]
fn each_cell_that_is_known_only_by_name_is_noted_with_its_function() {
    let folder = folder();
    let sizes: String =
        (1..=30).map(|size| format!("INVX{size} i{size} (.A(a), .Y(n{size}));")).collect();
    folder.write(
        "t.v",
        format!(
            "module t (input a, b, c, ck, output x, y, z); {sizes}
               AOI21_X1 u (.A(a), .B1(b), .B2(c), .ZN(x)); MUX2_X1 v (.A(a), .B(b), .S(c), .Z(y));
               DFFR_X1 w (.D(a), .CK(ck), .RN(b), .Q(z));
             endmodule"
        ),
    );
    let notes = folder.run(&words("info t.v")).stderr;
    assert_holds(
        &notes,
        &[
            "taken as ZN = NOR(A, AND(B1, B2)): AOI21_X1\n",
            "taken as Z = S ? B : A: MUX2_X1\n",
            "taken as a flip-flop that stores D, clocked by CK, with RN asynchronous: DFFR_X1\n",
            "taken as Y = NOT(A): INVX1, INVX2,",
            "INVX30\n",
        ],
    );
}

#[test]
fn a_name_that_libraries_define_in_different_ways_is_refused() {
    let folder = folder();
    for (case, cell) in [("inverting-mux.v", "MUX2X1"), ("synchronous-reset.v", "DFFTRX1")] {
        let message = folder.refuse(&["info", &sample(&format!("cases/{case}"))]);
        assert_holds(&message, &[&format!("`{cell}` differs between libraries"), "--cells"]);
    }
    let others = [
        "mux21 u (.A0(a), .A1(b), .S0(c), .Y(y))",
        "DFFSSRX1 u (.D(a), .RSTB(b), .CLK(c), .Q(y))",
        "DFFR u (.D(a), .RESET(b), .CLK(c), .Q(y))",
    ];
    for instance in others {
        folder.write("t.v", format!("module t (input a, b, c, output y); {instance}; endmodule"));
        assert_holds(&folder.refuse(&words("info t.v")), &["differs between libraries"]);
    }
    folder.write("t.v", std::fs::read(sample("cases/inverting-mux.v")).unwrap());
    folder.write("own", "CELL(MUX2X1) = MUX2");
    assert_eq!(columns(&folder, "--cells own"), ["00001011"]);
}

#[test]
fn supply_ports_may_be_bidirectional() {
    let folder = folder();
    folder.write("t.v", std::fs::read(sample("cases/supply-ports.v")).unwrap());
    assert_eq!(columns(&folder, "--threads 1"), ["10"]);
}
