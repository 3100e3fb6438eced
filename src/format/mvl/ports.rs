//! Connects the inputs or the outputs of an instance by position.

use crate::design::{Module, Port, Wire};
use crate::library::Direction;
use crate::logic::Radix;
use crate::words::counted;
use crate::{Error, Result};

pub(super) fn ports(module: &Module, direction: Direction) -> impl Iterator<Item = &Port> {
    module.ports.iter().filter(move |port| port.direction == direction)
}

/// The ports are filled in turn. A bus takes several nets and parts, but none may reach into the next
/// port, so that a wrong width is found where it is.
pub(super) struct Filling {
    module: String,
    noun: &'static str,
    /// The name and the width of each port.
    ports: Vec<(String, usize)>,
    /// For each digit: its wire in the module, its radix, its port, and how many are left of that.
    digits: Vec<(Wire, Option<Radix>, usize, usize)>,
    outer: Vec<Wire>,
}

impl Filling {
    pub(super) fn of(module: &Module, direction: Direction) -> Self {
        let digits = ports(module, direction).enumerate().flat_map(|(at, port)| {
            let left = (1..=port.wires.len()).rev();
            let digit =
                move |(&wire, left): (&Wire, _)| (wire, module.wires[wire.index()].radix, at, left);
            port.wires.iter().zip(left).map(digit)
        });
        Self {
            module: module.name.clone(),
            noun: if direction == Direction::Input { "input" } else { "output" },
            ports: ports(module, direction).map(|it| (it.name.clone(), it.wires.len())).collect(),
            digits: digits.collect(),
            outer: Vec::new(),
        }
    }

    /// That of the digit which is connected next.
    pub(super) fn next_radix(&self) -> Option<Radix> {
        self.digits.get(self.outer.len())?.1
    }

    pub(super) fn add(&mut self, wires: Vec<Wire>) -> Result<()> {
        let Some(&(_, _, port, left)) = self.digits.get(self.outer.len()) else {
            return Err(self.error(format!("is given too many {}s", self.noun)));
        };
        if wires.len() > left {
            let (name, width) = &self.ports[port];
            let (given, noun) = (counted(width - left + wires.len(), "digit"), self.noun);
            return Err(self.error(format!("is given {given} for its {noun} `{name}`")));
        }
        self.outer.extend(wires);
        Ok(())
    }

    /// Each wire of the module with the one outside.
    pub(super) fn finish(self) -> Result<Vec<(Wire, Wire)>> {
        if let Some(&(_, _, port, _)) = self.digits.get(self.outer.len()) {
            let name = &self.ports[port].0;
            return Err(self.error(format!("is given too little for its {} `{name}`", self.noun)));
        }
        Ok(self.digits.iter().map(|digit| digit.0).zip(self.outer).collect())
    }

    fn error(&self, problem: String) -> Error {
        let port = |(name, width): &(String, usize)| match width {
            1 => name.clone(),
            _ => format!("{name} ({width} digits)"),
        };
        let ports: Vec<_> = self.ports.iter().map(port).collect();
        Error::new(format!("`{}` {problem}", self.module)).with_help(format!(
            "its {}s are: {}",
            self.noun,
            ports.join(", ")
        ))
    }
}
