//! Which inputs and outputs of two circuits belong together.

use rustc_hash::FxHashMap;

use crate::circuit::Net;
use crate::form::behaviour::{Behaviour, Feed};
use crate::logic::Radix;
use crate::{ApiName, Circuit, Error, Result};

const ORDINALS: [&str; 2] = ["first", "second"];

/// Two circuits as functions of the same variables.
pub(super) struct Ports<'a> {
    pub(super) sides: [Behaviour<'a>; 2],
    /// The outputs that are compared, on each side.
    pub(super) outputs: [Vec<usize>; 2],
    /// The ports that are binary on one side, and have more levels among the other's transistors.
    pub(super) binary: Vec<String>,
}

/// An input or output, with its index among the inputs or the outputs.
#[derive(Clone, Copy)]
struct Port<'a> {
    index: usize,
    name: &'a str,
    radix: Radix,
}

impl<'a> Ports<'a> {
    pub(super) fn of(circuits: [&'a Circuit; 2], by_position: bool) -> Result<Self> {
        let mut feeds = circuits.map(|circuit| Behaviour::normal(circuit).feeds);
        let is_free = |side: usize, net: Net| matches!(feeds[side][net.index()], Feed::Variable(_));
        let inputs = [0, 1].map(|side| {
            let (own, other) = (circuits[side], circuits[1 - side]);
            // A test input moves with an ordinary input of the same name on the other side.
            let has_free_twin = |name| {
                let twin = other.find_net(name).filter(|&twin| other.is_input(twin));
                !by_position && twin.is_some_and(|twin| is_free(1 - side, twin))
            };
            (own.inputs().filter(|&net| is_free(side, net) || has_free_twin(own.name(net))))
                .map(|net| Port { index: net.index(), name: own.name(net), radix: own.radix(net) })
                .collect()
        });
        let inputs = pair("input", &inputs, by_position, [false; 2])?;
        for (variable, pair) in inputs.iter().enumerate() {
            (0..2).for_each(|side| feeds[side][pair[side].index] = Feed::Variable(variable));
        }

        let outputs = circuits.map(|circuit| {
            let ports = circuit.output_names().zip(circuit.output_radices()).enumerate();
            ports.map(|(index, (name, radix))| Port { index, name, radix }).collect()
        });
        // A circuit made for testing may have outputs that serve only that.
        let may_have_more = circuits.map(|circuit| !circuit.test_inputs().is_empty());
        let outputs = pair("output", &outputs, by_position, may_have_more)?;
        let binary = [
            binary_ports("input", &inputs, circuits)?,
            binary_ports("output", &outputs, circuits)?,
        ];
        let radices: Vec<_> = inputs.iter().map(|[a, b]| a.radix.min(b.radix)).collect();
        let side = |side: usize| {
            let (circuit, feeds, radices) = (circuits[side], feeds[side].clone(), radices.clone());
            let mut output_radices = circuit.output_radices();
            for pair in &outputs {
                output_radices[pair[side].index] = pair[0].radix.max(pair[1].radix);
            }
            Behaviour { circuit, feeds, radices, output_radices }
        };
        Ok(Self {
            sides: [0, 1].map(side),
            binary: binary.concat(),
            outputs: [0, 1].map(|side| outputs.iter().map(|pair| pair[side].index).collect()),
        })
    }
}

/// Pairs in the order of the first side. At most one side may have ports left over.
fn pair<'a>(
    noun: &str,
    ports: &[Vec<Port<'a>>; 2],
    by_position: bool,
    may_have_more: [bool; 2],
) -> Result<Vec<[Port<'a>; 2]>> {
    let pairs: Vec<[Port; 2]> = if by_position {
        ports[0].iter().zip(&ports[1]).map(|(&a, &b)| [a, b]).collect()
    } else {
        let second: FxHashMap<_, _> = ports[1].iter().map(|port| (port.name, *port)).collect();
        ports[0].iter().filter_map(|&port| Some([port, *second.get(port.name)?])).collect()
    };
    let has_more = |side: usize| ports[side].len() > pairs.len();
    if let Some(side) = (0..2).find(|&s| has_more(s) && (!may_have_more[s] || has_more(1 - s))) {
        let is_paired = |port: &&Port| pairs.iter().any(|pair| pair[side].index == port.index);
        let name = ports[side].iter().find(|port| !is_paired(port)).map_or("", |port| port.name);
        let (own, other) = (ORDINALS[side], ORDINALS[1 - side]);
        let message = format!("{noun} `{name}` of the {own} circuit has no partner in the {other}");
        return Err(Error::mismatch(message).with_help(if by_position {
            format!("both circuits need the same number of {noun}s")
        } else {
            format!("ports are matched by name; {} matches them in order", ApiName::ByPosition)
        }));
    }
    Ok(pairs)
}

/// SPICE gives every node all levels, even one that the design uses as binary. No other radices
/// may differ.
fn binary_ports(noun: &str, pairs: &[[Port; 2]], circuits: [&Circuit; 2]) -> Result<Vec<String>> {
    let name = |pair @ [a, b]: &[Port; 2]| {
        let wider = usize::from(a.radix < b.radix);
        if circuits[wider].origin.spice.is_some() && pair[1 - wider].radix == Radix::BINARY {
            return Ok(a.name.to_owned());
        }
        Err(Error::mismatch(format!(
            "{noun} `{}` has radix {} in the first circuit and {} in the second",
            a.name, a.radix, b.radix
        ))
        .with_help("only circuits over the same values can be compared"))
    };
    pairs.iter().filter(|[a, b]| a.radix != b.radix).map(name).collect()
}
