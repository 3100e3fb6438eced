//! Expands one subcircuit, or the top level, into transistors and sources.

use rustc_hash::{FxHashMap, FxHashSet};

use super::card::{Card, split};
use super::definitions::{Definitions, Scope, ScopeId, TOP_LEVEL};
use super::device_file::DeviceFile;
use super::expression::Failure;
use super::flat::{Fet, Flat, VoltageSource, is_ground_name, is_supply_name};
use super::model::{Polarity, chirality_threshold, is_nanotube_model, is_wrapper};
use super::parameters::{Expressions, Parameters};
use super::statement::{Statement, is_one_of};
use crate::limits::{Budget, require_depth};
use crate::notes::Notes;
use crate::switch::Node;
use crate::words::some_of;
use crate::{ApiName, Error, Result};

const WAVEFORMS: [&str; 11] =
    ["pwl", "pulse", "pu", "pl", "pat", "sin", "sine", "exp", "sffm", "am", "lfsr"];

/// The letters of the devices that are outside the model.
const FOREIGN: [(&str, &str); 8] = [
    ("r", "a resistor"),
    ("l", "an inductor"),
    ("d", "a diode"),
    ("q", "a bipolar transistor"),
    ("jz", "a junction transistor"),
    ("i", "a current source"),
    ("befgh", "a controlled source"),
    ("sw", "a switch"),
];

const ONLY_TRANSISTORS: &str = "the switch-level model has only field-effect transistors";

/// One instance of a scope.
struct Frame<'a> {
    scope: ScopeId,
    /// What the names in it start with.
    prefix: String,
    /// By name in lower case.
    ports: FxHashMap<String, Node>,
    parameters: &'a Parameters<'a>,
}

struct Flattener<'a> {
    definitions: &'a Definitions,
    devices: &'a DeviceFile,
    notes: &'a mut Notes,
    flat: Flat,
    /// The scopes that are being expanded.
    open: Vec<ScopeId>,
    statements: Budget,
    bytes: Budget,
}

pub(super) fn flatten(
    definitions: &Definitions,
    top: ScopeId,
    devices: &DeviceFile,
    notes: &mut Notes,
) -> Result<Flat> {
    let (scope, mut flat) = (&definitions.scopes[top], Flat::default());
    flat.name.clone_from(&scope.name);
    let ports: Vec<_> = scope.ports.iter().map(|port| flat.node(port)).collect();
    flat.outer.extend(&ports);
    let stated = |(port, is_output): &(String, bool)| Some((flat.find(port)?, *is_output));
    flat.directions = scope.directions.iter().filter_map(stated).collect();
    flat.ports = (top != TOP_LEVEL).then(|| ports.clone());

    // Inner definitions come later, and so replace outer ones.
    let around: Vec<_> = definitions.outwards(top).skip(1).collect();
    around.iter().try_for_each(|scope| scope.refusal.clone().map_or(Ok(()), Err))?;
    let around: Expressions = around.iter().rev().flat_map(|it| it.parameters.clone()).collect();
    let around = Parameters::new(&[], &around, None);
    let parameters = &Parameters::new(&[], &scope.parameters, Some(&around));
    let (statements, bytes) = (Budget::STATEMENTS, Budget::NAMES);
    let mut flattener =
        Flattener { definitions, devices, notes, flat, open: Vec::new(), statements, bytes };
    let ports = port_map(scope, &ports)?;
    flattener.expand(&Frame { scope: top, prefix: String::new(), ports, parameters })?;
    if top != TOP_LEVEL {
        flattener.add_outer_supplies(&around)?;
    }
    Ok(flattener.flat)
}

fn port_map(scope: &Scope, nodes: &[Node]) -> Result<FxHashMap<String, Node>> {
    let mut ports = FxHashMap::default();
    for (port, &node) in scope.ports.iter().zip(nodes) {
        if ports.insert(port.to_lowercase(), node).is_some_and(|other| other != node) {
            let error = Error::new(format!("`{}` has the port `{port}` twice", scope.name));
            return Err(error.with_help("names ignore case; rename one").at_line(scope.line));
        }
    }
    Ok(ports)
}

