//! Tells whether two runs had the same problem, since a proof holds only for its own.

use std::hash::{Hash, Hasher};

use flate2::Crc;

use crate::lowering::Lowering;
use crate::{Circuit, FaultList, Result};

/// It is taken of what the engines see, so it covers the constraints, the cells and the defects too.
pub(super) fn of(circuit: &Circuit, faults: &FaultList) -> Result<u32> {
    let lowering = Lowering::of(circuit, faults)?;
    let (lowered, listed, sum) = (lowering.circuit(), lowering.faults(), &mut Checksum(Crc::new()));
    for function in lowered.functions() {
        (function.gate(), function.inputs(), function.output()).hash(sum);
    }
    lowered.nets().for_each(|net| (lowered.function_id(net), lowered.fanins(net)).hash(sum));
    lowered.outputs().iter().for_each(|output| (output.net, output.may_be_unknown).hash(sum));
    for (_, behaviour) in listed.kinds() {
        (behaviour.map(), behaviour.table()).hash(sum);
    }
    listed.ids().for_each(|id| (listed.kind_id(id), listed.get(id).terminals()).hash(sum));
    // The files speak of inputs and faults by name.
    circuit.nets().for_each(|net| circuit.name(net).hash(sum));
    circuit.held_columns().for_each(|held| held.hash(sum));
    Ok(sum.0.sum())
}

/// Unlike the standard hashers, it does not change from build to build.
struct Checksum(Crc);

impl Hasher for Checksum {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.sum().into()
    }
}
