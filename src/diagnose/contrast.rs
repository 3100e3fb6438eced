//! A pattern that tells two faults apart, or the proof that there is none.
//!
//! The gates that either fault can reach are encoded once for each, and a chain of nets on which
//! the two copies differ has to lead to an output. Most faults that cannot be told apart are
//! neighbours whose difference dies within a few gates whatever the rest of the circuit does, so
//! that is tried first, with the logic behind those gates cut off.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::engine::Verdict;
use crate::fault::Fault;
use crate::logic::planes::Algebra;
use crate::sat::{Encoding, Formula, Literal};
use crate::stop::Stop;

/// The first try follows the difference through so many gates, and their inputs so far back.
const LOCAL_GATES: usize = 4;
const LOCAL_DEPTH: usize = 1;

/// The second try has the true inputs, and follows the difference through so many gates.
const NEAR_GATES: usize = 48;

/// A test makes the two faulty circuits respond differently; "untestable" says that none does.
pub(super) fn contrast(circuit: &Circuit, faults: [Fault; 2], stop: &Stop) -> Verdict {
    let (mut formula, mut local) = (Formula::new(stop), FxHashMap::default());
    let loose =
        |formula: &mut Formula, net| cut_off(circuit, formula, &mut local, net, LOCAL_DEPTH);
    let (differs, _) = Miter::build(circuit, &mut formula, faults, LOCAL_GATES, loose);
    if formula.solve(&[differs], None) == Some(false) {
        return Verdict::Untestable;
    }
    let (mut formula, mut encoding) = (Formula::new(stop), Encoding::new(circuit));
    let mut most_gates = NEAR_GATES;
    loop {
        let exact = |formula: &mut Formula, net| encoding.net(formula, net);
        let (differs, is_whole_cone) =
            Miter::build(circuit, &mut formula, faults, most_gates, exact);
        match formula.solve(&[differs], None) {
            None => return Verdict::Aborted,
            Some(false) => return Verdict::Untestable,
            Some(true) if is_whole_cone => return Verdict::Test(encoding.solution(&formula)),
            Some(true) => most_gates = usize::MAX,
        }
    }
}

/// The planes of a net whose logic is cut `depth` gates back, where any values are allowed.
fn cut_off(
    circuit: &Circuit,
    formula: &mut Formula,
    known: &mut FxHashMap<Net, Vec<Literal>>,
    net: Net,
    depth: usize,
) -> Vec<Literal> {
    if let Some(planes) = known.get(&net) {
        return planes.clone();
    }
    let planes = if depth == 0 || circuit.is_input(net) {
        formula.free_value(circuit.radix(net))
    } else {
        let fanin = |&fanin: &Net| cut_off(circuit, formula, known, fanin, depth - 1);
        let inputs: Vec<_> = circuit.fanins(net).iter().map(fanin).collect();
        encode_gate(circuit, formula, net, &inputs)
    };
    known.insert(net, planes.clone());
    planes
}

fn encode_gate(
    circuit: &Circuit,
    formula: &mut Formula,
    gate: Net,
    inputs: &[Vec<Literal>],
) -> Vec<Literal> {
    let inputs: Vec<_> = inputs.iter().map(Vec::as_slice).collect();
    let planes = formula.gate(circuit.function(gate), &inputs);
    formula.order(&planes);
    planes
}

struct Miter<'a, G> {
    circuit: &'a Circuit,
    formula: &'a mut Formula,
    faults: [Fault<'a>; 2],
    /// Gives the planes of a net that neither fault reaches.
    good: G,
    copies: BTreeMap<Net, [Vec<Literal>; 2]>,
}

impl<'a, G: FnMut(&mut Formula, Net) -> Vec<Literal>> Miter<'a, G> {
    /// A literal for "the copies differ at an output, or still do `most_gates` gates past the later
    /// fault", and whether those gates were all.
    fn build(
        circuit: &'a Circuit,
        formula: &'a mut Formula,
        faults: [Fault<'a>; 2],
        most_gates: usize,
        good: G,
    ) -> (Literal, bool) {
        let mut miter = Self { circuit, formula, faults, good, copies: BTreeMap::new() };
        let sites = faults.map(|fault| circuit.fault_site(fault.line));
        let (mut frontier, mut gates) = (BTreeSet::from(sites), 0);
        while gates < most_gates
            && let Some(net) = frontier.pop_first()
        {
            gates += usize::from(net > sites[0].max(sites[1]));
            let copies = [0, 1].map(|copy| miter.evaluate(net, copy));
            miter.copies.insert(net, copies);
            frontier.extend(circuit.fanout_gates(net));
        }
        (miter.chain(sites), frontier.is_empty())
    }

    fn evaluate(&mut self, net: Net, copy: usize) -> Vec<Literal> {
        let circuit = self.circuit;
        let planes = if circuit.is_input(net) {
            (self.good)(self.formula, net)
        } else {
            let inputs: Vec<_> =
                circuit.pin_lines(net).iter().map(|&line| self.read(line, copy)).collect();
            encode_gate(circuit, self.formula, net, &inputs)
        };
        self.distort(Line::stem(net), copy, planes)
    }

    fn read(&mut self, line: Line, copy: usize) -> Vec<Literal> {
        let net = self.circuit.line_net(line);
        let known = self.copies.get(&net).map(|copies| copies[copy].clone());
        let planes = known.unwrap_or_else(|| (self.good)(self.formula, net));
        if self.circuit.is_branch(line) { self.distort(line, copy, planes) } else { planes }
    }

    fn distort(&mut self, line: Line, copy: usize, planes: Vec<Literal>) -> Vec<Literal> {
        let fault = self.faults[copy];
        if fault.line == line {
            self.formula.map(&planes, fault.map.values(), self.circuit.line_radix(line))
        } else {
            planes
        }
    }

    /// A literal that, when true, starts a chain of differences at one of the `sites`.
    fn chain(&mut self, sites: [Net; 2]) -> Literal {
        let (mut links, mut starts) = (FxHashMap::default(), Vec::new());
        for net in self.copies.keys().rev().copied().collect::<Vec<_>>() {
            let [a, b] = &self.copies[&net];
            let (differs, link) = (self.formula.differ(a, b), self.formula.variable());
            let mut onward = vec![-link];
            for &fanout in self.circuit.fanouts(net) {
                if let Some(gate) = fanout.gate() {
                    // A difference that reaches a gate beyond the encoded ones counts as seen.
                    onward.push(links.get(&gate).copied().unwrap_or(differs));
                } else {
                    let seen = self.differ_at(fanout);
                    onward.push(seen);
                    // A fault on the branch to an output makes a difference that its net lacks.
                    starts.extend(sites.contains(&net).then_some(seen));
                }
            }
            self.formula.clause([-link, differs]);
            self.formula.clause(onward);
            links.insert(net, link);
        }
        starts.extend(sites.map(|site| links[&site]));
        self.formula.some_of(&starts)
    }

    fn differ_at(&mut self, output: Fanout) -> Literal {
        let line = self.circuit.line_into(output);
        let [a, b] = [0, 1].map(|copy| self.read(line, copy));
        self.formula.differ(&a, &b)
    }
}
