//! Structural search: adds faults to one pattern, and proves faults untestable.
//!
//! The search is that of PODEM (Goel, 1981) and FAN (Fujiwara and Shimono, 1983): lead the effect
//! to an output, then justify, guided by testability measures. It learns from conflicts as a SAT
//! solver does. It runs on the circuit's thermometer planes, where a partial assignment is a range
//! of values for each net, so one code serves every radix. No formula is built, which is what makes
//! a fault cost microseconds.
//!
//! It differs from those in two ways. It always holds a complete, simulated pattern, the *model*,
//! and justifies only what the model does not satisfy already. And a fault that is added pins inner
//! nodes, not inputs, so a later fault may change any input as long as those nodes keep their
//! values. One pattern thus takes more faults than a cube could.
//!
//! | step of adding a fault | file |
//! |---|---|
//! | assume the assignments that every test needs | `necessary` |
//! | copy the nodes that the fault reaches | `faulty_copy` |
//! | until the model satisfies all that is assigned: | `search` |
//! | - draw the implications | `propagate`, `high_fanout` |
//! | - after a conflict, learn a clause and jump back | `analyse` |
//! | - otherwise decide, or else give the model the assigned inputs | `decide`, `repair` |
//! | pin what the detection depends on | `require` |
//!
//! What a search learns about the good circuit serves later ones: see `facts` and `constants`.
//! Two more work on the same network, where no search ends in time: `image` proves faults untestable,
//! and `filter` finds rare tests.

mod activity;
mod analyse;
mod conditions;
mod cone;
mod constants;
mod decide;
mod facts;
mod faulty_copy;
mod filter;
mod frontier;
mod high_fanout;
mod image;
mod invariants;
mod learned;
mod literal;
mod model;
mod necessary;
mod network;
mod output_groups;
mod propagate;
mod repair;
mod require;
mod search;
mod solver;
mod start;
mod trail;
mod values;

pub(crate) use conditions::Conditions;
pub(crate) use constants::Candidates;
pub(crate) use facts::{Facts, SharedFacts};
pub(crate) use filter::{Filter, RareNodes};
pub(crate) use image::Sweep;
pub(crate) use network::Network;
pub(crate) use solver::{Solver, Solvers};

#[cfg(test)]
mod tests;
