//! The pins of a Liberty cell, with buses and bundles spelt out.

use super::group::Group;
use crate::limits::require_width;
use crate::{Error, Result, bus};

/// One pin, and the groups that describe it, the innermost first.
pub(super) struct PinGroups<'a> {
    pub(super) name: String,
    /// Its index in a bus or a bundle, from the left.
    pub(super) member: Option<usize>,
    groups: Vec<&'a Group<'a>>,
}

impl<'a> PinGroups<'a> {
    pub(super) fn attribute(&self, name: &str) -> Option<&'a str> {
        self.groups.iter().find_map(|group| group.attribute(name))
    }
}

#[derive(Default)]
pub(super) struct Pins<'a> {
    pub(super) all: Vec<PinGroups<'a>>,
    /// The pins of each bus and bundle, from the left.
    pub(super) buses: Vec<(String, Vec<usize>)>,
}

impl<'a> Pins<'a> {
    pub(super) fn of(cell: &'a Group<'a>, library: &'a Group<'a>) -> Result<Self> {
        let mut pins = Self::default();
        for group in cell.all(&["pin", "pg_pin", "bus", "bundle"]) {
            for &name in &group.names {
                let members = match group.kind {
                    "bus" => bus_members(name, group, [cell, library])?,
                    "bundle" => {
                        let members = group.values("members").unwrap_or_default();
                        members.iter().map(|&member| member.to_owned()).collect()
                    }
                    _ => {
                        let name = name.to_owned();
                        pins.all.push(PinGroups { name, member: None, groups: vec![group] });
                        continue;
                    }
                };
                let first = pins.all.len();
                require_width(first + members.len()).map_err(|_| Error::new("is too wide"))?;
                for (at, name) in members.into_iter().enumerate() {
                    let own = |pin: &&Group| pin.names.iter().any(|range| holds(range, &name));
                    let groups = group.all(&["pin"]).filter(own).chain([group]).collect();
                    pins.all.push(PinGroups { name, member: Some(at), groups });
                }
                pins.buses.push((name.to_owned(), (first..pins.all.len()).collect()));
            }
        }
        Ok(pins)
    }

    /// The pin with this name. In a function of one `member`, a bus stands for the same member.
    pub(super) fn find(&self, name: &str, member: Option<usize>) -> Option<usize> {
        self.all.iter().position(|pin| pin.name == name).or_else(|| {
            let (_, pins) = self.buses.iter().find(|(bus, _)| bus == name)?;
            pins.get(member?).copied()
        })
    }
}

fn bus_members(name: &str, bus: &Group, scopes: [&Group; 2]) -> Result<Vec<String>> {
    let kind = bus.attribute("bus_type").unwrap_or_default();
    let mut types = scopes.into_iter().flat_map(|scope| scope.all(&["type"]));
    let declared = types.find(|group| group.names == [kind]);
    let number = |name| declared?.attribute(name)?.parse::<u16>().ok();
    let ends = number("bit_from").zip(number("bit_to"));
    let ends = ends.or_else(|| Some((0, number("bit_width")?.checked_sub(1)?)));
    let (from, to) = ends.ok_or_else(|| Error::new(format!("has no type for bus `{name}`")))?;
    Ok(bus::members(name, from.into(), to.into()))
}

/// Whether `range`, such as `D[3:0]` or `D[2]`, includes `pin`.
fn holds(range: &str, pin: &str) -> bool {
    let spans = || {
        let (name, from, to) = bus::part_select(range)?;
        let index: u32 = pin.strip_prefix(name)?.trim_matches(['[', ']']).parse().ok()?;
        Some((from.min(to)..=from.max(to)).contains(&index))
    };
    range == pin || spans() == Some(true)
}
