//! Finds the ports, cells and variables through which a testbench reaches the circuit in its source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::Flat;
use super::leaf::Placed;
use super::parts::{Edge, Probe, Variable, Wire};
use super::ports::Terminal;
use crate::circuit::Net;
use crate::circuit::interface::{ClockDomain, Interface, Member, Path, Port, Step, StorageCell};
use crate::circuit::schematic::Use;
use crate::library::CellPin;
use crate::logic::{Radix, TruthTable};
use crate::{Circuit, Error, Result};

/// An error says why no testbench can fit the source.
pub(super) fn of(
    flat: &Flat,
    circuit: &Circuit,
    tied: &[Net],
    has_trits: bool,
) -> Result<Interface> {
    let module = flat.nets.module;
    let is_spelt = |radix| radix == Radix::BINARY || has_trits && radix == Radix::TERNARY;
    if let Some(net) = circuit.nets().find(|&net| !is_spelt(circuit.radix(net))) {
        let (name, radix) = (circuit.name(net), circuit.radix(net));
        return Err(Error::new(format!(
            "`{name}` has radix {radix}, but is one bit in the source"
        )));
    }
    let outputs: FxHashMap<_, _> = circuit.output_names().zip(0..).collect();
    let mut terminals = flat.ports.terminals.iter();
    let ports = module.ports.iter().map(|port| {
        let own = terminals.by_ref().take(port.wires.len());
        let members = own.map(|terminal| member(flat, circuit, &outputs, terminal));
        Port { name: port.name.clone(), members: members.collect() }
    });
    // A name with a dot may be a net inside an instance, which the top module does not see.
    let supplies = flat.ports.floating.iter().map(|&(net, level)| (module.name_of(net), level));
    let supplies = supplies.filter(|(name, _)| !name.contains(['.', '[']));
    let mut interface = Interface {
        ports: ports.collect(),
        supplies: supplies.map(|(name, level)| (vec![Step::named(name)], level)).collect(),
        ..Interface::default()
    };
    let probes = module.probes.iter().filter(|it| it.path.iter().all(|step| !step.name.is_empty()));
    let probes: Vec<_> =
        probes.filter_map(|it| Some((flat.net_in(circuit, it.wire)?, it))).collect();
    interface.supplies.extend(ties(circuit, tied, &probes)?);
    let drivers = probes.iter().filter(|(_, probe)| probe.is_driver);
    let drivers: FxHashMap<_, _> = drivers.map(|(_, probe)| (probe.wire, &probe.path)).collect();

    let mut is_in_cell = vec![false; module.flip_flops.len()];
    for placed in module.cells.iter().filter(|placed| !placed.flip_flops.is_empty()) {
        is_in_cell[placed.flip_flops.clone()].fill(true);
        interface.cells.push(storage_cell(placed)?);
    }
    let mut domains = Vec::<Vec<_>>::new();
    let mut known = FxHashMap::default();
    for (at, flip_flop) in module.flip_flops.iter().enumerate().filter(|&(at, _)| !is_in_cell[at]) {
        if let (None, Some(&path)) = (&flip_flop.variable, drivers.get(&flip_flop.state)) {
            interface.forced.push((at, path.clone()));
            continue;
        }
        let variable = flip_flop.variable.as_deref().ok_or_else(|| {
            let name = flat.names.net(flip_flop.state);
            Error::new(format!("the clock of `{name}` is not one plain net that only clocks it"))
        })?;
        let key: Vec<_> =
            variable.edges().map(|edge| (flat.nets.net(edge.wire), edge.is_rising)).collect();
        let domain = *known.entry(key).or_insert(domains.len());
        domains.resize(domains.len().max(domain + 1), Vec::new());
        domains[domain].push((at, variable));
    }
    if !interface.forced.is_empty() {
        interface.probes = probes.iter().map(|&(net, probe)| (net, probe.path.clone())).collect();
    }
    let domains = domains.iter().map(|registers| clock_domain(flat, circuit, registers));
    Ok(Interface { domains: domains.collect::<Result<_>>()?, ..interface })
}

/// Each name of the undriven nets that are `tied`, with its level.
fn ties(circuit: &Circuit, tied: &[Net], probes: &[(Net, &Probe)]) -> Result<Vec<(Path, bool)>> {
    let is_bit = |net: &Net| circuit.radix(*net) == Radix::BINARY;
    let wanted: FxHashSet<_> = tied.iter().copied().filter(is_bit).collect();
    let own = probes.iter().filter(|(net, _)| wanted.contains(net));
    let named: FxHashSet<_> = own.clone().map(|&(net, _)| net).collect();
    if let Some(&net) = tied.iter().find(|net| !named.contains(net)) {
        let name = circuit.name(net);
        return Err(Error::new(format!("`{name}` is undriven, and has no name to be tied by")));
    }
    Ok(own.map(|&(net, it)| (it.path.clone(), circuit.function(net).eval(&[]) == 1)).collect())
}

