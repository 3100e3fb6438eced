//! What is to be certified.

use std::path::{Path, PathBuf};

use crate::fault::FaultId;
use crate::words::counted;
use crate::{Circuit, Error, FaultList, Result};

/// Two files for each of more pairs would flood a folder.
const MOST_PAIRS: usize = 500_000;

/// The claims about one circuit, with the inputs that it holds and the outputs that it masks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Claims {
    /// No pattern detects any of these faults.
    pub untestable: Option<FaultList>,
    /// No pattern detects two of these faults.
    pub witness: Option<FaultList>,
    /// Files that must stay as they are, even if an earlier index lists them.
    pub input_files: Vec<PathBuf>,
    /// Remarks for a person on what was read.
    pub notes: Vec<String>,
}

/// That no pattern detects the one fault, or two of the several.
pub(super) struct Claim<'a> {
    pub(super) name: String,
    pub(super) list: &'a FaultList,
    pub(super) faults: Vec<FaultId>,
}

impl Claims {
    /// Reads the faults that a status file calls untestable, and all faults of a witness file.
    pub fn read(circuit: &Circuit, status: Option<&Path>, witness: Option<&Path>) -> Result<Self> {
        let input_files = status.into_iter().chain(witness).map(Path::to_owned).collect();
        let mut claims = Self { input_files, ..Self::default() };
        if let Some(path) = status {
            let (untestable, unsettled) = FaultList::read_untestable(path, circuit)?;
            if untestable.is_empty() {
                claims.notes.push("the status file calls no fault untestable".to_owned());
            }
            if unsettled > 0 {
                claims.notes.push(format!(
                    "the status file has {} neither detected nor untestable; no certificate covers \
                     those",
                    counted(unsettled, "fault")
                ));
            }
            if untestable.has_transistor_faults() {
                let note = "for a transistor, the claim is that no output is ever sure and wrong; \
                            so uncertain defects count as untestable here";
                claims.notes.push(note.to_owned());
            }
            claims.untestable = Some(untestable);
        }
        claims.witness = witness.map(|path| FaultList::read_witness(path, circuit)).transpose()?;
        if claims.witness.is_some() && claims.pairs() == 0 {
            claims.notes.push("the witness has one fault, and so no pair".to_owned());
        }
        Ok(claims)
    }

    /// The number of pairs of faults in the witness.
    pub fn pairs(&self) -> usize {
        self.witness.as_ref().map_or(0, |list| list.len() * list.len().saturating_sub(1) / 2)
    }

    /// A claim for each untestable fault, and then one for the witness or for `each_pair` of it.
    pub(super) fn list(&self, circuit: &Circuit, each_pair: bool) -> Result<Vec<Claim<'_>>> {
        let mut claims = Vec::new();
        let number = |id: FaultId| id.index() + 1;
        if let Some(list) = &self.untestable {
            list.require_for(circuit)?;
            list.require_cycles_of(circuit)?;
            let claim =
                |id| Claim { name: format!("fault-{}", number(id)), list, faults: vec![id] };
            claims.extend(list.ids().map(claim));
        }
        let Some(list) = self.witness.as_ref().filter(|_| self.pairs() > 0) else {
            return Ok(claims);
        };
        list.require_for(circuit)?;
        list.require_cycles_of(circuit)?;
        if !each_pair {
            claims.push(Claim { name: "witness".to_owned(), list, faults: list.ids().collect() });
            return Ok(claims);
        }
        if self.pairs() > MOST_PAIRS {
            let pairs = self.pairs();
            return Err(Error::limit(format!("the witness has {pairs} pairs, over {MOST_PAIRS}"))
                .with_help("certify them all in one formula"));
        }
        for first in list.ids() {
            claims.extend(list.ids().skip(number(first)).map(|second| Claim {
                name: format!("pair-{}-{}", number(first), number(second)),
                list,
                faults: vec![first, second],
            }));
        }
        Ok(claims)
    }
}
