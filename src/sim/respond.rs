//! The responses of a circuit, good or with any number of faults at once.

use rayon::prelude::*;

use super::Simulator;
use super::faulty::{LANES, Plane};
use super::machine::{Block, Machine};
use crate::Patterns;
use crate::circuit::{Fanout, Line};
use crate::fault::{Fault, Injection, ValueSets};
use crate::logic::{DONT_CARE, ValueSet};
use crate::stop::Stop;

impl Simulator<'_> {
    /// The response to each pattern with all of `faults` present.
    ///
    /// Where a pattern has don't-cares, an output is a don't-care unless value sets show it fixed.
    pub(crate) fn responses(&self, patterns: &Patterns, faults: &[Fault]) -> Patterns {
        self.responses_until(patterns, faults, &Stop::default())
    }

    /// The same, but the result means nothing if `stop` is due afterwards.
    pub(crate) fn responses_until(
        &self,
        patterns: &Patterns,
        faults: &[Fault],
        stop: &Stop,
    ) -> Patterns {
        let faults = &Injection::of(self.circuit(), faults);
        let width = self.circuit().output_count();
        let mut values = vec![0; width * patterns.len()];
        if patterns.has_dont_cares() {
            let rows = values.par_chunks_mut(width).enumerate();
            rows.filter(|_| !stop.is_due()).for_each(|(row, response)| {
                self.respond_on_sets(patterns.row(row), faults, response)
            });
        } else {
            let blocks = values.par_chunks_mut(width * LANES).enumerate();
            blocks.filter(|_| !stop.is_due()).for_each(|(number, responses)| {
                let first = number * LANES;
                let rows = first..first + responses.len() / width;
                let block = Block::pack(self.circuit().input_radices(), patterns, rows);
                self.respond_on_planes(&block, faults, responses);
            });
        }
        Patterns::from_rows(width, values.chunks(width))
    }

    fn respond_on_planes(&self, block: &Block<Plane>, faults: &Injection, responses: &mut [u8]) {
        let (circuit, netlist) = (self.circuit(), &self.netlist);
        let mut machine = Machine::<Plane, false>::new(netlist);
        machine.set_inputs(block);
        let Machine { planes, registers, result, .. } = &mut machine;
        for net in circuit.nets() {
            let span = Machine::<Plane, false>::span(netlist.node(net));
            if circuit.is_input(net) {
                netlist.apply(faults, Line::stem(net), &mut planes[span]);
            } else {
                let result = &mut result[..span.len()];
                let read = |_, first: usize, plane: usize| planes[first + plane];
                netlist.evaluate_with(faults, net, read, registers, result);
                planes[span].copy_from_slice(result);
            }
        }
        let width = circuit.output_count();
        for (column, output) in circuit.outputs().iter().enumerate() {
            let line = circuit.line_into(Fanout::Output(column as u32));
            for plane in netlist.seen_on(faults, line, machine.planes_of(output.net)).iter() {
                for (lane, response) in responses.chunks_exact_mut(width).enumerate() {
                    response[column] += (plane.0[lane / 64] >> (lane % 64) & 1) as u8;
                }
            }
        }
    }

    fn respond_on_sets(&self, pattern: &[u8], faults: &Injection, response: &mut [u8]) {
        let (circuit, domain) = (self.circuit(), &mut ValueSets);
        let (mut sets, mut pins) = (Vec::with_capacity(circuit.net_count()), Vec::new());
        let seen_on = |sets: &[ValueSet], line: Line| {
            faults.seen_on(circuit, &mut ValueSets, line, sets[circuit.line_net(line).index()])
        };
        for net in circuit.nets() {
            pins.clear();
            pins.extend(circuit.pin_lines(net).iter().map(|&line| seen_on(&sets, line)));
            let driven = match pattern.get(net.index()) {
                Some(&value) if value != DONT_CARE => ValueSet::only(value),
                _ => circuit.function(net).eval_sets(&pins),
            };
            sets.push(faults.past(circuit, domain, Line::stem(net), driven));
        }
        for (output, value) in (0..).zip(response) {
            let line = circuit.line_into(Fanout::Output(output));
            *value = seen_on(&sets, line).single().unwrap_or(DONT_CARE);
        }
    }
}
