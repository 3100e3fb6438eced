//! What a report says of the design around the circuit: constraints, what is left out, and why
//! faults are untestable.

use serde_json::{Map, Value, json};

use super::Report;
use crate::circuit::Net;
use crate::scan::Scan;
use crate::words::{counted, setting, topic_line};
use crate::{ApiName, Cycles, LeftOut, UntestableReason};

/// A sentence names so many ports, and counts the others.
const PORTS_SHOWN: usize = 8;

impl Report<'_> {
    /// How many untestable faults have each reason.
    fn reason_counts(&self) -> [(UntestableReason, usize); 6] {
        let listed = self.coverage.reasons.iter().map(|(id, _)| self.coverage.reason(id.index()));
        let listed: Vec<_> = listed.flatten().collect();
        UntestableReason::ALL
            .map(|reason| (reason, listed.iter().filter(|&&it| it == reason).count()))
    }

    fn held(&self) -> impl Iterator<Item = (&str, u8)> {
        let names: Vec<_> = self.circuit.input_names().collect();
        self.circuit.held().map(move |(input, value)| (names[input], value))
    }

    fn masked(&self) -> impl Iterator<Item = &str> {
        self.circuit.masked().map(|output| self.circuit.outputs()[output].name.as_str())
    }

    fn tester_cycles(&self, scan: &Scan) -> usize {
        scan.tester_cycles(self.patterns.len(), self.circuit.cycles())
    }

    pub(super) fn scan_json(&self) -> Option<Value> {
        let scan = self.circuit.scan()?;
        Some(json!({ "tester_cycles": self.tester_cycles(scan), "scan": scan }))
    }

    pub(super) fn design_findings(&self) -> Vec<String> {
        let counts = self.reason_counts();
        let part = |&(reason, count): &(UntestableReason, usize)| match reason {
            UntestableReason::Blocked => {
                let holds_inputs = self.circuit.cycles() == Cycles::TwoWithInputsHeld;
                let others = [
                    holds_inputs.then_some(ApiName::HoldInputs),
                    self.circuit.scan().map(|_| ApiName::FindScan),
                ];
                let others: String = others.iter().flatten().map(|it| format!("{it}, ")).collect();
                let (set, mask) = (ApiName::SetInput, ApiName::MaskOutput);
                format!("{count} blocked by {others}{set} or {mask}")
            }
            UntestableReason::BlackBox => format!("{count} behind a black box"),
            UntestableReason::Unsure => format!("{count} shown only by an unsure level"),
            _ => format!("{count} {}", reason.name()),
        };
        let mut reasons: Vec<_> =
            counts.iter().filter(|&&(_, count)| count > 0).map(part).collect();
        let untold = self.breakdown.total.untestable - counts.iter().map(|it| it.1).sum::<usize>();
        let boxed = if self.circuit.has_black_boxes() { ", behind a black box" } else { "" };
        let unsure = if self.circuit.has_unsure_rows() { ", unsure" } else { "" };
        reasons.extend(
            (untold > 0).then(|| format!("{untold} either blocked{boxed}{unsure} or redundant")),
        );

        let LeftOut { gates, inputs, pins } = self.circuit.left_out();
        let left_out = [(inputs, "input"), (gates, "gate"), (pins, "cell pin")];
        let left_out =
            left_out.iter().filter(|it| it.0 > 0).map(|&(count, noun)| counted(count, noun));
        let launch = match self.circuit.cycles() {
            Cycles::One => None,
            Cycles::Two => Some("launch on capture"),
            Cycles::TwoWithInputsHeld => Some("launch on capture, with the primary inputs held"),
        };
        let boxes = self.circuit.origin.black_boxes.iter();
        let scan = self.circuit.scan().map(|scan| {
            format!(
                "{}, {} with the chain test",
                scan.size(),
                counted(self.tester_cycles(scan), "tester cycle")
            )
        });
        let set = |(input, value)| {
            let net = Net(input as u32);
            setting(self.circuit.name(net), value, self.circuit.net_digits(net))
        };
        let lists = [
            ("Scan", Vec::from_iter(scan)),
            ("Untestable", reasons),
            ("Two cycles", Vec::from_iter(launch.map(str::to_owned))),
            ("Black boxes", boxes.map(|it| format!("{} ({})", it.instance, it.cell)).collect()),
            ("Set", self.circuit.held().map(set).collect()),
            ("Masked", self.masked().map(str::to_owned).collect()),
            ("Not covered, as the clock and reset networks have no faults", left_out.collect()),
        ];
        lists.iter().filter_map(|(topic, items)| topic_line(topic, items, PORTS_SHOWN)).collect()
    }

    pub(super) fn reasons_json(&self) -> Value {
        let may_occur = |&(reason, _): &(UntestableReason, usize)| match reason {
            UntestableReason::BlackBox => self.circuit.has_black_boxes(),
            UntestableReason::Unsure => self.circuit.has_unsure_rows(),
            _ => true,
        };
        let counts = self.reason_counts().into_iter().filter(may_occur);
        Map::from_iter(counts.map(|(it, count)| (it.name().to_owned(), json!(count)))).into()
    }

    pub(super) fn design_json(&self) -> Value {
        let boxes = self.circuit.origin.black_boxes.iter();
        json!({
            "cycles": 1 + u8::from(self.circuit.has_two_cycles()),
            "hold_inputs": self.circuit.cycles() == Cycles::TwoWithInputsHeld,
            "black_boxes": Map::from_iter(boxes.map(|it| (it.instance.clone(), json!(it.cell)))),
            "left_out": self.circuit.left_out(),
            "set": Map::from_iter(self.held().map(|(name, value)| (name.to_owned(), json!(value)))),
            "masked": Value::from_iter(self.masked()),
        })
    }
}
