//! Bit-parallel simulation of good and faulty circuits on thermometer planes.

mod binary;
mod detect;
mod faulty;
mod kernel;
mod machine;
mod netlist;
mod probe;
mod region;
mod respond;
mod simd;
mod simulator;
mod sweep;
mod symptoms;
mod window;
mod word;

pub(crate) use kernel::Observed;
pub(crate) use machine::Block;
pub(crate) use probe::{Baseline, Deviation, Probe};
pub(crate) use simd::vectorised;
pub(crate) use simulator::Simulator;
pub(crate) use sweep::{Effects, Totals};
pub use word::Lanes;
pub(crate) use word::{Word, Word64, Word512, lanes_of, value_in};

#[cfg(test)]
mod tests;
