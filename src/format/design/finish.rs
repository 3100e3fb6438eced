//! From a flat module to a circuit: drops what full scan has no use for, and names each net once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Direction, Module, Wire};
use crate::circuit::CircuitBuilder;
use crate::format::notes::Notes;
use crate::logic::{Gate, Radix};
use crate::{Circuit, Error, Result};

const SUPPLIES: [&str; 4] = ["GND", "VSS", "VDD", "VCC"];

/// Which parts of a flat module stay in the circuit.
struct Kept {
    nodes: Vec<bool>,
    /// Each with its line.
    inputs: Vec<(Wire, usize)>,
}

impl Module {
    pub(in crate::format) fn into_circuit(
        self,
        default_radix: Option<Radix>,
        notes: &mut Notes,
    ) -> Result<Circuit> {
        if let Some(port) = self.ports.iter().find(|port| port.direction == Direction::Both) {
            return Err(Error::new(format!("port `{}` is bidirectional", port.name))
                .with_help("make it an input or an output")
                .at_line(port.line));
        }
        let mut nets = self.nets();
        let kept = self.sweep(&nets, notes);
        self.prefer_ports(&mut nets);
        let names = self.unique_names(&nets);
        let name = |wire: Wire| names.get(&wire).map_or(self.name_of(wire), String::as_str);
        let net = |wire: &Wire| name(nets[wire.index()]);

        let mut builder = CircuitBuilder::default();
        builder.title(&self.name);
        default_radix.map(|radix| builder.default_radix(radix)).transpose()?;
        for (wire, line) in &kept.inputs {
            builder.at_line(*line);
            builder.input(net(wire))?;
        }
        for flip_flop in &self.flip_flops {
            builder.at_line(flip_flop.line);
            builder.flip_flop(net(&flip_flop.state), net(&flip_flop.data))?;
        }
        let mut inputs = Vec::new();
        for (node, _) in self.nodes.iter().zip(kept.nodes).filter(|&(_, is_kept)| is_kept) {
            builder.at_line(node.line);
            inputs.clear();
            inputs.extend(node.inputs.iter().map(net));
            builder.gate(net(&node.output), node.gate.clone(), &inputs)?;
        }
        for (wire, line) in self.port_wires(Direction::Output) {
            builder.at_line(line);
            builder.output(name(wire));
            // An output is named as its net, so a second name takes a gate.
            if nets[wire.index()] != wire && name(wire) != net(&wire) {
                builder.gate(name(wire), Gate::Buf, &[net(&wire)])?;
                let radix = self.wires[wire.index()].radix;
                radix.map(|radix| builder.radix(name(wire), radix)).transpose()?;
            }
        }
        for (info, wire) in self.wires.iter().zip(&nets) {
            if let Some(radix) = info.radix.filter(|_| builder.has_net(name(*wire))) {
                builder.radix(name(*wire), radix)?;
            }
        }
        builder.build().map_err(|error| self.with_other_names(error, &nets))
    }

    /// Adds, for the nets that `error` names, another name that the file has for each.
    fn with_other_names(&self, error: Error, nets: &[Wire]) -> Error {
        let mut named: FxHashSet<_> = error.message().split([' ', '`']).collect();
        let mut help = error.help().unwrap_or_default().to_owned();
        for (info, &net) in self.wires.iter().zip(nets).filter(|(info, _)| !info.is_helper) {
            let name = self.name_of(net);
            if info.name != name && named.remove(name) {
                help += &format!("; `{name}` is also called `{}`", info.name);
            }
        }
        error.with_help(help)
    }

    fn port_wires(&self, direction: Direction) -> impl DoubleEndedIterator<Item = (Wire, usize)> {
        let ports = self.ports.iter().filter(move |port| port.direction == direction);
        ports.flat_map(|port| port.wires.iter().map(|&wire| (wire, port.line)))
    }

