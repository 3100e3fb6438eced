use fastrand::Rng;
use proptest::prelude::*;

use super::reference::{GROUND, Reference, SUPPLY, add_node, add_switch, empty};
use super::{attach, circuit_of};
use crate::certify::tests::has_solution;
use crate::circuit::{CellInstance, Cells, InstancePin, Line, NetlistBuilder};
use crate::diagnose::{DiagnoseOptions, diagnose};
use crate::form::{EquivOptions, Verdict, equivalence};
use crate::logic::{DONT_CARE, Gate, Radix, ValueSet, Vectors};
use crate::notes::Notes;
use crate::switch::{Defect, Netlist, Node};
use crate::testing::cases;
use crate::{
    Circuit, Cycles, Effort, FaultList, FaultStatus, GradeOptions, Options, Patterns, generate,
    grade, simulate,
};

/// A random netlist with a legal vector, and its circuit.
fn design(random: &mut Rng) -> (Reference, Circuit) {
    loop {
        let reference = Reference::random(random);
        match circuit_of(&reference.netlist, &mut Notes::default()) {
            Ok(circuit) => return (reference, circuit),
            Err(_) => assert!(reference.vectors().iter().all(|it| !reference.is_legal(it))),
        }
    }
}

/// A random netlist with no illegal vector, as the instance `x` of a library cell.
fn library_cell(random: &mut Rng) -> (Reference, Circuit) {
    let is_sure = |it: &Reference| it.vectors().iter().all(|vector| it.is_legal(vector));
    let reference = std::iter::repeat_with(|| Reference::random(random)).find(is_sure).unwrap();
    let mut netlist = reference.netlist.clone();
    let name = |&node: &Node| reference.netlist.nodes[node].as_str();
    netlist.outputs.sort_by_key(name);
    netlist.transistors.iter_mut().for_each(|it| it.name = it.name.replace("x.", ""));
    let mut builder = NetlistBuilder::default();
    builder.default_radix(netlist.radix).unwrap();
    let inputs: Vec<_> = netlist.inputs.iter().map(name).collect();
    inputs.iter().for_each(|input| builder.input(input).unwrap());
    for node in &reference.netlist.outputs {
        let rows = reference.vectors().into_iter().map(|it| reference.levels(&it, None)[*node]);
        builder.gate(name(node), Gate::Table(rows.collect()), &inputs).unwrap();
        builder.output(name(node));
    }
    let mut circuit = builder.build().unwrap();
    let pin = |node: &Node| InstancePin {
        name: name(node).into(),
        is_output: netlist.outputs.contains(node),
        line: circuit.find_net(name(node)).map(Line::stem),
    };
    let pins = netlist.inputs.iter().chain(&netlist.outputs).map(pin).collect();
    let instance = CellInstance { name: "x".into(), cell: "CELL".into(), pins, has_state: false };
    circuit.origin.cells = Cells::default().with_dissolved(vec![instance]);
    attach(&mut circuit, |_, _, _| Some(Ok(netlist.clone())));
    (reference, circuit)
}

fn listed(circuit: &Circuit, model: &str) -> FaultList {
    FaultList::new(circuit, &model.parse().unwrap()).unwrap()
}

fn quick() -> Options {
    Options { effort: Effort::Fast, ..Options::default() }
}

fn every_pattern(circuit: &Circuit) -> Patterns {
    Patterns::from_rows(circuit.column_count(), Vectors::over(&circuit.column_radices()))
}

fn differ(a: &[u8], b: &[u8]) -> bool {
    a.iter().zip(b).any(|(&a, &b)| a != b && a != DONT_CARE && b != DONT_CARE)
}

