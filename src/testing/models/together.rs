//! Several faults at once, each by its definition.

use fastrand::Rng;

use super::{Case, Value, choices};
use crate::FaultList;
use crate::circuit::{Fanout, Line};
use crate::fault::{FaultId, FaultKind, Wiring};
use crate::logic::DONT_CARE;

impl Case {
    /// With some faults on lines among its own, if it takes one cycle.
    pub(crate) fn with_line_faults(mut self, seed: u64) -> Self {
        let (circuit, random) = (&self.circuit, &mut Rng::with_seed(seed));
        if !circuit.has_two_cycles() {
            let all = FaultList::new(circuit, &"all".parse().unwrap()).unwrap();
            let some = random.choose_multiple(all.ids(), self.faults.len() / 2);
            self.faults =
                self.faults.union(circuit, &all.select(circuit, some.into_iter())).unwrap();
        }
        self
    }

    /// Whether the two change no line in common, and close no loop.
    pub(crate) fn is_pair(&self, pair: [FaultId; 2]) -> bool {
        let [a, b] = pair.map(|id| self.reads_and_writes(id));
        let reaches = |from: &[Line], to: &[Line]| to.iter().any(|&it| self.depends(it, from));
        let closes_a_loop = reaches(&a.1, &b.0) && reaches(&b.1, &a.0);
        !closes_a_loop && a.1.iter().all(|line| !b.1.contains(line))
    }

    /// The lines that a fault reads although no gate of its own does, and those that it changes.
    fn reads_and_writes(&self, id: FaultId) -> (Vec<Line>, Vec<Line>) {
        match self.faults.entry(id) {
            (line, FaultKind::Bridge { wiring: Wiring::Dominated, other, .. }) => {
                (vec![other], vec![line])
            }
            (line, FaultKind::Bridge { other, .. }) => (vec![line, other], vec![line, other]),
            (line, FaultKind::Defect { .. }) => {
                (Vec::new(), self.circuit.defects[&line].outputs.clone())
            }
            (line, _) => (Vec::new(), vec![line]),
        }
    }

    fn depends(&self, line: Line, sources: &[Line]) -> bool {
        let (circuit, net) = (&self.circuit, self.circuit.line_net(line));
        sources.contains(&line)
            || match circuit.is_branch(line) {
                true => self.depends(Line::stem(net), sources),
                false => circuit.pin_lines(net).iter().any(|&pin| self.depends(pin, sources)),
            }
    }

    /// The faults must change no line in common, and close no loop.
    pub(crate) fn detects_together(&self, pattern: &[u8], faults: &[FaultId]) -> bool {
        let circuit = &self.circuit;
        let (loaded, launched) = pattern.split_at(circuit.input_count());
        let (mut inputs, mut first) =
            (self.known_in(0, loaded.iter().copied().map(Some).collect()), Vec::new());
        let output = |index: usize| circuit.line_into(Fanout::Output(index as u32)).index();
        if circuit.has_two_cycles() {
            first = self.cycle(&inputs, None, &[]);
            inputs.iter_mut().zip(launched).for_each(|(input, &value)| *input = Some(value));
            for (index, port) in circuit.outputs().iter().enumerate() {
                port.flip_flop.inspect(|state| inputs[state.index()] = first[output(index)]);
            }
            inputs = self.known_in(1, inputs);
        }
        let faulty = self.settle(&inputs, faults, &first);
        let differs = |(index, good): (usize, u8)| {
            good != DONT_CARE && faulty[output(index)].is_some_and(|value| value != good)
        };
        self.response(pattern, None).into_iter().enumerate().any(differs)
    }

    /// The value of each line. A bridge may read a later line, so all are computed until none changes.
    fn settle(&self, inputs: &[Value], faults: &[FaultId], first: &[Value]) -> Vec<Value> {
        let circuit = &self.circuit;
        let faults: Vec<_> =
            faults.iter().map(|&id| (self.faults.entry(id), self.reads_and_writes(id).1)).collect();
        let mut driven = vec![Some(0); circuit.all_line_count()];
        let mut values = driven.clone();
        loop {
            let before = (driven.clone(), values.clone());
            for line in circuit.lines() {
                let net = circuit.line_net(line);
                let pins = circuit.pin_lines(net).iter().map(|&pin| choices(circuit, pin, &values));
                driven[line.index()] = match inputs.get(net.index()) {
                    _ if circuit.is_branch(line) => values[net.index()],
                    Some(&value) => value,
                    None => circuit.function(net).eval_sets(&Vec::from_iter(pins)).single(),
                };
                let on_line = faults.iter().find(|(_, written)| written.contains(&line));
                let faulty = on_line.and_then(|(fault, written)| {
                    // A fault sees the other faults, but not itself.
                    let mut seen = values.clone();
                    written.iter().for_each(|own| seen[own.index()] = driven[own.index()]);
                    self.faulty_value(line, fault, [first, &seen])
                });
                values[line.index()] = faulty.unwrap_or(driven[line.index()]);
            }
            if before.0 == driven && before.1 == values {
                return values;
            }
        }
    }
}
