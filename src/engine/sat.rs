//! One SAT formula for each fault, as in Larrabee's method.

use super::{CubeSearch, Verdict, Work};
use crate::Circuit;
use crate::fault::{Fault, Injection};
use crate::logic::planes::Algebra;
use crate::pattern::Cube;
use crate::sat::{Encoding, Formula, miter};
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(crate) struct SatSearch<'a> {
    circuit: &'a Circuit,
    stop: &'a Stop,
}

impl<'a> SatSearch<'a> {
    pub(crate) fn new(circuit: &'a Circuit, stop: &'a Stop) -> Self {
        Self { circuit, stop }
    }

    /// Decides a fault among all vectors, unless that takes more conflicts.
    pub(crate) fn decide(&self, fault: Fault, most_conflicts: u64) -> (Verdict, Work) {
        let copies = [Injection::default(), Injection::of(self.circuit, &[fault])];
        self.distinguish_within(&copies, most_conflicts)
    }

    /// Searches for a vector to which two copies of the circuit respond differently, however long
    /// that takes, and counts the conflicts.
    pub(crate) fn distinguish(&self, copies: &[Injection; 2]) -> (Verdict, u64) {
        let (verdict, work) = self.distinguish_within(copies, u64::MAX);
        (verdict, work.conflicts)
    }

    fn distinguish_within(&self, copies: &[Injection; 2], most_conflicts: u64) -> (Verdict, Work) {
        let limit = (most_conflicts < u64::MAX).then_some(most_conflicts);
        let (mut formula, mut encoding) = (Formula::new(self.stop), Encoding::new(self.circuit));
        let mut most_gates = TUNING.sat.near_gates;
        let verdict = loop {
            let good = |formula: &mut Formula, net| encoding.net(formula, net);
            let miter = miter(self.circuit, &mut formula, copies, most_gates, good);
            match formula.solve(&[miter.differs], limit) {
                None => break Verdict::Aborted,
                Some(false) => break Verdict::Untestable,
                Some(true) if miter.is_whole => break Verdict::Test(encoding.solution(&formula)),
                Some(true) => most_gates = usize::MAX,
            }
        };
        (verdict, Work { steps: formula.steps(), ..Work::of_search(formula.conflicts()) })
    }
}

impl CubeSearch for SatSearch<'_> {
    const NAME: &'static str = "sat";

    /// Each set of `cube` must hold one value or all, as in the cubes that this returns.
    fn search(&mut self, cube: &Cube, fault: Fault, most_conflicts: u64) -> (Verdict, u64) {
        let circuit = self.circuit;
        if most_conflicts == u64::MAX && *cube == Cube::universe(circuit.input_radices()) {
            let (verdict, work) = self.decide(fault, most_conflicts);
            return (verdict, work.conflicts);
        }
        let (mut formula, mut encoding) = (Formula::new(self.stop), Encoding::new(circuit));
        for (input, set) in circuit.inputs().zip(&cube.0) {
            if let Some(value) = set.single() {
                encoding.bind(input, formula.value(value, circuit.radix(input)));
            }
        }
        let detected = encoding.detection(&mut formula, fault);
        let verdict = match formula.solve(&[detected], Some(most_conflicts)) {
            None => Verdict::Aborted,
            Some(false) => Verdict::Untestable,
            Some(true) => Verdict::Test(encoding.solution(&formula)),
        };
        (verdict, formula.conflicts())
    }
}
