//! What scan insertion has done, for people and for scripts.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::error::printable;
use crate::words::{counted, topic_line};

/// How many flip-flops a line names. The fields have all.
const NAMES_SHOWN: usize = 8;

/// A design with scan chains. It is proved equivalent to its source while the test inputs are 0.
///
/// [`Display`] gives a summary, and [`Serialize`] all but the text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Insertion {
    /// The file to write.
    #[serde(skip)]
    pub text: String,
    /// The chains.
    pub chains: Vec<InsertedChain>,
    /// The new input that makes them shift.
    pub scan_enable: String,
    /// The new input that takes control of clocks and resets, if any needs it.
    pub test_mode: Option<String>,
    /// The pin that clocks the chains. A format without clocks has none.
    pub clock: Option<String>,
    /// The flip-flops that take that clock only in test mode.
    pub reclocked: Vec<String>,
    /// Those with a set or reset that test mode keeps inactive.
    pub reset_gated: Vec<String>,
    /// The latches, and the flip-flops that could not be scanned. Their values stay unknown.
    pub not_scanned: Vec<String>,
    /// How many flip-flops have become the library's scan flip-flops.
    pub replaced_cells: usize,
    /// How many of each library cell were added.
    pub added_cells: BTreeMap<String, usize>,
    /// How many of each plain gate were added, where no library has a cell for it.
    pub added_gates: BTreeMap<String, usize>,
    /// The area of the source's cells with logic, if Liberty gives it for each.
    pub source_area: Option<f64>,
    /// What scan adds to that, in the same unit.
    pub added_area: Option<f64>,
    /// What was decided or left out, in words for the user.
    pub notes: Vec<String>,
}

/// One chain of an [`Insertion`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InsertedChain {
    /// Its new input.
    pub scan_in: String,
    /// Its new output.
    pub scan_out: String,
    /// The radix of its flip-flops.
    pub radix: usize,
    /// As patterns name them, from the input on.
    pub flip_flops: Vec<String>,
}

impl Insertion {
    fn cost(&self) -> Vec<String> {
        let replaced =
            format!("scan flip-flops in place of {}", counted(self.replaced_cells, "cell"));
        let added = self.added_cells.iter().chain(&self.added_gates);
        let added = added.map(|(name, count)| format!("{count} {name}"));
        (self.replaced_cells > 0).then_some(replaced).into_iter().chain(added).collect()
    }

    fn area(&self) -> Option<String> {
        let (source, added) = self.source_area.zip(self.added_area).filter(|it| it.0 > 0.0)?;
        Some(format!(
            "{added:.1}, which is {:.1}% of the source's {source:.1}",
            100.0 * added / source
        ))
    }
}

impl Display for Insertion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let scanned = self.chains.iter().map(|chain| chain.flip_flops.len()).sum();
        let mut lines = vec![format!(
            "{} in {}",
            counted(scanned, "flip-flop"),
            counted(self.chains.len(), "chain")
        )];
        for InsertedChain { scan_in, scan_out, radix, flip_flops } in &self.chains {
            let size = counted(flip_flops.len(), "flip-flop");
            lines.push(format!("  {scan_in} -> {scan_out}: {size} of radix {radix}"));
        }
        let enables = self.test_mode.iter().chain([&self.scan_enable]).map(|it| format!("{it}=1"));
        let lists = [
            ("Clock", Vec::from_iter(self.clock.clone())),
            ("Shifts with", enables.collect()),
            ("Given that clock in test mode", self.reclocked.clone()),
            ("Kept out of reset in test mode", self.reset_gated.clone()),
            ("Not scanned, and so unknown", self.not_scanned.clone()),
            ("Added", self.cost()),
            ("Added area", Vec::from_iter(self.area())),
        ];
        lines.extend(
            lists.iter().filter_map(|(topic, items)| topic_line(topic, items, NAMES_SHOWN)),
        );
        lines.push("Proved equivalent to the source while the new inputs are 0".to_owned());
        lines.iter().try_for_each(|line| writeln!(f, "{}", printable(line)))
    }
}
