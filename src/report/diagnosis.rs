//! A diagnosis, the resolution of a set and what it makes of double faults, in words.

use super::counts::percent;
use super::{Report, Subject};
use crate::diagnose::{Candidate, Cause, Diagnosis, Masking, Resolution};
use crate::double::DoubleFaults;
use crate::words::{counted, some_of};

/// A row names so many of its faults, and counts the others.
const NAMES_IN_A_ROW: usize = 12;

impl Report<'_> {
    pub(super) fn diagnosis_findings(&self, diagnosis: &Diagnosis) -> Vec<String> {
        let (patterns, total) = (counted(self.patterns.len(), "pattern"), &self.breakdown.total);
        if diagnosis.wrong_responses() == 0 {
            let faults = counted(total.faults, "fault");
            return vec![
                "No failure: every response is the good circuit's".to_owned(),
                format!(
                    "With every output observed, {patterns} would show {} of {faults}",
                    total.detected
                ),
            ];
        }
        let has_rival =
            diagnosis.candidates.get(1).is_some_and(|it| it.is_exact() && it.cause == Cause::Fault);
        let verdict = match diagnosis.candidates.first() {
            Some(first) if first.cause == Cause::Fault && has_rival => {
                exact_verdict(first) + ". Other candidates fit too, as they leave outputs unknown"
            }
            Some(first) if first.is_exact() => exact_verdict(first),
            Some(_) => {
                "No fault, value map or pair of faults was found that fits exactly".to_owned()
            }
            None => {
                "No fault, value map or pair of faults was found that gives any of the wrong values"
                    .to_owned()
            }
        };
        let values = counted(diagnosis.failures.values, "wrong value");
        vec![
            verdict,
            format!("{} of {patterns} failed, with {values}", diagnosis.wrong_responses()),
        ]
    }

    /// Where the faults of the first candidate lie, if on the pins of library cells.
    pub(super) fn suspect_pins(&self) -> Vec<String> {
        let Subject::Diagnosis(diagnosis) = self.subject else { return Vec::new() };
        let first = diagnosis.candidates.iter().take(1);
        let faults = first.flat_map(|it| it.faults.iter().zip(&it.pins)).take(NAMES_IN_A_ROW);
        let mut lines: Vec<_> = faults
            .filter_map(|(name, pins)| Some(format!("{name} is on {}", pins.as_ref()?)))
            .collect();
        if !lines.is_empty() {
            lines.insert(0, String::new());
        }
        lines
    }

    /// A row of headings and a row for each candidate, or nothing if there are none.
    pub(super) fn candidate_table(&self) -> Vec<Vec<String>> {
        let diagnosis = match self.subject {
            Subject::Diagnosis(diagnosis) if !diagnosis.candidates.is_empty() => diagnosis,
            _ => return Vec::new(),
        };
        let row = |(rank, candidate): (usize, &Candidate)| {
            let mismatches = if candidate.is_exact() {
                "exact".to_owned()
            } else {
                candidate.mismatches.to_string()
            };
            let explained = format!("{} of {}", candidate.explained, diagnosis.failures.values);
            vec![
                rank.to_string(),
                mismatches,
                explained,
                some_of(&candidate.faults, NAMES_IN_A_ROW, ", "),
            ]
        };
        let headings = ["rank", "mismatches", "explains", "faults"].map(str::to_owned).to_vec();
        std::iter::once(headings).chain((1..).zip(&diagnosis.candidates).map(row)).collect()
    }
}

fn exact_verdict(first: &Candidate) -> String {
    let (lead, noun) = match first.cause {
        Cause::Fault => ("Explained exactly", "fault"),
        Cause::Chain => ("A scan chain does not shift. Explained exactly", "fault"),
        Cause::Map => ("No listed fault fits. Explained exactly", "value map"),
        Cause::Several => ("No single fault fits. Explained exactly", "multiple fault"),
        Cause::Pair => ("No single line fits. Explained exactly", "pair"),
    };
    match &first.faults[..] {
        [only] => format!("{lead} by the {noun} {only}"),
        all => format!(
            "{lead} by any of {} that these patterns cannot tell apart",
            counted(all.len(), noun)
        ),
    }
}

pub(super) fn resolution_findings(resolution: &Resolution) -> Vec<String> {
    let Resolution { groups, groups_before, largest_group, mean_group, .. } = *resolution;
    let proof = match resolution.undecided_groups {
        0 => "Any two detected faults are told apart, or proved indistinguishable".to_owned(),
        open => format!(
            "Undecided: the faults of {} may or may not be distinguishable",
            counted(open, "group")
        ),
    };
    vec![
        format!(
            "Resolution: {} of faults, from {groups_before} before the diagnostic patterns",
            counted(groups, "group")
        ),
        format!(
            "A fault's group holds {mean_group:.2} faults on average, and {largest_group} at most"
        ),
        proof,
    ]
}

pub(super) fn masking_findings(masking: &Masking) -> Vec<String> {
    let Masking { pairs, masked, weakened, .. } = *masking;
    let sample = if masking.exhaustive { "all" } else { "a sample of" };
    let mut findings = vec![
        format!(
            "Double faults, {sample} {}: {masked} masked, {} detected",
            counted(pairs, "pair"),
            percent(pairs - masked, pairs)
        ),
        format!(
            "  {weakened} of those detected escape some pattern that detects one of the two alone"
        ),
    ];
    findings.extend(masking.examples.iter().map(|pair| format!("  masked: {pair}")));
    findings
}

pub(super) fn double_findings(result: &DoubleFaults) -> Vec<String> {
    let DoubleFaults { pairs, detected, undetectable, aborted, .. } = *result;
    let mut findings = vec![format!(
        "Double faults, {}: {detected} detected, {undetectable} undetectable, {aborted} aborted",
        counted(pairs, "pair")
    )];
    if result.added_patterns > 0 {
        findings.push(format!(
            "  the set for single faults missed {} of those detected",
            result.detected_by_added
        ));
    }
    if result.with_feedback > 0 {
        let left_out = counted(result.with_feedback, "more pair");
        findings.push(format!("  left out: {left_out} that would close a loop"));
    }
    findings.extend(result.examples.iter().map(|pair| format!("  undetectable: {pair}")));
    findings
}
