//! The vectors between a load and the next unload, as one pattern.

use super::applied::{Applied, Omissions, agree, fill_in};
use super::pins::{Pins, Pulses, Strobe};
use crate::circuit::scan::PinRole;
use crate::format::patterns::stil::expand::{Origin, Vector};
use crate::format::patterns::stil::failure_log::Seen;
use crate::logic::DONT_CARE;
use crate::{Circuit, Error, Result};

pub(super) struct CaptureVector {
    pub(super) line: usize,
    origin: Origin,
    /// The primary inputs.
    inputs: Vec<u8>,
    /// Each output that is compared.
    strobes: Vec<(usize, Strobe)>,
    pulses: u8,
    oddity: Option<&'static str>,
}

impl CaptureVector {
    pub(super) fn of(
        vector: &Vector,
        seen: &Seen,
        pulses: Pulses,
        pins: &Pins,
        circuit: &Circuit,
    ) -> Result<Self> {
        let mut inputs = vec![DONT_CARE; circuit.primary_inputs().len()];
        let (mut strobes, mut oddity) = (Vec::new(), None);
        for (index, pin) in pins.scan.pins.iter().enumerate() {
            match pin.role {
                PinRole::Input(input) => match pins.input(vector, index)? {
                    Some(value) => inputs[input] = value,
                    None => oddity = Some("a pulse on an input that is no clock"),
                },
                PinRole::Output(output) => {
                    let strobe = pins.output(vector, seen, index)?;
                    strobes.extend((strobe.values > 0).then_some((output, strobe)));
                }
                _ => {}
            }
        }
        if !pulses.are_alike {
            oddity = Some("a pulse of only some clocks");
        }
        if pins.disturbance(vector, circuit, false)?.is_some() {
            oddity = Some("a reset or another held pin that is active");
        }
        let Vector { line, origin, .. } = *vector;
        Ok(Self { line, origin, inputs, strobes, pulses: pulses.most, oddity })
    }

    /// Whether the flip-flops may hold something else after it.
    pub(super) fn changes_state(&self) -> bool {
        self.pulses > 0 || self.oddity.is_some()
    }

    /// Whether it only lets time pass. After the last unload, a closing macro does no more.
    pub(super) fn is_idle(&self, is_last: bool) -> bool {
        let is_closing = is_last && self.origin == Origin::SetUp;
        self.strobes.is_empty()
            && self.origin != Origin::Routine
            && (is_closing || !self.changes_state())
    }
}

/// The pattern of some vectors, without what it loads and unloads.
pub(super) fn pattern(
    vectors: &[CaptureVector],
    circuit: &Circuit,
    omissions: &mut Omissions,
) -> Result<Applied> {
    let pulses = (0..).zip(vectors).flat_map(|(at, it)| std::iter::repeat_n(at, it.pulses.into()));
    // The vectors that give the first cycle and the last, and where the last cycle's vectors start.
    let (first, last, start) = match pulses.take(3).collect::<Vec<usize>>()[..] {
        [] => (None, vectors.iter().rposition(|it| !it.strobes.is_empty()).unwrap_or(0), 0),
        [only] => (None, only, 0),
        [launch, capture] => (Some(launch), capture, launch + 1),
        [.., third] => {
            return Err(Error::new("a pattern has more than two clock pulses")
                .with_help("only patterns of one cycle or two are read")
                .at_line(vectors[third].line));
        }
    };
    let mut pattern = Applied {
        line: vectors[0].line,
        inputs: vectors[last].inputs.clone(),
        launch: None,
        response: vec![DONT_CARE; circuit.output_count()],
        failures: 0,
        oddity: vectors.iter().find_map(|vector| vector.oddity),
    };
    for (at, vector) in vectors.iter().enumerate().filter(|(_, it)| !it.strobes.is_empty()) {
        if at > last {
            return Err(Error::new("an output is strobed after the last clock pulse")
                .with_help("a pattern must strobe its outputs, and then pulse the clocks")
                .at_line(vector.line));
        }
        let is_response = at >= start && agree(&vector.inputs, &pattern.inputs);
        if is_response {
            fill_in(&mut pattern.inputs, &vector.inputs);
        }
        for &(output, strobe) in &vector.strobes {
            match is_response {
                true => record(&mut pattern, output, strobe, |digit| digit, omissions, vector.line),
                false => omissions.add(strobe.values, strobe.failures, vector.line),
            }
        }
    }
    if let Some(first) = first {
        pattern.launch =
            Some(std::mem::replace(&mut pattern.inputs, vectors[first].inputs.clone()));
    }
    pattern.inputs.resize(circuit.input_count(), DONT_CARE);
    Ok(pattern)
}

/// Enters the `value` that a strobed digit shows. Of two strobes of one value, a failed one counts.
pub(super) fn record(
    pattern: &mut Applied,
    output: usize,
    strobe: Strobe,
    value: impl Fn(u8) -> u8,
    omissions: &mut Omissions,
    line: usize,
) {
    if strobe.expected == DONT_CARE {
        return omissions.add(strobe.values, strobe.failures, line);
    }
    if strobe.failures > 0 || pattern.response[output] == DONT_CARE {
        pattern.response[output] = value(strobe.observed);
    }
    match strobe.observed {
        DONT_CARE => omissions.unreadable += 1,
        _ => pattern.failures += strobe.failures,
    }
}
