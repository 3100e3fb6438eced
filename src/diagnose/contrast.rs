//! A pattern that tells two faults apart, or the proof that there is none.
//!
//! The miter has one fault in each copy. Most faults that cannot be told apart are neighbours whose
//! difference dies within a few gates whatever the rest of the circuit does. So that is tried
//! first, with the logic behind those gates cut off.

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, Net};
use crate::engine::Verdict;
use crate::engine::sat::SatSearch;
use crate::fault::{Fault, Injection};
use crate::logic::planes::Algebra;
use crate::sat::{Formula, Literal, miter};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// A test makes the two faulty circuits respond differently; "untestable" says that none does.
/// The number is that of the solver's conflicts.
pub(super) fn contrast(circuit: &Circuit, faults: [Fault; 2], stop: &Stop) -> (Verdict, u64) {
    let copies = faults.map(|fault| Injection::of(circuit, &[fault]));
    let (mut formula, mut known) = (Formula::new(stop), FxHashMap::default());
    let good = |formula: &mut Formula, net| {
        cut_off(circuit, formula, &mut known, net, TUNING.diagnosis.local_depth)
    };
    let local = miter(circuit, &mut formula, &copies, TUNING.diagnosis.local_gates, good);
    if formula.solve(&[local.differs], None) == Some(false) {
        return (Verdict::Untestable, formula.conflicts());
    }
    let (verdict, conflicts) = SatSearch::new(circuit, stop).distinguish(&copies);
    (verdict, formula.conflicts() + conflicts)
}

/// The planes of a net whose logic is cut `depth` gates back, where any values are allowed.
fn cut_off(
    circuit: &Circuit,
    formula: &mut Formula,
    known: &mut FxHashMap<Net, Vec<Literal>>,
    net: Net,
    depth: usize,
) -> Vec<Literal> {
    if let Some(planes) = known.get(&net) {
        return planes.clone();
    }
    let planes = if depth == 0 || circuit.is_input(net) {
        formula.free_value(circuit.radix(net))
    } else {
        let fanin = |&fanin: &Net| cut_off(circuit, formula, known, fanin, depth - 1);
        let inputs: Vec<_> = circuit.fanins(net).iter().map(fanin).collect();
        let inputs: Vec<_> = inputs.iter().map(Vec::as_slice).collect();
        let planes = formula.gate(circuit.function(net), &inputs);
        formula.order(&planes);
        planes
    };
    known.insert(net, planes.clone());
    planes
}
