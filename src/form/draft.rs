//! A new circuit with the inputs and outputs of its source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::behaviour::Behaviour;
use crate::circuit::NetlistBuilder;
use crate::logic::{Gate, Radix};
use crate::{Circuit, Error, Result};

/// The most gate inputs in a synthesised circuit.
pub(super) const MOST_PINS: usize = 1 << 20;

/// A gate that is yet to be named.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Part {
    pub(super) gate: Gate,
    pub(super) fanins: Vec<String>,
    pub(super) radix: Radix,
}

pub(super) struct Draft<'a> {
    source: &'a Behaviour<'a>,
    /// The name of each variable.
    pub(super) variables: Vec<&'a str>,
    builder: NetlistBuilder,
    taken: FxHashSet<String>,
    counters: FxHashMap<&'static str, usize>,
    shared: FxHashMap<Part, String>,
    extra_outputs: Vec<String>,
    /// For each output of the source, the net that drives it.
    roots: Vec<String>,
    pins: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn new(source: &'a Behaviour<'a>, title: String) -> Self {
        let circuit = source.circuit;
        let variables: Vec<_> = source.free_inputs().map(|net| circuit.name(net)).collect();
        let taken = variables.iter().copied().chain(circuit.output_names());
        let mut draft = Self {
            source,
            taken: taken.map(str::to_owned).collect(),
            variables,
            builder: NetlistBuilder::default(),
            counters: FxHashMap::default(),
            shared: FxHashMap::default(),
            extra_outputs: Vec::new(),
            roots: Vec::new(),
            pins: 0,
        };
        draft.builder.comment(title);
        for output in circuit.outputs() {
            let root = match output.flip_flop {
                Some(state) => draft.fresh(format!("{}_next", circuit.name(state))),
                None => output.name.clone(),
            };
            draft.roots.push(root);
        }
        draft
    }

    /// The net that has to carry an output. There is none to drive if the output is itself an input.
    pub(super) fn root(&self, output: usize) -> Option<String> {
        let port = &self.source.circuit.outputs()[output];
        let net = self.source.circuit.output_net(port);
        let is_wire = port.flip_flop.is_none() && self.source.variable(net).is_some();
        (!is_wire).then(|| self.roots[output].clone())
    }

    /// `wish`, lengthened if need be until no other net has it.
    pub(super) fn fresh(&mut self, mut wish: String) -> String {
        while !self.taken.insert(wish.clone()) {
            wish.push('_');
        }
        wish
    }

    /// `p1`, `p2` and so on.
    pub(super) fn numbered(&mut self, prefix: &'static str) -> String {
        let counter = self.counters.entry(prefix).or_default();
        *counter += 1;
        let wish = format!("{prefix}{counter}");
        self.fresh(wish)
    }

    pub(super) fn add(&mut self, name: String, part: Part) -> Result<String> {
        self.pins += part.fanins.len();
        require_few_pins(self.pins)?;
        self.builder.gate(&name, part.gate, &part.fanins)?;
        self.builder.radix(&name, part.radix)?;
        Ok(name)
    }

    pub(super) fn constant(&mut self, name: String, value: u8, radix: Radix) -> Result<String> {
        self.add(name, Part { gate: Gate::Const(value), fanins: Vec::new(), radix })
    }

    /// The net that carries `part`; it is made and named on first use.
    pub(super) fn share(
        &mut self,
        part: Part,
        name: impl FnOnce(&mut Self) -> String,
    ) -> Result<String> {
        if let Some(net) = self.shared.get(&part) {
            return Ok(net.clone());
        }
        let name = name(self);
        self.shared.insert(part.clone(), name.clone());
        self.add(name, part)
    }

    /// Test inputs stand before the source's inputs.
    pub(super) fn test_input(&mut self, name: &str, radix: Radix, normal_value: u8) -> Result<()> {
        self.builder.input(name)?;
        self.builder.test_input(name, normal_value);
        self.builder.radix(name, radix)
    }

    /// An output that follows the source's.
    pub(super) fn extra_output(&mut self, name: String) {
        self.extra_outputs.push(name);
    }

    pub(super) fn finish(mut self) -> Result<Circuit> {
        let circuit = self.source.circuit;
        let primary = circuit.primary_inputs().len();
        for net in self.source.free_inputs() {
            if net.index() < primary {
                self.builder.input(circuit.name(net))?;
            }
            self.builder.radix(circuit.name(net), circuit.radix(net))?;
        }
        for (output, root) in circuit.outputs().iter().zip(&self.roots) {
            match output.flip_flop {
                Some(state) => self.builder.flip_flop(circuit.name(state), root)?,
                None => self.builder.output(root),
            }
        }
        self.extra_outputs.iter().for_each(|name| self.builder.output(name));
        self.builder.build()
    }
}

pub(super) fn require_few_pins(pins: usize) -> Result<()> {
    if pins <= MOST_PINS {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the function is too large in this form: the limit is {MOST_PINS} gate inputs in all"
    ))
    .with_help("try the other form, or split the function"))
}
