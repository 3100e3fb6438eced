//! Proving faults untestable by image computation (Coudert, Berthet and Madre, 1989).
//!
//! Some faults of an array are untestable only because of what every row preserves, such as that a
//! divider's remainder is less than the divisor. No short clauses over the nets say that, so a search
//! has to go through all earlier rows at once, in exponential time. A decision diagram says it in a
//! few nodes for each digit. Scholl, Konrad and others (2021) find the don't-cares of dividers so.
//!
//! 1. A *cut* moves through the network from the inputs, a gate at a time. One diagram holds the
//!    values that the nodes on it can take together: a gate adds its variable, and a node that no
//!    gate ahead reads is quantified away.
//! 2. Where the cut meets a fault, a copy goes on with one more variable for each node at which the
//!    faulty circuit may differ, and keeps only the values in which some node does.
//! 3. If none are left before a difference reaches an output, the fault is untestable.
//!
//! It finds no tests, since it forgets the inputs. The order of the variables is found by sifting.

mod cut;
mod diagram;
mod numbering;
mod schedule;
mod sifting;
mod signals;
mod sweep;

pub(crate) use sweep::Sweep;

#[cfg(test)]
mod tests;
