//! What a tester does to apply patterns through the chains. The testbench and STIL both follow it.
//!
//! One cycle sets the design up. A chain test follows, and then each pattern is loaded, while the
//! response to the one before is unloaded, and captured. Every cycle drives the inputs, then
//! compares the outputs, and then may pulse all clocks.

use crate::circuit::scan::{Pin, PinRole, Scan, ScanChain};
use crate::logic::DONT_CARE;
use crate::{Circuit, Cycles, Patterns};

pub(crate) enum Step {
    Shift(Shift),
    Capture(Capture),
}

/// One cycle that switches the chains to shifting, and then [`Scan::length`] shifts.
///
/// Each chain has a digit for each of its cells, the first in time first. So a short chain starts
/// its load late, and ends its unload early.
pub(crate) struct Shift {
    /// None after the last pattern.
    pub(crate) load: Option<Vec<Vec<u8>>>,
    /// None before the first load.
    pub(crate) unload: Option<Vec<Vec<u8>>>,
    /// The patterns that these belong to. The chain test is none.
    pub(crate) loaded: Option<usize>,
    pub(crate) unloaded: Option<usize>,
}

/// One cycle with a clock pulse.
pub(crate) struct Capture {
    pub(crate) kind: CaptureKind,
    /// By pin: what is driven or expected. A clock and a supply have a don't-care.
    pub(crate) values: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CaptureKind {
    Slow,
    /// The first of two, which compares nothing.
    Launch,
    AtSpeed,
}

impl Scan {
    /// The cycles that a tester needs for so many patterns, with the chain test.
    pub fn tester_cycles(&self, patterns: usize, cycles: Cycles) -> usize {
        let shifts = (chain_test_loads(self) + patterns + 1) * (1 + self.length());
        1 + shifts + patterns * if cycles == Cycles::One { 1 } else { 2 }
    }
}

/// The value of an input wherever no step asks for another. One that is free gets 0, since a
/// tester's own choice for each wire may spell no digit.
pub(crate) fn idle_value(circuit: &Circuit, pin: &Pin) -> u8 {
    match pin.role {
        PinRole::Clock { rest: value } | PinRole::Held { value, .. } => value,
        PinRole::Input(input) => circuit.held_at(input).unwrap_or(0),
        _ => 0,
    }
}

pub(crate) fn program(
    circuit: &Circuit,
    scan: &Scan,
    patterns: &Patterns,
    responses: &Patterns,
) -> Vec<Step> {
    let each_chain = |digits: &dyn Fn(&ScanChain) -> Vec<u8>| -> Option<Vec<_>> {
        Some(scan.chains.iter().map(digits).collect())
    };
    let (mut steps, mut unload, mut unloaded) = (Vec::new(), None, None);
    for round in 0..chain_test_loads(scan) {
        let load = each_chain(&|chain| chain_test(chain, round).collect());
        steps.push(Step::Shift(Shift { load, unload, loaded: None, unloaded }));
        unload = each_chain(&|chain| {
            chain_test(chain, round).map(|digit| chain.through[usize::from(digit)]).collect()
        });
    }
    let (states, next_states) = (circuit.primary_inputs().len(), circuit.next_state_output(0));
    for (number, (pattern, response)) in patterns.rows().zip(responses.rows()).enumerate() {
        let load = each_chain(&|chain| {
            let cells = chain.cells.iter().rev();
            cells.map(|cell| cell.digit_loading(pattern[states + cell.flip_flop])).collect()
        });
        steps.push(Step::Shift(Shift { load, unload, loaded: Some(number), unloaded }));
        steps.extend(captures(circuit, scan, pattern, response).into_iter().map(Step::Capture));
        unloaded = Some(number);
        unload = each_chain(&|chain| {
            let captured = |at: usize| response[next_states + at];
            let cells = chain.cells.iter().rev();
            cells.map(|cell| chain.digit_showing(cell, captured(cell.flip_flop))).collect()
        });
    }
    steps.push(Step::Shift(Shift { load: None, unload, loaded: None, unloaded }));
    steps
}

fn captures(circuit: &Circuit, scan: &Scan, pattern: &[u8], response: &[u8]) -> Vec<Capture> {
    let capture = |kind, inputs: &[u8]| {
        let values = scan.pins.iter().map(|pin| match pin.role {
            PinRole::Input(input) => inputs[input],
            PinRole::Output(output) if kind != CaptureKind::Launch => response[output],
            PinRole::Held { value, .. } => value,
            _ => DONT_CARE,
        });
        Capture { kind, values: values.collect() }
    };
    let second = match circuit.cycles() {
        Cycles::One => return vec![capture(CaptureKind::Slow, pattern)],
        Cycles::Two => &pattern[circuit.input_count()..],
        Cycles::TwoWithInputsHeld => pattern,
    };
    vec![capture(CaptureKind::Launch, pattern), capture(CaptureKind::AtSpeed, second)]
}

/// Enough for each chain to pass every digit after every other.
fn chain_test_loads(scan: &Scan) -> usize {
    let loads = |chain: &ScanChain| (chain.radix().pow(2) + 1).div_ceil(chain.cells.len());
    scan.chains.iter().map(loads).max().unwrap_or(0)
}

/// One load of a de Bruijn sequence, in which each digit follows each: `0011` at radix 2.
fn chain_test(chain: &ScanChain, round: usize) -> impl Iterator<Item = u8> {
    let radix = chain.radix() as u8;
    let words = (0..radix).flat_map(move |low| {
        std::iter::once(low).chain((low + 1..radix).flat_map(move |high| [low, high]))
    });
    words.cycle().skip(round * chain.cells.len()).take(chain.cells.len())
}