impl Flattener<'_> {
    fn expand(&mut self, frame: &Frame) -> Result<()> {
        let scope = &self.definitions.scopes[frame.scope];
        scope.refusal.clone().map_or(Ok(()), Err)?;
        require_depth(self.open.len())?;
        self.open.push(frame.scope);
        let mut names = FxHashSet::default();
        for device in &scope.devices {
            self.device(device, frame, &mut names).map_err(|error| error.at_line(device.line))?;
        }
        self.open.pop();
        Ok(())
    }

    /// `taken` holds the names of the transistors and instances before it.
    fn device(
        &mut self,
        device: &Statement,
        frame: &Frame,
        taken: &mut FxHashSet<String>,
    ) -> Result<()> {
        let card = Card::of(&device.text);
        self.statements.spend(1)?;
        self.bytes.spend(device.text.len() + frame.prefix.len() * card.words.len())?;
        let name = format!("{}{}", frame.prefix, card.word(0));
        let letter = device.letter();
        if matches!(letter, 'm' | 'x') && !taken.insert(card.word(0).to_lowercase()) {
            return Err(Error::new(format!("two devices are named `{name}`"))
                .with_help("names ignore case; rename one"));
        }
        match letter {
            'm' => self.mosfet(name, &card, device.line, frame),
            'x' => self.instance(name, &card, device.line, frame),
            'v' => self.source(name, &card, device.line, frame),
            'c' if card.words.len() >= 3 => {
                self.notes.list("capacitors are left out", &name);
                Ok(())
            }
            _ if !letter.is_ascii_alphabetic() || card.words.len() < 3 => {
                Err(Error::new("this line is no statement of SPICE")
                    .with_help("start a comment with *, and a continued line with +"))
            }
            _ => {
                let kind = FOREIGN.iter().find(|(letters, _)| letters.contains(letter));
                let kind = kind.map_or("no transistor", |(_, kind)| kind);
                Err(Error::new(format!("device `{name}` is {kind}")).with_help(ONLY_TRANSISTORS))
            }
        }
    }

    fn node(&mut self, name: &str, frame: &Frame) -> Node {
        let key = name.to_lowercase();
        if let Some(&port) = frame.ports.get(&key) {
            return port;
        }
        let is_stated = frame.scope == TOP_LEVEL
            || is_ground_name(name)
            || self.definitions.globals.contains(&key);
        if !is_stated && !is_supply_name(name) && !name.ends_with('!') {
            return self.flat.node(&format!("{}{name}", frame.prefix));
        }
        let node = self.flat.node(name);
        self.flat.outer.insert(node);
        if !is_stated && !self.flat.implied_globals.contains(&node) {
            self.flat.implied_globals.push(node);
            self.notes.list("supplies that are no port, and are taken as global", name);
        }
        node
    }

    fn mosfet(&mut self, name: String, card: &Card, line: usize, frame: &Frame) -> Result<()> {
        let is_defined = |model: &str| {
            self.devices.model(model).is_some()
                || self.definitions.model(model, frame.scope).is_some()
        };
        // The bulk may be left out, and sizes or flags may follow the model.
        let has_bulk =
            card.words.len() > 5 && (is_defined(card.word(5)) || !is_defined(card.word(4)));
        let end = if has_bulk { 5 } else { 4 };
        let Some(&model) = card.words.get(end) else {
            return Err(Error::new(format!("transistor `{name}` lacks a node or its model"))
                .with_help("write its drain, gate, source, bulk and model"));
        };
        let polarity = match (self.devices.model(model), self.definitions.model(model, frame.scope))
        {
            (Some(own), _) => Some(own.polarity),
            (None, Some(card)) => Polarity::in_name(&card.kind),
            (None, None) => Polarity::in_name(model).or_else(|| Polarity::of_initial(model)),
        };
        let polarity = polarity.ok_or_else(|| {
            Error::new(format!("`{name}` has the model `{model}`, which is not known as N or P"))
                .with_help(self.help_to_define("add a .model of type nmos or pmos"))
        })?;
        self.transistor(name, card, end, polarity, line, frame);
        Ok(())
    }

    fn instance(&mut self, name: String, card: &Card, line: usize, frame: &Frame) -> Result<()> {
        let [_, nodes @ .., model] = &card.words[..] else {
            return Err(Error::new(format!("instance `{name}` names no subcircuit"))
                .with_help("write its nodes, and then its subcircuit"));
        };
        let found = self.definitions.subcircuit(model, frame.scope);
        let scope = found.map(|id| &self.definitions.scopes[id]);
        let is_device = is_nanotube_model(model)
            || scope.is_none_or(|scope| is_wrapper(model, &scope.ports) && !is_plain(scope));
        let listed = self.devices.model(model).map(|own| own.polarity);
        let polarity = listed.or_else(|| Polarity::in_name(model).filter(|_| is_device));
        if let (Some(polarity), 3..=5) = (polarity, nodes.len()) {
            self.transistor(name, card, nodes.len() + 1, polarity, line, frame);
            return Ok(());
        }
        let Some((id, scope)) = found.zip(scope) else {
            return Err(Error::new(format!(
                "`{name}` is a `{model}`, which is neither a subcircuit here nor a transistor"
            ))
            .with_help(self.help_to_define("include the file that defines it")));
        };
        if nodes.len() != scope.ports.len() {
            let (given, wanted) = (nodes.len(), scope.ports.len());
            return Err(Error::new(format!(
                "`{name}` has {given} nodes, and `{model}` takes {wanted}"
            ))
            .with_help(format!("its ports are {}", scope.ports.join(" "))));
        }
        if self.open.contains(&id) {
            return Err(Error::new(format!("subcircuit `{model}` contains itself"))
                .with_help("remove this instance"));
        }
        if scope.devices.is_empty() && !scope.ports.iter().all(|port| is_supply_name(port)) {
            self.notes.list("subcircuits that are empty", model);
        }
        let nodes: Vec<_> = nodes.iter().map(|node| self.node(node, frame)).collect();
        let parameters =
            &Parameters::new(&card.parameters, &scope.parameters, Some(frame.parameters));
        let (prefix, ports) = (format!("{name}."), port_map(scope, &nodes)?);
        let before = self.flat.fets.len();
        self.expand(&Frame { scope: id, prefix, ports, parameters })?;
        // So its name does not depend on whether the file of models is there.
        if let [only] = &mut self.flat.fets[before..]
            && is_wrapper(model, &scope.ports)
        {
            only.name = name;
        }
        Ok(())
    }

    fn help_to_define(&self, remedy: &str) -> String {
        let missing = match &self.definitions.missing_files[..] {
            [] => String::new(),
            files => format!("; missing files: {}", some_of(files, 8, ", ")),
        };
        let devices = ApiName::DeviceFile;
        format!("{remedy}, or list a transistor's model in {devices}; {ONLY_TRANSISTORS}{missing}")
    }

    /// The word at `end` is the model, and those before it are the nodes.
    fn transistor(
        &mut self,
        name: String,
        card: &Card,
        end: usize,
        polarity: Polarity,
        line: usize,
        frame: &Frame,
    ) {
        let (definitions, model) = (self.definitions, card.word(end));
        let nodes: Vec<_> = card.words[1..end].iter().map(|node| self.node(node, frame)).collect();
        let wrapper = definitions.subcircuit(model, frame.scope).map(|id| &definitions.scopes[id]);
        let (own, none) = (definitions.model(model, frame.scope), Expressions::default());
        let defaults = wrapper.map_or(&none, |scope| &scope.parameters);
        let parameters = Parameters::new(&card.parameters, defaults, Some(frame.parameters));
        let chirality = chirality_threshold(&parameters);
        let is_nanotube = chirality.is_some() || is_nanotube_model(model);
        let of_model = || {
            if own?.has_other_thresholds {
                return Some(Err(Error::new(format!("model `{model}` has several thresholds"))
                    .with_help(format!("give the one that holds in {}", ApiName::DeviceFile))));
            }
            let stated = frame.parameters.evaluate(own?.threshold.as_ref()?);
            let shift = parameters.own_value("delvto").unwrap_or(Ok(0.0));
            let sign = if polarity == Polarity::P { -1.0 } else { 1.0 };
            Some(stated.and_then(|volts| Ok(sign * (volts + shift?))).map_err(Failure::into_error))
        };
        // In a device file, that of a P device may have either sign.
        let listed = self.devices.model(model).and_then(|own| own.threshold);
        let listed =
            listed.map(|volts| Ok(if polarity == Polarity::P { volts.abs() } else { volts }));
        if let (Some(_), None, Some(Err(Failure::Undefined(name)))) =
            (&chirality, &listed, parameters.own_value("n2"))
        {
            self.notes.list("n2 is taken as 0 where it is a parameter that is not defined", &name);
        }
        let threshold = listed.or(chirality).or_else(of_model);
        let undefined = &mut self.flat.undefined_models;
        if own.is_none() && wrapper.is_none() && !undefined.iter().any(|it| is_one_of(it, &[model]))
        {
            undefined.push(model.to_owned());
        }
        self.flat.add(Fet {
            name,
            line,
            model: model.to_owned(),
            gate: nodes[1],
            channel: [nodes[0], nodes[2]],
            bulk: nodes.get(3).copied(),
            polarity,
            is_nanotube,
            threshold,
        });
    }

    fn source(&mut self, name: String, card: &Card, line: usize, frame: &Frame) -> Result<()> {
        let [_, plus, minus, ..] = card.words[..] else {
            return Err(Error::new(format!("source `{name}` lacks a node"))
                .with_help("write its two nodes, and then its voltage"));
        };
        let nodes = [plus, minus].map(|node| self.node(node, frame));
        let volts = steady_volts(card, frame.parameters);
        let is_in_subcircuit = frame.scope != TOP_LEVEL;
        let is_swept = self.definitions.swept.contains(&name.to_lowercase());
        self.flat.sources.push(VoltageSource {
            name,
            line,
            nodes,
            volts,
            is_in_subcircuit,
            is_swept,
        });
        Ok(())
    }

    /// The bench around a subcircuit still tells the voltages of its supplies.
    fn add_outer_supplies(&mut self, parameters: &Parameters) -> Result<()> {
        let definitions = self.definitions;
        let frame = Frame {
            scope: TOP_LEVEL,
            prefix: String::new(),
            ports: Default::default(),
            parameters,
        };
        for source in definitions.scopes[TOP_LEVEL].devices.iter().filter(|it| it.letter() == 'v') {
            let card = Card::of(&source.text);
            let is_shared = |name: &str| {
                let is_global =
                    is_supply_name(name) || definitions.globals.contains(&name.to_lowercase());
                is_ground_name(name) || is_global && self.flat.find(name).is_some()
            };
            let is_steady = steady_volts(&card, parameters).is_some();
            if is_shared(card.word(1)) && is_shared(card.word(2)) && is_steady {
                self.source(card.word(0).to_owned(), &card, source.line, &frame)?;
            }
        }
        Ok(())
    }
}

