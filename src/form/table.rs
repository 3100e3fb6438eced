//! The truth table of one output.

use super::behaviour::Behaviour;
use crate::logic::Radix;
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{Error, Patterns, Result};

/// The most rows that an output is expanded to.
pub(super) const MOST_ROWS: usize = 1 << 20;

/// One value or `DONT_CARE` a row. The first variable is the least significant, as in the
/// Reed-Muller expansion.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) variables: Vec<usize>,
    /// The radix of each of `variables`.
    pub(super) radices: Vec<Radix>,
    pub(super) radix: Radix,
    pub(super) values: Vec<u8>,
}

impl Table {
    /// The number of rows over these variables, unless it is above the limit.
    pub(super) fn rows(behaviour: &Behaviour, variables: &[usize]) -> Option<usize> {
        let radices: Vec<_> = variables.iter().map(|&i| behaviour.radices[i]).collect();
        Radix::vector_count(&radices).filter(|&rows| rows <= MOST_ROWS)
    }

    /// The support of each output, or a refusal if one of them spans too many rows.
    pub(super) fn supports(behaviour: &Behaviour, stop: &Stop) -> Result<Vec<Vec<usize>>> {
        let checked = |(output, name)| {
            stop.check()?;
            let support = behaviour.support(output);
            if Self::rows(behaviour, &support).is_some() {
                return Ok(support);
            }
            Err(Error::limit(format!(
                "output `{name}` reads {} inputs, too many to expand: the limit is {MOST_ROWS} \
                 rows for each output",
                support.len()
            ))
            .with_help(
                "that is 20 binary, 12 ternary or 10 four-valued inputs; split the function",
            ))
        };
        behaviour.circuit.output_names().enumerate().map(checked).collect()
    }

    /// `variables` include the output's support, and span no more than the limit.
    pub(super) fn of(
        behaviour: &Behaviour,
        output: usize,
        variables: Vec<usize>,
        stop: &Stop,
    ) -> Result<Self> {
        let cone = behaviour.cone(&[output], &variables);
        let radices = cone.circuit.input_radices().to_vec();
        let rows: usize = radices.iter().map(|radix| radix.count()).product();
        let respond = cone.responder(stop);
        let (mut values, mut vector) = (Vec::with_capacity(rows), vec![0; radices.len()]);
        while values.len() < rows {
            let mut patterns = Patterns::new(radices.len());
            for _ in 0..TUNING.forms.rows_per_simulation.min(rows - values.len()) {
                patterns.push(&vector);
                for (value, radix) in vector.iter_mut().zip(&radices) {
                    *value = if *value == radix.top() { 0 } else { *value + 1 };
                    if *value > 0 {
                        break;
                    }
                }
            }
            values.extend(respond(&patterns).rows().map(|response| response[0]));
            stop.check()?;
        }
        Ok(Self { variables, radices, radix: cone.circuit.output_radices()[0], values })
    }

    /// The value of each of the variables in a row.
    pub(super) fn vector(&self, mut row: usize) -> Vec<u8> {
        let next_value = |radix: &Radix| {
            let value = row % radix.count();
            row /= radix.count();
            value as u8
        };
        self.radices.iter().map(next_value).collect()
    }
}
