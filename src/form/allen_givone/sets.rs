//! Test sets as functions of the inputs: from the equations, or directly from the faulty circuit.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::recognise::{AllenGivone, Role};
use super::theorems::{Equation, Factor};
use crate::circuit::{Fanout, Line, Net};
use crate::fault::LineFault;
use crate::logic::planes::Algebra;

type Planes<A> = Vec<<A as Algebra>::Bit>;

/// Where at least one, and where at least two, of some bits hold. This gives the OR of all but
/// one of them in constant time, however many products a group has.
struct Tally<A: Algebra> {
    one: A::Bit,
    two: A::Bit,
}

impl<A: Algebra> Tally<A> {
    fn of(algebra: &mut A, bits: &[A::Bit]) -> Self {
        let never = algebra.constant(false);
        // From the last on: in the declared order each then joins a diagram at its root.
        bits.iter().rev().fold(Self { one: never.clone(), two: never }, |Self { one, two }, bit| {
            let again = algebra.and(&one, bit);
            Self { one: algebra.or(&one, bit), two: algebra.or(&two, &again) }
        })
    }

    fn without(&self, algebra: &mut A, own: &A::Bit) -> A::Bit {
        let not_own = algebra.not(own);
        let another = algebra.and(&self.one, &not_own);
        algebra.or(&self.two, &another)
    }
}

pub(super) struct Sets<'a, A: Algebra> {
    form: &'a AllenGivone<'a>,
    pub(super) algebra: &'a mut A,
    /// For each net of the good circuit.
    planes: Vec<Planes<A>>,
    /// The terms of each group; `one` is its `fk`.
    groups: Vec<Tally<A>>,
    /// The pins of a gate, plane by plane; complemented for a MIN.
    pins: FxHashMap<Net, Vec<Tally<A>>>,
    /// `dFk/dX` for the line that was last asked about, by group.
    differences: Option<(Line, BTreeMap<usize, A::Bit>)>,
}

impl<'a, A: Algebra> Sets<'a, A> {
    pub(super) fn new(form: &'a AllenGivone, algebra: &'a mut A, inputs: Vec<Planes<A>>) -> Self {
        let (circuit, mut planes) = (form.circuit, inputs);
        for (input, value) in circuit.held() {
            planes[input] = algebra.value(value, circuit.input_radices()[input]);
        }
        for gate in circuit.gates() {
            let pins: Vec<_> =
                circuit.fanins(gate).iter().map(|n| &planes[n.index()][..]).collect();
            planes.push(algebra.gate(circuit.function(gate), &pins));
        }
        let is_on = |&term: &Line| planes[circuit.line_net(term).index()][0].clone();
        let groups = (form.groups.iter())
            .map(|group| Tally::of(algebra, &group.terms.iter().map(is_on).collect::<Vec<_>>()))
            .collect();
        Self { form, algebra, planes, groups, pins: FxHashMap::default(), differences: None }
    }

    /// The union of the sets that the equations give.
    pub(super) fn solve(&mut self, equations: &[Equation]) -> A::Bit {
        let mut sum = self.algebra.constant(false);
        for factors in equations.iter().flat_map(|equation| &equation.products) {
            let mut product = self.algebra.constant(true);
            for &factor in factors {
                let factor = self.factor(factor);
                product = self.algebra.and(&product, &factor);
            }
            sum = self.algebra.or(&sum, &product);
        }
        sum
    }

    /// The vectors on which the good and the faulty circuit differ.
    pub(super) fn directly(&mut self, fault: LineFault) -> A::Bit {
        let mut differs = self.algebra.constant(false);
        for (line, faulty) in self.faulty_outputs(fault) {
            for (good, faulty) in self.good(line).to_vec().iter().zip(&faulty) {
                let plane = xor(self.algebra, good, faulty);
                differs = self.algebra.or(&differs, &plane);
            }
        }
        differs
    }

    /// The observed lines that a fault changes, ascending, each with its faulty function.
    pub(super) fn faulty_outputs(
        &mut self,
        LineFault { line, map }: LineFault,
    ) -> Vec<(Line, Planes<A>)> {
        let (circuit, good) = (self.form.circuit, self.good(line).to_vec());
        let faulty = self.algebra.map(&good, map.values(), circuit.line_radix(line));
        let mut lines = self.form.spread(line, faulty, |gate, pins| self.changed_gate(gate, pins));
        lines.retain(|(line, planes)| {
            let is_observed = matches!(
                *circuit.line_fanouts(*line), [Fanout::Output(at)] if !circuit.is_masked(at as usize)
            );
            is_observed && planes != self.good(*line)
        });
        lines.sort_unstable_by_key(|&(line, _)| line);
        lines
    }

    fn good(&self, line: Line) -> &[A::Bit] {
        &self.planes[self.form.circuit.line_net(line).index()]
    }

