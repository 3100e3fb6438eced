//! The gates behind some nets of a flat module, evaluated on 0, 1 and unknown.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::module::Module;
use super::parts::Wire;
use crate::logic::{Function, Gate, Radix, ValueSet};

/// The nets of a flat module, and the gates that drive each.
pub(super) struct Nets<'a> {
    pub(super) module: &'a Module,
    /// For each wire, the one that stands for its net.
    pub(super) of_wire: Vec<Wire>,
    drivers: Vec<SmallVec<[u32; 2]>>,
}

/// The nets whose value is known.
pub(super) type Values = FxHashMap<Wire, bool>;

pub(super) struct Cone {
    /// Each gate after those that it reads, with its output net and its input nets.
    gates: Vec<(Function, Wire, Vec<Wire>)>,
    /// The nets at which it starts.
    pub(super) leaves: Vec<Wire>,
    pub(super) nets: FxHashSet<Wire>,
}

impl<'a> Nets<'a> {
    pub(super) fn of(module: &'a Module, of_wire: Vec<Wire>) -> Self {
        let mut drivers = vec![SmallVec::new(); of_wire.len()];
        for (at, node) in (0..).zip(&module.nodes) {
            drivers[of_wire[node.output.index()].index()].push(at);
        }
        Self { module, of_wire, drivers }
    }

    pub(super) fn net(&self, wire: Wire) -> Wire {
        self.of_wire[wire.index()]
    }

    /// The indices of the nodes that drive a net.
    pub(super) fn drivers(&self, net: Wire) -> impl Iterator<Item = usize> {
        self.drivers[net.index()].iter().map(|&at| at as usize)
    }

    pub(super) fn fanins(&self, node: usize) -> impl Iterator<Item = Wire> {
        self.module.nodes[node].inputs.iter().map(|&wire| self.net(wire))
    }

    /// The cone ends at each net that `is_cut` accepts, at each that is unknown, and at each that
    /// has no driver or several.
    pub(super) fn cone(
        &self,
        roots: impl IntoIterator<Item = Wire>,
        is_cut: impl Fn(Wire) -> bool,
    ) -> Cone {
        let mut cone = Cone { gates: Vec::new(), leaves: Vec::new(), nets: FxHashSet::default() };
        // A net comes up a second time, with its driver, once all its inputs are done.
        let mut pending: Vec<_> = roots.into_iter().map(|root| (self.net(root), None)).collect();
        while let Some((net, driver)) = pending.pop() {
            if let Some(node) = driver {
                let inputs: Vec<_> = self.fanins(node).collect();
                let (gate, radices) =
                    (&self.module.nodes[node].gate, vec![Radix::BINARY; inputs.len()]);
                let function = Function::new(gate.clone(), radices, Radix::BINARY);
                cone.gates.extend(function.ok().map(|function| (function, net, inputs)));
            } else if cone.nets.insert(net) {
                match self.drivers[net.index()][..] {
                    [node]
                        if !is_cut(net)
                            && self.module.nodes[node as usize].gate != Gate::Unknown =>
                    {
                        pending.push((net, Some(node as usize)));
                        pending.extend(self.fanins(node as usize).map(|fanin| (fanin, None)));
                    }
                    _ => cone.leaves.push(net),
                }
            }
        }
        cone
    }
}

impl Cone {
    /// Adds all that follows from the values of the leaves. A loop is read as unknown.
    pub(super) fn evaluate(&self, mut values: Values) -> Values {
        for (function, output, inputs) in &self.gates {
            let set = |net| match values.get(net) {
                Some(&value) => ValueSet::only(value.into()),
                None => ValueSet::all(Radix::BINARY),
            };
            let inputs: SmallVec<[_; 8]> = inputs.iter().map(set).collect();
            values.extend(function.eval_sets(&inputs).single().map(|value| (*output, value == 1)));
        }
        values
    }
}
