use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{Rules, Technology};
use crate::testing::{cases, every_fault, random_circuit, tests_of};
use crate::{Circuit, FaultList};

const CIRCUIT: &str = "RADIX(4)\nINPUT(a)\nINPUT(b)\nOUTPUT(l)\nOUTPUT(f)\n\
                       l = LITERAL[1,2,2](a)\nm = MIN(a, l)\nf = TSUM(m, b)";

/// Each line that has faults, with their kinds.
fn kinds_by_line(technology: &Technology) -> Vec<String> {
    let circuit = &Circuit::parse(CIRCUIT).unwrap();
    let faults = technology.faults(circuit).unwrap();
    let describe = |(line, ids): (_, Vec<_>)| {
        let kinds: Vec<_> = ids.into_iter().map(|id| faults.kind(id).to_string()).collect();
        format!("{}: {}", circuit.line_name(line), kinds.join(" "))
    };
    faults.by_line().into_iter().map(describe).collect()
}

#[test]
fn the_built_in_technologies_follow_table_2() {
    let (stuck, shift) = ("sa0 sa1 sa2 sa3", "shift-3 shift-2 shift-1 shift+1 shift+2 shift+3");
    let window = "window0-1 window0-2 window1-2 window1-3 window2-3";
    let current = kinds_by_line(&Technology::load("current-mode").unwrap());
    assert!(current.contains(&format!("l: {stuck} {window}")), "{current:?}");
    assert!(current.contains(&format!("a@m.1: {shift}")));
    assert!(current.contains(&format!("f: {stuck} {shift} {window}")));
    let ternary = kinds_by_line(&Technology::load("ternary-mos").unwrap());
    assert!(ternary.contains(&format!("l: sa0 sa2 {window}")), "{ternary:?}");
    assert!(ternary.contains(&format!("f: {stuck}")));
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    for (text, line, reason) in [
        ("", None, "names no gates"),
        ("\n[gates\n", Some(2), "not TOML"),
        ("new = 1\nversion = 2", Some(2), "a later release"),
        ("version = '1'", Some(1), "whole number"),
        ("[gate]\nMIN = 'stuck'", Some(1), "did you mean `gates`"),
        ("gates = 3", Some(1), "not a table"),
        ("[gates]\nMINN = 'stuck'", Some(2), "did you mean `MIN`"),
        ("[gates]\ndefault = 'stuck'", Some(2), "above [gates]"),
        ("[gates]\nAND = 'stuck'\nMIN = 'shift'", Some(3), "named twice"),
        ("[gates]\nMIN = [\n'stuck',\n'shfit']", Some(4), "did you mean `shift`"),
        ("[gates]\nMIN = 3", Some(2), "expected fault kinds"),
        ("[gates.MIN]\ninput = 'stuck'", Some(2), "did you mean `inputs`"),
    ] {
        let refusal = Technology::parse(text).unwrap_err();
        assert!(refusal.line() == line && refusal.to_string().contains(reason), "{refusal}");
    }
}

#[test]
fn a_technology_that_does_not_fit_the_circuit_is_refused() {
    let circuit = Circuit::parse(CIRCUIT).unwrap();
    for (text, reason) in [
        ("[gates]\nLITERAL = 'stuck'\nMIN = 'stuck'", "TSUM gates"),
        ("default = 'sa0, sa7'", "`sa7`"),
        ("default = []", "no faults"),
    ] {
        let refusal = Technology::parse(text).unwrap().faults(&circuit).unwrap_err();
        assert!(refusal.message().contains(reason), "{refusal}");
    }
}

#[test]
fn the_four_rules_of_the_paper() {
    let circuit = Circuit::parse("RADIX(4)\nINPUT(a)\nOUTPUT(a)").unwrap();
    let faults = FaultList::new(&circuit, &"all".parse().unwrap()).unwrap();
    let rules = Rules::of(&faults);
    let among = |kinds: &'static str| {
        let faults = &faults;
        move |id| kinds.split(' ').any(|kind| kind == faults.kind(id).to_string())
    };
    let names = |ids: Vec<_>| {
        Vec::from_iter(ids.into_iter().map(|id| faults.kind(id).to_string())).join(" ")
    };
    let implied = |kinds| names(rules.also_untestable(among(kinds)));
    assert!(
        implied("sa0 sa1 sa2 sa3").starts_with("shift-3 shift-2 shift-1 shift+1 shift+2 shift+3")
    );
    assert!(implied("shift+1 shift+2 shift+3").starts_with("sa3 "));
    assert!(implied("shift-1 shift-2 shift-3").starts_with("sa0 "));
    let spared = |kinds| names(rules.dominating(among(kinds)));
    assert_eq!(spared("sa0 sa1 sa2 sa3 window1-3 window0-2"), "sa1 sa2");
    assert_eq!(spared("sa0 sa1 sa2 sa3 shift-3 shift+3"), "sa0 sa3");
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn the_rules_agree_with_truth_tables(seed: u64) {
        let circuit = &random_circuit(seed);
        let random = &mut fastrand::Rng::with_seed(seed);
        let line = random.choice(Vec::from_iter(circuit.lines())).unwrap();
        let faults = every_fault(circuit, seed).on_line(circuit, &circuit.line_name(line)).unwrap();
        let tests: Vec<BTreeSet<_>> =
            faults.ids().map(|id| tests_of(circuit, faults.get(id)).into_iter().collect()).collect();
        let is_picked: Vec<_> = faults.ids().map(|_| random.bool()).collect();
        let rules = Rules::of(&faults);

        let dominating = rules.dominating(|id| is_picked[id.index()]);
        for wide in &dominating {
            let mut kept = faults.ids().filter(|id| is_picked[id.index()] && !dominating.contains(id));
            assert!(kept.any(|narrow| tests[narrow.index()].is_subset(&tests[wide.index()])));
        }
        let implied = rules.also_untestable(|id| is_picked[id.index()] && tests[id.index()].is_empty());
        assert!(implied.iter().all(|id| tests[id.index()].is_empty()));
    }
}
