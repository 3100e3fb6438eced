//! Proofs that no complete set is smaller than some size.

mod clique;
mod copies;
mod exact;
mod graph;
mod independent;

pub(super) use exact::Exact;
pub(crate) use independent::Bound;
