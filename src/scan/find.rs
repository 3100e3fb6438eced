//! Traces the chains of a circuit, and makes the circuit obey them.

use std::sync::Arc;

use super::capture::Hazard;
use super::describe::describe;
use super::logic::{Kind, Logic};
use super::mode::{Mode, Settings, Source};
use super::protocol::{self, Given, Protocol};
use super::trace::Problem;
use crate::circuit::schematic::{Schematic, Storage, Use};
use crate::logic::{Radix, digit};
use crate::notes::Notes;
use crate::words::counted;
use crate::{ApiName, Circuit, Error, Result};

/// How many breaks one error lists.
const BREAKS_SHOWN: usize = 16;

/// Options of [`Circuit::find_scan`]. Whatever is left empty is worked out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ScanOptions {
    /// The inputs that make the chains shift, each with the value at which it does.
    pub enables: Vec<(String, u8)>,
    /// Clocks, each with its level between pulses.
    pub clocks: Vec<(String, u8)>,
    /// The only inputs at which chains start. Flip-flops that these do not reach are not scanned.
    pub inputs: Vec<String>,
    /// The only outputs at which chains end.
    pub outputs: Vec<String>,
}

impl Circuit {
    /// Traces the scan chains, and works out their enables and clocks. Returns notes for the user.
    ///
    /// From then on, patterns are those that a tester can apply: test modes and resets are held,
    /// what is in no chain is unknown, and a captured value that races its clock is masked. A
    /// testbench or STIL works from the pins alone. [Set](Self::set_input) inputs first.
    pub fn find_scan(&mut self, options: &ScanOptions) -> Result<Vec<String>> {
        self.require_no_dont_cares()?;
        if self.flip_flop_count() == 0 {
            return Err(Error::unsupported("the circuit has no flip-flops, and so no scan chain")
                .with_help(format!("leave out {}", ApiName::FindScan)));
        }
        let schematic = &*self.schematic();
        let logic = &Logic::of(schematic, &[])?;
        let design = Design { circuit: self, schematic, logic };
        let protocol = design.protocol(options)?;
        let mut in_shift = Mode::new(logic);
        in_shift.set(&protocol.shift, Some(&protocol.rests));
        let scan = describe(self, schematic, &in_shift, &protocol);
        let notes = design.notes(&in_shift, &protocol);
        let held = protocol.capture.iter().chain(&protocol.rests);
        let held: Vec<_> =
            held.map(|(&pin, &value)| (scan.pins[pin].name.clone(), value)).collect();

        let mut obedient = self.clone();
        held.iter().for_each(|(name, value)| obedient.hold(name, *value));
        for at in 0..self.flip_flop_count() {
            match (protocol.cells.contains_key(&at), protocol.hazards.get(&at)) {
                (false, _) | (_, Some(Hazard::Disturbed)) => obedient.forget_state(at)?,
                (_, Some(_)) => obedient.forget_capture(at),
                (_, None) => {}
            }
        }
        obedient.scan = Some(Arc::new(scan));
        *self = obedient;
        Ok(notes)
    }
}

struct Design<'a> {
    circuit: &'a Circuit,
    schematic: &'a Schematic,
    logic: &'a Logic,
}

