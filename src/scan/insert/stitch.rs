//! Carries a plan out: adds the test pins, takes control of clocks and resets, and links the chains.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::gates::{Gates, Part, connection};
use super::plan::Plan;
use super::stock::{self, DataPin, ScanFlipFlop};
use crate::circuit::clocking::Trigger;
use crate::circuit::schematic::{Schematic, Signal, Storage, Use};
use crate::library::Cell;
use crate::logic::{Radix, TruthTable};

/// A signal, and the level at which it acts.
type Control = (Signal, bool);

pub(super) struct Stitched<'a> {
    pub(super) gates: Gates<'a>,
    pub(super) enable: Signal,
    pub(super) test_mode: Option<Signal>,
    pub(super) new_clock: Option<Signal>,
    /// All new inputs. Each is 0 in normal use.
    pub(super) test_inputs: Vec<Signal>,
    /// The input and the output of each chain.
    pub(super) ends: Vec<[Signal; 2]>,
    /// How many flip-flops have become the library's scan flip-flops.
    pub(super) replaced: usize,
    source: &'a Schematic,
    scan_flip_flops: FxHashMap<Arc<str>, Option<ScanFlipFlop<'a>>>,
    /// What stands in for each control that was overridden, by the input that overrides it.
    overridden: FxHashMap<(Control, Signal), Signal>,
}

/// `clock_name` names the test clock if the plan has no pin for it.
pub(super) fn stitch<'a>(source: &'a Schematic, plan: &Plan, clock_name: &str) -> Stitched<'a> {
    let mut gates = Gates::of(source);
    let enable = gates.signal("scan_en", Radix::BINARY);
    gates.schematic.add_port(enable, Use::Input);
    let (test_mode, new_clock, ends, replaced, scan_flip_flops, overridden) = Default::default();
    let test_inputs = vec![enable];
    let mut work = Stitched {
        gates,
        enable,
        test_mode,
        new_clock,
        test_inputs,
        ends,
        replaced,
        source,
        scan_flip_flops,
        overridden,
    };
    work.take_control(plan, clock_name);
    for (number, cells) in plan.chains.iter().enumerate() {
        let number = if plan.chains.len() == 1 { String::new() } else { number.to_string() };
        let radix = match &source.storage[cells[0]] {
            Storage::Plain(register) => source.radix(register.state),
            Storage::InCell(..) => Radix::BINARY,
        };
        let input = work.add_input(&format!("scan_in{number}"), radix);
        let last = cells.iter().fold(input, |before, &cell| work.link(cell, before));
        // A buffer, so that the flip-flop's net keeps its name.
        let output = work.gates.add(Part::Buffer, &[last], &format!("scan_out{number}"));
        work.gates.schematic.add_port(output, Use::Output);
        work.ends.push([input, output]);
    }
    work
}

