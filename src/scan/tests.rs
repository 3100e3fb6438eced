//! Chains against a plain reference: the circuit clocked one cycle at a time, as a tester would.

use fastrand::Rng;
use proptest::prelude::*;

use super::propagation::Propagation;
use super::*;
use crate::circuit::scan::PinRole;
use crate::circuit::{Line, NetlistBuilder};
use crate::diagnose::{Cause, DiagnoseOptions, diagnose};
use crate::fault::Fault;
use crate::form::{EquivOptions, Verdict, equivalence};
use crate::format::CircuitFormat;
use crate::logic::{DONT_CARE, Gate, Vectors};
use crate::testing::models::with_flip_flops;
use crate::testing::{cases, random_circuit, random_circuit_over, response};
use crate::{Circuit, Cycles, FaultList, Patterns, simulate};

/// A random circuit in which the first input, and most others, have become flip-flops.
fn sequential(random: &mut Rng) -> Circuit {
    let radices: &[usize] = [&[2][..], &[3], &[4], &[2, 3], &[2, 3, 5]][random.usize(..5)];
    let gates = random.usize(2..20);
    let plain = random_circuit_over(random, radices, 2000, gates);
    with_flip_flops(&plain, random, 0, |input, random| input == 0 || random.u8(..4) > 0)
}

fn inserted(source: &Circuit, random: &mut Rng, format: CircuitFormat) -> Insertion {
    let options = InsertOptions { chains: random.bool().then(|| random.usize(3..6)), clock: None };
    insert(source, format, &options).unwrap()
}

/// A circuit with chains, whose links permute the digits at random.
fn scanned(random: &mut Rng) -> Circuit {
    let source = sequential(random);
    let plain = Circuit::parse(&inserted(&source, random, CircuitFormat::Mvl).text).unwrap();
    let mut builder = NetlistBuilder::default();
    plain.primary_inputs().for_each(|net| builder.input(plain.name(net)).unwrap());
    for output in plain.outputs() {
        match output.flip_flop {
            Some(state) => builder.flip_flop(plain.name(state), plain.name(output.net)).unwrap(),
            None => builder.output(&output.name),
        }
    }
    plain.nets().for_each(|net| builder.radix(plain.name(net), plain.radix(net)).unwrap());
    for net in plain.gates() {
        let mut fanins: Vec<_> =
            plain.fanins(net).iter().map(|&it| plain.name(it).to_owned()).collect();
        if plain.name(net).contains("scan") && random.bool() {
            let (name, mut rows) =
                (format!("{} link", plain.name(net)), Vec::from_iter(plain.radix(net).values()));
            random.shuffle(&mut rows);
            let before = std::mem::replace(fanins.last_mut().unwrap(), name.clone());
            builder.gate(&name, Gate::Table(rows.into()), &[before]).unwrap();
            builder.radix(&name, plain.radix(net)).unwrap();
        }
        builder.gate(plain.name(net), plain.gate(net).clone(), &fanins).unwrap();
    }
    let mut circuit = builder.build().unwrap();
    circuit
        .set_cycles([Cycles::One, Cycles::Two, Cycles::TwoWithInputsHeld][random.usize(..3)])
        .unwrap();
    circuit.find_scan(&ScanOptions::default()).unwrap();
    circuit
}

fn random_patterns(circuit: &Circuit, random: &mut Rng, count: usize) -> Patterns {
    let radices = circuit.column_radices();
    let row = |_| Vec::from_iter(radices.iter().map(|radix| random.u8(radix.values())));
    Patterns::from_rows(radices.len(), (0..count).map(row))
}

/// A chip on a tester.
struct Chip<'a> {
    circuit: &'a Circuit,
    faults: &'a [Fault<'a>],
    state: Vec<u8>,
    cycles: usize,
}

