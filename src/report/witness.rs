//! The faults behind the lower bound, as a file.

use std::path::Path;

use crate::fault::FaultId;
use crate::format::write_atomically;
use crate::{Circuit, Coverage, Error, FaultList, Result, TestSet};

impl TestSet {
    /// Writes the [witness](Self::witness) as a fault list, each fault with its first pattern.
    pub fn write_witness(
        &self,
        path: impl AsRef<Path>,
        circuit: &Circuit,
        faults: &FaultList,
    ) -> Result<()> {
        write_atomically(path, self.witness_text(circuit, faults)?)
    }

    /// The text of [`Self::write_witness`].
    pub fn witness_text(&self, circuit: &Circuit, faults: &FaultList) -> Result<String> {
        faults.require_for(circuit)?;
        let entries: Option<Vec<_>> = (self.witness.iter())
            .map(|&index| {
                Some(FaultId(index as u32))
                    .filter(|_| index < faults.len())
                    .zip(self.coverage.statuses().get(index))
            })
            .collect();
        let entries =
            entries.ok_or_else(|| Error::mismatch("the set was made for another fault list"))?;
        let listed = entries.iter().map(|&(id, _)| id);
        let statuses = entries.iter().map(|&(_, &status)| status).collect();
        let coverage = Coverage::new(statuses, entries.len());
        faults.select(circuit, listed).to_witness(circuit, &coverage)
    }
}
