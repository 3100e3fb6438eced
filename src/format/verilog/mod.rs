//! Structural Verilog, and the dialect in which MRCS encodes ternary circuits.
//!
//! The text is cut into tokens and then into modules. Only the modules that the top one uses are
//! parsed and elaborated, so a testbench or a library in the same file does no harm.

mod always;
mod black_box;
mod block;
mod clocked;
mod elaborate;
mod expression;
mod findings;
mod four_state;
mod hierarchy;
mod instance;
mod keywords;
mod lexer;
mod models;
mod mrcs;
mod mrcs_latch;
mod nested;
mod number;
mod operators;
mod parameter;
mod parse;
mod preprocessor;
mod primitive;
mod procedure;
mod scope;
mod signal;
mod stub;
mod syntax;
mod system_verilog;
mod testbench;
mod udp;
mod unknowns;
mod value;
mod write;

pub(crate) use clocked::{require_writable, write as write_clocked};
pub(super) use elaborate::read;
pub(super) use models::read as read_models;
pub(super) use preprocessor::{included_names, tokens};
pub(super) use system_verilog::explain as explain_system_verilog;
pub use testbench::Dut;
pub(super) use testbench::write as write_testbench;
pub(super) use write::write_circuit;

use crate::Error;

/// The error for a part of the language that is not a netlist.
fn unsupported(what: &str) -> Error {
    Error::new(format!("{what} is not supported"))
        .with_help("synthesise the design first, for example with Yosys: `synth; write_verilog`")
}
