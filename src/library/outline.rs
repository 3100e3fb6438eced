//! The ports of a cell without its function: all that a black box needs.

use super::pin::Direction;
use crate::Circuit;
use crate::logic::Radix;

/// It has no ports if no library declares the cell.
#[derive(Clone, Default)]
pub(crate) struct Outline {
    pub(crate) ports: Vec<DeclaredPort>,
    /// The ports in the order of a connection by position. Liberty gives them none.
    pub(crate) order: Option<Vec<String>>,
}

#[derive(Clone)]
pub(crate) struct DeclaredPort {
    pub(crate) name: String,
    /// From the left.
    pub(crate) pins: Vec<DeclaredPin>,
}

#[derive(Clone)]
pub(crate) struct DeclaredPin {
    pub(crate) name: String,
    pub(crate) direction: Direction,
    /// The level, if the library says that this is a supply.
    pub(crate) supply: Option<bool>,
    pub(crate) radix: Option<Radix>,
}

impl DeclaredPin {
    pub(crate) fn new(name: &str, direction: Direction) -> Self {
        Self { name: name.to_owned(), direction, supply: None, radix: None }
    }
}

impl From<DeclaredPin> for DeclaredPort {
    fn from(pin: DeclaredPin) -> Self {
        Self { name: pin.name.clone(), pins: vec![pin] }
    }
}

impl Outline {
    /// That of a cell from a cell file, which has its outputs first.
    pub(super) fn of_netlist(cell: &Circuit) -> Self {
        let outputs = cell.outputs().iter().filter(|output| output.flip_flop.is_none());
        let outputs = outputs.map(|output| (output.net, Direction::Output));
        let pins = outputs.chain(cell.primary_inputs().map(|net| (net, Direction::Input)));
        let pins = pins.map(|(net, direction)| DeclaredPin {
            radix: Some(cell.radix(net)),
            ..DeclaredPin::new(cell.name(net), direction)
        });
        Self::in_order(pins.map(DeclaredPort::from).collect())
    }

    pub(crate) fn in_order(ports: Vec<DeclaredPort>) -> Self {
        Self { order: Some(ports.iter().map(|port| port.name.clone()).collect()), ports }
    }

    /// The pins of the port with this name, or that member of a bus. Cell files ignore case.
    pub(crate) fn pins(&self, name: &str) -> Option<&[DeclaredPin]> {
        let port = self.ports.iter().find(|port| port.name == name).map(|port| &port.pins[..]);
        let pins = || self.ports.iter().flat_map(|port| &port.pins);
        let pin = || pins().find(|pin| pin.name == name);
        let in_any_case = || pins().find(|pin| pin.name.eq_ignore_ascii_case(name));
        port.or_else(|| pin().or_else(in_any_case).map(std::slice::from_ref))
    }

    /// Adds what another file says. Models often leave out the supplies, or do not mark them.
    pub(super) fn merge(&mut self, other: Self) {
        self.order = self.order.take().or(other.order);
        for port in other.ports {
            match self.ports.iter_mut().find(|own| own.name == port.name) {
                Some(own) if port.pins.iter().any(|pin| pin.supply.is_some()) => *own = port,
                Some(_) => {}
                None => self.ports.push(port),
            }
        }
    }
}