    fn factor(&mut self, factor: Factor) -> A::Bit {
        let (bit, is_plain) = match factor {
            Factor::Group(group, is_plain) => (self.groups[group].one.clone(), is_plain),
            Factor::Line(line, is_plain) => (self.good(line)[0].clone(), is_plain),
            Factor::Difference(group, line) => (self.difference(group, line), true),
        };
        if is_plain { bit } else { self.algebra.not(&bit) }
    }

    fn difference(&mut self, group: usize, line: Line) -> A::Bit {
        let known = self.differences.take().filter(|&(known, _)| known == line);
        let (_, by_group) = known.unwrap_or_else(|| (line, self.differences_of(line)));
        let difference = by_group.get(&group).cloned();
        self.differences = Some((line, by_group));
        difference.unwrap_or_else(|| self.algebra.constant(false))
    }

    /// Equation (8): `Fk` with the line as it is, exclusive-or `Fk` with the line complemented.
    fn differences_of(&mut self, line: Line) -> BTreeMap<usize, A::Bit> {
        let form = self.form;
        let flipped = self.good(line).to_vec().iter().map(|bit| self.algebra.not(bit)).collect();
        let in_groups = |gate, pins: &[(usize, Planes<A>)]| {
            (form.role(gate) != Role::Sum).then(|| self.changed_gate(gate, pins))?
        };
        let mut changed = BTreeMap::<usize, BTreeMap<Line, A::Bit>>::new();
        for (term, planes) in form.spread(line, flipped, in_groups) {
            for &group in form.groups_of_term(term) {
                changed.entry(group).or_default().insert(term, planes[0].clone());
            }
        }
        let difference = |(group, terms): (usize, BTreeMap<Line, A::Bit>)| {
            let flipped = self.changed_group(group, &terms);
            (group, xor(self.algebra, &self.groups[group].one, &flipped))
        };
        changed.into_iter().map(difference).collect()
    }

    fn changed_group(&mut self, group: usize, changed: &BTreeMap<Line, A::Bit>) -> A::Bit {
        if let (1, Some((&term, new))) = (changed.len(), changed.first_key_value()) {
            let old = self.good(term)[0].clone();
            let others = self.groups[group].without(self.algebra, &old);
            return self.algebra.or(&others, new);
        }
        let mut any = self.algebra.constant(false);
        for &term in &self.form.groups[group].terms {
            let is_on = changed.get(&term).unwrap_or(&self.good(term)[0]).clone();
            any = self.algebra.or(&any, &is_on);
        }
        any
    }

    /// The output of a gate with these pins changed, unless it stays as it was.
    fn changed_gate(&mut self, gate: Net, changed: &[(usize, Planes<A>)]) -> Option<Planes<A>> {
        let circuit = self.form.circuit;
        let (function, fanins) = (circuit.function(gate), circuit.fanins(gate));
        let planes = match (changed, self.form.lattice_gate(gate)) {
            ([(pin, new)], Some(kind)) if fanins.len() > 2 => {
                let others = self.other_pins(gate, *pin, kind.is_max);
                self.algebra.gate(function, &[&others, new])
            }
            _ => {
                let mut pins: Vec<_> = fanins.iter().map(|n| &self.planes[n.index()][..]).collect();
                changed.iter().for_each(|(pin, new)| pins[*pin] = new);
                self.algebra.gate(function, &pins)
            }
        };
        (planes != self.planes[gate.index()]).then_some(planes)
    }

    /// The MIN or MAX of all pins of a gate but one.
    fn other_pins(&mut self, gate: Net, pin: usize, is_max: bool) -> Planes<A> {
        let Self { form, algebra, planes, pins, .. } = self;
        let fanins = form.circuit.fanins(gate);
        let dual =
            |algebra: &mut A, bit: &A::Bit| if is_max { bit.clone() } else { algebra.not(bit) };
        let own = &planes[fanins[pin].index()];
        let tallies = pins.entry(gate).or_insert_with(|| {
            let tally = |plane: usize| {
                let bits = fanins.iter().map(|net| dual(algebra, &planes[net.index()][plane]));
                let bits: Vec<_> = bits.collect();
                Tally::of(*algebra, &bits)
            };
            (0..own.len()).map(tally).collect()
        });
        let without = |(tally, own): (&Tally<A>, &A::Bit)| {
            let own = dual(algebra, own);
            let others = tally.without(algebra, &own);
            dual(algebra, &others)
        };
        tallies.iter().zip(own).map(without).collect()
    }
}

fn xor<A: Algebra>(algebra: &mut A, a: &A::Bit, b: &A::Bit) -> A::Bit {
    let (not_a, not_b) = (algebra.not(a), algebra.not(b));
    let (only_a, only_b) = (algebra.and(a, &not_b), algebra.and(&not_a, b));
    algebra.or(&only_a, &only_b)
}
