//! Turns the vectors of a file into patterns.

mod applied;
mod capture;
mod order;
mod parallel;
mod pins;
mod signals;
mod tester;
mod text;

pub(in crate::format::patterns) use text::read;
