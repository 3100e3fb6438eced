//! A virtual tester: shifts move digits through the traced chains, and captures replace them.

use std::collections::VecDeque;

use super::applied::{Applied, Omissions};
use super::capture::{self, CaptureVector, record};
use super::order::Order;
use super::pins::Pins;
use crate::circuit::scan::Scan;
use crate::format::patterns::stil::expand::{Origin, Vector};
use crate::format::patterns::stil::failure_log::Seen;
use crate::format::patterns::stil::syntax::{Action, Program};
use crate::limits::Budget;
use crate::logic::{DONT_CARE, digit};
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

/// What a flip-flop holds.
#[derive(Clone, Copy)]
enum Content {
    Unknown,
    /// The digit as it was at the scan input.
    Loaded(u8),
    /// By an index into the chain's cells.
    Captured {
        pattern: usize,
        cell: usize,
    },
}

/// What the next shift need not look at again, if only serial wires have changed.
#[derive(Clone, Copy)]
struct Shifting {
    order: Order,
    /// The compares of outputs that show no chain.
    other_compares: usize,
}

pub(super) struct Tester<'a> {
    circuit: &'a Circuit,
    scan: &'a Scan,
    pins: Pins<'a>,
    /// A capture may have the scan enable on, so only a file without Shift is judged by its pins.
    is_flat: bool,
    /// Each from its scan input on.
    chains: Vec<VecDeque<Content>>,
    /// By chain: whether a digit failed that was only shifted through it.
    is_broken: Vec<bool>,
    has_shifted: bool,
    shifting: Option<Shifting>,
    /// Since the last shift.
    vectors: Vec<CaptureVector>,
    patterns: Vec<Applied>,
    omissions: Omissions,
}

impl<'a> Tester<'a> {
    pub(super) fn new(program: &Program, circuit: &'a Circuit, scan: &'a Scan) -> Result<Self> {
        let chains = scan.chains.iter().map(|it| vec![Content::Unknown; it.cells.len()].into());
        Ok(Self {
            circuit,
            scan,
            pins: Pins::new(program, circuit, scan)?,
            is_flat: !program.has_shift,
            chains: chains.collect(),
            is_broken: vec![false; scan.chains.len()],
            has_shifted: false,
            shifting: None,
            vectors: Vec::new(),
            patterns: Vec::new(),
            omissions: Omissions::default(),
        })
    }

    pub(super) fn apply(
        &mut self,
        vector: &Vector,
        seen: &Seen,
        budget: &mut Budget,
    ) -> Result<()> {
        let is_load = vector.origin == Origin::Load;
        budget.spend(self.chains.len())?;
        if let Some(mut shifting) = self.shifting.take()
            && (is_load || self.is_flat)
            && vector.changed.iter().all(|&signal| self.pins.is_serial(signal))
        {
            vector.changed.iter().for_each(|&signal| shifting.order.add(vector.waveforms[signal]));
            return self.shift(vector, seen, shifting);
        }
        budget.spend(size_of::<CaptureVector>() + self.scan.pins.len())?;
        let (pulses, mode) = (self.pins.pulses(vector), self.pins.require_shift_mode(vector));
        let is_pulsed = pulses.as_ref().is_ok_and(|pulses| pulses.most > 0);
        if is_load || (self.is_flat && is_pulsed && mode.is_ok()) {
            self.capture(false, budget)?;
        } else if self.has_shifted {
            self.pins.order(vector).check(vector.table)?;
            self.vectors.push(CaptureVector::of(vector, seen, pulses?, &self.pins, self.circuit)?);
            return Ok(());
        } else {
            // Whatever sets the design up, the first load replaces its state.
            self.omissions.add(compares(vector, |_| true), seen.len(), vector.line);
            return Ok(());
        }

        if let Some(name) = self.pins.disturbance(vector, self.circuit, true)? {
            return Err(Error::new(format!(
                "`{name}` disturbs the flip-flops while they are loaded"
            ))
            .with_help("keep it inactive in the procedure that shifts"));
        }
        let (pulses, order) = (pulses?, self.pins.order(vector));
        let other_compares = compares(vector, |signal| !self.pins.is_serial(signal));
        match pulses.most {
            0 if mode.is_ok() => self.unload(vector, seen, Shifting { order, other_compares }),
            0 => {
                self.omissions.add(compares(vector, |_| true), seen.len(), vector.line);
                Ok(())
            }
            1 if pulses.are_alike => {
                mode.and_then(|()| self.shift(vector, seen, Shifting { order, other_compares }))
            }
            _ => Err(Error::new("a shift does not pulse each clock of the chains once")
                .with_help("all chains must shift together")),
        }
    }

