//! What the cells of a Liberty library compute.

mod expression;
mod group;
mod pins;
mod state_table;

pub(crate) use group::Group;
use pins::Pins;
use rustc_hash::FxHashMap;
use state_table::StateTable;

use super::cell::{Cell, CellPin, CellReset, Role, Storage, tri_state, without_function};
use super::outline::{DeclaredPin, DeclaredPort, Outline};
use super::pin::{Direction, supply_level};
use super::sequential::Control;
use crate::logic::TruthTable;
use crate::{Error, Result};

/// How many pins may each be defined by the next.
const MOST_REFERENCES: usize = 16;

/// The groups that say something about logic. A parser may pass over all others.
pub(crate) const GROUPS: [&str; 12] = [
    "library",
    "cell",
    "type",
    "pin",
    "pg_pin",
    "bus",
    "bundle",
    "ff",
    "latch",
    "ff_bank",
    "latch_bank",
    "statetable",
];

/// Each cell of a `library` group by its name, or why it cannot be used.
pub(crate) fn cells<'a>(library: &'a Group<'a>) -> impl Iterator<Item = (&'a str, Result<Cell>)> {
    library.all(&["cell"]).filter_map(|group| {
        let cell = Reader::of(group, library).and_then(Reader::cell);
        Some((*group.names.first()?, cell.map_err(|error| error.at_line(group.line))))
    })
}

/// Each cell by its name, with its area and whether it is marked `dont_use`.
pub(crate) fn costs<'a>(
    library: &'a Group<'a>,
) -> impl Iterator<Item = (&'a str, Option<f64>, bool)> {
    library.all(&["cell"]).filter_map(|group| {
        let area = group.attribute("area").and_then(|area| area.parse().ok());
        let area = area.filter(|area: &f64| area.is_finite());
        Some((*group.names.first()?, area, group.attribute("dont_use") == Some("true")))
    })
}

/// The ports of the cell with this name, if the `library` group has it.
pub(crate) fn outline<'a>(library: &'a Group<'a>, name: &str) -> Option<Result<Outline>> {
    let group = library.all(&["cell"]).find(|group| group.names.first() == Some(&name))?;
    let outline = Reader::of(group, library).map(|reader| reader.outline());
    Some(outline.map_err(|error| error.about(&format!("cell `{name}`")).at_line(group.line)))
}

/// Where a state is described.
#[derive(Clone, Copy)]
enum State<'a> {
    /// An `ff` or a `latch`, or one member of a bank of them.
    Register(&'a Group<'a>, Option<usize>),
    /// A node of a `statetable`.
    Node(&'a Group<'a>, usize),
}

