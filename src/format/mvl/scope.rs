//! The nets and buses of one module, by name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bus_hint::suggest_bus;
use super::definitions::Definition;
use super::gate::supply;
use crate::circuit::driven_twice;
use crate::design::{Design, Module, Wire};
use crate::library::Direction;
use crate::limits::require_width;
use crate::logic::{Digits, Radix};
use crate::notes::Notes;
use crate::{ApiName, Error, Result, bus};

pub(super) struct Scope {
    pub(super) module: Module,
    pub(super) default_radix: Radix,
    pub(super) digits: Digits,
    /// Each with the line on which it is first named.
    wires: FxHashMap<String, (Wire, usize)>,
    /// The left and the right index of each.
    buses: FxHashMap<String, (u32, u32)>,
    outputs: FxHashSet<Wire>,
    /// The line of the statement that drives each, or that makes it an input.
    drivers: FxHashMap<Wire, usize>,
    pub(super) instance_names: FxHashSet<String>,
}

impl Scope {
    pub(super) fn of(definition: &Definition) -> Self {
        let (wires, buses, outputs, drivers, instance_names) = Default::default();
        Self {
            module: Module::new(&definition.name, definition.line),
            default_radix: definition.defaults.radix.unwrap_or(Radix::BINARY),
            digits: definition.defaults.digits.unwrap_or_default(),
            wires,
            buses,
            outputs,
            drivers,
            instance_names,
        }
    }

    pub(super) fn declare_bus(&mut self, text: &str, design: &mut Design) -> Result<()> {
        let (name, left, right) = bus::part_select(text).ok_or_else(|| {
            Error::new(format!("`{text}` is not a bus"))
                .with_help("give its left and right index, as in BUS(a[3:0])")
        })?;
        design.spend_on_bus(name, require_width(left.abs_diff(right) as usize + 1)?)?;
        match self.buses.insert(name.to_owned(), (left, right)) {
            Some(earlier) if earlier != (left, right) => {
                Err(Error::new(format!("bus `{name}` is declared twice, and differently"))
                    .with_help("keep one of the two"))
            }
            _ => Ok(()),
        }
    }

    /// The wires of a net, a bus, a member of one or a part of one, from the left.
    pub(super) fn wires(&mut self, name: &str) -> Result<Vec<Wire>> {
        let selected = bus::split(name).and_then(|(bus, _)| Some((bus, *self.buses.get(bus)?)));
        let names = match (self.buses.get(name), selected) {
            (Some(&(left, right)), _) => bus::members(name, left, right),
            (None, None) => vec![name.to_owned()],
            (None, Some((bus, (left, right)))) => {
                let index = bus::split(name).and_then(|(_, index)| index.parse().ok());
                let part = bus::part_select(name).map(|(_, from, to)| [from, to]);
                let is_member = |index: &u32| (left.min(right)..=left.max(right)).contains(index);
                let part = part.or(index.map(|it| [it; 2])).filter(|it| it.iter().all(is_member));
                let [from, to] = part.ok_or_else(|| {
                    Error::new(format!("`{name}` is no part of the bus `{bus}[{left}:{right}]`"))
                        .with_help("select a member as in a[1], or several as in a[2:1]")
                })?;
                bus::members(bus, from, to)
            }
        };
        let Self { wires, module, .. } = self;
        let wire =
            |name| wires.entry(name).or_insert_with_key(|name| (module.wire(name), module.line)).0;
        Ok(names.into_iter().map(wire).collect())
    }

    /// Those of several names, one after the other.
    pub(super) fn all_wires(
        &mut self,
        names: &[impl AsRef<str>],
        design: &mut Design,
    ) -> Result<Vec<Wire>> {
        let mut all = Vec::new();
        for name in names {
            let wires = self.wires(name.as_ref())?;
            design.budget.spend(wires.len())?;
            all.extend(wires);
        }
        Ok(all)
    }