fn member(
    flat: &Flat,
    circuit: &Circuit,
    outputs: &FxHashMap<&str, usize>,
    &Terminal { wire, used_as, .. }: &Terminal,
) -> Member {
    let (name, level) = (flat.names.own(wire), flat.ports.levels.get(&wire));
    match (used_as, flat.net_in(circuit, wire), level) {
        (Use::Output, ..) => Member::Output(outputs[name]),
        (Use::Open, ..) => Member::Open,
        (Use::Input, Some(net), _) if level.is_none() || !circuit.fanouts(net).is_empty() => {
            Member::Input(net.index())
        }
        (.., Some(&level)) => Member::Supply(level),
        _ => {
            let radix = flat.nets.module.wires[wire.index()].radix;
            Member::LeftOut(name.to_owned(), radix.unwrap_or(Radix::BINARY))
        }
    }
}

fn require_named(path: &Path, what: &str) -> Result<()> {
    match path.iter().any(|step| step.name.is_empty()) {
        true => Err(Error::new(format!("`{what}` lies in an instance that has no name"))),
        false => Ok(()),
    }
}

fn storage_cell(placed: &Placed) -> Result<StorageCell> {
    require_named(&placed.path, &placed.name)?;
    let cell = placed.leaf.cell().ok_or_else(|| {
        Error::new(format!("the pins of `{}` do not show what it stores", placed.name))
    })?;
    let pin = |(at, pin): (usize, &CellPin)| {
        let is_member = cell.buses.iter().any(|(_, members)| members.contains(&at));
        Step::of_bit(&pin.name).filter(|_| is_member).unwrap_or_else(|| Step::named(&pin.name))
    };
    let pins: Vec<_> = cell.pins.iter().enumerate().map(pin).collect();
    let shows_state = |(pin, table): &(usize, TruthTable)| {
        placed.wires[*pin].is_some() && table.variables().iter().any(|&it| it >= cell.pins.len())
    };
    let mut outputs = cell.outputs.clone();
    outputs.sort_by_key(|&(pin, _)| pin);
    let outputs = (outputs.chunk_by(|a, b| pins[a.0].name == pins[b.0].name))
        .filter(|bits| bits.iter().any(shows_state))
        .map(|bits| (pins[bits[0].0].name.clone(), bits.iter().map(|it| it.1.clone()).collect()))
        .collect();
    let nexts = cell.storage.iter().map(|storage| storage.next.clone());
    Ok(StorageCell {
        instance: placed.path.clone(),
        pins,
        states: placed.flip_flops.clone().zip(nexts).collect(),
        outputs,
    })
}

/// The testbench forces the clock and the resets, so the registers must not read those as data.
fn clock_domain(
    flat: &Flat,
    circuit: &Circuit,
    registers: &[(usize, &Variable)],
) -> Result<ClockDomain> {
    let (nets, flip_flops) = (flat.nets, &flat.nets.module.flip_flops);
    let first = registers[0].1;
    let mut domain = ClockDomain { is_rising: first.clock.is_rising, ..ClockDomain::default() };
    let mut seen = FxHashSet::default();
    for &(at, variable) in registers {
        require_named(&variable.bits[0], flat.names.net(flip_flops[at].state))?;
        domain.registers.push((at, variable.bits.clone()));
        let mut is_new = |edge: &&Edge| seen.insert(edge.path.clone());
        domain.clocks.extend(Some(&variable.clock).filter(&mut is_new).map(|it| it.path.clone()));
        let resets = variable.resets.iter().filter(is_new);
        domain.resets.extend(resets.map(|edge| (edge.path.clone(), edge.is_rising)));
    }
    let data = nets.cone(registers.iter().map(|&(at, _)| flip_flops[at].data), |_| false).nets;
    let is_data = |edge: &&Edge| data.contains(&nets.net(edge.wire));
    let shared = |wire: Wire, role| {
        let (net, state) = (flat.names.net(wire), flat.names.net(flip_flops[registers[0].0].state));
        Error::new(format!("`{net}` is both the {role} of `{state}` and data that it stores"))
    };
    if is_data(&&first.clock) {
        return Err(shared(first.clock.wire, "clock"));
    }
    for reset in first.resets.iter().filter(is_data) {
        let input = flat.net_in(circuit, reset.wire).filter(|&net| circuit.is_input(net));
        let input = input.ok_or_else(|| shared(reset.wire, "reset"))?;
        domain.shared_resets.push((input.index(), u8::from(!reset.is_rising)));
    }
    Ok(domain)
}
