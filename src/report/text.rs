//! The summary for a terminal.

use std::fmt::{self, Display, Formatter};

use super::counts::Counts;
use super::diagnosis::{double_findings, masking_findings, resolution_findings};
use super::{Report, Subject};
use crate::diagnose::Failures;
use crate::error::printable;
use crate::words::counted;
use crate::{ApiName, TestSet};

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.size())?;
        let write_lines = |f: &mut Formatter<'_>, lines: Vec<String>| {
            lines.iter().try_for_each(|line| writeln!(f, "{}", printable(line)))
        };
        if let Subject::Diagnosis(_) = self.subject {
            write_lines(f, self.findings())?;
            write_candidates(f, &self.candidate_table())?;
            write_lines(f, self.suspect_pins())?;
        } else {
            write_table(f, &self.coverage_table())?;
            writeln!(f)?;
            if let Some(rows) =
                self.shows_instances.then(|| self.instance_table()).filter(|it| !it.is_empty())
            {
                write_table(f, &rows)?;
                writeln!(f)?;
            }
            write_lines(f, self.findings())?;
            write_lines(f, self.uncertain_lines().collect())?;
        }
        write_lines(f, self.noted().collect())
    }
}

impl Report<'_> {
    pub(super) fn size(&self) -> String {
        let circuit = self.circuit;
        format!(
            "{}, {}, {}, {}; {} ({} after collapsing)",
            counted(circuit.input_count(), "input"),
            counted(circuit.output_count(), "output"),
            counted(circuit.gate_count(), "gate"),
            counted(circuit.line_count(), "line"),
            counted(self.breakdown.total.faults, "fault"),
            self.breakdown.collapsed,
        )
    }

    /// A row of headings, a row for each family or single kind, and the total unless that says
    /// nothing new.
    pub(super) fn coverage_table(&self) -> Vec<Vec<String>> {
        let mut rows: Vec<_> = match self.shows_single_kinds {
            true => self.by_single_kind().collect(),
            false => self.by_kind().collect(),
        };
        rows.extend((rows.len() != 1).then_some(("total", self.breakdown.total)));
        self.table_of("kind", &rows)
    }

    /// The same with a row for each instance. Empty for a flat circuit.
    pub(super) fn instance_table(&self) -> Vec<Vec<String>> {
        let rows: Vec<_> = self.by_instance().collect();
        if rows.is_empty() { Vec::new() } else { self.table_of("instance", &rows) }
    }

    fn table_of(&self, heading: &'static str, rows: &[(&str, Counts)]) -> Vec<Vec<String>> {
        let total = &self.breakdown.total;
        let was_searched = matches!(self.subject, Subject::Tests(_));
        let cells = |name: &str, counts: &Counts| {
            let cells = [
                (heading, printable(name).to_string(), true),
                ("faults", counts.faults.to_string(), true),
                ("detected", counts.detected.to_string(), true),
                ("untestable", counts.untestable.to_string(), was_searched),
                (
                    "uncertain",
                    counts.uncertain.to_string(),
                    was_searched && self.faults.has_transistor_faults(),
                ),
                ("aborted", counts.aborted.to_string(), was_searched),
                (
                    "undetected",
                    counts.undetected.to_string(),
                    !was_searched || total.undetected > 0,
                ),
                ("fault coverage", counts.fault_coverage(), true),
                ("test coverage", counts.test_coverage(), was_searched),
            ];
            cells.into_iter().filter(|&(_, _, is_shown)| is_shown)
        };
        let headings = cells("", total).map(|(heading, ..)| heading.to_owned()).collect();
        let rows = rows
            .iter()
            .map(|(name, counts)| cells(name, counts).map(|(_, cell, _)| cell).collect());
        std::iter::once(headings).chain(rows).collect()
    }

    /// The result in a few sentences, the main one first.
    pub(super) fn findings(&self) -> Vec<String> {
        let mut findings = match &self.subject {
            Subject::Tests(tests) => self.test_findings(tests),
            Subject::Compaction(tests) => self.compaction_findings(tests),
            Subject::Grading(failures) => self.grading_findings(failures.as_ref()),
            Subject::Diagnosis(diagnosis) => self.diagnosis_findings(diagnosis),
        };
        findings.extend(self.fs_finding());
        findings.extend(self.design_findings());
        findings.extend(self.group_findings());
        findings.extend(self.double_faults.iter().flat_map(double_findings));
        findings.extend(self.resolution.iter().flat_map(resolution_findings));
        findings.extend(self.masking.iter().flat_map(masking_findings));
        // Last, since the text goes on to name them.
        findings.extend(self.uncertain_finding());
        findings
    }

    pub(super) fn noted(&self) -> impl Iterator<Item = String> {
        self.notes.iter().map(|note| format!("Note: {note}"))
    }

    /// A set that leaves faults or pairs open is not called minimal.
    pub(super) fn is_minimal(&self, tests: &TestSet) -> bool {
        tests.patterns.len() == tests.lower_bound
            && self.breakdown.total.aborted == 0
            && self.double_faults.as_ref().is_none_or(|pairs| pairs.aborted == 0)
    }

    fn size_and_bound(&self, tests: &TestSet) -> String {
        let size = counted(tests.patterns.len(), "pattern");
        let verdict = if self.is_minimal(tests) { ": minimal" } else { "" };
        format!("{size}, at least {} needed{verdict}", tests.lower_bound)
    }

    fn compaction_findings(&self, tests: &TestSet) -> Vec<String> {
        let given = counted(self.given.map_or(0, |given| given.patterns), "given pattern");
        let mut findings = vec![
            self.size_and_bound(tests),
            format!("They detect every fault that the {given} did"),
        ];
        if let missed @ 1.. = self.breakdown.total.undetected {
            findings.push(format!(
                "Both sets miss {}, for which {} finds tests or proofs",
                counted(missed, "fault"),
                ApiName::StartFrom
            ));
        }
        findings
    }

    fn test_findings(&self, tests: &TestSet) -> Vec<String> {
        let mut findings = vec![self.size_and_bound(tests)];
        let for_pairs = self.double_faults.as_ref().map_or(0, |it| it.added_patterns);
        let for_diagnosis = self.resolution.as_ref().map_or(0, |it| it.added_patterns);
        if for_pairs > 0 {
            findings[0] += &format!(" for single faults; {for_pairs} added for double faults");
        } else if for_diagnosis > 0 {
            findings[0] += " for detection";
        }
        if for_diagnosis > 0 {
            findings[0] += &format!("; {for_diagnosis} added for diagnosis");
        }
        if let Some(given) = self.given {
            findings.push(format!(
                "The set begins with the {}",
                counted(given.patterns, "given pattern")
            ));
        }
        let methods: Vec<_> =
            tests.by_method.iter().map(|(method, faults)| format!("{method} {faults}")).collect();
        if !methods.is_empty() {
            findings.push(format!("Faults settled by each method: {}", methods.join(", ")));
        }
        findings
    }

    fn grading_findings(&self, failures: Option<&Failures>) -> Vec<String> {
        let Counts { faults, detected, .. } = self.breakdown.total;
        let size = counted(self.patterns.len(), "pattern");
        let mut findings =
            vec![format!("{size}, {detected} of {} detected", counted(faults, "fault"))];
        match failures {
            None => findings.push("No responses were given to check".to_owned()),
            Some(Failures { patterns: 0, .. }) => findings.push("No response is wrong".to_owned()),
            Some(failures) => {
                findings.push(counted(failures.patterns, "wrong response"));
                findings.extend(self.failure_examples(failures));
            }
        }
        findings
    }

    fn failure_examples(&self, failures: &Failures) -> Vec<String> {
        let mut lines: Vec<_> = (failures.first.iter())
            .map(|failure| {
                let output = &self.circuit.outputs()[failure.output];
                let digits = self.circuit.net_digits(output.net);
                format!(
                    "  pattern {}: {} is given as {}, but the good circuit has {}",
                    failure.pattern + 1,
                    output.name,
                    digits.symbol(failure.observed),
                    digits.symbol(failure.good),
                )
            })
            .collect();
        if failures.values > lines.len() {
            lines.push(format!("  and {}", counted(failures.values - lines.len(), "more value")));
        }
        lines
    }
}

/// The last column, of names, is as long as it needs to be.
fn write_candidates(f: &mut Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    if !rows.is_empty() {
        writeln!(f)?;
    }
    for (names, figures) in rows.iter().filter_map(|row| row.split_last()) {
        for (column, cell) in figures.iter().enumerate() {
            write!(f, "{cell:>0$}  ", width(rows, column))?;
        }
        writeln!(f, "{}", printable(names))?;
    }
    Ok(())
}

fn width(rows: &[Vec<String>], column: usize) -> usize {
    rows.iter().map(|row| row[column].len()).max().unwrap_or(0)
}

/// The first column is set to the left, the others to the right.
fn write_table(f: &mut Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    for row in rows {
        write!(f, "{:<1$}", row[0], width(rows, 0))?;
        for (column, cell) in row.iter().enumerate().skip(1) {
            write!(f, "  {cell:>0$}", width(rows, column))?;
        }
        writeln!(f)?;
    }
    Ok(())
}
