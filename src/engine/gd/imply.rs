//! Implication: takes from each line the values that no cube of an adjoining gate allows.

use super::Gd;
use crate::calculus::Symbol;
use crate::circuit::Net;
use crate::logic::ValueSet;

impl Gd<'_> {
    /// Narrows a net, and wakes the gates on both sides of it.
    pub(super) fn narrow(&mut self, net: Net, symbol: Symbol) {
        self.network.set(net, symbol);
        if !self.network.circuit.is_input(net) {
            self.network.wake(net);
        }
    }

    /// False on a contradiction.
    pub(super) fn imply(&mut self) -> bool {
        while let Some(gate) = self.network.next_woken() {
            let allowed = self.network.evaluate(gate);
            let wanted = allowed.intersection(self.network.symbol(gate));
            if wanted.is_empty() {
                return false;
            }
            self.network.set(gate, wanted);
            if wanted != allowed {
                self.unjustified.push(gate);
                if !self.imply_backward(gate, wanted) {
                    return false;
                }
            }
        }
        true
    }

    fn imply_backward(&mut self, gate: Net, wanted: Symbol) -> bool {
        let circuit = self.network.circuit;
        let mut pins = self.network.pins(gate);
        for (pin, &net) in circuit.fanins(gate).iter().enumerate() {
            let before = pins[pin];
            // This covers the faulty line, which the primitive cube has fixed.
            if before.good().len() == 1 && before.faulty().len() == 1 {
                continue;
            }
            let after = supported_part(before, |part| {
                pins[pin] = part;
                !Symbol::through(circuit.function(gate), &pins).intersection(wanted).is_empty()
            });
            pins[pin] = after;
            if after != before {
                // The net may be on another pin too, and have been narrowed there.
                let after = after.intersection(self.network.symbol(net));
                if after.is_empty() {
                    return false;
                }
                self.narrow(net, after);
            }
        }
        true
    }
}

/// What is left of `symbol` when each of its values is put to `is_supported` on its own.
fn supported_part(symbol: Symbol, mut is_supported: impl FnMut(Symbol) -> bool) -> Symbol {
    let mut kept = |values: ValueSet, part: &dyn Fn(ValueSet) -> Symbol| {
        values.iter().filter(|&value| is_supported(part(ValueSet::only(value)))).collect()
    };
    let changes = symbol.changing_part();
    Symbol::new(
        kept(symbol.steady_part().good(), &Symbol::steady),
        kept(changes.good(), &|good| changes.with_good(good)),
        kept(changes.faulty(), &|faulty| changes.with_faulty(faulty)),
    )
}
