//! Writes a circuit as Verilog, each value as a plain binary number.

mod function;
mod names;

use std::fmt::Write;

pub(super) use function::{literal, module as function_module};
pub(super) use names::{Names, identifier, kept_identifier, plain, range, verbatim_identifier};

use crate::circuit::Net;
use crate::circuit::coding::Coding;
use crate::format::escape::{title, unused_prefix};
use crate::format::mvl::classic_keyword;
use crate::logic::{Function, Shape};
use crate::{Circuit, Result};

/// The gate primitive with this function, if there is one.
pub(super) fn primitive(function: &Function) -> Option<String> {
    classic_keyword(function).map(|keyword| keyword.replace("BUFF", "BUF").to_lowercase())
}

pub(in crate::format) fn write_circuit(circuit: &Circuit) -> Result<String> {
    circuit.require_specified()?;
    let names = Names::of(circuit);
    let mut text = "// A net of radix m carries 0 to m - 1 as a binary number.\n".to_owned();
    if circuit.flip_flop_count() > 0 {
        text += "// Full scan: each flip-flop q is an input q and an output q.next.\n";
    }
    let ports: Vec<_> =
        names.ports.iter().map(|port| format!("  {}", port.declaration())).collect();
    _ = writeln!(text, "module {} (\n{}\n);", identifier(title(circuit)), ports.join(",\n"));
    for net in circuit.gates().filter(|net| !names.is_port[net.index()]) {
        _ = writeln!(text, "  wire {}{};", range(circuit.radix(net)), names.nets[net.index()]);
    }

    let mut modules = String::new();
    let mut module_names = vec![None; circuit.functions().len()];
    let instance = unused_prefix(
        "g",
        circuit.nets().map(|net| circuit.name(net).split('[').next().unwrap_or_default()),
    );
    for net in circuit.gates() {
        let (function, id) = (circuit.function(net), circuit.function_id(net));
        let terminals = std::iter::once(&net).chain(circuit.fanins(net));
        let terminals: Vec<_> =
            terminals.map(|net: &Net| names.nets[net.index()].as_str()).collect();
        let list = terminals.join(", ");
        _ = match (function.shape(), primitive(function)) {
            (Shape::Table(rows), _) if terminals.len() == 1 => {
                writeln!(
                    text,
                    "  assign {list} = {};",
                    literal(rows[0], function.output(), Coding::Binary)
                )
            }
            (_, Some(keyword)) => writeln!(text, "  {keyword} ({list});"),
            _ => {
                let name = module_names[id].get_or_insert_with(|| {
                    let keyword = function.gate().keyword().to_lowercase();
                    let name = identifier(&format!("{}_{keyword}_{id}", title(circuit)));
                    _ = write!(
                        modules,
                        "\nmodule {name} {}",
                        function_module(function, Coding::Binary)
                    );
                    name
                });
                writeln!(text, "  {name} {instance}{} ({list});", net.index())
            }
        };
    }
    for (port, output) in names.outputs.iter().zip(circuit.outputs()) {
        let net = &names.nets[output.net.index()];
        if port != net {
            _ = writeln!(text, "  assign {port} = {net};");
        }
    }
    Ok(text + "endmodule\n" + &modules)
}
