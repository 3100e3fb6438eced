//! Keeps of a flat module what scan chains need: all its cells, clocks and resets.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::flat::Flat;
use super::leaf::{LeafKind, Placed};
use super::parts::{BoxInstance, FlipFlop, Port, Wire};
use super::ports::Terminal;
use crate::circuit::clocking::Trigger;
use crate::circuit::schematic::{
    self, Connection, Instance, PlainGate, Register, Schematic, Signal, SignalInfo, Storage, Use,
};
use crate::library::{Direction, Library, Role, supply_level};
use crate::logic::{Gate, Radix};
use crate::{Circuit, bus};

struct Drawing<'a> {
    flat: &'a Flat<'a>,
    schematic: Schematic,
    /// By net: its signal once it has one, and its radix.
    signals: Vec<Option<Signal>>,
    radices: Vec<Radix>,
    /// The nets whose drivers are still to be drawn.
    pending: Vec<Wire>,
    /// By net: an input or a supply drives it.
    is_port: Vec<bool>,
}

/// `tie` is the value of nets that nothing drives.
pub(super) fn of(flat: &Flat, circuit: &Circuit, library: &Library, tie: Option<u8>) -> Schematic {
    let (module, count) = (flat.nets.module, flat.nets.of_wire.len());
    let mut radices = vec![library.radix.unwrap_or(Radix::BINARY); count];
    for (info, net) in module.wires.iter().zip(&flat.nets.of_wire) {
        radices[net.index()] = info.radix.unwrap_or(radices[net.index()]);
    }
    let schematic = Schematic {
        name: circuit.title().unwrap_or("circuit").to_owned(),
        stock: library.stock(),
        parameterised: module.parameterised.clone(),
        ..Schematic::default()
    };
    let (signals, pending, is_port) = (vec![None; count], Vec::new(), vec![false; count]);
    let mut drawing = Drawing { flat, schematic, signals, radices, pending, is_port };
    let mut terminals = flat.ports.terminals.iter();
    for port in &module.ports {
        drawing.port(circuit, port, terminals.by_ref().take(port.wires.len()));
    }

    let boxes: FxHashMap<_, _> = module.black_boxes.iter().map(|it| (it.placed, it)).collect();
    let (mut is_in_instance, mut in_cells) =
        (vec![false; module.nodes.len()], FxHashMap::default());
    for (at, placed) in module.cells.iter().enumerate() {
        if let LeafKind::Gates { .. } = placed.leaf.kind {
            let dissolved = &mut drawing.schematic.dissolved;
            dissolved.extend(Some(placed.leaf.name.clone()).filter(|it| !dissolved.contains(it)));
            continue;
        }
        is_in_instance[placed.nodes.clone()].fill(true);
        let instance = drawing.schematic.instances.len();
        let states = (0..).map(|state| Storage::InCell(instance, state));
        in_cells.extend(placed.flip_flops.clone().zip(states));
        drawing.instance(placed, boxes.get(&at).copied());
    }
    let mut is_state = vec![false; count];
    module.flip_flops.iter().for_each(|it| is_state[flat.nets.net(it.state).index()] = true);
    for (at, flip_flop) in module.flip_flops.iter().enumerate() {
        let plain = || Storage::Plain(drawing.register(flip_flop, &is_state));
        let storage = in_cells.remove(&at).unwrap_or_else(plain);
        drawing.schematic.storage.push(storage);
    }
    drawing.gates(&is_in_instance, &is_state, tie);
    drawing.schematic
}