impl Stitched<'_> {
    fn add_input(&mut self, name: &str, radix: Radix) -> Signal {
        let input = self.gates.signal(name, radix);
        self.gates.schematic.add_port(input, Use::Input);
        self.test_inputs.push(input);
        input
    }

    fn take_control(&mut self, plan: &Plan, clock_name: &str) {
        if plan.reclocked.is_empty() && plan.gated_resets.is_empty() {
            return;
        }
        let test_mode = self.add_input("test_mode", Radix::BINARY);
        self.test_mode = Some(test_mode);
        // From the end of the clock tree, so that a flip-flop is late by only its multiplexer.
        let (test_clock, test_level) = match (plan.reference, plan.clock) {
            (Some(cell), _) => self.control(cell, None),
            (_, Some(pin)) => (self.source.terminals().nth(pin).expect("it is a pin").signal, true),
            (None, None) => {
                let clock = self.add_input(clock_name, Radix::BINARY);
                (*self.new_clock.insert(clock), true)
            }
        };
        for &cell in &plan.reclocked {
            let own @ (clock, level) = self.control(cell, None);
            let known = self.overridden.get(&(own, test_clock)).copied();
            let muxed = known.unwrap_or_else(|| match level == test_level {
                true => self.gates.add(Part::Mux, &[test_mode, clock, test_clock], "test_clk"),
                false => {
                    let inputs = [test_mode, self.gates.inverse(clock), test_clock];
                    self.gates.add(Part::InvertingMux, &inputs, "test_clk")
                }
            });
            self.overridden.insert((own, test_clock), muxed);
            self.set_control(cell, None, muxed);
        }
        for &(cell, reset) in &plan.gated_resets {
            let (signal, active_at) = self.control(cell, Some(reset));
            let gated = self.force((signal, !active_at), test_mode, "test_reset");
            self.set_control(cell, Some(reset), gated);
        }
    }

    /// A signal like that of `control`, but at its level while `when` is 1.
    fn force(&mut self, control @ (signal, level): Control, when: Signal, stem: &str) -> Signal {
        if let Some(&known) = self.overridden.get(&(control, when)) {
            return known;
        }
        let (part, other) =
            if level { (Part::Or, when) } else { (Part::And, self.gates.inverse(when)) };
        let forced = self.gates.add(part, &[signal, other], stem);
        self.overridden.insert((control, when), forced);
        forced
    }

    /// The clock of a flip-flop in the source, or one of its resets.
    fn control(&mut self, cell: usize, reset: Option<usize>) -> Control {
        let found = match self.source.storage[cell] {
            Storage::Plain(ref register) => match reset.map(|at| &register.clocking.resets[at]) {
                Some(reset) => Some((reset.net, reset.active_at)),
                None => register.clocking.trigger.clock(),
            },
            Storage::InCell(at, state) => {
                self.gates.stand_beside(at);
                let (pin, level) = control_pin(&self.function(at), state, reset);
                self.source.instances[at].signal(pin).map(|signal| (signal, level))
            }
        };
        found.expect("only flip-flops with all their controls are scanned")
    }

    fn set_control(&mut self, cell: usize, reset: Option<usize>, signal: Signal) {
        match self.gates.schematic.storage[cell] {
            Storage::Plain(ref mut register) => match (reset, &mut register.clocking.trigger) {
                (Some(at), _) => register.clocking.resets[at].net = signal,
                (None, Trigger::Edge(clock, _)) => *clock = signal,
                (None, _) => unreachable!("only flip-flops are scanned"),
            },
            Storage::InCell(at, state) => {
                self.connect(at, control_pin(&self.function(at), state, reset).0, signal);
            }
        }
    }

    fn function(&self, instance: usize) -> Arc<Cell> {
        self.gates.schematic.instances[instance].function.clone().expect("it has states")
    }

    fn connect(&mut self, instance: usize, pin: usize, signal: Signal) {
        let new = connection(&self.function(instance), pin, signal);
        let connections = &mut self.gates.schematic.instances[instance].connections;
        match connections.iter_mut().find(|it| it.pin == Some(pin)) {
            Some(old) => old.signal = signal,
            None => connections.push(new),
        }
    }

    /// Makes a flip-flop store `before` in a shift. Returns a signal that shows its state.
    fn link(&mut self, cell: usize, before: Signal) -> Signal {
        let (at, state) = match self.gates.schematic.storage[cell].clone() {
            Storage::InCell(at, state) => (at, state),
            Storage::Plain(mut register) => {
                let stem = format!("{}_scan", self.source.name_of(register.state));
                register.data =
                    self.gates.add(Part::Mux, &[self.enable, register.data, before], &stem);
                let state = register.state;
                self.gates.schematic.storage[cell] = Storage::Plain(register);
                return state;
            }
        };
        self.gates.stand_beside(at);
        let (plain, instance) = (self.function(at), &self.source.instances[at]);
        let pick = || stock::scan_flip_flop(&self.source.stock, &instance.cell, &plain);
        match *self.scan_flip_flops.entry(instance.cell.clone()).or_insert_with(pick) {
            Some(scan) => self.replace(at, scan, before),
            None => self.add_multiplexer(
                at,
                stock::data_pin(&plain, state).expect("it was checked"),
                before,
            ),
        }
        let (function, instance) = (self.function(at), &self.gates.schematic.instances[at]);
        let pin = stock::state_pin(&function, state, |pin| instance.signal(pin).is_some());
        let pin = pin.expect("it was checked");
        let name = format!("{}.{}", instance.name, function.pins[pin].name);
        let shown = instance.signal(pin).unwrap_or_else(|| self.gates.signal(&name, Radix::BINARY));
        self.connect(at, pin, shown);
        shown
    }

    fn replace(&mut self, at: usize, scan: ScanFlipFlop, before: Signal) {
        let (instance, cell) = (&mut self.gates.schematic.instances[at], &scan.stock.cell);
        (instance.cell, instance.function) = (scan.stock.name.clone(), Some(cell.clone()));
        for connection in &mut instance.connections {
            connection.pin = cell.pins.iter().position(|pin| *pin.name == *connection.port);
        }
        self.connect(at, scan.input, before);
        self.connect(at, scan.enable, self.enable);
        self.replaced += 1;
    }

    fn add_multiplexer(&mut self, at: usize, DataPin { pin, forced }: DataPin, before: Signal) {
        let instance = &self.source.instances[at];
        let signal = |pin| instance.signal(pin).expect("it was checked");
        let stem = format!("{}_scan", instance.name);
        let data = self.gates.add(Part::Mux, &[self.enable, signal(pin), before], &stem);
        self.connect(at, pin, data);
        for (pin, level) in forced {
            let held = self.force((signal(pin), level), self.enable, "scan_hold");
            self.connect(at, pin, held);
        }
    }
}

/// The pin of a state's clock or of one of its resets, and the level at which it acts.
fn control_pin(cell: &Cell, state: usize, reset: Option<usize>) -> (usize, bool) {
    let table = cell.storage[state].controls().nth(reset.map_or(0, |at| at + 1));
    table.and_then(TruthTable::as_literal).expect("only flip-flops with such pins are scanned")
}
