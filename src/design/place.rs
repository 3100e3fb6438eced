//! The gates of one instance of a library cell: one for each output that is connected.
//!
//! A fault on a pin must reach all that the pin feeds, and nothing else. So an input that several
//! functions read gets a buffer, and a state gets a net of its own unless one pin alone shows it.

use super::leaf::Load;
use super::module::Module;
use super::parts::{Wire, WireInfo};
use crate::library::{Cell, Role};
use crate::logic::{Gate, TruthTable};

struct Placing<'a> {
    flat: &'a mut Module,
    instance: &'a str,
    /// The wire that functions read for each variable.
    sources: Vec<Option<Wire>>,
    loads: Vec<Option<Load>>,
}

/// Adds the instance to `flat`, and says what reads each input pin. `wires` is what each pin is
/// connected to.
pub(super) fn place(
    flat: &mut Module,
    instance: &str,
    cell: &Cell,
    wires: &[Option<Wire>],
) -> Vec<Option<Load>> {
    let connected = cell.outputs.iter().filter_map(|(pin, table)| Some((wires[*pin]?, table)));
    let mut outputs: Vec<_> = connected.collect();
    let mut uses = vec![0; cell.state_variable(cell.storage.len())];
    let functions = outputs.iter().map(|&(_, table)| table);
    for table in functions.chain(cell.storage.iter().map(|storage| &storage.next)) {
        table.variables().iter().for_each(|&variable| uses[variable] += 1);
    }
    let (sources, loads) = (vec![None; uses.len()], vec![None; cell.pins.len()]);
    let mut placing = Placing { flat, instance, sources, loads };
    for (at, pin) in cell.pins.iter().enumerate().filter(|&(at, _)| uses[at] > 0) {
        placing.input(at, &pin.name, wires[at], uses[at] > 1);
    }

    let mut shown_by = Vec::new();
    for at in 0..cell.storage.len() {
        let variable = cell.state_variable(at);
        let shows = |table: &TruthTable| table.as_literal() == Some((variable, true));
        let output = outputs.iter().position(|(_, table)| shows(table));
        let (state, output) = match output {
            Some(output) if uses[variable] == 1 => (outputs.remove(output).0, None),
            _ => {
                let pin = cell.outputs.iter().find(|(_, table)| shows(table));
                let name =
                    pin.map_or(state_name(cell, at), |&(pin, _)| cell.pins[pin].name.clone());
                (placing.internal(&name), output.map(|output| outputs[output].0))
            }
        };
        placing.sources[variable] = Some(state);
        shown_by.push((state, output));
    }
    for (at, (state, output)) in shown_by.into_iter().enumerate() {
        let data = placing.data(&cell.storage[at].next, &format!("{}$next", state_name(cell, at)));
        placing.flat.flip_flop(state, data).output = output;
    }
    outputs.into_iter().for_each(|(wire, table)| placing.gate(wire, table));
    placing.controls(cell, wires);
    placing.loads
}

/// Liberty and the models of one library name a state differently, and patterns must fit both.
fn state_name(cell: &Cell, at: usize) -> String {
    if cell.storage.len() == 1 { "state".to_owned() } else { format!("state{at}") }
}

impl Placing<'_> {
    fn internal(&mut self, name: &str) -> Wire {
        let info = WireInfo::named(format!("{}.{name}", self.instance));
        self.flat.add_wire(WireInfo { is_helper: true, is_internal: true, ..info })
    }

    fn input(&mut self, pin: usize, name: &str, wire: Option<Wire>, fans_out: bool) {
        // A pin that floats is refused later, as an undriven net.
        let wire = wire.unwrap_or_else(|| self.flat.wire(format!("{}.{name}", self.instance)));
        let info = &mut self.flat.wires[wire.index()];
        if info.is_helper {
            // A constant on a pin has no other name in the netlist.
            info.name = format!("{}/{name}", self.instance);
        }
        self.sources[pin] = Some(wire);
        if fans_out {
            let buffer = self.internal(name);
            self.gate(buffer, &TruthTable::literal(pin, true));
            self.sources[pin] = Some(buffer);
        }
    }

    /// The wire for a variable. The first gate or flip-flop to read a pin becomes that pin's load.
    fn read(&mut self, variable: usize, load: Load) -> Wire {
        self.loads.get_mut(variable).map(|known| known.get_or_insert(load));
        self.sources[variable].expect("each variable in use has a source")
    }

    fn gate(&mut self, output: Wire, table: &TruthTable) {
        let pins = (0..).zip(table.variables());
        let inputs: Vec<_> =
            pins.map(|(pin, &variable)| self.read(variable, Load::Gate { output, pin })).collect();
        self.flat.gate(output, table.gate(), &inputs).is_optional = false;
    }

    /// The wire that the next flip-flop to be added stores.
    fn data(&mut self, next: &TruthTable, name: &str) -> Wire {
        if let (Gate::Buf, &[variable]) = (next.gate(), next.variables()) {
            return self.read(variable, Load::FlipFlop(self.flat.flip_flops.len()));
        }
        let data = self.internal(name);
        self.gate(data, next);
        data
    }

    fn controls(&mut self, cell: &Cell, wires: &[Option<Wire>]) {
        let wire = |pin: usize| cell.pins.get(pin).and_then(|_| wires[pin]);
        for storage in &cell.storage {
            for table in storage.controls() {
                self.flat.controls.extend(table.variables().iter().filter_map(|&pin| wire(pin)));
            }
            let resets = storage.reset_pins();
            self.flat.resets.extend(resets.filter_map(|(pin, level)| Some((wire(pin)?, level))));
        }
        for (pin, wire) in cell.pins.iter().zip(wires) {
            if let (Role::Supply(level), Some(wire)) = (pin.role, *wire) {
                self.flat.supplies.push((wire, level));
            }
        }
    }
}
