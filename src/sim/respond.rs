//! The responses of a circuit, good or with any number of faults at once.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Simulator;
use super::machine::{Block, Machine};
use super::word::{Word, Word256, equals};
use crate::Patterns;
use crate::circuit::{Fanout, Line};
use crate::fault::{Fault, ValueMap};
use crate::logic::{DONT_CARE, ValueSet};
use crate::stop::Stop;

type Lanes = Word256;

/// The maps on each faulty line, applied in turn.
type Injected<'a> = FxHashMap<Line, Vec<&'a ValueMap>>;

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
        let mut injected = Injected::default();
        faults.iter().for_each(|fault| injected.entry(fault.line).or_default().push(fault.map));
        let width = self.circuit().output_count();
        let mut values = vec![0; width * patterns.len()];
        if patterns.has_dont_cares() {
            let rows = values.par_chunks_mut(width).enumerate();
            rows.filter(|_| !stop.is_due()).for_each(|(row, response)| {
                self.respond_on_sets(patterns.row(row), &injected, response)
            });
        } else {
            let blocks = values.par_chunks_mut(width * 64 * Lanes::LIMBS).enumerate();
            blocks.filter(|_| !stop.is_due()).for_each(|(number, responses)| {
                let first = number * 64 * Lanes::LIMBS;
                let rows = first..first + responses.len() / width;
                let block = Block::pack(self.circuit().input_radices(), patterns, rows);
                self.respond_on_planes(&block, &injected, responses);
            });
        }
        Patterns::from_rows(width, values.chunks(width))
    }

    fn respond_on_planes(&self, block: &Block<Lanes>, injected: &Injected, responses: &mut [u8]) {
        let (circuit, netlist) = (self.circuit(), &self.netlist);
        let mut machine = Machine::<Lanes, false>::new(netlist);
        let distorted = |machine: &Machine<Lanes, false>, line: Line| {
            let good = machine.planes_of(circuit.line_net(line));
            injected
                .get(&line)
                .map(|maps| maps.iter().fold(good.to_vec(), |planes, map| distort(&planes, map)))
        };
        let on_branch = |machine: &Machine<Lanes, false>, line: Line| {
            circuit.is_branch(line).then(|| distorted(machine, line)).flatten()
        };
        if injected.is_empty() {
            machine.load(block);
        } else {
            machine.set_inputs(block);
            for net in circuit.nets() {
                let node = netlist.node(net);
                let span = Machine::<Lanes, false>::span(node);
                if !circuit.is_input(net) {
                    let pins: Vec<_> = circuit
                        .pin_lines(net)
                        .iter()
                        .map(|&line| on_branch(&machine, line))
                        .collect();
                    let Machine { planes, registers, result, .. } = &mut machine;
                    let read = |pin: usize, first: usize, plane: usize| {
                        pins[pin].as_ref().map_or(planes[first + plane], |faulty| faulty[plane])
                    };
                    netlist.evaluate(node, read, registers, &mut result[..span.len()]);
                    planes[span.clone()].copy_from_slice(&result[..span.len()]);
                }
                if let Some(faulty) = distorted(&machine, Line::stem(net)) {
                    machine.planes[span].copy_from_slice(&faulty);
                }
            }
        }
        let width = circuit.output_count();
        for (column, output) in circuit.outputs().iter().enumerate() {
            let faulty = on_branch(&machine, circuit.line_into(Fanout::Output(column as u32)));
            for plane in faulty.as_deref().unwrap_or(machine.planes_of(output.net)) {
                for (lane, response) in responses.chunks_exact_mut(width).enumerate() {
                    response[column] += (plane.0[lane / 64] >> (lane % 64) & 1) as u8;
                }
            }
        }
    }

    fn respond_on_sets(&self, pattern: &[u8], injected: &Injected, response: &mut [u8]) {
        let circuit = self.circuit();
        let distort = |line: Line, set: ValueSet| {
            let maps = injected.get(&line).into_iter().flatten();
            maps.fold(set, |set, map| set.iter().map(|value| map.apply(value)).collect())
        };
        let read = |sets: &[ValueSet], line: Line| {
            let set = sets[circuit.line_net(line).index()];
            if circuit.is_branch(line) { distort(line, set) } else { set }
        };
        let (mut sets, mut inputs) = (Vec::with_capacity(circuit.net_count()), Vec::new());
        for net in circuit.nets() {
            inputs.clear();
            inputs.extend(circuit.pin_lines(net).iter().map(|&line| read(&sets, line)));
            let set = match pattern.get(net.index()) {
                Some(&value) if value != DONT_CARE => ValueSet::only(value),
                _ => circuit.function(net).eval_sets(&inputs),
            };
            sets.push(distort(Line::stem(net), set));
        }
        for (output, value) in (0..).zip(response) {
            *value = read(&sets, circuit.line_into(Fanout::Output(output)))
                .single()
                .unwrap_or(DONT_CARE);
        }
    }
}

/// The planes of a line that carries `planes` and has the fault `map`.
pub(super) fn distort<W: Word>(planes: &[W], map: &ValueMap) -> Vec<W> {
    let mut faulty = vec![W::ZERO; planes.len()];
    for (from, &to) in map.values().iter().enumerate() {
        let lanes = equals(planes, from);
        faulty[..usize::from(to)].iter_mut().for_each(|plane| *plane = *plane | lanes);
    }
    faulty
}
