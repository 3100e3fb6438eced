use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use proptest::prelude::*;

use super::super::AllenGivone;
use crate::calculus::Budget;
use crate::circuit::Line;
use crate::fault::FaultKind;
use crate::form::testing::{
    RADICES, assert_complete, methods_of, random_function, synthesized, tests_by,
};
use crate::form::{Derivation, Form, derive_tests};
use crate::logic::Vectors;
use crate::pattern::digits;
use crate::stop::Stop;
use crate::testing::{cases, every_fault, response, tests_of};
use crate::{Circuit, FaultList, Method};

/// A netlist in the form as no minimiser would write it: NOT gates, fanout within and among groups
/// and outputs, several terms of one value, and trees of MIN and MAX.
fn foreign_netlist(seed: u64, radix: usize) -> Circuit {
    let random = &mut Rng::with_seed(seed);
    let inputs: Vec<_> =
        (0..50_usize.ilog(radix).min(4)).map(|input| format!("x{input}")).collect();
    let mut text = format!("RADIX({radix})\n");
    text.extend(inputs.iter().map(|name| format!("INPUT({name})\n")));
    let mut nets = 0;
    let mut add = |gate: &str, fanins: &[String]| {
        nets += 1;
        text += &format!("n{nets} = {gate}({})\n", fanins.join(", "));
        format!("n{nets}")
    };
    let pick = |random: &mut Rng, nets: &[String], counts: std::ops::Range<usize>| -> Vec<_> {
        (0..random.usize(counts)).map(|_| nets[random.usize(..nets.len())].clone()).collect()
    };
    let window = |random: &mut Rng| {
        let low = random.usize(..radix);
        format!("{low},{}", random.usize(low..radix - usize::from(low == 0)))
    };
    let mut switches = if radix == 2 { inputs.clone() } else { Vec::new() };
    for _ in 0..4 {
        switches.push(add(&format!("LITERAL[{}]", window(random)), &pick(random, &inputs, 1..2)));
    }
    for _ in 0..random.usize(..6) {
        let gate = ["NOT", "BUF", "MIN", "MIN", "MAX", "NMIN", "NMAX"][random.usize(..7)];
        let counts = if ["NOT", "BUF"].contains(&gate) { 1..2 } else { 2..4 };
        switches.push(add(gate, &pick(random, &switches, counts)));
    }
    let (mut terms, mut parts) = (Vec::new(), pick(random, &switches, 1..3));
    for _ in 0..random.usize(1..5) {
        let level = random.usize(..radix).max(random.usize(..2));
        let enable = match random.u8(..8) {
            0 => add(&format!("LITERAL[{},{level}]", window(random)), &pick(random, &inputs, 1..2)),
            1 if !terms.is_empty() => pick(random, &terms, 1..2).remove(0),
            _ => add(&format!("CONST[{level}]"), &[]),
        };
        let term = add("MIN", &[vec![enable.clone()], pick(random, &switches, 0..3)].concat());
        parts.push(term.clone());
        terms.extend([enable, term]);
    }
    let mut outputs = BTreeSet::from_iter(pick(random, &parts, 0..2));
    if random.bool() {
        parts.push(add("MAX", &pick(random, &parts, 1..4)));
    }
    outputs.extend(random.bool().then(|| add("MAX", &pick(random, &parts, 1..4))));
    outputs.insert(add("MAX", &parts));
    text.extend(outputs.iter().map(|name| format!("OUTPUT({name})\n")));
    Circuit::parse(&text).unwrap()
}

