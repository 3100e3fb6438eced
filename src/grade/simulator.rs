//! The responses of a circuit, good or with faults.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use self_cell::self_cell;

use super::checks::{require_faults, require_patterns};
use crate::lowering::FaultyCircuit;
use crate::sim::Simulator as Compiled;
use crate::stop::Stop;
use crate::{Circuit, FaultList, Patterns, Result};

self_cell!(
    struct Prepared {
        owner: FaultyCircuit,
        #[covariant]
        dependent: Compiled,
    }
);

/// A circuit that is prepared once, and then gives the responses to any patterns. Threads can
/// share it.
///
/// ```
/// use mvatpg::{Circuit, FaultList, Patterns, Simulator};
///
/// let circuit = Circuit::parse("RADIX(3)\nINPUT(a, b)\nOUTPUT(f)\nf = MIN(a, b)")?;
/// let patterns = Patterns::try_from_rows(2, [[1, 2], [2, 2]])?;
/// assert_eq!(Simulator::new(&circuit)?.responses(&patterns)?.values(), [1, 2]);
///
/// let faulty = Simulator::with_faults(&circuit, &FaultList::named(&circuit, ["b/sa1"])?)?;
/// assert_eq!(faulty.responses(&patterns)?.values(), [1, 1]);
/// # Ok::<(), mvatpg::Error>(())
/// ```
pub struct Simulator<'a> {
    circuit: &'a Circuit,
    prepared: Prepared,
}

impl<'a> Simulator<'a> {
    /// For the good circuit.
    pub fn new(circuit: &'a Circuit) -> Result<Self> {
        Self::with_faults(circuit, &FaultList::of(circuit, []))
    }

    /// With all of the `injected` faults present at once. Under patterns of two cycles, a fault
    /// that takes only one is present in both.
    pub fn with_faults(circuit: &'a Circuit, injected: &FaultList) -> Result<Self> {
        require_faults(circuit, injected)?;
        let faulty = FaultyCircuit::of(circuit, injected)?;
        Ok(Self { circuit, prepared: Prepared::new(faulty, |it| Compiled::new(it.circuit())) })
    }

    /// The response to each pattern.
    ///
    /// Where a pattern has don't-cares, an output that they may change is a don't-care too. So is a
    /// masked output, one that is unknown or unsure, and each under an illegal vector.
    pub fn responses(&self, patterns: &Patterns) -> Result<Patterns> {
        self.responses_until(patterns, &Arc::default())
    }

    /// As [`Self::responses`], but setting the flag ends the work with an error.
    pub fn responses_until(
        &self,
        patterns: &Patterns,
        interrupt: &Arc<AtomicBool>,
    ) -> Result<Patterns> {
        require_patterns(self.circuit, patterns)?;
        let (compiled, stop) = (self.prepared.borrow_dependent(), &Stop::at(Some(interrupt)));
        let respond = |rows: &Patterns| compiled.responses_until(rows, stop);
        let responses = self.prepared.borrow_owner().responses(self.circuit, patterns, respond);
        stop.check().map(|()| responses)
    }
}

impl fmt::Debug for Simulator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").finish_non_exhaustive()
    }
}

/// The [responses](Simulator::responses) to `patterns` with all of the `injected` faults present at
/// once. For many calls, build a [`Simulator`].
pub fn simulate(
    circuit: &Circuit,
    patterns: &Patterns,
    injected: Option<&FaultList>,
) -> Result<Patterns> {
    let simulator = match injected {
        Some(injected) => Simulator::with_faults(circuit, injected),
        None => Simulator::new(circuit),
    };
    simulator?.responses(patterns)
}
