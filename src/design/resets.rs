//! Asynchronous sets and resets. Full scan takes them for inactive, so this finds what could make
//! them active, and tells the user.

use rustc_hash::FxHashSet;

use super::cone::Values;
use super::flat::Flat;
use super::parts::Wire;
use crate::ApiName;
use crate::circuit::schematic::Use;
use crate::library::Direction;
use crate::notes::Notes;

/// Each input that alone makes a set or reset active, with the value at which it does.
pub(super) fn resetting_inputs(flat: &Flat, notes: &mut Notes) -> Vec<(Wire, bool)> {
    let (nets, module) = (flat.nets, flat.nets.module);
    let mut resets: Vec<_> = module.resets.iter().map(|&(wire, on)| (nets.net(wire), on)).collect();
    resets.sort_unstable();
    resets.dedup();
    let cone = nets.cone(resets.iter().map(|&(net, _)| net), |_| false);
    let tied = cone.evaluate(Values::default());
    resets.retain(|(net, level)| {
        if tied.get(net) == Some(level) {
            let topic = "asynchronous sets or resets are tied active, but are taken as inactive";
            notes.list(topic, module.name_of(*net));
        }
        !tied.contains_key(net)
    });
    let cone = nets.cone(resets.iter().map(|&(net, _)| net), |_| false);
    for flip_flop in &module.flip_flops {
        let shown = flip_flop.output.unwrap_or(flip_flop.state);
        if cone.nets.contains(&nets.net(flip_flop.state)) {
            let topic = "asynchronous sets and resets are taken as inactive, though these \
                flip-flops drive some";
            notes.list(topic, module.name_of(nets.net(shown)));
        }
    }
    for pin in module.black_boxes.iter().flat_map(|instance| &instance.pins) {
        if pin.direction == Direction::Output && cone.nets.contains(&nets.net(pin.wire)) {
            let topic = "asynchronous sets and resets are taken as inactive, though these \
                outputs of black boxes drive some";
            notes.list(topic, module.name_of(nets.net(pin.wire)));
        }
    }

    let kept: FxHashSet<_> = flat.sweep.inputs.iter().map(|terminal| terminal.wire).collect();
    let mut resetting = Vec::new();
    for wire in flat.ports.used_as(Use::Input).map(|terminal| terminal.wire) {
        if !cone.nets.contains(&nets.net(wire)) {
            continue;
        }
        let is_active = |&value: &bool| {
            let values = cone.evaluate(Values::from_iter([(nets.net(wire), value)]));
            resets.iter().any(|(net, level)| values.get(net) == Some(level))
        };
        let active: Vec<_> = [false, true].into_iter().filter(is_active).collect();
        if kept.contains(&wire) {
            let topic = &format!(
                "asynchronous sets and resets are taken as inactive, though patterns \
                change these inputs, which drive some; {} holds one",
                ApiName::SetInput
            );
            let name = flat.names.own(wire);
            match active[..] {
                [level] => notes.list(topic, &format!("{name} (inactive at {})", u8::from(!level))),
                _ => notes.list(topic, name),
            }
        }
        resetting.extend(active.into_iter().map(|value| (wire, value)));
    }
    resetting
}
