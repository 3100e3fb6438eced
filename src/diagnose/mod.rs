//! From wrong responses to the fault that caused them.

mod failures;

pub(crate) use failures::Failures;
