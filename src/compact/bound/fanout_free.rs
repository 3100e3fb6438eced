//! Independent faults that the structure of a fanout-free region shows, in linear time.
//!
//! A MIN passes a rise of one input only if that input is lower than all the others. So faults that
//! raise different inputs share no test, and the same goes for faults that lower the inputs of a MAX.
//! In a tree, such sets add up from the leaves to the root. On a binary line, a fault that raises it
//! and one that lowers it share no test either.
//!
//! At radix 2 this is how Hayes (1971) counts the tests of a fanout-free circuit.

use crate::circuit::{Circuit, Line};
use crate::compact::problem::{Problem, TargetId};
use crate::fault::Fault;
use crate::logic::{Lattice, Radix};

/// What a fault does to a line under each of its tests. It indexes a pair.
type Direction = usize;
const LOWERS: Direction = 0;
const RAISES: Direction = 1;

/// The largest such set.
pub(super) fn independent_faults(problem: &Problem) -> Vec<TargetId> {
    let circuit = problem.circuit();
    // By line and direction: how many independent faults at it or before it move it that way.
    let mut counts = vec![[0_u32; 2]; circuit.all_line_count()];
    let mut own = vec![[TargetId::default(); 2]; counts.len()];
    for target in problem.targets.indices() {
        let fault = problem.fault(target);
        if let (&[line], Some(direction)) = (fault.lines(), direction_of(fault)) {
            (counts[line.index()][direction], own[line.index()][direction]) = (1, target);
        }
    }
    for line in circuit.gates().map(Line::stem) {
        for direction in [LOWERS, RAISES] {
            let (pins, before, add_up) = sources(circuit, line, direction);
            let of_pins = pins.iter().map(|pin| counts[pin.index()][before]);
            let passed = if add_up { of_pins.sum() } else { of_pins.max().unwrap_or(0) };
            let count = &mut counts[line.index()][direction];
            *count = passed.max(*count);
        }
    }

    let directions = |line: Line| match (circuit.line_radix(line), counts[line.index()]) {
        (Radix::BINARY, _) => LOWERS..=RAISES,
        (_, [lowering, raising]) if lowering > raising => LOWERS..=LOWERS,
        _ => RAISES..=RAISES,
    };
    let size = |&line: &Line| directions(line).map(|it| counts[line.index()][it]).sum::<u32>();
    let Some(root) = (0..counts.len() as u32).map(Line).max_by_key(size) else { return Vec::new() };
    let mut pending: Vec<_> = directions(root).map(|direction| (root, direction)).collect();
    let mut faults = Vec::new();
    while let Some((line, direction)) = pending.pop() {
        let (pins, before, add_up) = sources(circuit, line, direction);
        let count = |pin: &Line| counts[pin.index()][before];
        match pins.iter().copied().max_by_key(count).filter(|pin| count(pin) > 0) {
            Some(_) if add_up => pending.extend(pins.iter().map(|&pin| (pin, before))),
            Some(best) => pending.push((best, before)),
            None if counts[line.index()][direction] > 0 => {
                faults.push(own[line.index()][direction]);
            }
            None => {}
        }
    }
    faults
}

/// None if the fault can move its line either way.
fn direction_of(fault: Fault) -> Option<Direction> {
    let mut directions = fault.changes().map(|it| Direction::from(it.change.to > it.change.high));
    let first = directions.next()?;
    directions.all(|other| other == first).then_some(first)
}

/// The pins of the MIN or MAX that drives a line, which way one has to move to move the line in
/// `direction`, and whether only one of them can do so under a pattern.
fn sources(circuit: &Circuit, line: Line, direction: Direction) -> (&[Line], Direction, bool) {
    let gate = circuit.line_net(line);
    match circuit.function(gate).lattice() {
        Some(Lattice { is_max, inverts }) if !circuit.is_branch(line) => {
            let before = direction ^ Direction::from(inverts);
            (circuit.pin_lines(gate), before, is_max == (before == LOWERS))
        }
        _ => (&[], direction, false),
    }
}
