//! Making test sets small, and proving how small they can be.

mod bound;
mod detection_counts;
mod exchange;
mod minimise;
mod problem;
mod reduction;
mod relax;
mod repeat;
mod static_compaction;

pub(crate) use bound::Bound;
pub(crate) use minimise::{Goal, minimise};
pub(crate) use problem::{ByTarget, Problem};
pub(crate) use relax::relax;
pub(crate) use repeat::repeat_detections;
pub(crate) use static_compaction::Subset;

#[cfg(test)]
mod tests;
