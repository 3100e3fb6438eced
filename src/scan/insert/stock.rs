//! Picks library cells by what they compute, never by their names.

use std::cmp::Reverse;

use crate::library::{Cell, Role, StockCell};
use crate::logic::{Radix, TruthTable, Vectors};

/// A cell with one output, and the pin for each input of the function that it was picked for.
#[derive(Clone)]
pub(super) struct Match<'a> {
    pub(super) stock: &'a StockCell,
    pub(super) inputs: Vec<usize>,
    pub(super) output: usize,
}

/// A flip-flop that is another with a multiplexer in front.
#[derive(Clone, Copy)]
pub(super) struct ScanFlipFlop<'a> {
    pub(super) stock: &'a StockCell,
    pub(super) enable: usize,
    pub(super) input: usize,
}

/// How to make a flip-flop store what is on one pin.
pub(super) struct DataPin {
    pub(super) pin: usize,
    /// The enables and synchronous resets that must have a value for that.
    pub(super) forced: Vec<(usize, bool)>,
}

fn pins(cell: &Cell, role: Role) -> impl Iterator<Item = usize> {
    (0..cell.pins.len()).filter(move |&pin| cell.pins[pin].role == role)
}

/// The cells that may be added beside `neighbour`, which has every supply that they need.
fn usable<'a>(stock: &'a [StockCell], neighbour: &Cell) -> impl Iterator<Item = &'a StockCell> {
    stock.iter().filter(move |it| {
        let mut supplies = it.cell.pins.iter().filter(|pin| matches!(pin.role, Role::Supply(_)));
        it.may_be_added
            && it.cell.buses.is_empty()
            && supplies.all(|pin| neighbour.port(&pin.name).is_some())
    })
}

/// The smallest first, and of those the one with the plainest name.
fn cost(stock: &StockCell) -> (u64, usize) {
    (stock.area.unwrap_or(f64::MAX).max(0.0).to_bits(), stock.name.len())
}

/// The smallest cell with this function of `count` inputs, at most three.
pub(super) fn gate<'a>(
    stock: &'a [StockCell],
    neighbour: &Cell,
    count: usize,
    function: impl Fn(&[bool]) -> bool,
) -> Option<Match<'a>> {
    let fits = |stock: &'a StockCell| {
        let (cell, own) = (&stock.cell, Vec::from_iter(pins(&stock.cell, Role::Input)));
        let ([(output, table)], [], true) =
            (&cell.outputs[..], &cell.storage[..], own.len() == count)
        else {
            return None;
        };
        let orders = (0..count.pow(count as u32)).map(|code| {
            Vec::from_iter((0..count).rev().map(|at| own[code / count.pow(at as u32) % count]))
        });
        let computes = |inputs: &Vec<usize>| {
            let wanted = TruthTable::of(inputs.iter().copied(), |value| {
                function(&Vec::from_iter(inputs.iter().map(|&pin| value(pin))))
            });
            table.variables() == own && wanted.is_ok_and(|wanted| wanted == *table)
        };
        orders.into_iter().find(computes).map(|inputs| Match { stock, inputs, output: *output })
    };
    usable(stock, neighbour).filter_map(fits).min_by_key(|found| cost(found.stock))
}

/// The scan flip-flop with all the pins of `plain`. Of several, the one whose name ends most like
/// `name`, since that is where libraries put the drive strength.
pub(super) fn scan_flip_flop<'a>(
    stock: &'a [StockCell],
    name: &str,
    plain: &Cell,
) -> Option<ScanFlipFlop<'a>> {
    let found = usable(stock, plain).filter_map(|stock| {
        scan_pins(&stock.cell, plain).map(|(enable, input)| ScanFlipFlop { stock, enable, input })
    });
    let likeness =
        |own: &str| own.bytes().rev().zip(name.bytes().rev()).take_while(|(a, b)| a == b).count();
    found.min_by_key(|it| (Reverse(likeness(&it.stock.name)), cost(it.stock)))
}