/// `is_one_cell` if the netlist is a library cell, and not a cell for each stage.
fn check_defects(reference: &Reference, mut circuit: Circuit, is_one_cell: bool, random: &mut Rng) {
    let defect = Defect::ALL[random.usize(..2)];
    circuit.set_cycles(if defect == Defect::Open { Cycles::Two } else { Cycles::One }).unwrap();
    let (netlist, faults) = (&reference.netlist, listed(&circuit, defect.name()));
    assert_eq!(faults.len(), netlist.transistors.len());
    let is_legal = |row: &&[u8]| row.chunks(netlist.inputs.len()).all(|it| reference.is_legal(it));
    let outputs = |levels: &[u8]| Vec::from_iter(netlist.outputs.iter().map(|&it| levels[it]));
    let all = every_pattern(&circuit);
    let legal = Patterns::from_rows(all.width(), all.rows().filter(is_legal));
    let good: Vec<_> = legal.rows().map(|row| outputs(&reference.levels(row, None))).collect();
    let options = Options { keep_dont_cares: random.bool(), ..quick() };
    let tests = generate(&circuit, &faults, &options).unwrap();
    let mut filled = tests.patterns.clone();
    for row in 0..filled.len() {
        let open = filled.row_mut(row).iter_mut().filter(|value| **value == DONT_CARE);
        open.for_each(|value| *value = random.u8(netlist.radix.values()));
    }
    assert!(filled.rows().all(|row| is_legal(&row)));
    let graded = grade(&circuit, &faults, &all, &GradeOptions::default()).unwrap();
    assert_eq!(graded.detected(), tests.coverage.detected());

    let names: Vec<_> = faults.names(&circuit).collect();
    for (index, name) in random.choose_multiple(names.iter().enumerate(), 6) {
        let is_named =
            |it: &crate::switch::Transistor| *name == format!("{}/{}", it.name, defect.name());
        let transistor = netlist.transistors.iter().position(is_named).unwrap();
        let fault = Some((transistor, defect));
        let levels: Vec<_> = legal.rows().map(|row| reference.levels(row, fault)).collect();
        let one = FaultList::named(&circuit, [name]).unwrap();
        let responses = simulate(&circuit, &legal, Some(&one)).unwrap();
        assert!(responses.rows().eq(levels.iter().map(|it| outputs(it))), "{name}");

        let stage = [reference.stage_output(transistor)];
        let watched = if is_one_cell { &netlist.outputs[..] } else { &stage };
        let has_test = responses.rows().zip(&good).any(|(own, good)| differ(own, good));
        let is_unsure = levels.iter().any(|it| watched.iter().any(|&node| it[node] == DONT_CARE));
        let status = tests.coverage.statuses()[index];
        assert_eq!(has_solution(&circuit, one.get(one.ids().next().unwrap())), has_test, "{name}");
        if !has_test {
            let wanted = if is_unsure { FaultStatus::Uncertain } else { FaultStatus::Untestable };
            assert_eq!(status, wanted, "{name}");
            let current_test = tests.coverage.current_test(index);
            assert_eq!(current_test.is_some(), is_unsure && defect == Defect::Short, "{name}");
            assert!(current_test.is_none_or(|it| {
                is_legal(&it) && (is_one_cell || reference.joins_rails(it, transistor))
            }));
            continue;
        }
        assert!(matches!(status, FaultStatus::Detected(_)), "{name}");
        let respond = |row, fault| outputs(&reference.levels(row, fault));
        assert!(filled.rows().any(|row| differ(&respond(row, fault), &respond(row, None))));
        // A chip shows some level even where it is unsure.
        let mut settle = |it| if it == DONT_CARE { random.u8(netlist.radix.values()) } else { it };
        let seen = filled
            .rows()
            .map(|row| Vec::from_iter(respond(row, fault).into_iter().map(&mut settle)));
        let seen = Patterns::from_rows(netlist.outputs.len(), seen);
        let options = DiagnoseOptions { candidates: usize::MAX, ..DiagnoseOptions::default() };
        let found = diagnose(&circuit, &faults, &filled, &seen, &options).unwrap().candidates;
        assert!(found.iter().any(|it| it.is_exact() && it.faults.contains(name)), "{name}");
    }
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn illegal_vectors_are_counted_and_have_no_response(seed: u64) {
        let (reference, circuit) = design(&mut Rng::with_seed(seed));
        let (vectors, found) = (every_pattern(&circuit), circuit.illegal_vectors());
        let illegal = vectors.rows().filter(|it| !reference.is_legal(it)).count() as u64;
        prop_assert!(found.as_ref().is_none_or(|it| !reference.is_legal(&it.example)));
        prop_assert_eq!(found.map_or(Some(0), |it| it.count?.to_u64()), Some(illegal));
        let responses = simulate(&circuit, &vectors, None).unwrap();
        for (vector, response) in vectors.rows().zip(responses.rows()) {
            let (levels, is_legal) = (reference.levels(vector, None), reference.is_legal(vector));
            let wanted = |&node: &Node| if is_legal { levels[node] } else { DONT_CARE };
            prop_assert_eq!(response, Vec::from_iter(reference.netlist.outputs.iter().map(wanted)));
        }
    }

    #[test]
    fn equivalence_compares_just_the_legal_vectors(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (reference, circuit) = design(random);
        let (vectors, radix) = (reference.vectors(), reference.netlist.radix);
        let changed = random.usize(..vectors.len());
        let mut builder = NetlistBuilder::default();
        builder.default_radix(radix).unwrap();
        let inputs: Vec<_> = circuit.input_names().collect();
        inputs.iter().for_each(|input| builder.input(input).unwrap());
        for (name, &node) in circuit.output_names().zip(&reference.netlist.outputs) {
            let level = |it: &Vec<u8>| reference.levels(it, None)[node].min(radix.top());
            let mut rows: Vec<_> = vectors.iter().map(level).collect();
            rows[changed] = (rows[changed] + 1) % radix.count() as u8;
            builder.gate(name, Gate::Table(rows.into()), &inputs).unwrap();
            builder.output(name);
        }
        let result = equivalence(&circuit, &builder.build().unwrap(), &EquivOptions::default());
        let is_equivalent = result.unwrap().verdict == Verdict::Equivalent;
        prop_assert_eq!(is_equivalent, !reference.is_legal(&vectors[changed]));
    }

    #[test]
    fn each_defect_of_a_design_ends_as_the_rules_say(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (reference, circuit) = design(random);
        check_defects(&reference, circuit, false, random);
    }

    #[test]
    fn each_defect_of_a_library_cell_ends_as_the_rules_say(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (reference, circuit) = library_cell(random);
        check_defects(&reference, circuit, true, random);
    }

    #[test]
    fn a_fault_on_a_line_is_detected_only_by_a_sure_level_under_a_legal_vector(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (reference, circuit) = design(random);
        let (faults, all) = (listed(&circuit, "all"), every_pattern(&circuit));
        let good = simulate(&circuit, &all, None).unwrap();
        let tests = generate(&circuit, &faults, &quick()).unwrap();
        prop_assert!(tests.patterns.rows().all(|row| reference.is_legal(row)));
        for id in random.choose_multiple(faults.ids(), 24) {
            let one = faults.select(&circuit, [id].into_iter());
            let own = simulate(&circuit, &all, Some(&one)).unwrap();
            let has_test = own.rows().zip(good.rows()).any(|(own, good)| differ(own, good));
            let status = tests.coverage.statuses()[id.index()];
            prop_assert_eq!(status == FaultStatus::Untestable, !has_test);
            prop_assert_eq!(has_solution(&circuit, faults.get(id)), has_test);
        }
    }
}

