//! Vectors that leave a stage of transistors unsure.
//!
//! A second copy of the logic, which no fault reaches, tells whether the vector is one. If so, every
//! output is unknown. So an illegal vector detects nothing, and no search can end in one.

use crate::circuit::{Assembly, Circuit, Image, Line, Net};
use crate::logic::{DONT_CARE, Gate, Radix, Vectors};

/// `old` has don't-cares in its unsure rows. Returns by line what each has become.
pub(super) fn add_legality(old: &Circuit) -> (Circuit, Vec<Line>) {
    let mut assembly = Assembly::new(old);
    let inputs = assembly.copy_inputs().nets;
    let is_illegal = add_flag(&mut assembly, old, inputs.clone());
    let nets = inputs.into_iter().map(|input| assembly.buffer(input)).collect();
    let mut image = Image { nets, fanouts: Vec::new() };
    assembly.copy_gates(&mut image);
    for end in assembly.bury_outputs(&mut image) {
        let radix = assembly.radix(end);
        let unknown = assembly.gate(Gate::Unknown, &[], radix);
        let shown = assembly.gate(Gate::Mux, &[is_illegal, end, unknown], radix);
        assembly.output(shown, false);
    }
    let new = assembly.finish();
    let lines = image.lines(old, &new);
    (new, lines)
}

/// A circuit with the same inputs, whose one output is 1 under the illegal vectors.
pub(crate) fn illegality(circuit: &Circuit) -> Circuit {
    let old = &circuit.with_unsure_rows();
    let mut assembly = Assembly::new(old);
    let inputs = assembly.copy_inputs().nets;
    let is_illegal = add_flag(&mut assembly, old, inputs);
    assembly.output(is_illegal, false);
    assembly.finish()
}

/// The first stage that is unsure has sure inputs, so what the copy takes it for does not matter.
fn add_flag(assembly: &mut Assembly, old: &Circuit, inputs: Vec<Net>) -> Net {
    let is_flagged: Vec<_> = old.nets().map(|net| may_be_unsure(old, net)).collect();
    let mut is_needed = vec![false; old.net_count()];
    for gate in old.gates().rev() {
        if is_needed[gate.index()] || is_flagged[gate.index()] {
            old.fanins(gate).iter().for_each(|fanin| is_needed[fanin.index()] = true);
        }
    }
    let (mut copies, mut flags) = (Vec::from_iter(inputs.into_iter().map(Some)), Vec::new());
    for gate in old.gates() {
        let fanins = Vec::from_iter(old.fanins(gate).iter().filter_map(|it| copies[it.index()]));
        if let Gate::Table(rows) = old.gate(gate)
            && is_flagged[gate.index()]
        {
            flags.push(assembly.gate(Gate::dont_care_flag(rows), &fanins, Radix::BINARY));
        }
        let copy = || assembly.gate(old.gate(gate).zero_filled(), &fanins, old.radix(gate));
        copies.push(is_needed[gate.index()].then(copy));
    }
    match flags[..] {
        [] => assembly.gate(Gate::Const(0), &[], Radix::BINARY),
        [only] => only,
        _ => assembly.gate(Gate::Max, &flags, Radix::BINARY),
    }
}

/// Most unsure rows have a signal at odds with its own inverse. Ruling those out here spares the
/// solver a conflict for each stage.
fn may_be_unsure(circuit: &Circuit, gate: Net) -> bool {
    let function = circuit.function(gate);
    if !function.has_dont_cares() {
        return false;
    }
    let pins = circuit.fanins(gate);
    let is_inverted = |pin: Net| pins.iter().any(|&other| circuit.fanins(other) == [pin]);
    let source = |pin: Net| match *circuit.fanins(pin) {
        [only] if !is_inverted(pin) && !circuit.function(pin).has_dont_cares() => only,
        _ => pin,
    };
    let mut sources: Vec<_> = pins.iter().copied().map(source).collect();
    sources.sort_unstable();
    sources.dedup();
    let radices: Vec<_> = sources.iter().map(|&net| circuit.radix(net)).collect();
    Vectors::over(&radices).any(|vector| {
        let value = |&pin: &Net| {
            let given = vector[sources.partition_point(|&net| net < source(pin))];
            if source(pin) == pin { given } else { circuit.function(pin).eval(&[given]) }
        };
        function.eval(&Vec::from_iter(pins.iter().map(value))) == DONT_CARE
    })
}