/// Compares the set of every fault with the truth tables. Returns the equations that were used.
fn assert_sets_are_exact(circuit: &Circuit) -> BTreeSet<u8> {
    let (form, faults) = (AllenGivone::of(circuit).unwrap(), stuck_and_one_map(circuit));
    let found = form.with_sets(Budget::default(), &Stop::default(), |sets| {
        let by_both = |id| {
            let fault = faults.line_fault(id);
            let equations = match *faults.kind(id) {
                FaultKind::Stuck(value) => form.equations((fault.line, value)).ok(),
                _ => None,
            };
            let by_theorem = equations.as_ref().map(|equations| sets.solve(equations));
            let bits = [Some(sets.directly(fault)), by_theorem];
            (equations, Vec::from_iter(bits.iter().flatten().map(|bit| sets.algebra.set(bit))))
        };
        faults.ids().map(by_both).collect::<Vec<_>>()
    });
    let mut used = BTreeSet::new();
    for (id, (equations, sets)) in faults.ids().zip(found.unwrap()) {
        let wanted = tests_of(circuit, faults.get(id));
        for set in sets {
            let name = faults.name(circuit, id);
            assert_eq!(set.vectors().collect::<Vec<_>>(), wanted, "{name} by {equations:?}");
        }
        used.extend(equations.iter().flatten().map(|equation| equation.number));
    }
    used
}

fn stuck_and_one_map(circuit: &Circuit) -> FaultList {
    let all = every_fault(circuit, 1);
    let ids =
        all.ids().filter(|&id| matches!(all.kind(id), FaultKind::Stuck(_) | FaultKind::Map(_)));
    FaultList::of(circuit, ids.map(|id| (all.get(id).line, all.kind(id).clone())))
}

fn assert_tests_and_groups_are_exact(circuit: &Circuit) {
    let (faults, tests) = tests_by(Method::Difference, circuit, "stuck");
    assert_complete(circuit, &faults, &tests);
    assert!(methods_of(&tests).iter().all(|method| ["difference", "direct"].contains(method)));
    let table = |faults: &[_]| -> Vec<_> {
        Vectors::over(circuit.input_radices()).map(|row| response(circuit, &row, faults)).collect()
    };
    let mut by_table = BTreeMap::<_, Vec<_>>::new();
    faults
        .ids()
        .for_each(|id| by_table.entry(table(&[faults.get(id)])).or_default().push(id.index()));
    by_table.remove(&table(&[]));
    let groups = BTreeSet::from_iter(by_table.into_values().filter(|group| group.len() > 1));
    assert_eq!(tests.indistinguishable, Some(Vec::from_iter(groups)));
}

proptest! {
    #![proptest_config(cases(4))]

    #[test]
    fn the_theorems_give_every_set_of_a_synthesised_circuit_but_on_input_stems(seed: u64) {
        for radix in RADICES {
            let source = random_function(seed, radix, 27.max(radix * radix));
            let circuit = &synthesized(&source, Form::AllenGivone, false).circuit;
            assert_sets_are_exact(circuit);
            assert_tests_and_groups_are_exact(circuit);
            let form = AllenGivone::of(circuit).unwrap();
            let stems: Vec<_> = circuit.inputs().map(Line::stem).collect();
            for line in circuit.lines().filter(|line| !stems.contains(line)) {
                prop_assert!(form.equations((line, 0)).is_ok(), "{}", circuit.line_name(line));
            }
        }
    }
}

#[test]
fn each_equation_gives_the_truth_table_set_in_foreign_netlists() {
    for radix in RADICES {
        let sets = |seed| assert_sets_are_exact(&foreign_netlist(seed, radix));
        let used = Vec::from_iter((0..24).flat_map(sets).collect::<BTreeSet<_>>());
        let all: &[u8] = match radix {
            2 => &[12, 14, 16, 17, 19, 21, 23, 25],
            _ => &[12, 14, 15, 16, 17, 18, 19, 20, 21, 23, 24, 25],
        };
        assert_eq!(used, all, "radix {radix}");
    }
}

#[test]
fn foreign_netlists_get_complete_tests_and_exact_groups() {
    for radix in RADICES {
        (0..12).for_each(|seed| assert_tests_and_groups_are_exact(&foreign_netlist(seed, radix)));
    }
}

