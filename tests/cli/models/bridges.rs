//! Bridges between nets.

use super::{ADDER, assert_refused, check_flow, folder_with, responses};
use crate::common::words;

#[test]
fn bridges_go_through_every_command_and_feedback_is_named() {
    let folder = folder_with(ADDER);
    folder.write("b.txt", "a b\nlow next Wired-MIN # near\nnext low min\nf sum dominant\nb sum\n");
    assert_eq!(check_flow(&folder, "c.mvl", "--bridges b.txt", "b/dominated-by:a"), [6, 0]);
    let statuses = folder.read("s.txt");
    let names = Vec::from_iter(statuses.lines().skip(1).filter_map(|row| row.split(' ').next()));
    let expected = "b/dominated-by:a a/dominated-by:b a/wired-min:b a/wired-max:b \
                    low/wired-min:next sum/dominated-by:f";
    assert_eq!(names.join(" "), expected);
    let both = folder.json(&words("generate c.mvl --bridges b.txt --faults stuck"));
    assert_eq!(both["notes"][0], "left out for feedback, 1 pair: b and sum");
    assert_eq!(
        [&both["by_kind"]["bridge"]["faults"], &both["by_kind"]["stuck"]["faults"]],
        [6, 33]
    );
}

#[test]
fn a_bridge_acts_as_the_edited_netlist_does() {
    let folder = folder_with(ADDER);
    let body = ADDER.replace("INPUT(a, b)", "INPUT(p, q)");
    for (fault, [a, b]) in [
        ("a/wired-min:b", ["MIN(p, q)"; 2]),
        ("b/wired-max:a", ["MAX(p, q)"; 2]),
        ("a/dominated-by:b", ["BUF(q)"; 2]),
    ] {
        folder.write("edited.mvl", format!("{body}a = {a}\nb = {b}"));
        let edited = responses(&folder, "edited.mvl all.pat");
        assert_eq!(responses(&folder, &format!("c.mvl all.pat --inject {fault}")), edited);
    }
}

#[test]
fn bad_pairs_are_refused_with_their_line() {
    let folder = folder_with(&format!("{ADDER}RADIX(2, bit)\nbit = LITERAL[0,1](a)"));
    for (pairs, reason) in [
        ("a b\na", "b.txt:2"),
        ("a a", "to itself"),
        ("b bit", "has radix 2"),
        ("a b wired-mim", "wired-min"),
        ("a nxt", "no net `nxt`"),
        ("a sum", "every pair has feedback"),
        ("# none", "no pairs"),
    ] {
        folder.write("b.txt", pairs);
        assert_refused(&folder, "generate c.mvl --bridges b.txt", reason);
    }
    assert_refused(&folder, "simulate c.mvl all.pat --inject a/wired-min:sum", "closes a loop");
    let both = "simulate c.mvl all.pat --inject a/dominated-by:b --inject b/dominated-by:a";
    assert_refused(&folder, both, "together these bridges close a loop");
}
