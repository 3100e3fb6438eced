//! One run on several machines: each takes a [`Shard`] of the faults, and [`merge`] joins the results.
//!
//! ```no_run
//! use mvatpg::format::{PatternFile, write_atomically};
//! use mvatpg::shard::{Shard, merge};
//! use mvatpg::{Circuit, FaultList, FaultModel, Options, generate};
//!
//! # fn main() -> mvatpg::Result<()> {
//! let circuit = &Circuit::read("divider.mvl")?;
//! let (faults, options) = (&FaultList::new(circuit, &FaultModel::default())?, &Options::default());
//! for number in 1..=2 {
//!     let shard = Shard::new(number, 2)?;
//!     let tests = generate(circuit, &shard.faults(circuit, faults)?, options)?;
//!     write_atomically(format!("{number}.txt"), shard.statuses(circuit, faults, &tests.coverage)?)?;
//!     PatternFile::new(tests.patterns, None).write(format!("{number}.pat"), circuit)?;
//! }
//! let merged = merge(circuit, faults, &["1.txt", "1.pat", "2.txt", "2.pat"], options)?;
//! assert!(merged.missing.is_empty() && merged.cut.is_empty());
//! # Ok(())
//! # }
//! ```

mod checksum;
mod files;
mod merge;
mod partition;

pub use merge::{Merged, merge};
pub use partition::Shard;
