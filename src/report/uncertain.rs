//! What a report says of uncertain defects, and of patterns that are illegal.

use serde_json::{Value, json};

use super::Report;
use crate::grade::illegal_patterns;
use crate::words::{counted, some_of};
use crate::{FaultStatus, Patterns};

/// The summary names so many defects or patterns, and counts the others.
const SHOWN: usize = 8;

impl Report<'_> {
    /// The name of each uncertain defect, with its current test if it has one.
    fn uncertain_defects(&self) -> impl Iterator<Item = (String, Option<String>)> {
        let all = self.faults.ids().zip(self.coverage.statuses());
        all.filter(|&(_, &status)| status == FaultStatus::Uncertain).map(|(id, _)| {
            (
                self.faults.name(self.circuit, id),
                self.coverage.current_test(id.index()).map(|it| self.circuit.pattern_text(it)),
            )
        })
    }

    pub(super) fn uncertain_finding(&self) -> Option<String> {
        let count = self.breakdown.total.uncertain;
        (count > 0).then(|| {
            format!(
                "Uncertain: {} with no sure test, {} with a current test",
                counted(count, "defect"),
                self.coverage.current_tests.len()
            )
        })
    }

    /// The first few, for a summary that has no table of faults.
    pub(super) fn uncertain_lines(&self) -> impl Iterator<Item = String> {
        let line = |(name, test)| match test {
            Some(pattern) => format!("  {name} joins the rails under {pattern}"),
            None => format!("  {name}"),
        };
        let left = self.breakdown.total.uncertain.saturating_sub(SHOWN);
        let more = (left > 0).then(|| format!("  and {left} more, which the status file lists"));
        self.uncertain_defects().take(SHOWN).map(line).chain(more)
    }

    pub(super) fn uncertain_json(&self) -> Value {
        let entry = |(name, test)| json!({ "fault": name, "current_test": test });
        self.uncertain_defects().map(entry).collect()
    }

    pub(super) fn note_illegal(&mut self, patterns: &Patterns) {
        let rows = illegal_patterns(self.circuit, patterns);
        let numbers: Vec<_> = rows.iter().map(|row| (row + 1).to_string()).collect();
        if !numbers.is_empty() {
            self.note(format!(
                "nothing is detected or checked under {}, as a stage is unsure: number {}",
                counted(numbers.len(), "illegal pattern"),
                some_of(&numbers, SHOWN, ", ")
            ));
        }
    }
}