    /// As in a flat netlist, declaring an output again changes nothing.
    pub(super) fn declare_port(&mut self, name: &str, direction: Direction) -> Result<()> {
        let mut wires = self.wires(name)?;
        match direction {
            Direction::Output => wires.retain(|&wire| self.outputs.insert(wire)),
            _ => wires.iter().try_for_each(|&wire| self.drive(wire))?,
        }
        if !wires.is_empty() {
            self.module.port(name, direction, wires);
        }
        Ok(())
    }

    /// Drivers are checked here, since flattening would blame a line inside some instance.
    pub(super) fn drive(&mut self, wire: Wire) -> Result<()> {
        let Some(earlier) = self.drivers.insert(wire, self.module.line) else { return Ok(()) };
        Err(driven_twice(self.module.name_of(wire), earlier))
    }

    /// In the order in which they are first named, each with that line.
    fn undriven(&self) -> Vec<(Wire, usize)> {
        let all = self.wires.values().copied();
        let mut undriven: Vec<_> =
            all.filter(|(wire, _)| !self.drivers.contains_key(wire)).collect();
        undriven.sort_unstable();
        undriven
    }

    pub(super) fn tie_supplies(&mut self, notes: &mut Notes) {
        for (wire, line) in self.undriven() {
            if let Some(gate) = supply(self.module.name_of(wire), notes) {
                self.module.line = line;
                self.module.gate(wire, gate, &[]);
                self.drivers.insert(wire, line);
            }
        }
    }

    pub(super) fn require_driven(&self) -> Result<()> {
        let Some(&(wire, line)) = self.undriven().first() else { return Ok(()) };
        let name = self.module.name_of(wire);
        let place = match &*self.module.name {
            "" => String::new(),
            module => format!(" of `{module}`"),
        };
        let help = match name.len() == 1
            && name.starts_with(|it: char| it.is_ascii_digit() || "-+".contains(it))
        {
            true => format!("a constant is a gate: write CONST[{name}]()"),
            false => format!(
                "declare it as an input, drive it, or tie all such nets with {}",
                ApiName::TieUndriven
            ),
        };
        // Another member of a bus is no better spelling.
        let driven = self.drivers.keys().map(|&wire| self.module.name_of(wire));
        let mut driven: Vec<_> = driven.filter(|_| bus::split(name).is_none()).collect();
        driven.sort_unstable();
        let error = Error::new(format!("net `{name}`{place} is undriven"));
        let error = error.suggesting(name, driven, help).at_line(line);
        Err(suggest_bus(error, name, self.wires.values().map(|it| self.module.name_of(it.0))))
    }

    pub(super) fn has_trits(&self) -> bool {
        self.module.wires.iter().any(|wire| wire.radix == Some(Radix::TERNARY))
    }

    /// Each with its members from the left.
    pub(super) fn buses(&self) -> Vec<(String, Vec<String>)> {
        let bus =
            |(name, &(left, right)): (&String, _)| (name.clone(), bus::members(name, left, right));
        let mut buses: Vec<_> = self.buses.iter().map(bus).collect();
        buses.sort_unstable();
        buses
    }

    pub(super) fn radix(&self, wire: Wire) -> Radix {
        self.module.wires[wire.index()].radix.unwrap_or(self.default_radix)
    }

    pub(super) fn declare_radix(&mut self, wire: Wire, radix: Radix) -> Result<()> {
        let info = &mut self.module.wires[wire.index()];
        match *info.radix.get_or_insert(radix) {
            earlier if earlier != radix => Err(Error::new(format!(
                "the radix of `{}` is given as both {earlier} and {radix}",
                info.name
            ))
            .with_help("keep one of the two; a net has the radix of the port that drives it")),
            _ => Ok(()),
        }
    }

    pub(super) fn finish(mut self) -> Module {
        for wire in &mut self.module.wires {
            wire.radix.get_or_insert(self.default_radix);
        }
        self.module
    }
}
