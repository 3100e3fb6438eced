//! One SAT formula for each fault.

use super::{Engine, Verdict};
use crate::Circuit;
use crate::fault::Fault;
use crate::logic::planes::Algebra;
use crate::pattern::Cube;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;

/// Most untestable faults are blocked within this many gates of their site.
const NEAR_GATES: usize = 48;

/// The effort spent on a further fault for a pattern.
const PACKING_CONFLICTS: u32 = 100;

pub(crate) struct SatEngine<'a> {
    circuit: &'a Circuit,
    stop: &'a Stop,
}

impl<'a> SatEngine<'a> {
    pub(crate) fn new(circuit: &'a Circuit, stop: &'a Stop) -> Self {
        Self { circuit, stop }
    }
}

impl Engine for SatEngine<'_> {
    fn search(&mut self, fault: Fault) -> Verdict {
        let (mut formula, mut encoding) = (Formula::new(self.stop), Encoding::new(self.circuit));
        let mut most_gates = NEAR_GATES;
        loop {
            let (escapes, is_whole_cone) = encoding.escape(&mut formula, fault, most_gates);
            match formula.solve(&[escapes], None) {
                None => return Verdict::Aborted,
                Some(false) => return Verdict::Untestable,
                Some(true) if is_whole_cone => return Verdict::Test(encoding.solution(&formula)),
                Some(true) => most_gates = usize::MAX,
            }
        }
    }

    fn extend(&mut self, cube: &Cube, fault: Fault) -> Option<Cube> {
        let (mut formula, mut encoding) = (Formula::new(self.stop), Encoding::new(self.circuit));
        for (input, set) in self.circuit.inputs().zip(&cube.0) {
            let radix = self.circuit.radix(input);
            if set.len() < radix.count() {
                encoding.bind(input, formula.value(set.lowest()?, radix));
            }
        }
        let detected = encoding.detection(&mut formula, fault);
        formula.solve(&[detected], Some(PACKING_CONFLICTS))?.then(|| encoding.solution(&formula))
    }
}
