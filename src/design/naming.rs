//! One name for each net of a flat module.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cone::Nets;
use super::parts::Wire;
use super::ports::Ports;
use crate::Error;
use crate::circuit::schematic::Use;

pub(super) struct Naming<'a> {
    nets: &'a Nets<'a>,
    /// For the nets and outputs whose own name is taken.
    renamed: FxHashMap<Wire, String>,
    /// A state inside a cell and the net that shows it have each other's names.
    swapped: FxHashMap<Wire, Wire>,
}

fn port_wires(ports: &Ports) -> impl DoubleEndedIterator<Item = Wire> {
    ports.used_as(Use::Input).chain(ports.used_as(Use::Output)).map(|terminal| terminal.wire)
}

/// Makes a port's wire the representative of its net. An input is preferred to an output.
pub(super) fn prefer_ports(nets: &mut [Wire], ports: &Ports) {
    let mut preferred = vec![None; nets.len()];
    port_wires(ports).rev().for_each(|wire| preferred[nets[wire.index()].index()] = Some(wire));
    nets.iter_mut().for_each(|net| *net = preferred[net.index()].unwrap_or(*net));
}

impl<'a> Naming<'a> {
    /// A name that is taken gets `$2`, `$3` and so on after it.
    pub(super) fn of(nets: &'a Nets, ports: &Ports) -> Self {
        let module = nets.module;
        let is_helper = |wire: &&Wire| module.wires[wire.index()].is_helper;
        let by_precedence = port_wires(ports)
            .chain(nets.of_wire.iter().filter(|wire| !is_helper(wire)).copied())
            .chain(nets.of_wire.iter().filter(is_helper).copied());
        let mut is_seen = vec![false; nets.of_wire.len()];
        let mut taken = FxHashSet::default();
        let clashing: Vec<_> = by_precedence
            .filter(|wire| !std::mem::replace(&mut is_seen[wire.index()], true))
            .filter(|&wire| !taken.insert(module.name_of(wire)))
            .collect();
        let mut last_numbers = FxHashMap::default();
        let renamed = |wire| {
            let number = last_numbers.entry(module.name_of(wire)).or_insert(1);
            loop {
                *number += 1;
                let name = format!("{}${number}", module.name_of(wire));
                if !taken.contains(name.as_str()) {
                    return (wire, name);
                }
            }
        };
        let mut swapped = FxHashMap::default();
        for flip_flop in &module.flip_flops {
            let output = flip_flop.output.map(|output| nets.net(output));
            if let Some(output) = output.filter(|output| !swapped.contains_key(output)) {
                swapped.extend([(output, flip_flop.state), (flip_flop.state, output)]);
            }
        }
        Self { nets, renamed: clashing.into_iter().map(renamed).collect(), swapped }
    }

    /// The name of a port's wire.
    pub(super) fn own(&self, wire: Wire) -> &str {
        self.renamed.get(&wire).map_or(self.nets.module.name_of(wire), String::as_str)
    }

    /// The name in the circuit of the net that `wire` is on.
    pub(super) fn net(&self, wire: Wire) -> &str {
        let net = self.nets.net(wire);
        self.own(self.swapped.get(&net).copied().unwrap_or(net))
    }

    /// Adds, for the nets that `error` names, another name that the file has for each.
    pub(super) fn with_other_names(&self, error: Error) -> Error {
        let module = self.nets.module;
        let mut named: FxHashSet<_> = error.message().split([' ', '`']).collect();
        let mut help = error.help().unwrap_or_default().to_owned();
        let wires = module.wires.iter().zip(&self.nets.of_wire);
        for (info, &net) in wires.filter(|(info, _)| !info.is_helper) {
            let name = module.name_of(net);
            if info.name != name && named.remove(name) {
                help += &format!("; `{name}` is also called `{}`", info.name);
            }
        }
        error.with_help(help)
    }
}
