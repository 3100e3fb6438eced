//! Finds the nodes that supplies hold, and the voltages of the levels.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::flat::{Flat, VoltageSource, is_ground_name, is_supply_name};
use super::model::Polarity;
use crate::library::supply_level;
use crate::logic::Radix;
use crate::switch::Node;
use crate::{ApiName, Error, Result};

/// The supply that is assumed.
pub(super) const DEFAULT_VDD: f64 = 0.9;

/// How far a rail may be from a level, in steps between levels. People write 0.33 for a third.
const TOLERANCE: f64 = 0.1;

/// What the options and the device file say.
pub(super) struct Given {
    pub(super) vdd: Option<f64>,
    pub(super) nodes: Vec<(Node, f64)>,
    /// The nodes that are named as inputs or outputs, and so are no supplies.
    pub(super) signals: FxHashSet<Node>,
}

pub(super) struct Supplies {
    pub(super) volts: BTreeMap<Node, f64>,
    /// The voltages of the lowest level and of the top one.
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) is_assumed: bool,
    /// The nodes that have the top level only by that assumption.
    pub(super) assumed: Vec<Node>,
    /// The nodes that other sources drive, in the order of those.
    pub(super) stimuli: Vec<Node>,
}

/// As in `0.45 V`, without the noise of arithmetic.
pub(super) fn in_volts(volts: f64) -> String {
    format!("{} V", (volts * 1e3).round() / 1e3 + 0.0)
}

impl Supplies {
    pub(super) fn find(flat: &Flat, given: &Given) -> Result<Self> {
        let mut volts: BTreeMap<_, _> =
            flat.find("0").map(|node| (node, 0.0)).into_iter().collect();
        let stimuli = follow_sources(flat, given, &mut volts)?;
        let sourced = volts.clone();
        volts.extend(given.nodes.iter().copied());
        let is_open = |node: &Node| {
            !volts.contains_key(node) && !given.signals.contains(node) && !stimuli.contains(node)
        };
        let open: Vec<_> =
            (0..flat.nodes.len()).filter(|it| flat.outer.contains(it)).filter(is_open).collect();
        let implied = implied_rails(flat, &open, &volts);
        let has_unknown_top =
            implied.iter().any(|&(node, is_high)| is_high && flat.is_switched(node));
        // The sources keep their proportions under another supply, if one of them is the top.
        let top = greatest(flat, &sourced);
        let is_above =
            |(node, own): &(Node, f64)| !sourced.contains_key(node) && Some(*own) >= given.vdd;
        let has_top = top > 0.0 && !has_unknown_top && !given.nodes.iter().any(is_above);
        if let Some(vdd) = given.vdd.filter(|_| has_top) {
            volts.extend(sourced.iter().map(|(&node, own)| (node, own * vdd / top)));
            volts.extend(given.nodes.iter().copied());
        }
        let stated = Some(greatest(flat, &volts)).filter(|&it| it > 0.0 && !has_unknown_top);
        let high = given.vdd.or(stated);
        let low =
            volts.iter().filter(|it| flat.is_switched(*it.0)).fold(0.0, |low, it| it.1.min(low));
        let (is_assumed, high) = (high.is_none(), high.unwrap_or(DEFAULT_VDD));
        let rail = |(node, is_high)| match is_high {
            true => (node, high),
            false => (node, if flat.is_switched(node) { 0.0 } else { low }),
        };
        let assumed = implied.iter().filter(|it| it.1 && is_assumed).map(|it| it.0).collect();
        volts.extend(implied.into_iter().map(rail));
        Ok(Self { volts, low, high, is_assumed, assumed, stimuli })
    }

    /// Refuses a circuit in which a rail has gone unrecognised, before it is taken for a signal.
    pub(super) fn require_both(&self, flat: &Flat) -> Result<()> {
        let is_used = |node: Node| flat.is_switched(node) || flat.terminals[node].bulk;
        let used = || self.volts.iter().filter(|it| is_used(*it.0)).map(|it| *it.1);
        let missing = match (used().any(|it| it <= self.low), used().any(|it| it > self.low)) {
            (true, true) => return Ok(()),
            (true, false) => "supply",
            (false, _) => "ground",
        };
        Err(Error::new(format!("no node of `{}` is known as its {missing}", flat.name))
            .with_help(format!("name it and its voltage with {}", ApiName::Supply)))
    }

    pub(super) fn step(&self, radix: Radix) -> f64 {
        (self.high - self.low) / f64::from(radix.top())
    }

    /// The level of each supply that transistors switch, or that switches them.
    pub(super) fn rails(&self, flat: &Flat, radix: Radix) -> Result<Vec<(Node, u8)>> {
        let rail = |(&node, &volts): (&Node, &f64)| {
            let steps = (volts - self.low) / self.step(radix);
            let level = radix.values().find(|&it| (steps - f64::from(it)).abs() <= TOLERANCE);
            level.map(|level| (node, level)).ok_or_else(|| {
                let [volts, low, high] = [volts, self.low, self.high].map(in_volts);
                Error::new(format!(
                    "supply `{}` has {volts}, which is none of the {radix} levels from {low} to {high}",
                    flat.nodes[node]
                ))
                .with_help(format!(
                    "give the number of levels with {}, the top one with {}, or this voltage with {}",
                    ApiName::SpiceRadix,
                    ApiName::Vdd,
                    ApiName::Supply
                ))
            })
        };
        self.volts.iter().filter(|it| flat.is_switched(*it.0)).map(rail).collect()
    }
}

