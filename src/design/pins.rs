//! Finds the line of the circuit that each pin of a cell or a black box is.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::flat::Flat;
use super::leaf::{LeafKind, Load, Placed};
use super::parts::{BoxInstance, BoxPin, Wire};
use crate::Circuit;
use crate::circuit::{BlackBox, CellInstance, Cells, Fanout, InstancePin, Line, Net};
use crate::library::{Cell, Direction, Role};

pub(super) fn cells(flat: &Flat, circuit: &Circuit) -> Cells {
    let module = flat.nets.module;
    let defined = module.cells.iter().filter_map(|placed| match &placed.leaf.kind {
        LeafKind::Defined(cell) => Some((placed, &**cell)),
        _ => None,
    });
    let inside = (0..).map(Wire).zip(&module.wires).filter(|(_, info)| info.is_internal);
    // A flip-flop that only clocks or resets others has its output in those networks.
    let states =
        defined.clone().flat_map(|(placed, _)| &module.flip_flops[placed.flip_flops.clone()]);
    let controls = (states.clone().map(|flip_flop| flip_flop.state))
        .filter(|&state| flat.sweep.is_control[flat.nets.net(state).index()]);
    let find = |wire| flat.net_in(circuit, wire);
    let internal = inside.map(|(wire, _)| wire).chain(controls).filter_map(find).collect();
    let shown = states.filter_map(|flip_flop| find(flip_flop.output?).zip(find(flip_flop.state)));
    let instances = defined.map(|(placed, cell)| instance(flat, circuit, &internal, placed, cell));
    let dissolved = module.cells.iter().filter_map(|placed| dissolved(flat, circuit, placed));
    let boxes = module.black_boxes.iter().map(|instance| black_box(flat, circuit, instance));
    Cells::new(instances.collect(), boxes.collect(), internal, shown.collect())
        .with_dissolved(dissolved.collect())
}

pub(super) fn black_boxes(flat: &Flat, circuit: &Circuit) -> Vec<BlackBox> {
    let module = flat.nets.module;
    let black_box = |BoxInstance { placed, pins }: &BoxInstance| BlackBox {
        instance: module.cells[*placed].name.clone(),
        cell: module.cells[*placed].leaf.name.to_string(),
        inputs: pins.iter().filter_map(|pin| flat.net_in(circuit, pin.buffer?)).collect(),
    };
    module.black_boxes.iter().map(black_box).collect()
}

fn black_box(flat: &Flat, circuit: &Circuit, instance: &BoxInstance) -> CellInstance {
    let pin = |pin: &BoxPin| InstancePin {
        name: Arc::clone(&pin.name),
        is_output: pin.direction == Direction::Output,
        line: match pin.buffer {
            Some(buffer) => flat.net_in(circuit, buffer).map(|net| circuit.pin_lines(net)[0]),
            None => flat.net_in(circuit, pin.wire).map(Line::stem),
        },
    };
    with_pins(&flat.nets.module.cells[instance.placed], instance.pins.iter().map(pin).collect())
}

/// The instance, if its cell is built of plain gates.
fn dissolved(flat: &Flat, circuit: &Circuit, placed: &Placed) -> Option<CellInstance> {
    let LeafKind::Gates { roles, .. } = &placed.leaf.kind else { return None };
    let signals = roles.iter().enumerate().filter(|(_, role)| !matches!(role, Role::Supply(_)));
    let pins = signals.filter_map(|(at, &role)| {
        Some(InstancePin {
            name: Arc::clone(&placed.leaf.pins[at]),
            is_output: role == Role::Output,
            line: flat.net_in(circuit, placed.wires[at]?).map(Line::stem),
        })
    });
    Some(with_pins(placed, pins.collect()))
}

fn with_pins(placed: &Placed, pins: Vec<InstancePin>) -> CellInstance {
    CellInstance {
        name: placed.name.clone(),
        cell: Arc::clone(&placed.leaf.name),
        pins,
        has_state: !placed.flip_flops.is_empty(),
    }
}

fn instance(
    flat: &Flat,
    circuit: &Circuit,
    internal: &FxHashSet<Net>,
    placed: &Placed,
    cell: &Cell,
) -> CellInstance {
    let fanout = |load| match load {
        Load::Gate { output, pin } => {
            Some(Fanout::Pin { gate: flat.net_in(circuit, output)?, pin })
        }
        Load::FlipFlop(at) => Some(Fanout::Output(circuit.next_state_output(at) as u32)),
    };
    let pin = |at: usize| {
        let (wire, role) = (placed.wires[at]?, cell.pins[at].role);
        let line = match role {
            Role::Supply(_) => return None,
            Role::Input => placed.loads[at].and_then(fanout).map(|it| circuit.line_into(it)),
            Role::Output => {
                flat.net_in(circuit, wire).filter(|net| !internal.contains(net)).map(Line::stem)
            }
        };
        let name = Arc::clone(&placed.leaf.pins[at]);
        Some(InstancePin { name, is_output: role == Role::Output, line })
    };
    with_pins(placed, (0..cell.pins.len()).filter_map(pin).collect())
}
