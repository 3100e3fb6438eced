//! What became of a claim.

/// Whether a claim holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds, and has a formula and a proof.
    Proved,
    /// It is false. This pattern, with a value for each input, detects each fault that is named.
    Refuted(Vec<u8>),
    /// The time limit or the interrupt came first.
    Undecided,
}

/// One claim with its verdict: a row of the index.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedClaim {
    /// The name of its files without `.cnf` and `.drat`: `fault-N`, `witness` or `pair-N-M`, where
    /// faults are counted from 1 in their list. Only a proved claim has files.
    pub name: String,
    /// One fault, said to be untestable; or more, of which no two are said to share a test. Of a
    /// refuted witness, only two that share one.
    pub faults: Vec<String>,
    /// Whether it holds.
    pub verdict: Verdict,
}

impl CheckedClaim {
    /// The pattern that refutes it.
    pub fn test(&self) -> Option<&[u8]> {
        match &self.verdict {
            Verdict::Refuted(test) => Some(test),
            Verdict::Proved | Verdict::Undecided => None,
        }
    }
}