    fn shift(&mut self, vector: &Vector, seen: &Seen, shifting: Shifting) -> Result<()> {
        self.unload(vector, seen, shifting)?;
        for (chain, contents) in self.scan.chains.iter().zip(&mut self.chains) {
            let digit = self.pins.input(vector, chain.input)?.ok_or_else(|| {
                Error::new(format!("the scan input `{}` is pulsed", chain.scan_in))
            })?;
            contents.pop_back();
            contents.push_front(Content::Loaded(digit));
        }
        (self.has_shifted, self.shifting) = (true, Some(shifting));
        Ok(())
    }

    /// Compares the last flip-flop of each chain.
    fn unload(&mut self, vector: &Vector, seen: &Seen, shifting: Shifting) -> Result<()> {
        let Self { omissions, pins, .. } = self;
        shifting.order.check(vector.table)?;
        let other_failures = seen.keys().filter(|&&signal| !pins.is_serial(signal)).count();
        omissions.add(shifting.other_compares, other_failures, vector.line);
        for (index, chain) in self.scan.chains.iter().enumerate() {
            let strobe = pins.output(vector, seen, chain.output)?;
            match self.chains[index].back() {
                Some(&Content::Captured { pattern, cell }) => {
                    let (pattern, cell) = (&mut self.patterns[pattern], &chain.cells[cell]);
                    let output = self.circuit.next_state_output(cell.flip_flop);
                    let value = |digit| chain.value_shown(cell, digit);
                    record(pattern, output, strobe, value, omissions, vector.line);
                }
                Some(&Content::Loaded(loaded))
                    if ![loaded, strobe.expected].contains(&DONT_CARE) =>
                {
                    let shown = chain.through[usize::from(loaded)];
                    if shown != strobe.expected {
                        let (name, cycle) = (&chain.scan_out, vector.cycle);
                        let (expected, shown) = (digit(strobe.expected), digit(shown));
                        return Err(Error::new(format!(
                            "`{name}` is expected to be {expected} in cycle {cycle}, but what was \
                             shifted in comes out as {shown}"
                        ))
                        .with_help("check that these patterns are for this circuit's chains"));
                    }
                    self.is_broken[index] |= strobe.failures > 0;
                }
                _ => omissions.add(strobe.values, strobe.failures, vector.line),
            }
        }
        Ok(())
    }

    /// Makes a pattern of the vectors since the last shift, unless they do nothing.
    fn capture(&mut self, is_last: bool, budget: &mut Budget) -> Result<()> {
        let vectors = std::mem::take(&mut self.vectors);
        if vectors.iter().all(|vector| vector.is_idle(is_last)) {
            return Ok(());
        }
        budget.spend(self.circuit.input_count() + self.circuit.output_count())?;
        let mut pattern = capture::pattern(&vectors, self.circuit, &mut self.omissions)?;
        let states = &mut pattern.inputs[self.circuit.primary_inputs().len()..];
        let changes_state = vectors.iter().any(CaptureVector::changes_state);
        for (chain, contents) in self.scan.chains.iter().zip(&mut self.chains) {
            for (index, (cell, content)) in chain.cells.iter().zip(contents).enumerate() {
                let Content::Loaded(digit) = *content else {
                    let name = &chain.scan_in;
                    return Err(Error::new(format!(
                        "the chain from `{name}` is not fully loaded here"
                    ))
                    .with_help("shift a value into each of its flip-flops before a capture")
                    .at_line(pattern.line));
                };
                states[cell.flip_flop] = cell.value_loaded(digit);
                if changes_state {
                    *content = Content::Captured { pattern: self.patterns.len(), cell: index };
                }
            }
        }
        self.patterns.push(pattern);
        Ok(())
    }

    pub(super) fn finish(
        mut self,
        budget: &mut Budget,
        notes: &mut Notes,
    ) -> Result<(Vec<Applied>, Omissions)> {
        if !self.has_shifted {
            return Err(Error::new("no vector of the file shifts the chains")
                .with_help("check that it is complete, and that it is for this circuit"));
        }
        self.capture(true, budget)?;
        for (chain, _) in self.scan.chains.iter().zip(self.is_broken).filter(|it| it.1) {
            let (input, output) = (&chain.scan_in, &chain.scan_out);
            notes.say(&format!(
                "the chain from `{input}` to `{output}` fails the chain test, so its loads and \
                 unloads cannot be trusted"
            ));
        }
        Ok((self.patterns, self.omissions))
    }
}

/// How many of the signals that `is_wanted` are compared.
fn compares(vector: &Vector, is_wanted: impl Fn(usize) -> bool) -> usize {
    let is_compared =
        |&signal: &usize| matches!(vector.waveforms[signal].action, Action::Compare(_));
    (0..vector.waveforms.len()).filter(is_compared).filter(|&signal| is_wanted(signal)).count()
}
