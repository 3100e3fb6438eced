//! What each port of the top module is to the circuit: an input, an output, a supply or nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::module::Module;
use super::parts::Wire;
use crate::circuit::schematic::Use;
use crate::library::{Direction, supply_level};
use crate::notes::Notes;

/// One wire of a port.
#[derive(Clone, Copy)]
pub(super) struct Terminal {
    pub(super) wire: Wire,
    pub(super) used_as: Use,
    pub(super) line: usize,
}

pub(super) struct Ports {
    /// Port by port, each from the left.
    pub(super) terminals: Vec<Terminal>,
    /// The level of each supply that comes from outside, by its port's wire.
    pub(super) levels: FxHashMap<Wire, bool>,
    /// The supply nets that nothing drives, not even a port.
    pub(super) floating: Vec<(Wire, bool)>,
}

impl Ports {
    /// Drives each supply with a constant, for the logic that is tied to it. Without a library, a
    /// supply that is declared as an input stays one.
    pub(super) fn of(
        flat: &mut Module,
        nets: &[Wire],
        has_library: bool,
        notes: &mut Notes,
    ) -> Self {
        let net = |wire: &Wire| nets[wire.index()];
        let mut by_pins: FxHashMap<_, _> =
            flat.supplies.iter().rev().map(|(wire, level)| (net(wire), *level)).collect();
        let mut is_driven = vec![false; nets.len()];
        flat.driven().for_each(|wire| is_driven[net(&wire).index()] = true);
        let wires = |direction| {
            let ports = flat.ports.iter().filter(move |port| port.direction == direction);
            ports.flat_map(|port| &port.wires)
        };
        let inputs: FxHashSet<_> = wires(Direction::Input).map(net).collect();
        let mut read = FxHashSet::default();
        if wires(Direction::Both).next().is_some() {
            let pins = flat.nodes.iter().flat_map(|node| &node.inputs).chain(&flat.controls);
            let data = flat.flip_flops.iter().map(|flip_flop| &flip_flop.data);
            read.extend(pins.chain(data).chain(wires(Direction::Output)).map(net));
        }

        let (terminals, levels, floating) = Default::default();
        let mut ports = Self { terminals, levels, floating };
        for port in &flat.ports {
            for &wire in &port.wires {
                let (name, net) = (flat.name_of(wire), net(&wire));
                let is_source = port.direction != Direction::Output && !is_driven[net.index()];
                let by_pin = is_source.then(|| by_pins.remove(&net)).flatten();
                let level = supply_level(name).or(by_pin).filter(|_| is_source);
                let used_as = match (port.direction, level) {
                    (Direction::Output, _) => Use::Output,
                    (Direction::Input, Some(level)) if has_library => Use::Supply(level),
                    (Direction::Input, _) => Use::Input,
                    (_, Some(level)) => Use::Supply(level),
                    _ if !is_source || inputs.contains(&net) => Use::Output,
                    _ if read.contains(&net) => Use::Input,
                    _ => Use::Open,
                };
                let topic = match (port.direction, used_as) {
                    (_, Use::Supply(_)) => Some("supply ports are held at their levels"),
                    (_, Use::Open) => Some("unused bidirectional ports are left out"),
                    (Direction::Both, Use::Input) => Some("bidirectional ports taken as inputs"),
                    (Direction::Both, _) => Some("bidirectional ports taken as outputs"),
                    _ => None,
                };
                topic.inspect(|topic| notes.list(topic, name));
                ports.levels.extend(level.map(|level| (wire, level)));
                ports.terminals.push(Terminal { wire, used_as, line: port.line });
            }
        }
        ports.floating.extend(by_pins.into_iter().filter(|(net, _)| !is_driven[net.index()]));
        ports.floating.sort_unstable();
        let from_ports = ports.terminals.iter().filter_map(|terminal| match terminal.used_as {
            Use::Supply(level) => Some((terminal.wire, level)),
            _ => None,
        });
        for (wire, level) in from_ports.chain(ports.floating.iter().copied()) {
            if !std::mem::replace(&mut is_driven[net(&wire).index()], true) {
                flat.constant(wire, level);
            }
        }
        ports
    }

    pub(super) fn used_as(&self, wanted: Use) -> impl DoubleEndedIterator<Item = &Terminal> {
        self.terminals.iter().filter(move |terminal| terminal.used_as == wanted)
    }
}
