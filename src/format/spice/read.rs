//! From SPICE text to transistors that conduct at given levels.

use std::path::PathBuf;
use std::sync::Arc;

use typed_arena::Arena;

use super::definitions::{Definitions, TOP_LEVEL};
use super::device_file::{DeviceFile, require_positive};
use super::flat::{Fet, Flat};
use super::flatten::flatten;
use super::load::load;
use super::model::Polarity;
use super::options::SpiceOptions;
use super::ports::{self, Ports};
use super::supplies::{Given, Supplies, in_volts};
use super::{origin, top};
use crate::format::files::{Files, Text};
use crate::format::source::Source;
use crate::logic::{Radix, ValueSet};
use crate::notes::Notes;
use crate::switch::{Netlist, Node, Transistor};
use crate::words::{counted, some_of};
use crate::{ApiName, Circuit, Error, Result, transistor};

/// A gate that is just at the threshold does not conduct, however the arithmetic rounds.
const MARGIN_VOLTS: f64 = 1e-9;

const NAMES_SHOWN: usize = 12;

/// Reads the circuit of `text`, which may use what `libraries` define.
pub(in crate::format) fn read<'a>(
    text: Text<'a>,
    libraries: Vec<Source>,
    files: &mut Files<'a>,
    top: Option<&str>,
    options: &SpiceOptions,
    notes: &mut Notes,
) -> Result<Circuit> {
    let devices = &device_file(options)?;
    let libraries: Vec<_> = libraries.into_iter().map(|source| files.add(source)).collect();
    let definitions = &load(Some(text), &libraries, files, notes)?;
    let top = top::choose(definitions, top, devices)?;
    let flat = &flatten(definitions, top, devices, notes)?;
    if top != TOP_LEVEL && !definitions.scopes[TOP_LEVEL].devices.is_empty() {
        notes.say(&format!("the devices around subcircuit `{}` are left out", flat.name));
    }
    let named = |names: &[String]| names.iter().map(|name| flat.named(name)).collect::<Result<_>>();
    let given = Ports { inputs: named(&options.inputs)?, outputs: named(&options.outputs)? };
    options.supplies.iter().try_for_each(|(name, _)| flat.named(name).map(drop))?;
    let has_nanotubes = flat.fets.iter().any(|fet| fet.is_nanotube);
    let radix = match (options.radix, devices.radix) {
        (None, Some(radix)) => radix,
        (count, _) => Radix::new(count.unwrap_or(if has_nanotubes { 3 } else { 2 }))?,
    };
    let (mut netlist, supplies) = switches(flat, radix, &given, options, devices)?;
    Ports { inputs: netlist.inputs, outputs: netlist.outputs } =
        ports::infer(flat, &netlist, &supplies, &given)?;
    describe(flat, &netlist, &supplies, notes);
    let mut circuit = transistor::circuit_of(&netlist, notes)?;
    let source = origin::of(definitions, top, flat, &netlist, &supplies, files.paths());
    circuit.origin.spice = Some(Arc::new(source));
    Ok(circuit)
}

/// Gives the library cells of `circuit` the transistors that `libraries` have for them. Returns the
/// files that were read.
pub(in crate::format) fn attach(
    circuit: &mut Circuit,
    libraries: Vec<Source>,
    options: &SpiceOptions,
    notes: &mut Notes,
) -> Result<Vec<PathBuf>> {
    for option in options.given_ports() {
        notes.say(&format!("{option} is not used: the ports of cells come from their library"));
    }
    let (devices, arena) = (&device_file(options)?, Arena::new());
    let mut files = Files::new(&arena);
    let libraries: Vec<_> = libraries.into_iter().map(|source| files.add(source)).collect();
    // Its lines are counted apart from those of the netlist.
    let mut own_notes = Notes::default();
    let definitions = load(None, &libraries, &mut files, &mut own_notes);
    let definitions = &definitions.map_err(|error| files.locate(error))?;
    own_notes.into_lines(|line| files.describe(line)).iter().for_each(|note| notes.say(note));
    let radix = circuit.output_radices().first().copied().unwrap_or(Radix::BINARY);
    transistor::attach(circuit, |cell: &str, inputs: &[&str], outputs: &[&str]| {
        let netlist = cell_netlist(definitions, cell, [inputs, outputs], radix, options, devices)?;
        Some(netlist.map_err(|error| files.locate(error)))
    });
    Ok(files.paths())
}

fn cell_netlist(
    definitions: &Definitions,
    cell: &str,
    [inputs, outputs]: [&[&str]; 2],
    radix: Radix,
    options: &SpiceOptions,
    devices: &DeviceFile,
) -> Option<Result<Netlist>> {
    let scope = definitions.subcircuit(cell, TOP_LEVEL)?;
    let netlist = flatten(definitions, scope, devices, &mut Notes::default()).and_then(|flat| {
        let named = |pins: &[&str]| pins.iter().map(|pin| flat.named(pin)).collect::<Result<_>>();
        let ports = Ports { inputs: named(inputs)?, outputs: named(outputs)? };
        let (netlist, _) = switches(&flat, radix, &ports, options, devices)?;
        Ok(Netlist { inputs: ports.inputs, outputs: ports.outputs, ..netlist })
    });
    Some(netlist.map_err(|error| error.at_line(definitions.scopes[scope].line)))
}

