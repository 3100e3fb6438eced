//! The responses of a circuit.

use rayon::prelude::*;

use super::Simulator;
use super::faulty::{LANES, Plane};
use super::machine::{Block, Machine};
use super::simd::vectorised;
use super::word::Word;
use crate::Patterns;
use crate::logic::{DONT_CARE, ValueSet};
use crate::stop::Stop;

impl Simulator<'_> {
    /// The response to each pattern.
    ///
    /// Where a pattern has don't-cares, an output is a don't-care unless value sets show it fixed.
    pub(crate) fn responses(&self, patterns: &Patterns) -> Patterns {
        self.responses_until(patterns, &Stop::default())
    }

    /// The same, but the result means nothing if `stop` is due afterwards.
    pub(crate) fn responses_until(&self, patterns: &Patterns, stop: &Stop) -> Patterns {
        let width = self.circuit().output_count();
        let mut values = vec![0; width * patterns.len()];
        if patterns.has_dont_cares() {
            let rows = values.par_chunks_mut(width).enumerate();
            rows.filter(|_| !stop.is_due())
                .for_each(|(row, response)| self.respond_on_sets(patterns.row(row), response));
        } else {
            let blocks = values.par_chunks_mut(width * LANES).enumerate();
            blocks.filter(|_| !stop.is_due()).for_each(|(number, responses)| {
                let first = number * LANES;
                let rows = first..first + responses.len() / width;
                let block = Block::pack(self.circuit().input_radices(), patterns, rows);
                self.respond_on_planes(&block, responses);
            });
        }
        Patterns::from_rows(width, values.chunks(width))
    }

    fn respond_on_planes(&self, block: &Block<Plane>, responses: &mut [u8]) {
        let mut machine = Machine::<Plane>::new(&self.netlist);
        vectorised(
            #[inline(always)]
            || machine.load(block),
        );
        let outputs = self.circuit().outputs();
        let planes: Vec<_> = outputs.iter().map(|output| machine.planes_of(output.net)).collect();
        for plane in 0..planes.iter().map(|planes| planes.len()).max().unwrap_or(0) {
            let words = planes.iter().map(|own| own.get(plane).copied().unwrap_or(Plane::ZERO));
            add_lanes(&words.collect::<Vec<_>>(), responses);
        }
    }

    fn respond_on_sets(&self, pattern: &[u8], response: &mut [u8]) {
        let circuit = self.circuit();
        let (mut sets, mut pins) = (Vec::with_capacity(circuit.net_count()), Vec::new());
        for net in circuit.nets() {
            pins.clear();
            pins.extend(circuit.fanins(net).iter().map(|fanin| sets[fanin.index()]));
            sets.push(match pattern.get(net.index()) {
                Some(&value) if value != DONT_CARE => ValueSet::only(value),
                _ => circuit.function(net).eval_sets(&pins),
            });
        }
        for (output, value) in circuit.outputs().iter().zip(response) {
            *value = sets[output.net.index()].single().unwrap_or(DONT_CARE);
        }
    }
}

/// Adds each lane of `words` to its row of `rows`, which has a column for each word.
fn add_lanes(words: &[Plane], rows: &mut [u8]) {
    // Eight rows at a time are spread from bytes, in a loop that the compiler vectorises.
    for (octet, rows) in rows.chunks_mut(8 * words.len()).enumerate() {
        let byte = |word: &Plane| word.0[octet / 8].to_le_bytes()[octet % 8];
        let bytes: Vec<_> = words.iter().map(byte).collect();
        for (lane, row) in rows.chunks_exact_mut(words.len()).enumerate() {
            row.iter_mut().zip(&bytes).for_each(|(value, byte)| *value += byte >> lane & 1);
        }
    }
}
