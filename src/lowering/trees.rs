//! Wide gates as balanced trees of two-input gates.
//!
//! Fault simulation and the searches look at every pin of a gate for each of its pins, which is
//! quadratic in its width. In a tree, a change on one pin passes only a logarithmic number of
//! gates. The operators of all wide gates are associative, so the tree computes the same.

use crate::circuit::{Assembly, Circuit, Fanout, Line, Net};
use crate::logic::{Function, Gate};
use crate::tuning::TUNING;

/// The circuit with a tree for each wide gate, and by line what each has become. None if no gate
/// is wide.
pub(crate) fn decompose(old: &Circuit) -> Option<(Circuit, Vec<Line>)> {
    if !old.functions().iter().any(|function| inner_gate(function).is_some()) {
        return None;
    }
    let mut assembly = Assembly::new(old);
    let mut image = assembly.copy_inputs();
    for gate in old.gates() {
        let (function, radix) = (old.function(gate), old.radix(gate));
        let net = match inner_gate(function) {
            None => assembly.copy(gate, &mut image),
            Some(inner) => {
                let functions = [function.gate().clone(), inner]
                    .map(|gate| assembly.function(gate, vec![radix; 2], radix));
                let leaves =
                    Vec::from_iter(old.fanins(gate).iter().map(|it| image.nets[it.index()]));
                let first = image.fanouts.len();
                image.fanouts.resize(first + leaves.len(), Fanout::Output(0));
                tree(&mut assembly, functions, &leaves, &mut image.fanouts[first..])
            }
        };
        image.nets.push(net);
    }
    assembly.copy_outputs(&mut image);
    let new = assembly.finish();
    let lines = image.lines(old, &new);
    Some((new, lines))
}

/// The gate below the root of a wide gate's tree: its operator, without what follows the fold.
fn inner_gate(function: &Function) -> Option<Gate> {
    (function.inputs().len() > TUNING.simulation.gate_inputs)
        .then(|| function.gate().operator_alone())?
}

/// A tree over two or more `leaves`. Fills in the pin that reads each.
fn tree(
    assembly: &mut Assembly,
    [root, inner]: [u32; 2],
    leaves: &[Net],
    pins: &mut [Fanout],
) -> Net {
    let middle = leaves.len().div_ceil(2);
    let halves = [0..middle, middle..leaves.len()];
    let fanins = halves.clone().map(|half| match leaves[half.clone()] {
        [leaf] => leaf,
        ref several => tree(assembly, [inner; 2], several, &mut pins[half]),
    });
    let gate = assembly.push(root, &fanins);
    for (pin, half) in (0..).zip(halves).filter(|(_, half)| half.len() == 1) {
        pins[half.start] = Fanout::Pin { gate, pin };
    }
    gate
}
