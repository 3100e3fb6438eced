//! The ports of a module that declares none, as BLIF allows.

use rustc_hash::FxHashSet;

use super::Design;
use super::module::Module;
use super::parts::Wire;
use crate::library::Direction;

impl Design<'_> {
    /// Makes an input of each net that nothing drives, or an output of each that nothing reads.
    pub(crate) fn infer_ports(&mut self, module: &mut Module, direction: Direction) {
        let nets = module.nets();
        let (mut is_driven, mut is_read) = (vec![false; nets.len()], vec![false; nets.len()]);
        let mark = |marks: &mut [bool], wire: Wire| marks[nets[wire.index()].index()] = true;
        module.driven().for_each(|wire| mark(&mut is_driven, wire));
        let data = module.flip_flops.iter().map(|flip_flop| &flip_flop.data);
        let pins = module.nodes.iter().flat_map(|node| &node.inputs).chain(data);
        pins.chain(&module.controls).for_each(|&wire| mark(&mut is_read, wire));
        for port in module.ports.iter().filter(|port| port.direction == Direction::Input) {
            port.wires.iter().for_each(|&wire| mark(&mut is_driven, wire));
        }
        for instance in &module.instances {
            let ports = self.module(instance.module).ports.iter();
            let outputs = ports.filter(|port| port.direction != Direction::Input);
            let outputs: FxHashSet<_> = outputs.flat_map(|port| &port.wires).collect();
            for (inner, outer) in &instance.connections {
                mark(if outputs.contains(inner) { &mut is_driven } else { &mut is_read }, *outer);
            }
            // A pin of a black box that may have either direction is no sign of a port.
            let inner = self.module(instance.module);
            if self.library.is_black_box(&inner.name) {
                let ports = inner.ports.iter().filter(|port| port.direction == Direction::Both);
                let wires: FxHashSet<_> = ports.flat_map(|port| &port.wires).collect();
                let on_those = instance.connections.iter().filter(|(it, _)| wires.contains(it));
                on_those.for_each(|&(_, outer)| mark(&mut is_read, outer));
            }
        }
        let (topic, wanted) = match direction {
            Direction::Input => ("no inputs are declared, so the undriven nets are", (false, true)),
            _ => ("no outputs are declared, so the nets that nothing reads are", (true, false)),
        };
        for wire in (0..nets.len() as u32).map(Wire) {
            let (at, info) = (wire.index(), &module.wires[wire.index()]);
            if nets[at] == wire && !info.is_helper && (is_driven[at], is_read[at]) == wanted {
                let name = info.name.clone();
                self.notes.list(topic, &name);
                module.port(&name, direction, vec![wire]);
            }
        }
    }
}
