//! One copy of a good circuit in a formula, encoded cone by cone as it is asked for.

use rustc_hash::FxHashMap;

use super::{Formula, Literal};
use crate::circuit::{Circuit, Net};
use crate::logic::ValueSet;
use crate::logic::planes::Algebra;
use crate::pattern::Cube;

/// The planes of the nets encoded so far. Several encodings can share a formula.
pub(crate) struct Encoding<'a> {
    pub(super) circuit: &'a Circuit,
    planes: FxHashMap<Net, Vec<Literal>>,
}

impl<'a> Encoding<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        Self { circuit, planes: FxHashMap::default() }
    }

    /// Ties a net to given planes, as when two circuits share their inputs.
    pub(crate) fn bind(&mut self, net: Net, planes: Vec<Literal>) {
        self.planes.insert(net, planes);
    }

    /// The planes of a net, after encoding what it depends on.
    pub(crate) fn net(&mut self, formula: &mut Formula, net: Net) -> Vec<Literal> {
        let mut pending = vec![net];
        while let Some(&net) = pending.last() {
            if self.planes.contains_key(&net) {
                pending.pop();
                continue;
            }
            let (fanins, depth) = (self.circuit.fanins(net), pending.len());
            pending.extend(fanins.iter().filter(|fanin| !self.planes.contains_key(fanin)));
            if pending.len() == depth {
                let planes = if self.circuit.is_input(net) {
                    formula.free_value(self.circuit.radix(net))
                } else {
                    let inputs: Vec<_> =
                        fanins.iter().map(|fanin| &self.planes[fanin][..]).collect();
                    let planes = formula.gate(self.circuit.function(net), &inputs);
                    formula.order(&planes);
                    planes
                };
                self.planes.insert(net, planes);
            }
        }
        self.planes[&net].clone()
    }

    /// The inputs of the solution just found. Those that were never encoded are left free.
    pub(crate) fn solution(&self, formula: &Formula) -> Cube {
        let values = |input| match self.planes.get(&input) {
            Some(planes) => ValueSet::only(formula.value_of(planes)),
            None => ValueSet::all(self.circuit.radix(input)),
        };
        Cube(self.circuit.inputs().map(values).collect())
    }
}
