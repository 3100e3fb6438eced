//! Proves that a condition in a module can never hold, by backtracking over the nets that it reads.
//!
//! The cone is evaluated with its unassigned leaves unknown. While the result is unknown, one more
//! leaf is set to 0. Where it is 0, the last leaf that is still 0 becomes 1 and the later ones are
//! unassigned. The proof is complete when there is no such leaf, and fails if the result is 1.

use rustc_hash::FxHashSet;

use super::cone::{Cone, Nets, Values};
use super::logic::Bit;
use super::module::Module;
use super::parts::Wire;

/// The gates that one module's proofs may evaluate. A condition that needs more is left unproved.
const MOST_EVALUATIONS: usize = 1 << 23;

impl Module {
    /// Those of `conditions` that are proved to be 0 for all values of what they read.
    pub(crate) fn never_true(&self, conditions: &[Bit]) -> FxHashSet<Bit> {
        let (nets, mut allowance) = (Nets::of(self, self.nets()), MOST_EVALUATIONS);
        let mut seen = FxHashSet::default();
        let wires = conditions.iter().filter_map(|bit| bit.wire()).filter(|&it| seen.insert(it));
        let is_never_true = |&wire: &Wire| {
            allowance > 0 && refute(&nets.cone([wire], |_| false), nets.net(wire), &mut allowance)
        };
        wires.filter(is_never_true).map(Bit::Wire).collect()
    }
}

fn refute(cone: &Cone, root: Wire, allowance: &mut usize) -> bool {
    // The values of the first leaves. Each is tried at 0, and then at 1.
    let mut tried = Vec::new();
    while *allowance > 0 {
        *allowance = allowance.saturating_sub(cone.nets.len());
        let values: Values = cone.leaves.iter().copied().zip(tried.iter().copied()).collect();
        match cone.evaluate(values).get(&root) {
            None if tried.len() < cone.leaves.len() => tried.push(false),
            Some(false) => {
                let Some(last) = tried.iter().rposition(|&value| !value) else { return true };
                tried.truncate(last);
                tried.push(true);
            }
            _ => break,
        }
    }
    false
}
