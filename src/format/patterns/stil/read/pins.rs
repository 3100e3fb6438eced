//! What a vector does at the pins of a design with scan chains.

use super::order::Order;
use super::signals::{action, compared, driven, matched, missing};
use crate::circuit::scan::{PinRole, Scan};
use crate::format::patterns::stil::expand::Vector;
use crate::format::patterns::stil::failure_log::Seen;
use crate::format::patterns::stil::syntax::{Action, Chain, Program};
use crate::format::patterns::stil::{names, wires};
use crate::logic::{DONT_CARE, digit};
use crate::{Circuit, Error, Result};

pub(super) struct Pins<'a> {
    pub(super) scan: &'a Scan,
    /// By pin and wire.
    signals: Vec<Vec<Option<usize>>>,
    /// By signal: whether it is a wire of a scan input or output.
    is_serial: Vec<bool>,
    /// By pin: whether it clocks a flip-flop in a chain.
    is_chain_clock: Vec<bool>,
}

/// The digit that is expected at an output.
#[derive(Clone, Copy)]
pub(super) struct Strobe {
    /// A don't-care also if the wires that are compared fit no single digit.
    pub(super) expected: u8,
    /// The same with the failures of the log.
    pub(super) observed: u8,
    /// How many of its wires are compared, and how many have failed.
    pub(super) values: usize,
    pub(super) failures: usize,
}

/// What the clocks of the chains do in one cycle.
#[derive(Clone, Copy)]
pub(super) struct Pulses {
    pub(super) most: u8,
    /// Whether each has that many.
    pub(super) are_alike: bool,
}

impl<'a> Pins<'a> {
    pub(super) fn new(program: &Program, circuit: &Circuit, scan: &'a Scan) -> Result<Self> {
        let names = names::of_pins(scan);
        let all: Vec<_> = names.iter().flatten().map(String::as_str).collect();
        let mut found = matched(&program.signals, &all)?.into_iter();
        let signals = names.iter().map(|wires| found.by_ref().take(wires.len()).collect());
        let signals: Vec<Vec<_>> = signals.collect();
        for (pin, signals) in scan.pins.iter().zip(&signals) {
            let is_free = matches!(pin.role, PinRole::Input(it) if circuit.held_at(it).is_none());
            if let Some(wire) = signals.iter().position(Option::is_none).filter(|_| is_free) {
                return Err(missing(&pin.bits[wire]));
            }
        }
        let mut is_serial = vec![false; program.signals.len()];
        let mut is_chain_clock = vec![false; scan.pins.len()];
        for chain in &scan.chains {
            let wires = signals[chain.input].iter().chain(&signals[chain.output]);
            wires.flatten().for_each(|&signal| is_serial[signal] = true);
            chain.cells.iter().for_each(|cell| is_chain_clock[cell.clock] = true);
        }
        let pins = Self { scan, signals, is_serial, is_chain_clock };
        for chain in &program.chains {
            pins.check_structure(chain).map_err(|error| error.at_line(chain.line))?;
        }
        Ok(pins)
    }

    fn check_structure(&self, &Chain { name, length, input, output, .. }: &Chain) -> Result<()> {
        let has = |pin: usize, signal: Option<usize>| {
            signal.is_none() || self.signals[pin].contains(&signal)
        };
        let mut chains = self.scan.chains.iter();
        let problem = match chains.find(|it| has(it.input, input) && has(it.output, output)) {
            None => "joins two pins that no chain of the circuit does".to_owned(),
            Some(own) => match length.filter(|&length| length != own.cells.len()) {
                None => return Ok(()),
                Some(length) => {
                    let (pin, cells) = (&own.scan_in, own.cells.len());
                    format!("has length {length}, but the circuit's chain from `{pin}` has {cells}")
                }
            },
        };
        Err(Error::new(format!("the ScanChain `{name}` {problem}"))
            .with_help("check that these patterns are for this circuit"))
    }

    pub(super) fn is_serial(&self, signal: usize) -> bool {
        self.is_serial[signal]
    }

    /// The digit at an input, or none if it is pulsed.
    pub(super) fn input(&self, vector: &Vector, index: usize) -> Result<Option<u8>> {
        let (pin, mut levels) = (&self.scan.pins[index], [DONT_CARE; 8]);
        for ((level, &signal), name) in levels.iter_mut().zip(&self.signals[index]).zip(&pin.bits) {
            let Some(own) = driven(vector, signal, name)? else { return Ok(None) };
            *level = own;
        }
        wires::digit(self.scan, pin, |wire| levels[wire]).map(Some).ok_or_else(|| {
            Error::new(format!("the wires of `{}` spell no single digit", pin.name))
                .with_help("drive the code of a digit, or leave all of them open")
        })
    }