/// The enable and the input, if `cell` is `plain` with those two added.
fn scan_pins(cell: &Cell, plain: &Cell) -> Option<(usize, usize)> {
    let ([own], [other]) = (&cell.storage[..], &plain.storage[..]) else { return None };
    let twin = |pin: usize| plain.pins.iter().position(|it| it.name == cell.pins[pin].name);
    let added: Vec<_> = pins(cell, Role::Input).filter(|&pin| twin(pin).is_none()).collect();
    let &[first, second] = &added[..] else { return None };
    let is_complete = pins(cell, Role::Input).count() == pins(plain, Role::Input).count() + 2;
    let scan_input = usize::MAX;
    [(first, second), (second, first)].into_iter().find(|&(enable, input)| {
        let is = |table: &TruthTable, is_shifting, wanted: &TruthTable| {
            let variable = |at: usize| match at {
                _ if at == enable => TruthTable::constant(is_shifting),
                _ if at == input => TruthTable::literal(scan_input, true),
                _ if at >= cell.pins.len() => TruthTable::literal(plain.state_variable(0), true),
                _ => {
                    twin(at).map_or(TruthTable::constant(false), |it| TruthTable::literal(it, true))
                }
            };
            table.composed(variable).is_ok_and(|table| table == *wanted)
        };
        let is_always = |table, wanted| [false, true].iter().all(|&it| is(table, it, wanted));
        let has_output = |(pin, wanted)| {
            cell.outputs
                .iter()
                .any(|(own, table)| twin(*own) == Some(pin) && is_always(table, wanted))
        };
        let mut resets = own.resets.iter().zip(&other.resets);
        is_complete
            && (own.is_latch, own.resets.len()) == (other.is_latch, other.resets.len())
            && resets.all(|(a, b)| a.stores == b.stores && is_always(&a.is_active, &b.is_active))
            && is_always(&own.clock, &other.clock)
            && is(&own.next, false, &other.next)
            && is(&own.next, true, &TruthTable::literal(scan_input, true))
            && plain.outputs.iter().map(|(pin, table)| (*pin, table)).all(has_output)
    })
}

/// The pin whose value, or its complement, a state can be made to store, with the fewest other
/// pins forced to 1. No other state may read it as data, nor an output.
pub(super) fn data_pin(cell: &Cell, state: usize) -> Option<DataPin> {
    let next = &cell.storage[state].next;
    let read: Vec<_> =
        next.variables().iter().copied().filter(|&it| it < cell.pins.len()).collect();
    let others =
        cell.storage.iter().enumerate().filter(|&(at, _)| at != state).map(|it| &it.1.next);
    let shared: Vec<_> = others.chain(cell.outputs.iter().map(|it| &it.1)).collect();
    let own = read.iter().filter(|pin| shared.iter().all(|table| !table.variables().contains(pin)));
    let radices = vec![Radix::BINARY; read.len().saturating_sub(1)];
    let choices = own.flat_map(|&pin| {
        let others = read.iter().copied().filter(move |&other| other != pin);
        Vectors::over(&radices).map(move |values| DataPin {
            pin,
            forced: others.clone().zip(values.iter().map(|&value| value == 1)).collect(),
        })
    });
    let works = |choice: &DataPin| {
        let variable = |at| match choice.forced.iter().find(|it| it.0 == at) {
            Some(&(_, value)) => TruthTable::constant(value),
            None => TruthTable::literal(at, true),
        };
        next.composed(variable).is_ok_and(|table| table.variables() == [choice.pin])
    };
    choices.filter(works).min_by_key(|choice| choice.forced.iter().filter(|it| it.1).count())
}

/// An output pin that shows a state, with the first that is connected and true preferred.
pub(super) fn state_pin(
    cell: &Cell,
    state: usize,
    is_connected: impl Fn(usize) -> bool,
) -> Option<usize> {
    let shown = cell.outputs.iter().filter_map(|(pin, table)| {
        let (variable, is_true) = table.as_literal()?;
        (variable == cell.state_variable(state)).then_some((!is_true, !is_connected(*pin), *pin))
    });
    shown.min().map(|(.., pin)| pin)
}