impl Drawing<'_> {
    fn signal(&mut self, wire: Wire) -> Signal {
        let net = self.flat.nets.net(wire);
        *self.signals[net.index()].get_or_insert_with(|| {
            self.pending.push(net);
            self.schematic.signals.push(SignalInfo {
                name: self.flat.names.own(net).to_owned(),
                radix: self.radices[net.index()],
                is_helper: self.flat.nets.module.wires[net.index()].is_helper,
            });
            Signal(self.schematic.signals.len() as u32 - 1)
        })
    }

    fn port<'t>(
        &mut self,
        circuit: &Circuit,
        port: &Port,
        own: impl Iterator<Item = &'t Terminal>,
    ) {
        let flat = self.flat;
        let terminal = |&Terminal { wire, used_as, .. }: &Terminal| {
            let is_read =
                flat.net_in(circuit, wire).is_some_and(|it| !circuit.fanouts(it).is_empty());
            let used_as = match flat.ports.levels.get(&wire) {
                Some(&level) if used_as == Use::Input && !is_read => Use::Supply(level),
                _ => used_as,
            };
            self.is_port[flat.nets.net(wire).index()] |= used_as != Use::Output;
            let (name, signal) = (flat.names.own(wire).to_owned(), self.signal(wire));
            schematic::Terminal { name, signal, used_as }
        };
        let terminals = own.map(terminal).collect();
        // A trit is called `a[3:2]`.
        let indices = |wire: &Wire| {
            let (bus, indices) = bus::split(flat.nets.module.name_of(*wire))?;
            let (left, right) = indices.split_once(':').unwrap_or((indices, indices));
            left.parse().ok().zip(right.parse().ok()).filter(|_| bus == port.name)
        };
        let ends = port.wires.first().and_then(indices).zip(port.wires.last().and_then(indices));
        let range = ends.map(|((left, _), (_, right))| (left, right));
        let (name, direction) = (port.name.clone(), port.direction);
        self.schematic.ports.push(schematic::Port { name, direction, range, terminals });
    }

    fn instance(&mut self, placed: &Placed, black_box: Option<&BoxInstance>) {
        let function = match &placed.leaf.kind {
            LeafKind::Defined(cell) => Some(Arc::clone(cell)),
            _ => None,
        };
        let mut connections = Vec::new();
        for (port, pins) in &placed.leaf.ports {
            // The trits of a black box are pins only in its instance.
            let boxed = black_box.iter().flat_map(|it| &it.pins).filter(|pin| pin.port == *port);
            let mut wires: Vec<_> = boxed
                .map(|pin| match pin.direction {
                    Direction::Output => (None, Role::Output, pin.wire),
                    _ => (None, Role::Input, pin.wire),
                })
                .collect();
            if wires.is_empty() {
                wires.extend(pins.iter().filter_map(|&at| {
                    let pin = function.as_ref().and_then(|cell| cell.pins.get(at));
                    let undeclared = supply_level(port).map_or(Role::Input, Role::Supply);
                    Some((pin.map(|_| at), pin.map_or(undeclared, |it| it.role), placed.wires[at]?))
                }));
            }
            for (pin, role, wire) in wires {
                let (port, signal) = (Arc::clone(port), self.signal(wire));
                connections.push(Connection { port, pin, role, signal });
            }
        }
        let (name, cell) = (placed.name.clone(), Arc::clone(&placed.leaf.name));
        self.schematic.instances.push(Instance { name, cell, function, connections });
    }

    /// A clock that nothing drives, as BLIF allows, or that is not binary, is as good as implied.
    fn register(&mut self, flip_flop: &FlipFlop, is_state: &[bool]) -> Register {
        let mut clocking = flip_flop.clocking.clone();
        if let Trigger::Edge(wire, _) = clocking.trigger {
            let net = self.flat.nets.net(wire);
            let has_gate = self.flat.nets.drivers(net).next().is_some();
            let is_driven = has_gate || self.is_port[net.index()] || is_state[net.index()];
            if !is_driven || self.radices[net.index()] != Radix::BINARY {
                clocking.trigger = Trigger::Implied;
            }
        }
        let (state, data) = (self.signal(flip_flop.state), self.signal(flip_flop.data));
        Register { state, data, clocking: clocking.map(|wire| self.signal(wire)) }
    }

    /// The gates of the circuit, and all others that something reads.
    fn gates(&mut self, is_in_instance: &[bool], is_state: &[bool], tie: Option<u8>) {
        let (nets, is_kept) = (self.flat.nets, &self.flat.sweep.is_kept);
        for (at, node) in nets.module.nodes.iter().enumerate() {
            if is_kept[at] && !is_in_instance[at] {
                self.signal(node.output);
            }
        }
        let mut gates = Vec::new();
        while let Some(net) = self.pending.pop() {
            if self.is_port[net.index()] || is_state[net.index()] {
                continue;
            }
            let output = self.signal(net);
            for at in nets.drivers(net).filter(|&at| !is_in_instance[at]) {
                let node = &nets.module.nodes[at];
                let inputs = node.inputs.iter().map(|&input| self.signal(input)).collect();
                gates.push((at, PlainGate { gate: node.gate.clone(), output, inputs }));
            }
            if let (None, Some(value)) = (nets.drivers(net).next(), tie) {
                let (gate, inputs) = (Gate::Const(value), Vec::new());
                gates.push((usize::MAX, PlainGate { gate, output, inputs }));
            }
        }
        gates.sort_by_key(|&(at, _)| at);
        self.schematic.gates = gates.into_iter().map(|(_, gate)| gate).collect();
    }
}
