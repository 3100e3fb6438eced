//! Constant propagation that also finds which nets only pass another on.
//!
//! Each net is a constant, or a function of one net, its root. A gate is evaluated for every value
//! of the roots of its inputs. If it then depends on one of them, it takes that root, and if on
//! more, it is its own. So a multiplexer whose select is constant is as good as a wire, whatever
//! gates it is built of and at any radix.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::{SmallVec, smallvec};

use crate::Circuit;
use crate::circuit::Net;
use crate::logic::{Radix, Shape, ValueSet, Vectors};

/// Two data inputs of the greatest radix. A gate with more rows is only seen to be constant.
const MOST_ROWS: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Value {
    /// None for a constant.
    pub(super) root: Option<Net>,
    /// The value for each value of the root.
    pub(super) map: SmallVec<[u8; 4]>,
}

pub(crate) struct Propagation<'a> {
    circuit: &'a Circuit,
    values: Vec<Value>,
    /// Each change, with the value before it.
    trail: Vec<(Net, Value)>,
}

impl Value {
    fn constant(value: u8) -> Self {
        Self { root: None, map: smallvec![value] }
    }

    fn own(net: Net, radix: Radix) -> Self {
        Self { root: Some(net), map: radix.values().collect() }
    }
}

impl<'a> Propagation<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        let values = circuit.inputs().map(|net| Value::own(net, circuit.radix(net))).collect();
        let mut propagation = Self { circuit, values, trail: Vec::new() };
        for gate in circuit.gates() {
            let value = propagation.evaluate(gate);
            propagation.values.push(value);
        }
        propagation
    }

    pub(super) fn value(&self, net: Net) -> &Value {
        &self.values[net.index()]
    }

    pub(super) fn constant(&self, net: Net) -> Option<u8> {
        let value = self.value(net);
        value.root.is_none().then(|| value.map[0])
    }

    /// The input that `net` shows without losing a value, and the permutation between the two.
    pub(crate) fn follows(&self, net: Net) -> Option<(Net, &[u8])> {
        let Value { root, map } = self.value(net);
        let (root, radix) =
            (root.filter(|&it| self.circuit.is_input(it))?, self.circuit.radix(net));
        let is_permutation =
            map.len() == radix.count() && radix.values().all(|it| map.contains(&it));
        is_permutation.then_some((root, map))
    }

    /// The number of changes so far, for [`Self::undo`].
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for (net, value) in self.trail.drain(mark..).rev() {
            self.values[net.index()] = value;
        }
    }

    pub(crate) fn assign(&mut self, input: Net, value: u8) {
        let (mut pending, mut last) = (BinaryHeap::from([Reverse(input)]), None);
        while let Some(Reverse(net)) = pending.pop() {
            if last.replace(net) == Some(net) {
                continue;
            }
            let new = if net == input { Value::constant(value) } else { self.evaluate(net) };
            if new != self.values[net.index()] {
                self.trail.push((net, std::mem::replace(&mut self.values[net.index()], new)));
                pending.extend(self.circuit.fanout_gates(net).map(Reverse));
            }
        }
    }

    /// Marks each net that depends on one that is marked.
    pub(super) fn spread(&self, is_marked: &mut [bool]) {
        for gate in self.circuit.gates() {
            is_marked[gate.index()] = match self.value(gate).root {
                None => false,
                Some(root) if root != gate => is_marked[root.index()],
                Some(_) => self.circuit.fanins(gate).iter().any(|fanin| is_marked[fanin.index()]),
            };
        }
    }

    fn evaluate(&self, gate: Net) -> Value {
        let (function, fanins) = (self.circuit.function(gate), self.circuit.fanins(gate));
        if let Shape::Mux = function.shape()
            && let Some(select) = self.constant(fanins[0])
        {
            return self.value(fanins[1 + usize::from(select)]).clone();
        }
        let mut roots: SmallVec<[Net; 8]> =
            fanins.iter().filter_map(|&fanin| self.value(fanin).root).collect();
        roots.sort_unstable();
        roots.dedup();
        let radices: SmallVec<[Radix; 8]> =
            roots.iter().map(|&it| self.circuit.radix(it)).collect();
        let own = Value::own(gate, function.output());
        if Radix::vector_count(&radices).is_none_or(|rows| rows > MOST_ROWS) {
            let set = |&fanin: &Net| {
                let all = ValueSet::all(self.circuit.radix(fanin));
                self.constant(fanin).map_or(all, ValueSet::only)
            };
            let sets: Vec<_> = fanins.iter().map(set).collect();
            return function.eval_sets(&sets).single().map_or(own, Value::constant);
        }

        let row = |vector: Vec<u8>| {
            let input = |&fanin: &Net| {
                let Value { root, map } = self.value(fanin);
                let at = root.and_then(|root| roots.binary_search(&root).ok());
                map[at.map_or(0, |at| usize::from(vector[at]))]
            };
            function.eval(&fanins.iter().map(input).collect::<SmallVec<[u8; 8]>>())
        };
        let rows: Vec<_> = Vectors::over(&radices).map(row).collect();
        if rows.iter().all(|&row| row == rows[0]) {
            return Value::constant(rows[0]);
        }
        let mut stride = rows.len();
        for (&root, radix) in roots.iter().zip(&radices) {
            stride /= radix.count();
            let map: SmallVec<_> = (0..radix.count()).map(|value| rows[value * stride]).collect();
            if rows.iter().enumerate().all(|(at, &row)| row == map[at / stride % radix.count()]) {
                return Value { root: Some(root), map };
            }
        }
        own
    }
}
