//! The chains as text and as JSON.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::circuit::scan::{PinRole, Scan, ScanCell, ScanChain};
use crate::error::printable;
use crate::words::{counted, setting, topic_line};

/// How many flip-flops a line names. The JSON names all.
const NAMES_SHOWN: usize = 8;

impl Scan {
    /// As in `2 chains of 16 or 17 flip-flops`.
    pub(crate) fn size(&self) -> String {
        let shortest = self.chains.iter().map(|chain| chain.cells.len()).min().unwrap_or(0);
        let from = match self.length() - shortest {
            0 => String::new(),
            1 => format!("{shortest} or "),
            _ => format!("{shortest} to "),
        };
        let (chains, cells) =
            (counted(self.chains.len(), "chain"), counted(self.length(), "flip-flop"));
        format!("{chains} of {from}{cells}")
    }

    fn in_shift(&self) -> impl Iterator<Item = (&str, u8)> {
        self.pins.iter().filter_map(|pin| Some((pin.name.as_str(), pin.in_shift?)))
    }

    /// Each with its level at rest.
    fn clocks(&self) -> impl Iterator<Item = (&str, u8)> {
        self.pins.iter().filter_map(|pin| match pin.role {
            PinRole::Clock { rest } => Some((pin.name.as_str(), rest)),
            _ => None,
        })
    }
}

fn is_identity(permutation: &[u8]) -> bool {
    permutation.iter().zip(0..).all(|(&value, own)| value == own)
}

impl Display for Scan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut lines = vec![format!("Scan: {}", self.size())];
        for chain in &self.chains {
            let ScanChain { scan_in, scan_out, cells, .. } = chain;
            let ends = match &cells[..] {
                [first, .., last] => format!("from {} to {}", first.name, last.name),
                _ => cells[0].name.clone(),
            };
            let (size, radix) = (counted(cells.len(), "flip-flop"), chain.radix());
            let inverting = if is_identity(&chain.through) { "" } else { ", inverting" };
            lines.push(format!(
                "  {scan_in} -> {scan_out}: {size} of radix {radix}{inverting}, {ends}"
            ));
        }
        let clocks = self.clocks().map(|(name, rest)| format!("{name} (rests at {rest})"));
        let shift = self
            .pins
            .iter()
            .filter_map(|pin| Some(setting(&pin.name, pin.in_shift?, self.digits.on(pin.radix))));
        let lists = [
            ("Clocks", clocks.collect()),
            ("Shifts with", shift.collect()),
            ("Not scanned", self.unscanned.clone()),
            ("Not observed", self.unobserved.clone()),
        ];
        lines.extend(
            lists.iter().filter_map(|(topic, items)| topic_line(topic, items, NAMES_SHOWN)),
        );
        lines.iter().try_for_each(|line| writeln!(f, "{}", printable(line)))
    }
}

impl Serialize for Scan {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let chain = |chain: &ScanChain| {
            let inverted = chain.cells.iter().filter(|cell| !is_identity(&cell.holds));
            let name = |cell: &ScanCell| cell.name.clone();
            json!({
                "scan_in": chain.scan_in,
                "scan_out": chain.scan_out,
                "radix": chain.radix(),
                "length": chain.cells.len(),
                "inverting": !is_identity(&chain.through),
                "flip_flops": Value::from_iter(chain.flip_flops()),
                "inverted": Value::from_iter(inverted.map(name)),
            })
        };
        let entry = |(name, value): (&str, u8)| (name.to_owned(), json!(value));
        let object = json!({
            "chains": Value::from_iter(self.chains.iter().map(chain)),
            "clocks": Map::from_iter(self.clocks().map(entry)),
            "shift": Map::from_iter(self.in_shift().map(entry)),
            "not_scanned": self.unscanned,
            "not_observed": self.unobserved,
        });
        object.serialize(serializer)
    }
}