/// Whether a subcircuit holds just transistors, and no model of their physics.
fn is_plain(scope: &Scope) -> bool {
    let is_transistor = |device: &Statement| match device.letter() {
        'x' => {
            Card::of(&device.text).words.last().is_some_and(|it| Polarity::in_name(it).is_some())
        }
        letter => letter == 'm',
    };
    let has_only_those = scope.devices.iter().all(|device| is_transistor(device));
    has_only_those && !scope.devices.is_empty() && scope.refusal.is_none()
}

/// The voltage of a source, unless it changes with time.
fn steady_volts<'a>(source: &Card<'a>, parameters: &Parameters) -> Option<Result<f64>> {
    // A waveform may follow `dc=0`, and then is part of that value.
    let values = source.parameters.iter().flat_map(|&(name, value)| [name, value]);
    let words = source.words.iter().copied().skip(3).chain(values);
    let is_gap = |c: char| c.is_whitespace() || c == '(';
    if words.flat_map(|it| split(it, is_gap)).any(|word| is_one_of(word, &WAVEFORMS)) {
        return None;
    }
    let mut words = source.words.iter().copied().skip(3).take_while(|it| !is_one_of(it, &["ac"]));
    let is_keyword = |word: &str| word.get(..3).is_some_and(|it| is_one_of(it, &["dc("]));
    let positional = words.find(|word| !is_one_of(word, &["dc"]));
    let positional = positional.map(|word| if is_keyword(word) { &word[2..] } else { word });
    // As in `dc=1.8 ac 1`.
    let before_ac =
        |text: &'a str| &text[..text.to_ascii_lowercase().find(" ac").unwrap_or(text.len())];
    let stated = positional.or(source.parameter("dc").map(before_ac));
    Some(stated.map_or(Ok(0.0), |text| parameters.evaluate(text).map_err(Failure::into_error)))
}
