//! Structural Verilog, and the dialect in which MRCS encodes ternary circuits.
//!
//! The text is cut into tokens and then into modules. Only the modules that the top one uses are
//! parsed and elaborated, so a testbench or a library in the same file does no harm.

mod elaborate;
mod expression;
mod files;
mod hierarchy;
mod instance;
mod keywords;
mod lexer;
mod model_instance;
mod models;
mod mrcs;
mod number;
mod operators;
mod parse;
mod procedure;
mod syntax;
mod testbench;
mod udp;
mod write;

pub(super) use elaborate::read;
pub(super) use models::read as read_models;
pub use testbench::Dut;
pub(super) use testbench::write as write_testbench;
pub(super) use write::write_circuit;

use crate::Error;

/// The error for a part of the language that is not a netlist.
fn unsupported(what: &str) -> Error {
    Error::new(format!("{what} is not supported"))
        .with_help("synthesise the design first, for example with Yosys: `synth; write_verilog`")
}
