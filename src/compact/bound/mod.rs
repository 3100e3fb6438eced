//! Proofs that no complete set is smaller than some size.

mod clique;
mod copies;
mod exact;
mod fanout_free;
mod graph;
mod independent;
mod windows;

pub(super) use exact::Exact;
pub(crate) use independent::Bound;
pub(super) use independent::WitnessSearch;
