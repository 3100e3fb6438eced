//! The result of a diagnosis: its candidates, best first.

use super::defect::{Defect, PAIR_SEPARATOR, name_of};
use super::evidence::Fit;
use super::failures::Failures;
use crate::{Circuit, Coverage, Patterns};

/// The sort of defect that a [`Candidate`] supposes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Cause {
    /// One fault of the list.
    Fault,
    /// One line with a value map that the list does not hold.
    Map,
    /// Two faults of the list at once.
    Pair,
    /// Several wrong rows of one gate, or several slow transitions of one line, all of the list.
    Several,
    /// One fault on the scan path, which also spoils the digits that are shifted past it.
    Chain,
}

/// Defects that give the same responses to the patterns, so that those cannot tell them apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// The name of each. That of a pair, or of several, is their names joined by [`PAIR_SEPARATOR`].
    pub faults: Vec<String>,
    /// For each, the pins of library cells that it lies on, as [`crate::FaultList::pins`] gives them.
    pub pins: Vec<Option<String>>,
    /// What sort they are.
    pub cause: Cause,
    /// How many of the wrong values they reproduce, digit for digit.
    pub explained: usize,
    /// At how many values their responses differ from the observed ones.
    pub mismatches: usize,
    pub(crate) defects: Vec<Defect>,
}

impl Candidate {
    /// Whether it explains every response.
    pub fn is_exact(&self) -> bool {
        self.mismatches == 0
    }

    pub(super) fn new(
        circuit: &Circuit,
        cause: Cause,
        defects: Vec<Defect>,
        fit: Fit,
        wrong: usize,
    ) -> Self {
        let faults = defects.iter().map(|defect| name_of(circuit, defect)).collect();
        let (explained, mismatches) = (fit.explained as usize, fit.mismatches(wrong));
        let pins = |defect: &Defect| {
            let lines = defect.chunk_by(|a, b| a.0 == b.0).map(|on_one_line| on_one_line[0].0);
            let pins = lines.filter_map(|line| circuit.origin.cells.describe(line));
            pins.reduce(|first, second| first + PAIR_SEPARATOR + &second)
        };
        Self {
            faults,
            pins: defects.iter().map(pins).collect(),
            cause,
            explained,
            mismatches,
            defects,
        }
    }
}

/// What may be wrong with a circuit that gave some responses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Best first. There are none if no response is wrong.
    pub candidates: Vec<Candidate>,
    /// Which faults of the list the patterns would detect.
    pub coverage: Coverage,
    /// Where a search was not complete, for a person to read.
    pub notes: Vec<String>,
    pub(crate) failures: Failures,
    pub(crate) patterns: Patterns,
    pub(crate) observed: Patterns,
}

impl Diagnosis {
    /// The number of patterns whose response is not the good circuit's.
    pub fn wrong_responses(&self) -> usize {
        self.failures.patterns
    }

    /// Whether every response is accounted for, by the good circuit or by the first candidate.
    pub fn is_explained(&self) -> bool {
        self.wrong_responses() == 0 || self.candidates.first().is_some_and(Candidate::is_exact)
    }
}
