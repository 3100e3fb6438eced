//! Decides which flip-flops are scanned, in what order, and what test mode must do for each.
//!
//! In test mode one pin clocks them all, so no two clock trees can race. A flip-flop keeps the
//! other edge of that pin if then none takes data that the earlier edge has changed. Each chain
//! runs from the latest clock to the earliest, and so needs no lockup latch.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::stock::{data_pin, state_pin};
use crate::circuit::schematic::{Schematic, Storage};
use crate::logic::Radix;
use crate::scan::capture::races;
use crate::scan::logic::Logic;
use crate::scan::mode::{Domain, Mode, Settings};
use crate::words::counted;
use crate::{Error, Result};

pub(super) struct Plan {
    /// Each from its input on.
    pub(super) chains: Vec<Vec<usize>>,
    /// A flip-flop whose own clock is the test clock, unless none has that.
    pub(super) reference: Option<usize>,
    /// The pin of the test clock, unless it needs a new one.
    pub(super) clock: Option<usize>,
    /// The flip-flops that test mode gives the test clock.
    pub(super) reclocked: BTreeSet<usize>,
    /// The resets that test mode keeps inactive: a flip-flop, and an index into its resets.
    pub(super) gated_resets: BTreeSet<(usize, usize)>,
}

/// What the user has asked for.
pub(super) struct Wishes {
    pub(super) chains: Option<usize>,
    /// The test clock's pin, or none for a new pin.
    pub(super) clock: Option<Option<usize>>,
    /// The pins that only clock or reset, each with the value that does neither.
    pub(super) left_out: Settings,
}

pub(super) fn plan(schematic: &Schematic, logic: &Logic, wishes: &Wishes) -> Result<Plan> {
    let mut mode = Mode::new(logic);
    let cells = logic.flip_flops().map(|(at, _)| at).filter(|&at| can_be_scanned(schematic, at));
    let domains: BTreeMap<_, _> = cells.map(|at| (at, mode.domain(&logic.elements[at]))).collect();
    if domains.is_empty() {
        return Err(Error::unsupported("the design has no flip-flop to scan")
            .with_help("latches are not scanned; a design without state needs no chain"));
    }
    let clock = wishes.clock.unwrap_or_else(|| test_clock(&mode, &domains));
    let levels = domains.values().flatten().filter(|it| Some(it.pin) == clock).map(|it| it.level);
    let main = Domain { pin: clock.unwrap_or(usize::MAX), level: commonest(levels).unwrap_or(1) };

    mode.set(&reset_pins(&mode, &domains, wishes, main.pin), None);
    let mut gated_resets = BTreeSet::new();
    for &at in domains.keys() {
        let resets = logic.elements[at].resets.iter().enumerate();
        let may_fire = resets.filter(|(_, reset)| mode.values.constant(**reset) != Some(0));
        gated_resets.extend(may_fire.map(|(number, _)| (at, number)));
    }

    let (in_test, rests) = edges(&mode, &domains, main);
    let reclocked: BTreeSet<_> =
        domains.keys().copied().filter(|at| domains[at] != Some(in_test[at])).collect();
    let mut order: Vec<_> = domains.keys().copied().collect();
    order.sort_by_key(|at| Reverse((in_test[at].is_trailing(&rests), reclocked.contains(at))));
    let radix = |at: usize| logic.circuit.radix(logic.elements[at].state);
    let reference = domains.keys().copied().find(|at| domains[at] == Some(main));
    Ok(Plan {
        chains: balanced(&order, radix, wishes.chains)?,
        reference,
        clock,
        reclocked,
        gated_resets,
    })
}

/// A cell must have a pin for its clock, for each reset, for its data and for its state. None that
/// it reads may float, and only a pin that is no part of a bus can be connected later.
fn can_be_scanned(schematic: &Schematic, element: usize) -> bool {
    let Storage::InCell(instance, state) = schematic.storage[element] else { return true };
    let instance = &schematic.instances[instance];
    let is_connected = |pin| instance.signal(pin).is_some();
    instance.function.as_deref().is_some_and(|cell| {
        let storage = &cell.storage[state];
        let shown = state_pin(cell, state, is_connected);
        storage.controls().all(|table| table.as_literal().is_some_and(|(pin, _)| is_connected(pin)))
            && storage.next.variables().iter().all(|&it| it >= cell.pins.len() || is_connected(it))
            && data_pin(cell, state).is_some()
            && shown.is_some_and(|pin| is_connected(pin) || cell.buses.is_empty())
    })
}

