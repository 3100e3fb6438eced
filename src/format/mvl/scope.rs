//! The nets and buses of one module, by name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Definition;
use crate::design::{Design, Module, Wire};
use crate::library::Direction;
use crate::limits::require_width;
use crate::logic::{Digits, Radix};
use crate::{Error, Result, bus};

pub(super) struct Scope {
    pub(super) module: Module,
    pub(super) default_radix: Radix,
    pub(super) digits: Digits,
    wires: FxHashMap<String, Wire>,
    /// The left and the right index of each.
    buses: FxHashMap<String, (u32, u32)>,
    on_ports: FxHashSet<(Wire, bool)>,
    pub(super) instance_names: FxHashSet<String>,
}

impl Scope {
    pub(super) fn of(definition: &Definition) -> Self {
        let (wires, buses, on_ports, instance_names) = Default::default();
        Self {
            module: Module::new(&definition.name, definition.line),
            default_radix: definition.defaults.radix.unwrap_or(Radix::BINARY),
            digits: definition.defaults.digits.unwrap_or_default(),
            wires,
            buses,
            on_ports,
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
        let wire = |name| *wires.entry(name).or_insert_with_key(|name| module.wire(name));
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
        let (mut wires, is_output) = (self.wires(name)?, direction == Direction::Output);
        let declared = wires.len();
        wires.retain(|&wire| self.on_ports.insert((wire, is_output)));
        if !is_output && wires.len() < declared {
            return Err(Error::new(format!("input `{name}` is declared twice"))
                .with_help("remove one of the two"));
        }
        if !wires.is_empty() {
            self.module.port(name, direction, wires);
        }
        Ok(())
    }

    pub(super) fn is_input(&self, wire: Wire) -> bool {
        self.on_ports.contains(&(wire, false))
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
