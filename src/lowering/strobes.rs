//! Outputs that only some patterns compare.
//!
//! Each gets one more input, its *strobe*, and shows the lesser of that and its own value. A
//! pattern that does not compare the output has its strobe at 0, which hides every fault there.

use crate::Patterns;
use crate::circuit::{Assembly, Circuit, Line};
use crate::logic::{DONT_CARE, Gate};

/// The circuit with strobes, by line what each has become, and their values in each pattern. None
/// if no value of `compared` is a don't-care.
pub(super) fn add_strobes(
    old: &Circuit,
    compared: &Patterns,
) -> Option<(Circuit, Vec<Line>, Patterns)> {
    if !compared.has_dont_cares() {
        return None;
    }
    let mut assembly = Assembly::new(old);
    let mut image = assembly.copy_inputs();
    let radices = old.output_radices();
    let is_strobed = |&output: &usize| compared.rows().any(|row| row[output] == DONT_CARE);
    let strobed: Vec<_> = (0..radices.len()).filter(is_strobed).collect();
    let mut strobes = vec![None; radices.len()];
    strobed.iter().for_each(|&output| strobes[output] = Some(assembly.input(radices[output])));
    assembly.copy_gates(&mut image);
    for (output, strobe) in old.outputs().iter().zip(strobes) {
        let net = image.nets[output.net.index()];
        match strobe {
            None => image.fanouts.push(assembly.output(net, false)),
            Some(strobe) => {
                let gated = assembly.gate(Gate::Min, &[net, strobe], assembly.radix(net));
                image.read_by(gated, 1);
                assembly.output(gated, false);
            }
        }
    }
    let new = assembly.finish();
    let lines = image.lines(old, &new);
    let values = compared.rows().map(|row| {
        let value = |&at: &usize| if row[at] == DONT_CARE { 0 } else { radices[at].top() };
        Vec::from_iter(strobed.iter().map(value))
    });
    Some((new, lines, Patterns::from_rows(strobed.len(), values)))
}