fn device_file(options: &SpiceOptions) -> Result<DeviceFile> {
    options.vdd.map(require_positive).transpose()?;
    if let Some((name, volts)) = options.supplies.iter().find(|(_, volts)| !volts.is_finite()) {
        return Err(
            Error::new(format!("`{name}` cannot have {volts} V")).with_help("give a number")
        );
    }
    let read = |path: &PathBuf| Source::read(path)?.parse(DeviceFile::parse);
    options.devices.as_ref().map_or(Ok(DeviceFile::default()), read)
}

/// The netlist, but for its ports. `signals` are those that are known so far.
fn switches(
    flat: &Flat,
    radix: Radix,
    signals: &Ports,
    options: &SpiceOptions,
    devices: &DeviceFile,
) -> Result<(Netlist, Supplies)> {
    if flat.fets.is_empty() {
        return Err(Error::new(format!("`{}` has no transistors", flat.name))
            .with_help("give the netlist that has them"));
    }
    // The rails of a device file keep their levels under another supply.
    let scale = options.vdd.zip(devices.vdd).map_or(1.0, |(given, own)| given / own);
    let listed = devices.supplies.iter().map(|(name, volts)| (name, volts * scale));
    let nodes = listed.chain(options.supplies.iter().map(|(name, volts)| (name, *volts)));
    let given = Given {
        vdd: options.vdd.or(devices.vdd),
        nodes: nodes.filter_map(|(name, volts)| Some((flat.find(name)?, volts))).collect(),
        signals: signals.inputs.iter().chain(&signals.outputs).copied().collect(),
    };
    let supplies = Supplies::find(flat, &given)?;
    // Pass transistors between known inputs need no rail.
    if !signals.inputs.iter().chain(&supplies.stimuli).any(|&it| flat.terminals[it].channel) {
        supplies.require_both(flat)?;
    }
    let rails = supplies.rails(flat, radix)?;
    let transistor = |fet: &Fet| {
        let conducts_at = conducts_at(fet, radix, &supplies).map_err(|it| it.at_line(fet.line))?;
        let Fet { gate, channel, line, .. } = *fet;
        Ok(Transistor { name: fet.name.clone(), gate, channel, conducts_at, line })
    };
    let netlist = Netlist {
        name: flat.name.clone(),
        radix,
        nodes: flat.nodes.clone(),
        rails,
        inputs: Vec::new(),
        outputs: Vec::new(),
        transistors: flat.fets.iter().map(transistor).collect::<Result<_>>()?,
    };
    Ok((netlist, supplies))
}

fn conducts_at(fet: &Fet, radix: Radix, supplies: &Supplies) -> Result<ValueSet> {
    let Fet { name, model, .. } = fet;
    let threshold = match fet.threshold.clone() {
        // With two levels, any threshold within the supply gives the same switch.
        Some(Ok(volts)) if radix == Radix::BINARY && supplies.is_assumed => volts.min(0.0),
        None | Some(Err(_)) if radix == Radix::BINARY => 0.0,
        Some(threshold) => threshold?,
        None => {
            return Err(Error::new(format!(
                "`{name}` has no threshold, which a circuit of {radix} levels needs"
            ))
            .with_help(format!(
                "give that of `{model}` in {}, or `vto` in its .model, or the chirality as n1",
                ApiName::DeviceFile
            )));
        }
    };
    let conducts = |&level: &u8| {
        let steps = if fet.polarity == Polarity::N { level } else { radix.top() - level };
        f64::from(steps) * supplies.step(radix) > threshold + MARGIN_VOLTS
    };
    Some(radix.values().filter(conducts).collect::<ValueSet>())
        .filter(|it| !it.is_empty())
        .ok_or_else(|| {
            let [threshold, supply] = [threshold, supplies.high - supplies.low].map(in_volts);
            Error::new(format!(
                "`{name}` never conducts: its threshold is {threshold}, and the supply {supply}"
            ))
            .with_help(format!("give the supply with {}", ApiName::Vdd))
        })
}

/// Says what was inferred.
fn describe(flat: &Flat, netlist: &Netlist, supplies: &Supplies, notes: &mut Notes) {
    let rail = |&(node, _): &(Node, u8)| {
        let remark = if supplies.assumed.contains(&node) { " (assumed)" } else { "" };
        format!("{} at {}{remark}", flat.nodes[node], in_volts(supplies.volts[&node]))
    };
    for source in flat.sources.iter().filter(|it| supplies.assumed.contains(&it.nodes[0])) {
        let problem = match &source.volts {
            Some(Err(error)) => error.message(),
            _ => "it changes with time",
        };
        let (name, vdd) = (&source.name, ApiName::Vdd);
        notes.say(&format!("source `{name}` gives no voltage ({problem}); give it with {vdd}"));
    }
    let mut rails = netlist.rails.clone();
    rails.sort_by_key(|&(_, level)| level);
    let rails: Vec<_> = rails.iter().map(rail).collect();
    let list = |names: &[&str]| match names {
        [] => "none".to_owned(),
        _ => some_of(names, NAMES_SHOWN, ", "),
    };
    notes.say(&format!(
        "`{}` has {} and {} levels; supplies: {}",
        flat.name,
        counted(flat.fets.len(), "transistor"),
        netlist.radix,
        list(&rails.iter().map(String::as_str).collect::<Vec<_>>())
    ));
    let [inputs, outputs] = [&netlist.inputs, &netlist.outputs].map(|it| list(&flat.names(it)));
    notes.say(&format!("inputs: {inputs}; outputs: {outputs}"));
}
