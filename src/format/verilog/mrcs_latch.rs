//! MRCS has no element for a latch. Its users feed the output of a gate back to an input.

use rustc_hash::FxHashMap;

use crate::circuit::clocking::{Clocking, Trigger};
use crate::design::{Module, Node, Wire};
use crate::logic::{Function, Gate, Radix, Vectors};
use crate::notes::Notes;

/// Between a trit and a bit there are at most `t[1]` and `{b, !b}`.
const MOST_CONVERTERS: usize = 2;

struct Gates<'a> {
    nets: Vec<Wire>,
    drivers: FxHashMap<Wire, &'a Node>,
    radices: FxHashMap<Wire, Radix>,
}

/// Cuts each such loop of a flat module, so that the gate reads a state and gives its next value.
/// A gate that cannot hold two values is no latch, and stays a loop.
pub(super) fn cut_feedback(module: &mut Module, notes: &mut Notes) {
    let nets = module.nets();
    let drivers = module.nodes.iter().map(|node| (nets[node.output.index()], node)).collect();
    let radices = nets.iter().zip(&module.wires).filter_map(|(&net, it)| Some((net, it.radix?)));
    let gates = Gates { radices: radices.collect(), drivers, nets };
    let latches = module.nodes.iter().enumerate().filter(|(_, node)| gates.holds_a_state(node));
    let latch = |(at, node): (_, &Node)| (at, gates.net(node.output), gates.radix(node.output));
    for (at, net, radix) in latches.map(latch).collect::<Vec<_>>() {
        notes.list("gates that feed themselves are latches, and are cut", module.name_of(net));
        module.line = module.nodes[at].line;
        module.name_helpers_after(net);
        let next = module.helper();
        module.set_radix(next, radix);
        let state = std::mem::replace(&mut module.nodes[at].output, next);
        module.flip_flop(state, next).clocking = Clocking::of(Trigger::Feedback);
    }
}

impl Gates<'_> {
    fn net(&self, wire: Wire) -> Wire {
        self.nets[wire.index()]
    }

    fn radix(&self, wire: Wire) -> Radix {
        self.radices.get(&self.net(wire)).copied().unwrap_or(Radix::BINARY)
    }

    fn function(&self, node: &Node) -> Option<Function> {
        let inputs = node.inputs.iter().map(|&input| self.radix(input)).collect();
        Function::new(node.gate.clone(), inputs, self.radix(node.output)).ok()
    }

    /// What `wire` carries for each value of `source`, if it is that net in any encoding.
    fn image(&self, wire: Wire, source: Wire, converters: usize) -> Option<Vec<u8>> {
        if self.net(wire) == self.net(source) {
            return Some(self.radix(source).values().collect());
        }
        let node = self.drivers.get(&self.net(wire)).filter(|it| it.is_optional)?;
        let &[input] = &node.inputs[..] else { return None };
        let values = self.image(input, source, converters.checked_sub(1)?)?;
        let function = self.function(node)?;
        Some(values.into_iter().map(|value| function.eval(&[value])).collect())
    }

    fn holds_a_state(&self, node: &Node) -> bool {
        if node.is_optional || !matches!(node.gate, Gate::Table(_)) {
            return false;
        }
        let image = |&input: &Wire| self.image(input, node.output, MOST_CONVERTERS);
        let images: Vec<_> = node.inputs.iter().map(image).collect();
        let is_fed_back = images.iter().any(Option::is_some);
        let Some(function) = is_fed_back.then(|| self.function(node)).flatten() else {
            return false;
        };
        Vectors::over(function.inputs()).any(|mut vector| {
            let is_stable = |&state: &u8| {
                for (value, image) in vector.iter_mut().zip(&images) {
                    *value = image.as_ref().map_or(*value, |image| image[usize::from(state)]);
                }
                function.eval(&vector) == state
            };
            function.output().values().filter(is_stable).count() > 1
        })
    }
}
