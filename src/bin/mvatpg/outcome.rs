//! What decides the exit status.

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    /// Faults were aborted, responses were wrong, or circuits differ.
    Shortfall,
}