    pub(super) fn output(&self, vector: &Vector, seen: &Seen, index: usize) -> Result<Strobe> {
        let (pin, mut levels, mut failures) = (&self.scan.pins[index], [[DONT_CARE; 2]; 8], 0);
        for ((level, &signal), name) in levels.iter_mut().zip(&self.signals[index]).zip(&pin.bits) {
            let expected = compared(vector, signal, name)?;
            let other = signal.and_then(|signal| seen.get(&signal));
            failures += usize::from(other.is_some());
            *level = [expected, other.copied().unwrap_or(expected)];
        }
        let [expected, observed] =
            [0, 1].map(|at| wires::digit(self.scan, pin, |it| levels[it][at]).unwrap_or(DONT_CARE));
        let values = levels.iter().filter(|[expected, _]| *expected != DONT_CARE).count();
        Ok(Strobe { expected, observed, values, failures })
    }

    /// Refuses a clock that is neither at rest nor pulsed from there.
    pub(super) fn pulses(&self, vector: &Vector) -> Result<Pulses> {
        let (mut least, mut most) = (u8::MAX, 0);
        for (index, pin) in self.scan.pins.iter().enumerate() {
            let PinRole::Clock { rest } = pin.role else { continue };
            for (wire, &signal) in self.signals[index].iter().enumerate() {
                let level = wires::level(self.scan, pin, wire, rest);
                let count = match action(vector, signal) {
                    Action::Drive(own) if own == level => 0,
                    Action::Pulse { rest, count } if rest == level => count,
                    // It reaches only flip-flops that are unknown anyway.
                    _ if !self.is_chain_clock[index] => 0,
                    _ => {
                        return Err(Error::new(format!(
                            "the clock `{}` is not at its rest level {level}",
                            pin.bits[wire]
                        ))
                        .with_help("hold it there, or pulse it from there within one cycle"));
                    }
                };
                if self.is_chain_clock[index] && wires::is_pulsed(self.scan, pin, wire, rest) {
                    (least, most) = (least.min(count), most.max(count));
                }
            }
        }
        Ok(Pulses { most, are_alike: least == most })
    }

    /// Refuses a vector under which the chains would not shift.
    pub(super) fn require_shift_mode(&self, vector: &Vector) -> Result<()> {
        for (index, pin) in self.scan.pins.iter().enumerate() {
            let Some(wanted) = pin.in_shift else { continue };
            if self.input(vector, index)? != Some(wanted) {
                let (name, wanted) = (&pin.name, digit(wanted));
                return Err(Error::new(format!(
                    "the chains shift only while `{name}` is {wanted}"
                ))
                .with_help("give it that value in the procedure that shifts"));
            }
        }
        Ok(())
    }

    /// A pin, such as a reset, that is pulsed or has a value which disturbs the flip-flops. In a
    /// load it may have its value for shifting.
    pub(super) fn disturbance(
        &self,
        vector: &Vector,
        circuit: &Circuit,
        is_load: bool,
    ) -> Result<Option<&'a str>> {
        for (index, pin) in self.scan.pins.iter().enumerate() {
            let is_reset = || circuit.origin.resets.iter().any(|(name, _)| *name == pin.name);
            let needed = match pin.role {
                PinRole::Held { value, is_needed: true } => Some(value),
                PinRole::Input(input) => circuit.held_at(input).filter(|_| is_reset()),
                _ => None,
            };
            let Some(needed) = needed else { continue };
            let harmless = [Some(needed), Some(DONT_CARE), pin.in_shift.filter(|_| is_load)];
            if self.input(vector, index)?.is_none_or(|value| !harmless.contains(&Some(value))) {
                return Ok(Some(&pin.name));
            }
        }
        Ok(None)
    }

    pub(super) fn order(&self, vector: &Vector) -> Order {
        let mut order = Order::EMPTY;
        for (pin, signals) in self.scan.pins.iter().zip(&self.signals) {
            for waveform in signals.iter().flatten().map(|&signal| vector.waveforms[signal]) {
                let counts = match waveform.action {
                    Action::Pulse { .. } => matches!(pin.role, PinRole::Clock { .. }),
                    _ => matches!(pin.role, PinRole::Input(_) | PinRole::Output(_)),
                };
                if counts {
                    order.add(waveform);
                }
            }
        }
        order
    }
}