struct Reader<'a> {
    group: &'a Group<'a>,
    pins: Pins<'a>,
    /// The states that a function has named so far. Libraries also declare some that none does.
    states: Vec<(&'a str, State<'a>)>,
    functions: FxHashMap<usize, TruthTable>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn of(group: &'a Group<'a>, library: &'a Group<'a>) -> Result<Self> {
        let (states, functions) = Default::default();
        Ok(Self { group, pins: Pins::of(group, library)?, states, functions, depth: 0 })
    }

    fn cell(mut self) -> Result<Cell> {
        let mut cell = Cell { buses: self.pins.buses.clone(), ..Cell::default() };
        for pin in 0..self.pins.all.len() {
            let (name, role) = (self.pins.all[pin].name.clone(), self.role(pin));
            if role == Role::Output {
                if self.pins.all[pin].attribute("three_state").is_some() {
                    return Err(tri_state());
                }
                cell.outputs.push((pin, self.pin_function(pin)?));
            }
            cell.pins.push(CellPin { name, role });
        }
        while let Some(&(name, state)) = self.states.get(cell.storage.len()) {
            cell.storage.push(match state {
                State::Register(group, member) => self.register(group, member)?,
                State::Node(group, node) => self.node(name, group, node)?,
            });
        }
        cell.normalised()
    }

    fn outline(&self) -> Outline {
        let pin = |at: usize| {
            let pin = &self.pins.all[at];
            let direction = match pin.attribute("direction") {
                Some("input") => Direction::Input,
                Some("output") => Direction::Output,
                _ => Direction::Both,
            };
            let supply = if let Role::Supply(level) = self.role(at) { Some(level) } else { None };
            DeclaredPin { supply, ..DeclaredPin::new(&pin.name, direction) }
        };
        let singles = (0..self.pins.all.len()).filter(|&at| self.pins.all[at].member.is_none());
        let buses = self.pins.buses.iter().map(|(name, members)| DeclaredPort {
            name: name.clone(),
            pins: members.iter().copied().map(pin).collect(),
        });
        Outline { ports: singles.map(|at| pin(at).into()).chain(buses).collect(), order: None }
    }

    /// An `inout` pin without a function, as on a bus holder, drives nothing.
    fn role(&self, pin: usize) -> Role {
        let pin = &self.pins.all[pin];
        let has_function = pin.attribute("function").is_some();
        // The name comes first, since sky130 gives each well the other's type.
        match (pin.attribute("pg_type"), supply_level(&pin.name), pin.attribute("direction")) {
            (None, _, Some("output")) => Role::Output,
            (None, _, Some("inout")) if has_function => Role::Output,
            (_, Some(level), _) => Role::Supply(level),
            (Some(kind), ..) => Role::Supply(kind.ends_with("power") || kind.ends_with("nwell")),
            _ => Role::Input,
        }
    }

    fn function(&mut self, text: &str, member: Option<usize>) -> Result<TruthTable> {
        expression::function(text, &mut |name| self.named(name, member))
    }

    fn named(&mut self, name: &str, member: Option<usize>) -> Result<TruthTable> {
        if let Some(state) = self.state(name, member)? {
            return Ok(state);
        }
        let unknown =
            || Error::new(format!("has a function of `{name}`, which is no pin or state"));
        let pin = self.pins.find(name, member).ok_or_else(unknown)?;
        match (self.role(pin), self.pins.all[pin].attribute("direction")) {
            (Role::Supply(level), _) => Ok(TruthTable::constant(level)),
            (Role::Output, _) | (_, Some("internal")) => self.pin_function(pin),
            (Role::Input, _) => Ok(TruthTable::literal(pin, true)),
        }
    }

    fn pin_function(&mut self, at: usize) -> Result<TruthTable> {
        if let Some(known) = self.functions.get(&at) {
            return Ok(known.clone());
        }
        let pin = &self.pins.all[at];
        if self.depth == MOST_REFERENCES {
            return Err(Error::new(format!("has a pin `{}` that depends on itself", pin.name)));
        }
        if pin.attribute("input_map").is_some() {
            return Err(Error::new("has an input_map, which is not supported"));
        }
        let texts = ["function", "state_function", "internal_node"].map(|name| pin.attribute(name));
        let text = texts.into_iter().flatten().next().ok_or_else(|| without_function(&pin.name))?;
        self.depth += 1;
        let function = self.function(text, pin.member)?;
        self.depth -= 1;
        self.functions.insert(at, function.clone());
        Ok(function)
    }

    /// The state with this name, or the complement of one.
    fn state(&mut self, name: &str, member: Option<usize>) -> Result<Option<TruthTable>> {
        let cell = self.group;
        let mut registers = cell.all(&["ff", "latch", "ff_bank", "latch_bank"]);
        let mut found = registers.find_map(|group| {
            let at = group.names.iter().take(2).position(|&own| own == name)?;
            let member = member.filter(|_| group.kind.ends_with("_bank"));
            Some((group.names[0], State::Register(group, member), at == 0))
        });
        if let (None, Some(group)) = (found, cell.all(&["statetable"]).next()) {
            let nodes = StateTable::of(group)?.nodes;
            let node = nodes.iter().position(|&node| node == name);
            found = node.map(|node| (nodes[node], State::Node(group, node), true));
        }
        let Some((name, state, value)) = found else { return Ok(None) };
        let member_of = |state| if let State::Register(_, member) = state { member } else { None };
        let is_same = |&(own, other): &_| own == name && member_of(other) == member_of(state);
        let at = self.states.iter().position(is_same).unwrap_or_else(|| {
            self.states.push((name, state));
            self.states.len() - 1
        });
        Ok(Some(TruthTable::literal(self.pins.all.len() + at, value)))
    }

    fn register(&mut self, group: &Group, member: Option<usize>) -> Result<Storage> {
        let mut function = |names: &[&str]| {
            let text = names.iter().find_map(|name| group.attribute(name));
            text.map(|text| self.function(text, member)).transpose()
        };
        let (Some(next), Some(clock)) =
            (function(&["next_state", "data_in"])?, function(&["clocked_on", "enable"])?)
        else {
            return Err(Error::new(format!("has a {} without data or a clock", group.kind)));
        };
        let resets = [(function(&["clear"])?, false), (function(&["preset"])?, true)];
        let reset = |(table, value): (Option<_>, _)| {
            Some(CellReset { is_active: table?, stores: Some(value) })
        };
        let resets = resets.into_iter().filter_map(reset).collect();
        Ok(Storage { next, clock, is_latch: group.kind.starts_with("latch"), resets })
    }

    fn node(&mut self, name: &str, group: &Group, node: usize) -> Result<Storage> {
        let table = StateTable::of(group)?;
        let found = table.node(node)?;
        let others = table.nodes.iter().filter(|&&other| other != name);
        let inputs: Vec<_> = table.inputs.iter().chain(others).chain([&name]).collect();
        let mut over_pins = |table: &TruthTable| {
            let input = |&at: &usize| Ok((at, self.named(inputs[at], None)?));
            let inputs =
                table.variables().iter().map(input).collect::<Result<FxHashMap<_, _>>>()?;
            table.composed(|at| inputs[&at].clone())
        };
        let next = over_pins(&found.next)?;
        let mut literal = |(input, value)| over_pins(&TruthTable::literal(input, value));
        let clock = literal(found.clock)?;
        let reset = |it: &Control| {
            Ok(CellReset { is_active: literal((it.input, it.active_at))?, stores: it.stores })
        };
        let resets = found.controls.iter().map(reset).collect::<Result<_>>()?;
        Ok(Storage { next, clock, is_latch: found.is_latch, resets })
    }
}
