//! Finds what full scan has no use for: the clock and reset networks, and helpers that nothing reads.

use super::cone::Nets;
use super::leaf::LeafKind;
use super::parts::Wire;
use super::ports::{Ports, Terminal};
use crate::circuit::schematic::Use;
use crate::logic::Gate;
use crate::notes::Notes;

const SUPPLIES: [&str; 4] = ["GND", "VSS", "VDD", "VCC"];

/// Which parts of a flat module stay in the circuit.
pub(super) struct Sweep {
    pub(super) is_kept: Vec<bool>,
    pub(super) inputs: Vec<Terminal>,
    /// The inputs that only clock or reset flip-flops, and how many gates do.
    pub(super) control_inputs: Vec<Wire>,
    pub(super) control_gates: usize,
    /// By net: it clocks or resets something, and nothing that is kept reads it.
    pub(super) is_control: Vec<bool>,
}

impl Sweep {
    pub(super) fn of(nets: &Nets, ports: &Ports, notes: &mut Notes) -> Self {
        let module = nets.module;
        let data = module.flip_flops.iter().map(|flip_flop| flip_flop.data);
        let outputs = ports.used_as(Use::Output).map(|terminal| terminal.wire);
        let observed: Vec<_> = data.chain(outputs).collect();
        let mut fanout_counts = vec![0_u32; module.wires.len()];
        let pins = module.nodes.iter().flat_map(|node| &node.inputs);
        pins.chain(&observed).for_each(|&wire| fanout_counts[nets.net(wire).index()] += 1);
        let mut feeds_control = behind(nets, &module.controls);
        let mut kinds = module.cells.iter().map(|placed| &placed.leaf.kind);
        if kinds.any(|kind| matches!(kind, LeafKind::Defined(_) | LeafKind::BlackBox)) {
            add_dummy_loads(nets, &behind(nets, &observed), &mut feeds_control);
        }
        // A black box keeps what it reads, unless that is part of a clock or reset network.
        let box_pins = module.black_boxes.iter().flat_map(|instance| &instance.pins);
        for buffer in box_pins.filter_map(|pin| pin.buffer) {
            fanout_counts[buffer.index()] += u32::from(!feeds_control[buffer.index()]);
        }

        let (mut is_kept, mut control_gates) = (vec![true; module.nodes.len()], 0);
        let all = (0..fanout_counts.len() as u32).rev().map(Wire);
        let mut unread: Vec<_> = all.filter(|net| fanout_counts[net.index()] == 0).collect();
        while let Some(net) = unread.pop() {
            for at in nets.drivers(net) {
                let (node, info) = (&module.nodes[at], &module.wires[net.index()]);
                match (info.is_helper, feeds_control[net.index()], node.is_optional) {
                    (false, false, false) => continue,
                    // A supply or another constant that no cell drives is no gate.
                    (false, true, true) if node.inputs.is_empty() => {}
                    (false, true, _) if node.gate == Gate::Unknown => {}
                    (false, true, _) => {
                        control_gates += 1;
                        let topic = "gates that only clock or reset flip-flops are left out";
                        notes.list(topic, &info.name);
                    }
                    (false, ..) if node.gate == Gate::Buf => {
                        notes.list("buffers that nothing reads are left out", &info.name);
                    }
                    _ => {}
                }
                is_kept[at] = false;
                for input in nets.fanins(at) {
                    fanout_counts[input.index()] -= 1;
                    unread.extend((fanout_counts[input.index()] == 0).then_some(input));
                }
            }
        }

        let is_control: Vec<_> = fanout_counts
            .iter()
            .zip(feeds_control)
            .map(|(&count, feeds)| feeds && count == 0)
            .collect();
        let (mut inputs, mut control_inputs) = (Vec::new(), Vec::new());
        for terminal in ports.used_as(Use::Input) {
            let (name, net) = (module.name_of(terminal.wire), nets.net(terminal.wire).index());
            if is_control[net] {
                let topic =
                    "under full scan, inputs that only clock or reset flip-flops are left out";
                notes.list(topic, name);
                control_inputs.push(terminal.wire);
            } else if fanout_counts[net] == 0 && SUPPLIES.contains(&name) {
                notes.list("unused supply inputs are left out", name);
            } else {
                inputs.push(*terminal);
            }
        }
        Self { is_kept, inputs, control_inputs, control_gates, is_control }
    }
}

/// By net: whether one of `roots` depends on it.
fn behind(nets: &Nets, roots: &[Wire]) -> Vec<bool> {
    let mut is_behind = vec![false; nets.of_wire.len()];
    let mut pending: Vec<_> = roots.iter().map(|&root| nets.net(root)).collect();
    while let Some(net) = pending.pop() {
        if !std::mem::replace(&mut is_behind[net.index()], true) {
            pending.extend(nets.drivers(net).flat_map(|node| nets.fanins(node)));
        }
    }
    is_behind
}

/// Clock trees are balanced with cells that drive nothing. Those belong to the tree, which would
/// otherwise be kept for their sake and reported as unused logic.
fn add_dummy_loads(nets: &Nets, is_observed: &[bool], feeds_control: &mut [bool]) {
    let mut fanouts = vec![Vec::new(); is_observed.len()];
    for (at, node) in nets.module.nodes.iter().enumerate() {
        let output = nets.net(node.output).index();
        if !is_observed[output] {
            nets.fanins(at).for_each(|input| fanouts[input.index()].push(output));
        }
    }
    let mut pending: Vec<_> =
        (0..fanouts.len()).filter(|&net| feeds_control[net] && !is_observed[net]).collect();
    while let Some(net) = pending.pop() {
        let fanouts = fanouts[net].iter().copied();
        pending.extend(fanouts.filter(|&net| !std::mem::replace(&mut feeds_control[net], true)));
    }
}
