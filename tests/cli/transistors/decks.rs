//! What a deck holds. `tests/tools` has ngspice run some.

use super::{assert_refused, folder};
use crate::common::words;

#[test]
fn a_deck_includes_the_netlist_from_its_own_folder_and_asks_for_missing_models() {
    let folder = folder();
    std::fs::create_dir(folder.path("out")).unwrap();
    let run = folder.run(&words("generate inverter.sp --faults open -o out/tests.sp"));
    assert!(run.stderr.contains("the deck needs the models PCNFET, NCNFET"), "{}", run.stderr);
    let deck = folder.read("out/tests.sp");
    assert!(deck.contains("\n.include \"../inverter.sp\"\nxdut in out vdd sti\n"), "{deck}");
    assert!(deck.contains("\n.measure tran p2_o1 find v(out) at='(3+test_strobe)*test_period'\n"));
    assert!(deck.contains("param='(abs(p2_o1-test_m3_1)>test_m3_margin)'\n"));
}

#[test]
fn an_unsure_response_is_not_checked() {
    let folder = folder();
    folder.write("t.pat", "0\n1\n");
    folder.succeed(&words("simulate pair.sp t.pat -o tests.sp"));
    let deck = folder.read("tests.sp");
    assert!(deck.contains("p1_o1") && !deck.contains("p2_o1"), "{deck}");
}

#[test]
fn a_deck_replaces_no_netlist_and_is_not_read_as_patterns() {
    let folder = folder();
    let before = folder.read("inverter.sp");
    for command in ["generate inverter.sp -o inverter.sp", "generate pair.sp -o inverter.sp"] {
        assert_refused(&folder, command, "inverter.sp");
    }
    assert_eq!(folder.read("inverter.sp"), before);
    folder.succeed(&words("generate inverter.sp -o tests.sp"));
    assert_refused(&folder, "grade inverter.sp tests.sp", "decks are written, but not read");
    folder.write("c.mvl", "INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n");
    assert_refused(&folder, "generate c.mvl -o tests.sp", "cannot load flip-flops");
}
