//! Where observed responses differ from the good circuit's.

use crate::logic::DONT_CARE;
use crate::{Circuit, Error, Patterns, Result, simulate};

/// So many wrong values are kept to be shown.
const EXAMPLES: usize = 5;

/// One wrong value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure {
    pub(crate) pattern: usize,
    pub(crate) output: usize,
    pub(crate) good: u8,
    pub(crate) observed: u8,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Failures {
    /// How many patterns have a wrong value.
    pub(crate) patterns: usize,
    /// How many values are wrong.
    pub(crate) values: usize,
    pub(crate) first: Vec<Failure>,
}

impl Failures {
    /// A don't-care in a pattern is applied as 0; one in a response was not observed, nor was a
    /// masked output.
    pub(crate) fn among(
        circuit: &Circuit,
        patterns: &Patterns,
        observed: &Patterns,
    ) -> Result<Self> {
        Ok(Self::with_good_responses(circuit, patterns, observed)?.0)
    }

    /// The same, and the good circuit's responses that they were found by.
    pub(super) fn with_good_responses(
        circuit: &Circuit,
        patterns: &Patterns,
        observed: &Patterns,
    ) -> Result<(Self, Patterns)> {
        observed.require_over(&circuit.output_radices())?;
        if observed.len() != patterns.len() {
            let (patterns, responses) = (patterns.len(), observed.len());
            return Err(Error::mismatch(format!("{patterns} patterns have {responses} responses")));
        }
        let good = simulate(circuit, &patterns.zero_filled(), None)?;
        let mut failures = Self::default();
        for (pattern, (good, observed)) in good.rows().zip(observed.rows()).enumerate() {
            let before = failures.values;
            for (output, (&good, &observed)) in good.iter().zip(observed).enumerate() {
                if observed != good && observed != DONT_CARE && good != DONT_CARE {
                    failures.values += 1;
                    if failures.first.len() < EXAMPLES {
                        failures.first.push(Failure { pattern, output, good, observed });
                    }
                }
            }
            failures.patterns += usize::from(failures.values > before);
        }
        Ok((failures, good))
    }
}