fn rows(netlist: &Netlist) -> Vec<u8> {
    let circuit = circuit_of(netlist, &mut Notes::default()).unwrap();
    simulate(&circuit, &every_pattern(&circuit), None).unwrap().rows().map(|row| row[0]).collect()
}

fn add_inverter(netlist: &mut Netlist, input: Node, output: Node) {
    add_switch(netlist, input, ValueSet::only(0), [output, SUPPLY]);
    add_switch(netlist, input, ValueSet::only(1), [output, GROUND]);
}

#[test]
fn an_input_on_a_channel_is_a_source_and_a_node_may_control_its_own_stage() {
    // The XOR of six transistors: `not_a` feeds the pair that inverts `b`, and controls the gate
    // that passes it.
    let mut netlist = empty(Radix::BINARY, 2);
    let ([a, b], [not_a, y]) = ([2, 3], [(); 2].map(|()| add_node(&mut netlist)));
    let [p, n] = [0, 1].map(ValueSet::only);
    add_inverter(&mut netlist, a, not_a);
    for (gate, levels, end) in [(b, p, a), (b, n, not_a), (a, p, b), (not_a, n, b)] {
        add_switch(&mut netlist, gate, levels, [y, end]);
    }
    netlist.outputs = vec![y];
    assert_eq!(rows(&netlist), [0, 1, 1, 0]);
}

#[test]
fn four_levels_come_from_more_rails_or_from_the_ratio_of_dividers() {
    let mut netlist = empty(Radix::new(4).unwrap(), 1);
    let [y, third, up, down, lower] = [(); 5].map(|()| add_node(&mut netlist));
    netlist.rails.push((third, 1));
    for (level, channel) in
        [(0, [y, SUPPLY]), (1, [up, SUPPLY]), (1, [lower, GROUND]), (2, [y, third])]
    {
        add_switch(&mut netlist, 2, ValueSet::only(level), channel);
    }
    for (gate, channel) in [(y, [y, up]), (y, [y, down]), (down, [down, lower])] {
        add_switch(&mut netlist, gate, ValueSet::EMPTY, channel);
    }
    netlist.outputs = vec![y];
    assert_eq!(rows(&netlist), [3, 2, 1, DONT_CARE]);
}

#[test]
fn a_loop_and_an_undriven_gate_are_refused_by_name() {
    let mut netlist = empty(Radix::BINARY, 0);
    let [a, b, y] = [(); 3].map(|()| add_node(&mut netlist));
    add_inverter(&mut netlist, b, y);
    add_inverter(&mut netlist, a, b);
    netlist.outputs = vec![y];
    let message =
        |it: &Netlist| circuit_of(it, &mut Notes::default()).unwrap_err().message().to_owned();
    assert_eq!(message(&netlist), "nothing drives `n2`, the gate of `x.m2`");
    add_inverter(&mut netlist, b, a);
    assert_eq!(message(&netlist), "stages form a loop through `n2`, `n3`, as in a latch");
}
