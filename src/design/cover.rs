//! Sums of products as NOT, MIN and MAX gates.

use super::logic::Bit;
use super::module::Module;
use super::parts::Wire;
use crate::logic::Gate;

impl Module {
    /// The product of literals, each a wire and the value that it must have.
    pub(crate) fn product(&mut self, literals: &[(Wire, bool)]) -> Bit {
        let literal = |&(wire, value): &(Wire, bool)| {
            Bit::Wire(if value { wire } else { self.inverse(wire) })
        };
        let literals: Vec<_> = literals.iter().map(literal).collect();
        self.fold(Gate::Min, &literals, false)
    }

    /// Drives `output` with the sum of `products`, or else with its complement.
    pub(crate) fn sum(&mut self, output: Wire, products: &[Bit], is_complement: bool) {
        match self.fold(Gate::Max, products, false) {
            Bit::Constant(value) => self.constant(output, value != is_complement),
            Bit::Wire(sum) if is_complement => _ = self.gate(output, Gate::Not, &[sum]),
            Bit::Wire(sum) if self.wires[sum.index()].is_helper => self.join(output, sum),
            // BLIF has no other way to give a net a second name.
            Bit::Wire(sum) => self.gate(output, Gate::Buf, &[sum]).is_optional = true,
        }
    }
}
