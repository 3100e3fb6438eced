//! Joining the patterns and the proofs of the shards.

use std::path::Path;

use super::files::Results;
use super::partition::{Shard, deal};
use crate::format::Claim;
use crate::generate::complete;
use crate::words::{counted, some_of};
use crate::{Circuit, Error, FaultList, FaultStatus, Options, Result, TestSet};

/// A note names so many shards.
const MOST_NAMED: usize = 64;

/// What [`merge`] returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The set for all faults. Its notes name the shards below.
    pub tests: TestSet,
    /// The shards that have no status file.
    pub missing: Vec<Shard>,
    /// Those that did not settle all their faults, or some of whose patterns are missing.
    pub cut: Vec<Shard>,
}

/// One compacted set from the pattern files and the [status files](Shard::statuses) of the shards of
/// `faults`, which may come in any order.
///
/// A fault is detected only if simulation of the new set shows it. The shards' proofs are taken over,
/// and any other fault is aborted: none is searched for. A file that is missing or ends too soon gets
/// a note. One from another circuit, fault list or set of constraints is an error.
pub fn merge(
    circuit: &Circuit,
    faults: &FaultList,
    files: &[impl AsRef<Path>],
    options: &Options,
) -> Result<Merged> {
    faults.require_for(circuit)?;
    let (stop, files) = (options.stop(), Vec::from_iter(files.iter().map(AsRef::as_ref)));
    let Results { patterns, claims, mut notes } = Results::read(circuit, faults, &files)?;
    let Some(count) = claims.keys().next().map(|shard| shard.count()) else {
        return Err(Error::new("none of the files is the status file of a shard")
            .with_help("give each shard's status file and its patterns"));
    };
    let proofs = claims.values().flatten().filter_map(|(&id, &claim)| match claim {
        Claim::NoTest(reason) => Some((id, reason)),
        Claim::Detected => None,
    });
    let mut tests = complete(circuit, faults, &patterns, proofs.collect(), options, &stop)?;

    let (mut missing, mut cut, mut aborted) = (Vec::new(), Vec::new(), [0, 0]);
    for (number, own) in (1..).zip(deal(circuit, faults, count)) {
        let shard = Shard::new(number, count)?;
        let statuses = own.iter().map(|id| tests.coverage.statuses()[id.index()]);
        let open = statuses.filter(|&status| status == FaultStatus::Aborted).count();
        match claims.get(&shard) {
            None => {
                missing.push(shard);
                aborted[0] += open;
            }
            // If the merge itself was cut short, an open fault says nothing of its shard.
            Some(settled) if settled.len() < own.len() || open > 0 && !tests.is_cut_short => {
                cut.push(shard);
                aborted[1] += open;
            }
            Some(_) => {}
        }
    }
    notes.extend(note("Missing", &missing, aborted[0]));
    notes.extend(note("Cut short or incomplete", &cut, aborted[1]));
    tests.notes.append(&mut notes);
    Ok(Merged { tests, missing, cut })
}

fn note(topic: &str, shards: &[Shard], aborted: usize) -> Option<String> {
    let names: Vec<_> = shards.iter().map(|shard| format!("shard {shard}")).collect();
    let (names, aborted) = (some_of(&names, MOST_NAMED, ", "), counted(aborted, "fault"));
    (!shards.is_empty()).then(|| format!("{topic}: {names}. That leaves {aborted} aborted."))
}
