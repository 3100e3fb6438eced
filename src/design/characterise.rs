//! From the gates of a flat module to the functions of its pins.

use rustc_hash::FxHashMap;

use super::cone::{Nets, Values};
use super::module::Module;
use super::parts::{FlipFlop, Wire};
use crate::circuit::clocking::{Stored, Trigger};
use crate::library::{
    Cell, CellPin, CellReset, Direction, Role, Storage, supply_level, without_function,
};
use crate::logic::TruthTable;
use crate::{Error, Result};

struct Functions<'a> {
    nets: Nets<'a>,
    /// The variable that each input and each state is.
    variables: FxHashMap<Wire, usize>,
    supplies: Values,
}

/// The cell with a pin for each wire of each port, and a state for each flip-flop. An error's
/// message follows the cell's name.
pub(crate) fn characterise(module: &Module) -> Result<Cell> {
    let nets = Nets::of(module, module.nets());
    let (mut cell, mut outputs) = (Cell::default(), Vec::new());
    let (mut variables, mut supplies) = (FxHashMap::default(), Values::default());
    let is_driven = |net| module.driven().any(|wire| nets.net(wire) == net);
    for port in &module.ports {
        if port.wires.len() > 1 {
            let first = cell.pins.len();
            cell.buses.push((port.name.clone(), (first..first + port.wires.len()).collect()));
        }
        for &wire in &port.wires {
            let (net, pin) = (nets.net(wire), cell.pins.len());
            let role = match (port.direction, supply_level(&port.name)) {
                (Direction::Output, _) => Role::Output,
                (_, Some(level)) => Role::Supply(level),
                (Direction::Both, _) if is_driven(net) => Role::Output,
                _ => Role::Input,
            };
            match role {
                Role::Input => _ = variables.insert(net, pin),
                Role::Output => outputs.push((pin, wire)),
                Role::Supply(level) => _ = supplies.insert(net, level),
            }
            cell.pins.push(CellPin { name: module.name_of(wire).to_owned(), role });
        }
    }
    for (at, flip_flop) in module.flip_flops.iter().enumerate() {
        variables.insert(nets.net(flip_flop.state), cell.state_variable(at));
    }
    let functions = Functions { nets, variables, supplies };
    for (pin, wire) in outputs {
        let net = functions.nets.net(wire);
        if functions.nets.drivers(net).next().is_none() && functions.known(net).is_none() {
            return Err(without_function(&cell.pins[pin].name));
        }
        cell.outputs.push((pin, functions.of(wire)?));
    }
    let storage = module.flip_flops.iter().map(|flip_flop| functions.storage(flip_flop));
    Ok(Cell { storage: storage.collect::<Result<_>>()?, ..cell })
}

impl Functions<'_> {
    /// The function of a net that is an input, a state or a supply.
    fn known(&self, net: Wire) -> Option<TruthTable> {
        let variable = self.variables.get(&net).map(|&it| TruthTable::literal(it, true));
        variable.or(self.supplies.get(&net).map(|&level| TruthTable::constant(level)))
    }

    fn of(&self, wire: Wire) -> Result<TruthTable> {
        let cone = self.nets.cone([wire], |net| self.known(net).is_some());
        let variable = |&net| Some((net, *self.variables.get(&net)?));
        let inputs: Vec<_> = cone.leaves.iter().filter_map(variable).collect();
        TruthTable::try_of(inputs.iter().map(|&(_, variable)| variable), |value| {
            let mut values = self.supplies.clone();
            values.extend(inputs.iter().map(|&(net, variable)| (net, value(variable))));
            cone.evaluate(values).get(&self.nets.net(wire)).copied().ok_or_else(|| {
                let name = self.nets.module.name_of(wire);
                Error::new(format!("has a model in which `{name}` can be x, or feeds itself"))
            })
        })
    }

    /// Each flip-flop gets all resets of the module, and all clocks if it has none of its own.
    /// A control that is x, such as a timing notifier, is ignored.
    fn storage(&self, flip_flop: &FlipFlop) -> Result<Storage> {
        let module = self.nets.module;
        let is_reset = |wire: &&Wire| module.resets.iter().any(|(reset, _)| reset == *wire);
        let clocks = module.controls.iter().filter(|wire| !is_reset(wire));
        let clocks: Vec<_> = clocks.filter_map(|&wire| self.of(wire).ok()).collect();
        let reset = |&(wire, level): &(Wire, bool)| {
            let table = self.of(wire).ok().filter(|table| !table.variables().is_empty())?;
            let own = flip_flop.clocking.resets.iter().find(|reset| reset.net == wire);
            let stores = match own.map(|reset| reset.stores) {
                Some(Stored::Constant(value)) => Some(value),
                _ => None,
            };
            Some(CellReset { is_active: at_level(table, level), stores })
        };
        let trigger = flip_flop.clocking.trigger;
        let own =
            trigger.clock().and_then(|(wire, level)| Some(at_level(self.of(wire).ok()?, level)));
        let pins = clocks.iter().flat_map(|clock| clock.variables().to_vec());
        Ok(Storage {
            next: self.of(flip_flop.data)?,
            is_latch: own.is_none() || !matches!(trigger, Trigger::Edge(..)),
            clock: match own {
                Some(clock) => clock,
                None => TruthTable::of(pins, |value| clocks.iter().all(|it| it.eval(value)))?,
            },
            resets: module.resets.iter().filter_map(reset).collect(),
        })
    }
}

/// The function that is true where `table` has this level.
fn at_level(table: TruthTable, level: bool) -> TruthTable {
    if level { table } else { table.inverted() }
}