/// The highest voltage that transistors switch, or else the highest of all.
fn greatest(flat: &Flat, volts: &BTreeMap<Node, f64>) -> f64 {
    let switched = volts.iter().filter(|it| flat.is_switched(*it.0));
    let greatest = switched.fold(0.0, |most, it| it.1.max(most));
    if greatest > 0.0 { greatest } else { volts.values().fold(0.0, |most, it| it.max(most)) }
}

/// Adds the voltages that steady sources give, outwards from ground. Returns the inputs.
fn follow_sources(
    flat: &Flat,
    given: &Given,
    volts: &mut BTreeMap<Node, f64>,
) -> Result<Vec<Node>> {
    let mut on_node = vec![Vec::new(); flat.nodes.len()];
    for (at, source) in flat.sources.iter().enumerate() {
        source.nodes.iter().for_each(|&node| on_node[node].push(at));
    }
    let is_low = |node: &Node| supply_level(&flat.nodes[*node]) == Some(false);
    let mut is_followed = vec![false; flat.sources.len()];
    let mut stimuli = Vec::new();
    // A `vss` that no source ties to ground is the reference itself.
    let mut pending: Vec<_> = (0..flat.nodes.len()).filter(is_low).chain(flat.find("0")).collect();
    while let Some(reference) = pending.pop() {
        let base = volts.get(&reference).copied().unwrap_or(0.0);
        for at in std::mem::take(&mut on_node[reference]) {
            let source = &flat.sources[at];
            let is_reversed = source.nodes[0] == reference;
            let node = source.nodes[usize::from(is_reversed)];
            if std::mem::replace(&mut is_followed[at], true) || is_ground_name(&flat.nodes[node]) {
                continue;
            }
            let is_stated = given.nodes.iter().any(|&(own, _)| own == node);
            match &source.volts {
                _ if !is_stated && is_stimulus(flat, given, source, node) => {
                    stimuli.push((at, node))
                }
                Some(Ok(own)) => {
                    volts.insert(node, if is_reversed { base - own } else { base + own });
                    pending.push(node);
                }
                Some(Err(error)) if !is_stated && !is_supply_name(&flat.nodes[node]) => {
                    return Err(error.clone().at_line(source.line));
                }
                _ => pending.push(node),
            }
        }
    }
    if let Some((source, _)) = flat.sources.iter().zip(is_followed).find(|(_, it)| !it) {
        return Err(Error::new(format!("source `{}` does not lead to ground", source.name))
            .with_help(
                "a source must be a supply or an input; join its nodes if it measures current",
            )
            .at_line(source.line));
    }
    stimuli.sort_unstable();
    Ok(stimuli.into_iter().map(|(_, node)| node).collect())
}

/// A steady source that only drives gates is an input too, as a deck for `.dc` or `.op` has it.
/// One that ramps up `vdd` is still a supply.
fn is_stimulus(flat: &Flat, given: &Given, source: &VoltageSource, node: Node) -> bool {
    let terminals = flat.terminals[node];
    let drives_gates = terminals.gate && !terminals.channel && !source.is_in_subcircuit;
    given.signals.contains(&node)
        || !is_supply_name(&flat.nodes[node])
            && (source.volts.is_none() || source.is_swept || drives_gates)
}

/// Those of the `open` nodes that their names or the bulks show to be rails, each with whether it
/// is the high one.
fn implied_rails(flat: &Flat, open: &[Node], known: &BTreeMap<Node, f64>) -> Vec<(Node, bool)> {
    let by_name = |&node: &Node| Some((node, supply_level(&flat.nodes[node])?));
    let mut rails: Vec<_> = open.iter().filter_map(by_name).collect();
    for (polarity, is_high) in [(Polarity::N, false), (Polarity::P, true)] {
        let fets = flat.fets.iter().filter(|fet| fet.polarity == polarity);
        let bulks: FxHashSet<_> = fets.filter_map(|fet| fet.bulk).collect();
        let is_found = rails.iter().any(|&(node, own)| own == is_high && flat.is_switched(node))
            || known.iter().any(|(&node, &it)| (it > 0.0) == is_high && flat.is_switched(node));
        // A bulk may be tied to its own source, so only one that all share is a rail.
        let is_rail = |node: Node| !flat.is_switched(node) || !is_found && bulks.len() == 1;
        let is_new = |node: Node| rails.iter().all(|&(own, _)| own != node);
        let found = open.iter().filter(|&&it| bulks.contains(&it) && is_rail(it) && is_new(it));
        rails.extend(found.map(|&node| (node, is_high)).collect::<Vec<_>>());
    }
    rails
}