/// The pin that clocks the most flip-flops. One that any of them stores would race itself.
fn test_clock(mode: &Mode, domains: &BTreeMap<usize, Option<Domain>>) -> Option<usize> {
    let (logic, pins) = (mode.logic, || domains.values().flatten().map(|domain| domain.pin));
    let is_data = |&pin: &usize| {
        let mut is_reached = vec![false; logic.circuit.net_count()];
        is_reached[logic.pins[pin].0.index()] = true;
        mode.values.spread(&mut is_reached);
        domains.keys().any(|&at| is_reached[logic.elements[at].data.index()])
    };
    let data: Vec<_> = pins().collect::<BTreeSet<_>>().into_iter().filter(is_data).collect();
    commonest(pins().filter(|pin| !data.contains(pin)))
}

/// Of several that are as common, the greatest.
fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::<_, usize>::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(item, _)| item)
}

/// The pins that a tester can hold to keep resets inactive, at no cost to the patterns: those that
/// no logic reads, and those that are a reset themselves.
fn reset_pins(
    mode: &Mode,
    domains: &BTreeMap<usize, Option<Domain>>,
    wishes: &Wishes,
    clock: usize,
) -> Settings {
    let resets = domains.keys().flat_map(|&at| &mode.logic.elements[at].resets);
    let direct: Vec<_> = resets.filter_map(|&reset| mode.pin_behind(reset)).collect();
    let mut held = wishes.left_out.clone();
    for pin in direct.iter().map(|it| it.0).collect::<BTreeSet<_>>() {
        // What a binary permutation makes of 0 is also what it makes 0 of.
        let inactive = direct.iter().filter(|it| it.0 == pin).map(|(_, map)| map[0]);
        held.extend(commonest(inactive).map(|value| (pin, value)));
    }
    held.remove(&clock);
    held
}

/// The domain that each flip-flop has in test mode, and the level at which the clock rests.
fn edges(
    mode: &Mode,
    domains: &BTreeMap<usize, Option<Domain>>,
    main: Domain,
) -> (BTreeMap<usize, Domain>, Settings) {
    let one_edge: BTreeMap<_, _> = domains.keys().map(|&at| (at, main)).collect();
    let own = |domain: &Option<Domain>| domain.filter(|it| it.pin == main.pin).unwrap_or(main);
    let own_edges: BTreeMap<_, _> = domains.iter().map(|(&at, it)| (at, own(it))).collect();
    if own_edges != one_edge {
        for rests in [0, 1].map(|rest| Settings::from([(main.pin, rest)])) {
            if races(mode, &own_edges, &rests).len() == races(mode, &one_edge, &rests).len() {
                return (own_edges, rests);
            }
        }
    }
    (one_edge, Settings::new())
}

/// Cuts `order` into chains of one radix each, so that the longest is as short as it can be.
fn balanced(
    order: &[usize],
    radix: impl Fn(usize) -> Radix,
    count: Option<usize>,
) -> Result<Vec<Vec<usize>>> {
    let mut groups = BTreeMap::<_, (Vec<_>, usize)>::new();
    order.iter().for_each(|&at| groups.entry(radix(at)).or_insert((Vec::new(), 1)).0.push(at));
    let count = count.unwrap_or(groups.len());
    if count < groups.len() {
        let radices: Vec<_> = groups.keys().map(Radix::to_string).collect();
        return Err(Error::new(format!(
            "{} cannot hold flip-flops of radix {}",
            counted(count, "chain"),
            radices.join(" and ")
        ))
        .with_help(format!("a chain has one radix, so ask for at least {}", groups.len())));
    }
    for _ in groups.len()..count.min(order.len()) {
        let divisible = groups.values_mut().filter(|(cells, chains)| cells.len() > *chains);
        if let Some(longest) = divisible.max_by_key(|(cells, chains)| cells.len().div_ceil(*chains))
        {
            longest.1 += 1;
        }
    }
    let cut = |(cells, chains): (Vec<usize>, usize)| {
        let end = |chain: usize| (chain * cells.len()).div_ceil(chains);
        Vec::from_iter((0..chains).map(|chain| cells[end(chain)..end(chain + 1)].to_vec()))
    };
    Ok(groups.into_values().flat_map(cut).collect())
}
