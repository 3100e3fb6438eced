//! The states that are neither in a cell nor clocked by an `always` block: latches, and primitives
//! with a table. Each is forced, and its next value is worked out from the nets that feed it.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::writer::{Writer, reference};
use crate::circuit::Net;
use crate::circuit::coding::Coding;
use crate::circuit::interface::Interface;
use crate::format::escape::title;
use crate::format::verilog::write::{function_module, identifier, range};
use crate::logic::{Gate, Radix};

impl Writer<'_> {
    pub(super) fn force_latches(&mut self, source: &Interface) {
        let (circuit, mut done) = (self.circuit, FxHashSet::default());
        let probes: FxHashMap<_, _> =
            source.probes.iter().map(|(net, path)| (*net, path)).collect();
        let (mut gates, mut modules) = <(String, FxHashMap<_, _>)>::default();
        for (at, path) in &source.forced {
            let (input, output) = (self.state_input(*at), circuit.next_state_output(*at));
            let (stimulus, state) = (self.vectors.stimulus(input), reference(path));
            // Icarus Verilog follows a forced value only if that is a constant or a whole net.
            let radix = self.vectors.inputs.radices[input];
            let forces = &mut self.forces;
            for value in radix.values() {
                let code = Coding::Mrcs.literal(value, radix);
                _ = writeln!(forces, "      if ({stimulus} == {value}) force {state} = {code};");
            }
            if circuit.has_two_cycles() {
                // The state that the first cycle left may be unknown.
                _ = writeln!(forces, "      if (^{stimulus} === 1'bx) force {state} = 'bx;");
            }
            let next = circuit.outputs()[output].net;
            let mut pending = vec![next];
            while let Some(net) = pending.pop() {
                if !done.insert(net) {
                    continue;
                }
                let (items, radix) = (&mut self.harness.items, circuit.radix(net));
                _ = write!(items, "  wire {}{}", range(radix), wire(net));
                _ = match probes.get(&net).map(|path| reference(path)) {
                    Some(probe) if radix == Radix::BINARY => writeln!(items, " = {probe};"),
                    Some(probe) => writeln!(items, " = decode({probe});"),
                    None if circuit.is_input(net) => {
                        writeln!(items, " = {};", self.vectors.stimulus(net.index()))
                    }
                    None if *circuit.gate(net) == Gate::Unknown => writeln!(items, " = 'bx;"),
                    None => {
                        let id = circuit.function_id(net);
                        let module = modules.entry(id).or_insert_with(|| {
                            let name = identifier(&format!("{}_tb_gate{id}", title(circuit)));
                            let module = function_module(circuit.function(net), Coding::Binary);
                            _ = write!(self.harness.preamble, "\nmodule {name} {module}");
                            name
                        });
                        pending.extend(circuit.fanins(net));
                        let pins = std::iter::once(&net).chain(circuit.fanins(net));
                        let pins: Vec<_> = pins.copied().map(wire).collect();
                        let (number, pins) = (net.index(), pins.join(", "));
                        _ = writeln!(gates, "  {module} gate{number} ({pins});");
                        writeln!(items, ";")
                    }
                };
            }
            let response = self.vectors.response(output);
            _ = writeln!(self.samples, "      {response} = {};", wire(next));
        }
        self.harness.items += &gates;
    }
}

fn wire(net: Net) -> String {
    format!("net{}", net.index())
}
