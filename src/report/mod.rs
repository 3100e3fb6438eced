//! The result of a run for people and scripts: a text summary, a JSON object and a web page.

mod counts;
mod design;
mod diagnosis;
mod forms;
mod html;
mod json;
mod text;
mod uncertain;
mod witness;

use counts::Breakdown;
pub use counts::Counts;

use crate::diagnose::{Diagnosis, Failures, Masking, Resolution};
use crate::double::DoubleFaults;
use crate::format::PatternFile;
use crate::grade::require_simulable;
use crate::shard::{Merged, Shard};
use crate::words::counted;
use crate::{Circuit, Coverage, FaultList, Patterns, Result, TestSet};

/// What a run found. [`Display`](std::fmt::Display) gives the text summary,
/// [`Serialize`](serde::Serialize) the object that `--json` prints, and [`Self::to_html`] the page.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    circuit: &'a Circuit,
    faults: &'a FaultList,
    patterns: &'a Patterns,
    coverage: &'a Coverage,
    breakdown: Breakdown,
    shows_single_kinds: bool,
    shows_instances: bool,
    subject: Subject<'a>,
    given: Option<Given>,
    resolution: Option<Resolution>,
    masking: Option<Masking>,
    double_faults: Option<DoubleFaults>,
    /// Of a merge: the shards that are missing, and those that were cut.
    shards: Option<[&'a [Shard]; 2]>,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
enum Subject<'a> {
    Tests(&'a TestSet),
    Compaction(&'a TestSet),
    /// The failures are unknown if no responses were given.
    Grading(Option<Failures>),
    Diagnosis(&'a Diagnosis),
}

/// The patterns that a set was made from.
#[derive(Clone, Copy, Debug)]
struct Given {
    patterns: usize,
    wrong_responses: usize,
}

impl<'a> Report<'a> {
    /// The report on a set that was generated for `faults`.
    pub fn of_tests(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        tests: &'a TestSet,
    ) -> Result<Self> {
        let subject = Subject::Tests(tests);
        let mut report = Self::new(circuit, faults, &tests.patterns, &tests.coverage, subject)?;
        report.notes.extend_from_slice(&tests.notes);
        Ok(report)
    }

    /// The report on a set that was compacted from the `given` one.
    pub fn of_compaction(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        given: &PatternFile,
        tests: &'a TestSet,
    ) -> Result<Self> {
        let subject = Subject::Compaction(tests);
        let mut report = Self { subject, ..Self::of_tests(circuit, faults, tests)? };
        report.set_given(given)?;
        Ok(report)
    }

    /// The report on a set that was merged from shards.
    pub fn of_merge(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        merged: &'a Merged,
    ) -> Result<Self> {
        let shards = Some([&merged.missing[..], &merged.cut[..]]);
        Ok(Self { shards, ..Self::of_tests(circuit, faults, &merged.tests)? })
    }

    /// The report on graded patterns. Any `responses` given with them are checked.
    pub fn of_grading(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        patterns: &'a Patterns,
        responses: Option<&Patterns>,
        coverage: &'a Coverage,
    ) -> Result<Self> {
        let failures = responses.map(|given| Failures::among(circuit, patterns, given));
        let subject = Subject::Grading(failures.transpose()?);
        let mut report = Self::new(circuit, faults, patterns, coverage, subject)?;
        report.note_dont_cares();
        report.note_illegal(patterns);
        Ok(report)
    }

    /// The report on a diagnosis that was made with `faults`.
    pub fn of_diagnosis(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        diagnosis: &'a Diagnosis,
    ) -> Result<Self> {
        let Diagnosis { patterns, coverage, .. } = diagnosis;
        diagnosis.observed.require_over(&circuit.output_radices())?;
        let mut report =
            Self::new(circuit, faults, patterns, coverage, Subject::Diagnosis(diagnosis))?;
        report.notes.extend_from_slice(&diagnosis.notes);
        report.note_dont_cares();
        report.note_illegal(patterns);
        Ok(report)
    }

    fn new(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        patterns: &'a Patterns,
        coverage: &'a Coverage,
        subject: Subject<'a>,
    ) -> Result<Self> {
        require_simulable(circuit, faults, patterns)?;
        let breakdown = Breakdown::of(circuit, faults, coverage)?;
        Ok(Self {
            circuit,
            faults,
            patterns,
            coverage,
            breakdown,
            shows_single_kinds: false,
            shows_instances: false,
            subject,
            given: None,
            resolution: None,
            masking: None,
            double_faults: None,
            shards: None,
            notes: faults.notes().to_vec(),
        })
    }

    /// Adds the patterns that the set was made from. Any responses given with them are checked.
    pub fn set_given(&mut self, given: &PatternFile) -> Result<()> {
        let check = |responses| Failures::among(self.circuit, &given.patterns, responses);
        let failures = given.responses.as_ref().map(check).transpose()?.unwrap_or_default();
        self.given =
            Some(Given { patterns: given.patterns.len(), wrong_responses: failures.patterns });
        if failures.patterns > 0 {
            self.note(format!(
                "the given patterns came with {}, which `grade` names; the good circuit's were written",
                counted(failures.patterns, "wrong response")
            ));
        }
        if given.patterns.has_dont_cares() {
            self.note("each x in a given pattern was applied as 0");
        }
        self.note_illegal(&given.patterns);
        Ok(())
    }

    /// Adds how finely the patterns tell faults apart.
    pub fn set_resolution(&mut self, resolution: Resolution) {
        self.resolution = Some(resolution);
    }

    /// Adds what the patterns make of a sample of double faults, in place of any
    /// [counts of all pairs](Self::set_double_faults).
    pub fn set_masking(&mut self, masking: Masking) {
        (self.masking, self.double_faults) = (Some(masking), None);
    }

    /// Adds how all pairs of the faults ended, in place of any [sample](Self::set_masking).
    pub fn set_double_faults(&mut self, double_faults: DoubleFaults) {
        (self.masking, self.double_faults) = (None, Some(double_faults));
    }

    /// Gives the table of the summary and the page a row for each
    /// [single kind](Self::by_single_kind), in place of one for each family.
    pub fn show_single_kinds(&mut self) {
        self.shows_single_kinds = true;
    }

    /// Adds the counts [for each instance](Self::by_instance) to the summary and the JSON object.
    pub fn show_instances(&mut self) {
        self.shows_instances = true;
        if self.circuit.origin.hierarchy.instances.is_empty() {
            self.note("the circuit has no instances of modules");
        }
    }

    /// The counts for each instance of a module, followed by those inside it, which it includes. A
    /// stem counts where its driver is, and a branch where the gate is that reads it.
    pub fn by_instance(&self) -> impl ExactSizeIterator<Item = (&str, Counts)> {
        let names = self.circuit.origin.hierarchy.instances.iter().map(|it| it.name.as_str());
        names.zip(counts::by_instance(self.circuit, self.faults, self.coverage))
    }

    /// The counts for each family of faults, such as `stuck` and `shift`.
    pub fn by_kind(&self) -> impl ExactSizeIterator<Item = (&str, Counts)> {
        self.breakdown.families.iter().map(|(name, counts)| (name.as_str(), *counts))
    }

    /// The counts for each single kind, such as `sa0`, `shift+2`, `slow0-2` and `defect:short_a`.
    /// All wrong rows count as `row`, a replaced function under its keyword, such as `TSUM`, and a
    /// bridge as `dominated-by`, `wired-min` or `wired-max`.
    pub fn by_single_kind(&self) -> impl ExactSizeIterator<Item = (&str, Counts)> {
        self.breakdown.single_kinds.iter().map(|(name, counts)| (name.as_str(), *counts))
    }

    /// Adds a remark for a person to read.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// The number of patterns whose given response is not the good circuit's.
    pub fn wrong_responses(&self) -> usize {
        match &self.subject {
            Subject::Grading(Some(failures)) => failures.patterns,
            Subject::Diagnosis(diagnosis) => diagnosis.wrong_responses(),
            _ => self.given.map_or(0, |given| given.wrong_responses),
        }
    }

    fn note_dont_cares(&mut self) {
        if self.patterns.has_dont_cares() {
            self.note("each x in a pattern was applied as 0");
        }
    }
}
