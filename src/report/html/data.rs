//! What the page's script works on. `templates/report/data.js` gives the types.

use serde_json::{Map, Value, json};

use super::gates::{flip_flop, function};
use super::tables::Tables;
use super::views::Drawings;
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::diagnose::{Candidate, Cause, Defect};
use crate::fault::{Fault, FaultId};
use crate::grade::illegal_patterns;
use crate::logic::{Digits, Gate};
use crate::pattern::digits;
use crate::report::{Report, Subject};
use crate::{FaultList, FaultStatus, Patterns, simulate};

/// The page offers so many of a candidate's faults, and counts the others.
const DEFECTS_OF_A_CANDIDATE: usize = 40;

pub(super) fn of(report: &Report) -> String {
    let Report { circuit, faults, coverage, .. } = *report;
    let lines = || (0..circuit.all_line_count() as u32).map(Line);
    let pins = |net| circuit.pin_lines(net).iter().map(|line| line.0).collect();
    let output = |(index, name)| {
        let line = circuit.line_into(Fanout::Output(index)).0;
        json!({ "name": name, "line": line, "masked": circuit.is_masked(index as usize) })
    };
    let (cells, is_binary) = (&circuit.origin.cells, circuit.is_binary());
    let on_pins = |line: Line| Some((line.0.to_string(), json!(cells.describe(line)?)));
    let load = |&line: &Line| Some((line.0.to_string(), json!(cells.load(line)?.1)));
    let tabled = circuit.gates().filter(|&gate| matches!(circuit.gate(gate), Gate::Table(_)));
    let cell = |net: Net| Some((net.0.to_string(), json!(*cells.driver(Line::stem(net))?.0.cell)));
    let reason = |id: FaultId| Some((id.0.to_string(), json!(coverage.reason(id.index())?.name())));
    let mut tables = Tables::default();
    let kinds = faults.kinds().iter().map(|(kind, behaviour)| {
        let name = kind.name_with_behaviour(behaviour, circuit.digits());
        json!({ "name": name, "family": kind.family(), "table": tables.index(behaviour) })
    });
    let kinds = Value::from_iter(kinds);
    let (observed, candidates) = match report.subject {
        Subject::Diagnosis(diagnosis) => {
            (Some(rows(&diagnosis.observed)), &diagnosis.candidates[..])
        }
        _ => (None, &[][..]),
    };
    let candidates = candidates.iter().map(|each| candidate(circuit, each, &mut tables));
    let candidates = Value::from_iter(candidates);
    let guarded = faults.ids().filter(|&id| faults.get(id).as_line_fault().is_none());
    let of_transistors = faults.ids().filter(|&id| faults.kind(id).is_of_transistor());
    let name = |id: FaultId| (id.0.to_string(), json!(faults.name(circuit, id)));
    let current_test =
        |(id, pattern): &(FaultId, Vec<u8>)| (id.0.to_string(), json!(digits(pattern)));
    let unsure = circuit.with_unsure_rows();
    let held = circuit.held_columns().map(|(column, value)| (column.to_string(), json!(value)));
    let unknown = |cycle| {
        Vec::from_iter((0..circuit.input_count()).filter(|&it| circuit.is_unknown_in(cycle, it)))
    };
    let flip_flops = (0..circuit.flip_flop_count()).map(|index| flip_flop(circuit, index));
    let data = json!({
        "isBalanced": circuit.digits() == Digits::Balanced,
        "inputCount": circuit.input_count(),
        "columnCount": circuit.column_count(),
        "flipFlops": Value::from_iter(flip_flops),
        "hasTwoCycles": circuit.has_two_cycles(),
        "held": Map::from_iter(held),
        "unknownInputs": [unknown(0), unknown(1)],
        "functions": Value::from_iter(unsure.functions().iter().map(|it| function(it, is_binary))),
        "nets": {
            "functions": Value::from_iter(circuit.nets().map(|net| unsure.function_id(net))),
            "pins": circuit.nets().map(pins).collect::<Vec<Vec<_>>>(),
            "cells": Map::from_iter(circuit.gates().filter_map(cell)),
        },
        "lines": {
            "names": Value::from_iter(lines().map(|line| circuit.line_name(line))),
            "nets": Value::from_iter(lines().map(|line| circuit.line_net(line).0)),
            "pins": Map::from_iter(lines().filter_map(on_pins)),
            "loads": Map::from_iter(tabled.flat_map(|it| circuit.pin_lines(it)).filter_map(load)),
        },
        "outputs": Value::from_iter((0..).zip(circuit.output_names()).map(output)),
        "kinds": kinds,
        "tables": tables.listed,
        "faults": {
            "lines": Value::from_iter(faults.ids().map(|id| faults.get(id).line.0)),
            "kinds": Value::from_iter(faults.ids().map(|id| faults.kind_id(id))),
            "terminals": Map::from_iter(guarded.map(|id| (id.0.to_string(), terminals(faults.get(id))))),
            "outcomes": Value::from_iter(coverage.statuses().iter().map(outcome)),
            "reasons": Map::from_iter(faults.ids().filter_map(reason)),
            "names": Map::from_iter(of_transistors.map(name)),
            "currentTests": Map::from_iter(coverage.current_tests.iter().map(current_test)),
        },
        "patterns": rows(report.patterns),
        "responses": responses(report),
        "illegal": illegal_patterns(circuit, report.patterns),
        "observed": observed,
        "candidates": candidates,
        "drawings": Drawings::of(circuit),
    });
    data.to_string()
}

fn rows(patterns: &Patterns) -> Vec<String> {
    patterns.rows().map(digits).collect()
}

/// As a pattern file gives them. A diagnosis has compared those with 0 for each don't-care.
fn responses(report: &Report) -> Vec<String> {
    let Report { circuit, patterns, .. } = *report;
    let simulated = match report.subject {
        Subject::Diagnosis(_) => simulate(circuit, &patterns.zero_filled(), None),
        _ => simulate(circuit, patterns, None),
    };
    // The patterns have been graded, so this is not expected. The rest of the page would still hold.
    let unknown = |_| vec!["x".repeat(circuit.output_count()); patterns.len()];
    simulated.map_or_else(unknown, |responses| rows(&responses))
}

fn outcome(status: &FaultStatus) -> i64 {
    match *status {
        FaultStatus::Detected(first) => first.into(),
        FaultStatus::Untestable => -1,
        FaultStatus::Aborted => -2,
        FaultStatus::Undetected => -3,
        FaultStatus::Uncertain => -4,
    }
}

fn terminals(fault: Fault) -> Value {
    fault.terminals().iter().map(|line| line.0).collect()
}

fn candidate(circuit: &Circuit, candidate: &Candidate, tables: &mut Tables) -> Value {
    let defect = |(name, defect): (&String, &Defect)| {
        let list = FaultList::of(circuit, defect.iter().cloned());
        let faults = list.ids().map(|id| {
            let table = tables.index(&list.kinds()[list.kind_id(id)].1);
            json!({ "terminals": terminals(list.get(id)), "table": table })
        });
        json!({ "name": name, "faults": Value::from_iter(faults) })
    };
    let defects = candidate.faults.iter().zip(&candidate.defects).take(DEFECTS_OF_A_CANDIDATE);
    json!({
        "count": candidate.faults.len(),
        "defects": Value::from_iter(defects.map(defect)),
        "explained": candidate.explained,
        "mismatches": candidate.mismatches,
        "isOnChain": candidate.cause == Cause::Chain,
    })
}