impl Design<'_> {
    fn protocol(&self, options: &ScanOptions) -> Result<Protocol> {
        let given = self.given(options)?;
        let protocol = protocol::find(self.schematic, self.logic, &given).ok_or_else(no_chain)?;
        let chains = &protocol.trace.chains;
        let is_used = |&&pin: &&usize| chains.iter().any(|it| it.input == pin || it.output == pin);
        let unused = given.ends.iter().flatten().find(|pin| !is_used(pin));
        let is_named = given.ends.iter().any(|named| !named.is_empty());
        // A chain that does not end at the output that was named is not broken by that.
        let is_break =
            |&(_, problem): &_| problem != Problem::Unobserved || given.ends[1].is_empty();
        if protocol.trace.breaks.iter().any(is_break) && (!is_named || unused.is_some()) {
            return Err(self.broken(&protocol));
        }
        match unused {
            Some(&pin) => {
                Err(Error::new(format!("no scan chain ends at `{}`", self.pin_name(pin)))
                    .with_help(format!(
                        "check the pin, or name the enable with {}",
                        ApiName::ScanEnable
                    )))
            }
            None if chains.is_empty() => Err(no_chain()),
            None => Ok(protocol),
        }
    }

    fn given(&self, options: &ScanOptions) -> Result<Given> {
        let settings = |named: &[(String, u8)]| -> Result<Settings> {
            named.iter().map(|(name, value)| self.setting(name, *value)).collect()
        };
        let pins = |names: &[String], used_as| -> Result<Vec<_>> {
            names.iter().map(|name| self.pin(name, used_as)).collect()
        };
        let mut given = Given {
            enables: settings(&options.enables)?,
            clocks: settings(&options.clocks)?,
            ends: [pins(&options.inputs, Use::Input)?, pins(&options.outputs, Use::Output)?],
            ..Given::default()
        };
        if let Some(&pin) = given.clocks.keys().find(|&&pin| self.logic.radix(pin) != Radix::BINARY)
        {
            return Err(Error::new(format!("`{}` is not binary", self.pin_name(pin)))
                .with_help("a scan clock has two levels"));
        }
        let inputs = self.schematic.terminals().enumerate().filter(|it| it.1.used_as == Use::Input);
        for (pin, terminal) in inputs {
            match self.circuit.origin.inputs.iter().find(|input| input.name == terminal.name) {
                Some(input) if input.is_set => _ = given.set.insert(pin, input.value),
                Some(input) => _ = given.left_out.insert(pin, input.value),
                None => {
                    let input = self.circuit.find_net(&terminal.name);
                    let held = input.and_then(|net| self.circuit.held_at(net.index()));
                    given.set.extend(held.map(|value| (pin, value)));
                }
            }
        }
        Ok(given)
    }

    fn setting(&self, name: &str, value: u8) -> Result<(usize, u8)> {
        let pin = self.pin(name, Use::Input)?;
        match self.logic.radix(pin) {
            radix if value > radix.top() => {
                Err(Error::new(format!("`{name}` cannot be {value}: it has radix {radix}"))
                    .with_help("give another value"))
            }
            _ => Ok((pin, value)),
        }
    }

    fn pin(&self, name: &str, used_as: Use) -> Result<usize> {
        let own = || self.schematic.terminals().enumerate().filter(|it| it.1.used_as == used_as);
        own().find(|(_, terminal)| terminal.name == name).map(|(pin, _)| pin).ok_or_else(|| {
            let noun = if used_as == Use::Input { "input" } else { "output" };
            Error::unknown_name(format!("the design has no {noun} `{name}`")).suggesting(
                name,
                own().map(|(_, terminal)| terminal.name.as_str()),
                "name one pin of the top module, such as `a[3]` of a bus",
            )
        })
    }

    fn pin_name(&self, pin: usize) -> &str {
        self.schematic.terminals().nth(pin).map_or("", |terminal| &terminal.name)
    }

    fn state_name(&self, element: usize) -> &str {
        self.circuit.flip_flop_name(element)
    }

    /// As patterns call it, and by its instance if it is a cell.
    fn label(&self, element: usize) -> String {
        let state = self.state_name(element);
        match self.schematic.storage[element] {
            Storage::InCell(at, _) => format!("`{state}` ({})", self.schematic.instances[at].name),
            Storage::Plain(_) => format!("`{state}`"),
        }
    }

    fn broken(&self, protocol: &Protocol) -> Error {
        let place = |&(at, problem): &(usize, Problem)| {
            let why = match problem {
                Problem::Clock => "no pin clocks it in a shift".to_owned(),
                Problem::Reset => "no pin keeps its set or reset inactive".to_owned(),
                Problem::Constant(value) => format!("it stores {} in every shift", digit(value)),
                Problem::Logic => "in a shift it stores logic, not one flip-flop or pin".to_owned(),
                Problem::Holds => "it keeps its value in a shift".to_owned(),
                Problem::Ring => "it is in a ring that no input feeds".to_owned(),
                Problem::Race(before) => {
                    format!(
                        "it stores at a later edge of the same pulse than {}",
                        self.label(before)
                    )
                }
                Problem::Latch(latch) => {
                    format!("the latch {} does not pass its value on in time", self.label(latch))
                }
                Problem::Unobserved => "no flip-flop or output takes its value on".to_owned(),
            };
            format!("flip-flop {}: {why}", self.label(at))
        };
        let breaks = &protocol.trace.breaks;
        let places: Vec<_> = breaks.iter().take(BREAKS_SHOWN).map(place).collect();
        let error = match &places[..] {
            [only] => Error::new(format!("the scan chain breaks at {only}")),
            _ => Error::new(format!("the scan chains break at {}", counted(breaks.len(), "place")))
                .listing(places),
        };
        error.with_help(format!(
            "mend the chain; or name the enable with {}; or, to test with only the whole chains, \
             name their inputs with {}",
            ApiName::ScanEnable,
            ApiName::ScanIn
        ))
    }

    fn notes(&self, in_shift: &Mode, protocol: &Protocol) -> Vec<String> {
        let mut notes = Notes::default();
        for (at, element) in self.logic.elements.iter().enumerate() {
            let topic = match (protocol.cells.contains_key(&at), protocol.hazards.get(&at)) {
                (false, _) if element.kind == Kind::Latch => {
                    "latches are not scanned, and their values are unknown"
                }
                (false, _) => {
                    "flip-flops in no chain are not scanned, and their values are unknown"
                }
                (_, Some(Hazard::Disturbed)) => {
                    "patterns can clock or reset these scan flip-flops, so their values are unknown"
                }
                (_, Some(Hazard::Gated)) => {
                    "the clock of these scan flip-flops is gated in a capture, so they are not observed"
                }
                (_, Some(Hazard::Race)) => {
                    "the data of these scan flip-flops races their clock, so they are not observed"
                }
                (_, None) => continue,
            };
            notes.list(topic, self.state_name(at));
        }
        for (&cell, own) in &protocol.cells {
            let link =
                in_shift.link(self.logic.elements[cell].data).filter(|it| it.latches.is_empty());
            let Some(Source::Element(before)) = link.map(|link| link.source) else { continue };
            let (before, rests) = (protocol.cells[&before], &protocol.rests);
            if before.pin != own.pin && before.is_trailing(rests) == own.is_trailing(rests) {
                let topic = "a chain passes from one clock to another with no lockup latch, and \
                    shifts only if their skew is small, at";
                notes.list(topic, self.state_name(cell));
            }
        }
        notes.into_lines(|line| line.to_string())
    }
}

fn no_chain() -> Error {
    Error::new("no scan chain is found").with_help(format!(
        "insert chains with {}; or, if the design has some, name their enable with {}",
        ApiName::InsertScan,
        ApiName::ScanEnable
    ))
}
