//! The object that `--json` prints. It holds no time, so that every run gives the same bytes.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::{Given, Report, Subject};
use crate::Phase;
use crate::diagnose::Candidate;

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let total = &self.breakdown.total;
        let mut object = Map::new();
        let mut add = |fields: Value| {
            if let Value::Object(fields) = fields {
                object.extend(fields);
            }
        };
        add(json!({
            "lines": self.circuit.line_count(),
            "faults": total.faults,
            "collapsed": self.breakdown.collapsed,
            "detected": total.detected,
            "undetected": total.undetected,
            "patterns": self.patterns.len(),
        }));
        match &self.subject {
            Subject::Tests(tests) | Subject::Compaction(tests) => add(json!({
                "untestable": total.untestable,
                "untestable_by_reason": self.reasons_json(),
                "uncertain": total.uncertain,
                "aborted": total.aborted,
                "lower_bound": tests.lower_bound,
                "minimal": self.is_minimal(tests),
                "witness_faults": tests.witness.len(),
                "by_method": keyed(&tests.by_method),
                "phases": Value::from_iter(tests.phases.iter().map(phase)),
            })),
            Subject::Grading(_) => add(json!({ "wrong_responses": self.wrong_responses() })),
            Subject::Diagnosis(diagnosis) => add(json!({
                "wrong_responses": self.wrong_responses(),
                "wrong_values": diagnosis.failures.values,
                "explained": diagnosis.is_explained(),
                "candidates": Value::from_iter(diagnosis.candidates.iter().map(candidate)),
            })),
        }
        if matches!(self.subject, Subject::Tests(_)) && self.faults.has_transistor_faults() {
            add(json!({ "uncertain_faults": self.uncertain_json() }));
        }
        if let Some(Given { patterns, wrong_responses }) = self.given {
            add(json!({ "given_patterns": patterns, "wrong_responses": wrong_responses }));
        }
        if let Some(shards) = self.shards {
            let [missing, cut] = shards.map(|all| Vec::from_iter(all.iter().map(|it| it.number())));
            add(json!({ "missing_shards": missing, "cut_shards": cut }));
        }
        if let Some(count) = self.fs_count() {
            add(json!({ "fs_detectable": count.detectable, "fs_undecided": count.undecided }));
        }
        if let Some(groups) = self.indistinguishable() {
            add(json!({ "indistinguishable": groups }));
        }
        self.resolution.iter().for_each(|resolution| add(json!({ "resolution": resolution })));
        self.masking.iter().for_each(|masking| add(json!({ "double_faults": masking })));
        self.double_faults.iter().for_each(|pairs| add(json!({ "double_faults": pairs })));
        if self.shows_instances {
            add(json!({ "by_instance": keyed(&Vec::from_iter(self.by_instance())) }));
        }
        add(self.design_json());
        self.scan_json().into_iter().for_each(&mut add);
        add(json!({
            "by_kind": keyed(&self.breakdown.families),
            "by_single_kind": keyed(&self.breakdown.single_kinds),
            "notes": self.notes,
        }));
        object.serialize(serializer)
    }
}

fn phase(phase: &Phase) -> Value {
    json!({
        "name": phase.name,
        "undecided": phase.undecided,
        "untestable": phase.untestable,
        "patterns": phase.patterns,
        "lower_bound": phase.lower_bound,
        "searches": phase.searches,
        "conflicts": phase.conflicts,
        "deleted_clauses": phase.deleted_clauses,
    })
}

fn candidate(candidate: &Candidate) -> Value {
    json!({
        "faults": candidate.faults,
        "pins": candidate.pins,
        "exact": candidate.is_exact(),
        "cause": candidate.cause,
        "explained_values": candidate.explained,
        "mismatches": candidate.mismatches,
    })
}

fn keyed(entries: &[(impl AsRef<str>, impl Serialize)]) -> Map<String, Value> {
    entries.iter().map(|(key, value)| (key.as_ref().to_owned(), json!(value))).collect()
}