    fn sweep(&self, nets: &[Wire], notes: &mut Notes) -> Kept {
        let net = |wire: &Wire| nets[wire.index()].index();
        let mut drivers = vec![None; nets.len()];
        let mut readers = vec![0_u32; nets.len()];
        for (at, node) in self.nodes.iter().enumerate() {
            drivers[net(&node.output)] = Some(at);
            node.inputs.iter().for_each(|input| readers[net(input)] += 1);
        }
        self.flip_flops.iter().for_each(|flip_flop| readers[net(&flip_flop.data)] += 1);
        self.port_wires(Direction::Output).for_each(|(wire, _)| readers[net(&wire)] += 1);

        let mut feeds_control = vec![false; nets.len()];
        let mut pending: Vec<_> = self.controls.iter().map(net).collect();
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut feeds_control[next], true) {
                pending
                    .extend(drivers[next].iter().flat_map(|&at| &self.nodes[at].inputs).map(net));
            }
        }

        let mut nodes = vec![true; self.nodes.len()];
        let mut unread: Vec<_> = (0..nets.len()).rev().filter(|&net| readers[net] == 0).collect();
        while let Some(next) = unread.pop() {
            let Some(at) = drivers[next] else { continue };
            let (node, info) = (&self.nodes[at], &self.wires[next]);
            match (info.is_helper, feeds_control[next], node.is_optional) {
                (false, false, false) => continue,
                (false, true, _) => {
                    notes
                        .list("gates that only clock or reset flip-flops are left out", &info.name);
                }
                (false, ..) if node.gate == Gate::Buf => {
                    notes.list("buffers that nothing reads are left out", &info.name);
                }
                _ => {}
            }
            nodes[at] = false;
            for input in node.inputs.iter().map(net) {
                readers[input] -= 1;
                unread.extend((readers[input] == 0).then_some(input));
            }
        }

        let inputs = self.port_wires(Direction::Input).filter(|(wire, _)| {
            let name = self.name_of(*wire);
            let topic = match readers[net(wire)] {
                0 if feeds_control[net(wire)] => {
                    "under full scan, inputs that only clock or reset flip-flops are left out"
                }
                0 if SUPPLIES.contains(&name) => "unused supply inputs are left out",
                _ => return true,
            };
            notes.list(topic, name);
            false
        });
        Kept { nodes, inputs: inputs.collect() }
    }

    /// Has each net on a port stand under that port's wire; an input before an output.
    fn prefer_ports(&self, nets: &mut [Wire]) {
        let ports = self.port_wires(Direction::Input).chain(self.port_wires(Direction::Output));
        let mut preferred = vec![None; nets.len()];
        ports.rev().for_each(|(wire, _)| preferred[nets[wire.index()].index()] = Some(wire));
        nets.iter_mut().for_each(|net| *net = preferred[net.index()].unwrap_or(*net));
    }

    /// New names, ending in `$2`, `$3` and so on, for the nets and outputs whose own is taken.
    fn unique_names(&self, nets: &[Wire]) -> FxHashMap<Wire, String> {
        let ports = self.port_wires(Direction::Input).chain(self.port_wires(Direction::Output));
        let is_helper = |wire: &&Wire| self.wires[wire.index()].is_helper;
        let by_precedence = (ports.map(|(wire, _)| wire))
            .chain(nets.iter().filter(|wire| !is_helper(wire)).copied())
            .chain(nets.iter().filter(is_helper).copied());
        let mut is_seen = vec![false; nets.len()];
        let mut taken = FxHashSet::default();
        let clashing: Vec<_> = by_precedence
            .filter(|wire| !std::mem::replace(&mut is_seen[wire.index()], true))
            .filter(|&wire| !taken.insert(self.name_of(wire)))
            .collect();
        let mut last_numbers = FxHashMap::default();
        let renamed = |wire| {
            let number = last_numbers.entry(self.name_of(wire)).or_insert(1);
            loop {
                *number += 1;
                let name = format!("{}${number}", self.name_of(wire));
                if !taken.contains(name.as_str()) {
                    return (wire, name);
                }
            }
        };
        clashing.into_iter().map(renamed).collect()
    }
}
