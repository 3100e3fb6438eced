//! Fault simulation where every net is binary.
//!
//! It is that of `region`, with less to keep: a line can only flip, so one word says where that is
//! seen. And every MIN, MAX and XOR becomes two-input nodes, so that all take the same few
//! instructions, while most inverters become signs and take none.

mod graph;
mod kernel;

pub(super) use graph::Graph;
pub(super) use kernel::BinaryKernel;
