//! What the user is told about the cells of a flat module: those that are refused, dropped or
//! guessed, and the instances behind a loop or a net with several drivers.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::cone::Nets;
use super::leaf::{LeafKind, Placed};
use super::module::Module;
use super::parts::Wire;
use crate::notes::Notes;
use crate::words::{counted, some_of};
use crate::{ApiName, Error, Result};

/// How many instances of one cell, and of one loop, a message names.
const INSTANCES_SHOWN: usize = 8;
const LOOP_INSTANCES_SHOWN: usize = 24;

fn label(placed: &Placed) -> String {
    format!("{} ({})", placed.name, placed.leaf.name)
}

/// Refuses all cells that cannot be used, in one message.
pub(super) fn require_usable(flat: &Module) -> Result<()> {
    let mut unusable = BTreeMap::<_, (_, Vec<_>)>::new();
    let mut first_line = None;
    for placed in &flat.cells {
        if let LeafKind::Unusable(error) = &placed.leaf.kind {
            let key = (&*placed.leaf.name, error.message());
            unusable.entry(key).or_insert((error, Vec::new())).1.push(placed.name.as_str());
            first_line.get_or_insert(placed.line);
        }
    }
    let Some(line) = first_line else { return Ok(()) };
    let (mut items, mut helps) = (Vec::new(), Vec::new());
    for ((cell, problem), (error, instances)) in unusable {
        let noun = if instances.len() == 1 { "instance" } else { "instances" };
        items.push(format!(
            "`{cell}` {problem}; {noun} {}",
            some_of(&instances, INSTANCES_SHOWN, ", ")
        ));
        helps.extend(error.help().filter(|help| !helps.contains(help)));
    }
    let error = match &items[..] {
        [only] => Error::new(format!("cell {only}")),
        _ => Error::new(format!("{} cells cannot be used", items.len())).listing(items),
    };
    Err(error.with_help(helps.join(". Also: ")).at_line(line))
}

pub(super) fn note_cells(flat: &Module, notes: &mut Notes) {
    let mut physical = BTreeMap::<_, usize>::new();
    let mut guesses = BTreeMap::<_, Vec<_>>::new();
    for placed in &flat.cells {
        match &placed.leaf.kind {
            LeafKind::Physical(kind) => *physical.entry(*kind).or_default() += 1,
            LeafKind::Gates { guess: Some(function), .. } => {
                let cells = guesses.entry(function).or_default();
                cells.extend(Some(&*placed.leaf.name).filter(|cell| !cells.contains(cell)));
            }
            LeafKind::Defined(_) if placed.nodes.is_empty() && placed.flip_flops.is_empty() => {
                notes.list("cells with no output connected are left out", &placed.name);
            }
            _ => {}
        }
    }
    if !physical.is_empty() {
        let kinds: Vec<_> = physical.iter().map(|(kind, &count)| counted(count, kind)).collect();
        let total = counted(physical.values().sum(), "cell");
        notes.say(&format!("dropped {total} without logic: {}", kinds.join(", ")));
    }
    for (function, cells) in guesses {
        notes.list_all(&format!("known only by name, and taken as {function}"), &cells);
    }
}

/// The instances that drive each net, among the nodes that are kept.
fn cell_drivers<'a>(nets: &Nets<'a>, is_kept: &[bool]) -> FxHashMap<Wire, Vec<&'a Placed>> {
    let (module, mut drivers) = (nets.module, FxHashMap::<_, Vec<_>>::default());
    for placed in &module.cells {
        let gates =
            placed.nodes.clone().filter(|&at| is_kept[at]).map(|at| module.nodes[at].output);
        for wire in gates.chain(placed.flip_flops.clone().map(|at| module.flip_flops[at].state)) {
            drivers.entry(nets.net(wire)).or_default().push(placed);
        }
    }
    drivers
}

/// The error for a `net` with several drivers, if a cell is among them.
pub(super) fn driven_twice(nets: &Nets, is_kept: &[bool], net: Wire) -> Option<Error> {
    let drivers = cell_drivers(nets, is_kept).remove(&net)?;
    let mut labels: Vec<_> = drivers.iter().map(|placed| label(placed)).collect();
    labels.extend((labels.len() == 1).then(|| "a port, a gate or an assignment".to_owned()));
    let (name, labels) = (nets.module.name_of(net), some_of(&labels, INSTANCES_SHOWN, " and "));
    let error = Error::new(format!("net `{name}` is driven twice or more, by {labels}"));
    Some(error.with_help("keep one driver, or choose with a multiplexer").at_line(drivers[0].line))
}

/// The error for a loop through these nets, if a cell is on it.
pub(super) fn in_loop(nets: &Nets, is_kept: &[bool], on_loop: &[Wire]) -> Option<Error> {
    let drivers = cell_drivers(nets, is_kept);
    let mut cells: Vec<_> = on_loop.iter().filter_map(|net| Some(drivers.get(net)?[0])).collect();
    cells.dedup_by_key(|placed| &placed.name);
    let line = cells.first()?.line;
    let labels: Vec<_> = cells.into_iter().map(label).collect();
    let (net, labels) =
        (nets.module.name_of(on_loop[0]), some_of(&labels, LOOP_INSTANCES_SHOWN, " -> "));
    let error = Error::new(format!("combinational loop through net `{net}`: {labels}")).with_help(format!(
        "break the loop with a flip-flop or a latch cell, give a cell or module on it to {}, or \
         cut one of its nets into an output and an input of the top module",
        ApiName::BlackBox
    ));
    Some(error.at_line(line))
}
