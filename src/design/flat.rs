//! A flat module with all that has been decided about it, and the circuit that it makes.

use rustc_hash::FxHashMap;

use super::cone::Nets;
use super::naming::Naming;
use super::parts::Wire;
use super::ports::Ports;
use super::review;
use super::sweep::Sweep;
use crate::circuit::schematic::Use;
use crate::circuit::{Net, NetlistBuilder};
use crate::logic::{Gate, Radix};
use crate::notes::Notes;
use crate::{Circuit, Result};

pub(super) struct Flat<'a> {
    pub(super) nets: &'a Nets<'a>,
    pub(super) ports: &'a Ports,
    pub(super) sweep: Sweep,
    pub(super) names: Naming<'a>,
}

impl Flat<'_> {
    /// The circuit, and the undriven nets that have got the value `tie`.
    pub(super) fn circuit(
        &self,
        default_radix: Option<Radix>,
        tie: Option<u8>,
        notes: &mut Notes,
    ) -> Result<(Circuit, Vec<Net>)> {
        let Self { nets, ports, sweep, names } = self;
        let module = nets.module;
        let mut builder = NetlistBuilder::default();
        builder.title(&module.name);
        builder.is_hierarchical = module.was_hierarchical;
        default_radix.map(|radix| builder.default_radix(radix)).transpose()?;
        let naming_cells = |wire: Wire| {
            move |error| review::driven_twice(nets, &sweep.is_kept, nets.net(wire)).unwrap_or(error)
        };
        for terminal in &sweep.inputs {
            builder.at_line(terminal.line);
            builder.input(names.net(terminal.wire))?;
        }
        for flip_flop in &module.flip_flops {
            builder.at_line(flip_flop.line);
            (builder.flip_flop(names.net(flip_flop.state), names.net(flip_flop.data)))
                .map_err(naming_cells(flip_flop.state))?;
        }
        let mut inputs = Vec::new();
        for (node, _) in module.nodes.iter().zip(&sweep.is_kept).filter(|&(_, &is_kept)| is_kept) {
            builder.at_line(node.line);
            inputs.clear();
            inputs.extend(node.inputs.iter().map(|&input| names.net(input)));
            (builder.gate(names.net(node.output), node.gate.clone(), &inputs))
                .map_err(naming_cells(node.output))?;
        }
        for terminal in ports.used_as(Use::Output) {
            builder.at_line(terminal.line);
            self.add_output(&mut builder, terminal.wire)?;
        }
        for (info, &net) in module.wires.iter().zip(&nets.of_wire) {
            if let Some(radix) = info.radix.filter(|_| builder.has_net(names.net(net))) {
                builder.radix(names.net(net), radix)?;
            }
        }
        let tied = builder.tie_undriven(tie, notes)?;
        if let Some(on_loop) = (!module.cells.is_empty()).then(|| builder.find_loop()).flatten() {
            let by_name: FxHashMap<_, _> =
                nets.of_wire.iter().map(|&it| (names.net(it), it)).collect();
            let on_loop: Vec<_> =
                on_loop.iter().filter_map(|name| by_name.get(name).copied()).collect();
            review::in_loop(nets, &sweep.is_kept, &on_loop).map_or(Ok(()), Err)?;
        }
        let circuit = builder.build().map_err(|error| names.with_other_names(error))?;
        let tied = tied.iter().filter_map(|name| circuit.find_net(name)).collect();
        Ok((circuit, tied))
    }

    fn add_output(&self, builder: &mut NetlistBuilder, wire: Wire) -> Result<()> {
        let (name, net) = (self.names.own(wire), self.names.net(wire));
        if name == net {
            builder.output(name);
        } else if name == self.names.own(self.nets.net(wire)) {
            builder.output_as(name, net);
        } else {
            // An output is named as its net, so a second name takes a gate.
            builder.output(name);
            builder.gate(name, Gate::Buf, &[net])?;
            let radix = self.nets.module.wires[wire.index()].radix;
            radix.map(|radix| builder.radix(name, radix)).transpose()?;
        }
        Ok(())
    }

    /// The net of `circuit` that a wire is on, unless it was left out.
    pub(super) fn net_in(&self, circuit: &Circuit, wire: Wire) -> Option<Net> {
        circuit.find_net(self.names.net(wire))
    }
}