/// The circuit of the paper's Figure 2.
fn figure_2() -> Circuit {
    Circuit::parse(include_str!("../../../../examples/two-groups.mvl")).unwrap()
}

fn derived(circuit: &Circuit, fault: &str) -> (Derivation, String) {
    let found = derive_tests(circuit, fault, Budget::default()).unwrap();
    let tests: Vec<_> = found.tests.vectors().map(|vector| digits(&vector)).collect();
    (found, tests.join(" "))
}

#[test]
fn examples_2_to_6() {
    for (fault, line_type, equations, tests) in [
        ("f/sa1", 2, &[12][..], "00 11 12 20 21 22"),
        ("g1/sa0", 3, &[14], "01 02 10"),
        ("one/sa2", 4, &[18], "01 02 10"),
        ("a2/sa1", 5, &[20], "11 12 21 22"),
        ("b0/sa2", 5, &[21, 21], "01 02 11 12"),
        ("b0@edge.2/sa2", 5, &[21], "11 12"),
        ("b0@origin.2/sa2", 5, &[21], "01 02"),
        ("b@b0.1/sa0", 1, &[21, 21], "01 02 11 12"),
    ] {
        let (found, set) = derived(&figure_2(), fault);
        assert_eq!((found.line_type, &found.equations[..], &*set), (line_type, equations, tests));
    }
}

#[test]
fn example_7_is_complete_and_six_tests_are_found() {
    let circuit = &figure_2();
    let (faults, tests) = tests_by(Method::Difference, circuit, "stuck");
    assert_eq!(tests.patterns.len(), 6);
    let papers = [[0, 0], [0, 1], [1, 0], [1, 1], [2, 0], [2, 1]];
    for set in faults.ids().map(|id| tests_of(circuit, faults.get(id))) {
        assert!(set.is_empty() || set.iter().any(|test| papers.iter().any(|it| it == &test[..])));
    }
}

#[test]
fn theorem_6_is_not_used_where_it_fails() {
    let text = "RADIX(4)\nINPUT(x)\nOUTPUT(f)\nl = LITERAL[0,0](x)\ntwo = CONST[2]()
        g = MIN(l, two)\nn = NOT(l)\nf = MAX(g, n)";
    let circuit = &Circuit::parse(text).unwrap();
    let [(branch, on_branch), (stem, on_stem)] =
        ["l@g.1/sa1", "l/sa1"].map(|it| derived(circuit, it));
    assert_eq!((branch.is_direct, &*on_branch), (false, "0"));
    assert_eq!((stem.is_direct, &*on_stem), (true, "1 2 3"));
}

#[test]
fn other_kinds_of_fault_go_to_the_general_engine() {
    let circuit = &figure_2();
    let (faults, tests) = tests_by(Method::Difference, circuit, "all,change");
    assert_complete(circuit, &faults, &tests);
    assert!(methods_of(&tests).iter().any(|method| !["difference", "direct"].contains(method)));
}

#[test]
fn the_gate_that_breaks_the_form_is_named() {
    for (gates, reason) in [
        ("f = SUM(l, l)", "`f` is a SUM"),
        ("f = MIN(l, x)", "`f` reads `x` without a literal"),
        ("f = CYCLE[1](x)", "`f` is a CYCLE with more values"),
        ("f = NTI(l)", "`f` is a literal of `l`"),
        ("g = MIN(l, k)\nf = NOT(g)", "`f` inverts `g`"),
        ("g = MAX(l, k)\nf = MIN(g, l)", "`f` is a MIN of `g`"),
    ] {
        let text = format!("RADIX(3)\nINPUT(x)\nOUTPUT(f)\nl = PTI(x)\nk = CONST[1]()\n{gates}");
        let error = AllenGivone::of(&Circuit::parse(&text).unwrap()).err().unwrap();
        assert!(error.message().contains(reason), "{error}");
    }
}
