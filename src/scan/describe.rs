//! The chains and pins of a design as writers and readers of patterns need them.

use rustc_hash::FxHashMap;

use super::mode::Mode;
use super::protocol::Protocol;
use super::trace::Chain;
use crate::Circuit;
use crate::circuit::scan::{Pin, PinRole, Scan, ScanCell, ScanChain};
use crate::circuit::schematic::{Port, Schematic, Storage, Terminal, Use};

pub(super) fn describe(
    circuit: &Circuit,
    schematic: &Schematic,
    in_shift: &Mode,
    protocol: &Protocol,
) -> Scan {
    let outputs: FxHashMap<_, _> = circuit.output_names().zip(0..).collect();
    let (mut pins, mut ports) = (Vec::new(), Vec::new());
    for port in &schematic.ports {
        let first = pins.len();
        for (terminal, slice) in port.terminals.iter().zip(schematic.slices(port)) {
            let role = match terminal.used_as {
                Use::Input => input_role(circuit, protocol, pins.len(), terminal),
                Use::Output => PinRole::Output(outputs[terminal.name.as_str()]),
                Use::Supply(level) => PinRole::Supply(level),
                Use::Open => PinRole::Open,
            };
            pins.push(Pin {
                name: terminal.name.clone(),
                radix: schematic.radix(terminal.signal),
                bits: bits(port, terminal, slice),
                role,
                in_shift: protocol.shift.get(&pins.len()).copied(),
            });
        }
        ports.push((port.name.clone(), first..pins.len()));
    }

    let logic = in_shift.logic;
    let chain = |&Chain { input, output, ref cells }: &Chain| {
        let mut holds: Vec<_> = pins[input].radix.values().collect();
        let mut pass_to = |net| {
            let map = in_shift.link(net).expect("the chain was traced along it").map;
            holds.iter_mut().for_each(|value| *value = map[usize::from(*value)]);
            holds.clone()
        };
        let cell = |&flip_flop: &usize| ScanCell {
            flip_flop,
            name: circuit.flip_flop_name(flip_flop).to_owned(),
            instance: match schematic.storage[flip_flop] {
                Storage::InCell(at, _) => Some(schematic.instances[at].name.clone()),
                Storage::Plain(_) => None,
            },
            clock: protocol.cells[&flip_flop].pin,
            holds: pass_to(logic.elements[flip_flop].data),
        };
        let cells = cells.iter().map(cell).collect();
        let [scan_in, scan_out] = [input, output].map(|pin| pins[pin].name.clone());
        ScanChain {
            scan_in,
            scan_out,
            input,
            output,
            cells,
            through: pass_to(logic.pins[output].0),
        }
    };
    let name = |at: usize| circuit.flip_flop_name(at).to_owned();
    let unscanned = (0..logic.elements.len()).filter(|at| !protocol.cells.contains_key(at));
    let levels = logic.circuit.levels();
    let clocks = protocol.cells.keys().filter_map(|&cell| logic.elements[cell].clock);
    Scan {
        chains: protocol.trace.chains.iter().map(chain).collect(),
        pins,
        ports,
        coding: schematic.coding,
        digits: circuit.digits(),
        unscanned: unscanned.map(name).collect(),
        unobserved: protocol.hazards.keys().copied().map(name).collect(),
        fits_source: schematic.is_verilog && schematic.added_clock.is_none(),
        clock_depth: clocks.map(|clock| levels[clock.index()] as usize).max().unwrap_or(0),
    }
}

fn input_role(circuit: &Circuit, protocol: &Protocol, pin: usize, terminal: &Terminal) -> PinRole {
    let left_out = circuit.origin.inputs.iter().find(|input| input.name == terminal.name);
    let needed = protocol.capture.get(&pin).copied();
    match (protocol.rests.get(&pin), left_out, circuit.find_net(&terminal.name)) {
        (Some(&rest), ..) => PinRole::Clock { rest },
        (_, None, Some(net)) => PinRole::Input(net.index()),
        (_, input, _) => PinRole::Held {
            value: needed.or(input.map(|input| input.value)).unwrap_or(0),
            is_needed: needed.is_some(),
        },
    }
}

/// The wires of a terminal, which has the indices from `slice` in its port.
fn bits(port: &Port, terminal: &Terminal, slice: Option<(i64, i64)>) -> Vec<String> {
    let name = if port.name.is_empty() { &terminal.name } else { &port.name };
    let Some((left, right)) = slice else { return vec![name.clone()] };
    let indices = (0..=left.abs_diff(right) as i64).map(|at| left + (right - left).signum() * at);
    indices.map(|index| format!("{name}[{index}]")).collect()
}