impl Chip<'_> {
    /// Drives the pins, and pulses the clock. Returns by pin what was shown before the pulse.
    fn cycle(&mut self, pins: &[u8]) -> Vec<u8> {
        let (circuit, scan) = (self.circuit, self.circuit.scan().unwrap());
        let mut vector = [vec![0; circuit.primary_inputs().len()], self.state.clone()].concat();
        for (pin, &value) in scan.pins.iter().zip(pins) {
            if let PinRole::Input(input) = pin.role {
                vector[input] = value;
            }
        }
        let outputs = response(circuit, &vector, self.faults);
        (self.state, self.cycles) =
            (outputs[circuit.next_state_output(0)..].to_vec(), self.cycles + 1);
        let shown = |role| if let PinRole::Output(at) = role { outputs[at] } else { DONT_CARE };
        scan.pins.iter().map(|pin| shown(pin.role)).collect()
    }

    /// Returns what each chain unloaded.
    fn shift(&mut self, load: Option<&Vec<Vec<u8>>>) -> Vec<Vec<u8>> {
        let scan = self.circuit.scan().unwrap();
        let mut unloaded = vec![Vec::new(); scan.chains.len()];
        self.cycles += 1;
        for left in (1..=scan.length()).rev() {
            let mut pins: Vec<_> = scan.pins.iter().map(|pin| pin.in_shift.unwrap_or(0)).collect();
            for (chain, digits) in scan.chains.iter().zip(load.into_iter().flatten()) {
                pins[chain.input] = digits.len().checked_sub(left).map_or(0, |at| digits[at]);
            }
            let shown = self.cycle(&pins);
            scan.chains
                .iter()
                .zip(&mut unloaded)
                .for_each(|(chain, own)| own.push(shown[chain.output]));
        }
        scan.chains
            .iter()
            .zip(&mut unloaded)
            .for_each(|(chain, own)| own.truncate(chain.cells.len()));
        unloaded
    }
}

/// Runs the tester's program. Returns the responses, whether all was as expected, and the cycles.
fn on_a_tester(
    circuit: &Circuit,
    patterns: &Patterns,
    faults: &[Fault],
) -> (Patterns, bool, usize) {
    let (scan, mut seen) = (circuit.scan().unwrap(), simulate(circuit, patterns, None).unwrap());
    let mut chip = Chip { circuit, faults, state: vec![0; circuit.flip_flop_count()], cycles: 1 };
    let (mut passes, mut shown) = (true, Vec::new());
    for step in program(circuit, scan, patterns, &seen.clone()) {
        match step {
            Step::Capture(Capture { kind, values }) => {
                shown = chip.cycle(&values);
                let mut outputs = shown.iter().zip(&values).filter(|it| *it.0 != DONT_CARE);
                passes &= kind == CaptureKind::Launch || outputs.all(|(a, b)| a == b);
            }
            Step::Shift(Shift { load, unload, unloaded: pattern, .. }) => {
                let unloaded = chip.shift(load.as_ref());
                passes &= unload.is_none_or(|expected| expected == unloaded);
                let Some(row) = pattern.map(|pattern| seen.row_mut(pattern)) else { continue };
                for (pin, &value) in scan.pins.iter().zip(&shown) {
                    if let PinRole::Output(output) = pin.role {
                        row[output] = value;
                    }
                }
                for (chain, digits) in scan.chains.iter().zip(unloaded) {
                    for (cell, digit) in chain.cells.iter().rev().zip(digits) {
                        row[circuit.next_state_output(cell.flip_flop)] =
                            chain.value_shown(cell, digit);
                    }
                }
            }
        }
    }
    (seen, passes, chip.cycles)
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn a_net_is_the_function_of_its_root_that_propagation_says(seed: u64) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        let mut values = Propagation::new(circuit);
        circuit.inputs().for_each(|input| values.assign(input, 0));
        values.undo(0);
        let held = circuit.inputs().map(|it| random.bool().then(|| random.u8(circuit.radix(it).values())));
        let held: Vec<_> = held.collect();
        circuit.inputs().zip(&held).for_each(|(input, it)| it.iter().for_each(|&it| values.assign(input, it)));
        for mut nets in Vectors::over(circuit.input_radices()) {
            nets.iter_mut().zip(&held).for_each(|(value, held)| *value = held.unwrap_or(*value));
            for gate in circuit.gates() {
                let fanins = circuit.fanins(gate).iter().map(|fanin| nets[fanin.index()]);
                nets.push(circuit.function(gate).eval(&fanins.collect::<Vec<_>>()));
            }
            for net in circuit.nets() {
                let value = values.value(net);
                let at = value.root.map_or(0, |root| usize::from(nets[root.index()]));
                prop_assert_eq!(value.map[at], nets[net.index()]);
            }
        }
    }

    #[test]
    fn inserted_chains_are_balanced_and_are_found_again(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let source = sequential(random);
        let insertion = inserted(&source, random, CircuitFormat::Mvl);
        let mut result = Circuit::parse(&insertion.text).unwrap();
        prop_assert_eq!(equivalence(&source, &result, &EquivOptions::default()).unwrap().verdict, Verdict::Equivalent);
        prop_assert_eq!(result.find_scan(&ScanOptions::default()).unwrap(), Vec::<String>::new());
        let found = result.scan().unwrap().chains();
        prop_assert_eq!(found.len(), insertion.chains.len());
        for (found, made) in found.iter().zip(&insertion.chains) {
            prop_assert_eq!((found.scan_in(), found.scan_out(), found.radix()), (&*made.scan_in, &*made.scan_out, made.radix));
            prop_assert!(found.flip_flops().eq(&made.flip_flops));
            let mut alike = insertion.chains.iter().filter(|other| other.radix == made.radix);
            prop_assert!(alike.all(|other| other.flip_flops.len().abs_diff(made.flip_flops.len()) <= 1));
        }
    }

    #[test]
    fn binary_and_ternary_designs_are_read_back_from_clocked_verilog(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let source = sequential(random);
        let insertion = inserted(&source, random, CircuitFormat::Verilog);
        let mut result = Circuit::parse(&insertion.text).unwrap();
        result.find_scan(&ScanOptions::default()).unwrap();
        prop_assert!(result.scan().unwrap().unscanned().is_empty());
        let text = source.to_text(CircuitFormat::ClockedVerilog).unwrap();
        if source.is_binary() || text.contains("_bet") {
            let options = EquivOptions { by_position: true, ..EquivOptions::default() };
            let plain = Circuit::parse(&text).unwrap();
            prop_assert_eq!(equivalence(&plain, &result, &EquivOptions::default()).unwrap().verdict, Verdict::Equivalent);
            // The Verilog gathers no buses here, so its ports keep their order.
            prop_assert_eq!(equivalence(&source, &plain, &options).unwrap().verdict, Verdict::Equivalent);
        }
    }

    #[test]
    fn a_tester_sees_the_responses_of_the_patterns(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let circuit = &scanned(random);
        let patterns = &random_patterns(circuit, random, 6);
        let cycles = circuit.scan().unwrap().tester_cycles(6, circuit.cycles());
        prop_assert_eq!(on_a_tester(circuit, patterns, &[]), (simulate(circuit, patterns, None).unwrap(), true, cycles));
    }

    #[test]
    fn a_stuck_line_on_a_chain_fails_the_chain_test_and_is_diagnosed(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let circuit = &scanned(random);
        let on_chains = circuit.nets().filter(|&net| {
            let name = circuit.name(net);
            name.contains("scan") && name != "scan_en" || net.index() >= circuit.primary_inputs().len() && circuit.is_input(net)
        });
        let net = random.choice(on_chains.collect::<Vec<_>>()).unwrap();
        let name = format!("{}/sa{}", circuit.line_name(Line::stem(net)), random.u8(circuit.radix(net).values()));
        let injected = FaultList::named(circuit, [&name]).unwrap();
        let faults: Vec<_> = injected.ids().map(|id| injected.get(id)).collect();
        prop_assert!(!on_a_tester(circuit, &random_patterns(circuit, random, 0), &faults).1);

        let patterns = &random_patterns(circuit, random, 40);
        let model = if circuit.has_two_cycles() { "transition" } else { "stuck" };
        let listed = FaultList::new(circuit, &model.parse().unwrap()).unwrap();
        let (observed, ..) = on_a_tester(circuit, patterns, &faults);
        let found = diagnose(circuit, &listed, patterns, &observed, &DiagnoseOptions::default()).unwrap();
        let first = &found.candidates[0];
        prop_assert!(first.is_exact() && first.cause == Cause::Chain && first.faults.contains(&name), "{name}: {first:?}");
    }
}
