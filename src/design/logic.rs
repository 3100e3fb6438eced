//! Binary operators as gates that can be lifted, with constants folded away.

use super::module::Module;
use super::parts::Wire;
use crate::logic::Gate;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bit {
    Constant(bool),
    Wire(Wire),
}

impl Bit {
    pub(crate) const ZERO: Self = Self::Constant(false);
    pub(crate) const ONE: Self = Self::Constant(true);

    pub(crate) fn wire(self) -> Option<Wire> {
        if let Self::Wire(wire) = self { Some(wire) } else { None }
    }
}

impl Module {
    pub(crate) fn constant(&mut self, output: Wire, value: bool) {
        self.gate(output, if value { Gate::High } else { Gate::Const(0) }, &[]);
    }

    pub(crate) fn assign(&mut self, target: Wire, bit: Bit) {
        match bit {
            Bit::Constant(value) => self.constant(target, value),
            Bit::Wire(wire) => self.join(target, wire),
        }
    }

    pub(crate) fn wire_of(&mut self, bit: Bit) -> Wire {
        match bit {
            Bit::Wire(wire) => wire,
            Bit::Constant(value) => {
                let wire = self.helper();
                self.constant(wire, value);
                wire
            }
        }
    }

    /// `gate` is `Min`, `Max` or `Xor`. With `is_inverted`, it is still one gate.
    pub(crate) fn fold(&mut self, gate: Gate, bits: &[Bit], is_inverted: bool) -> Bit {
        let (neutral, mut is_inverted) = (gate == Gate::Min, is_inverted);
        let mut wires = Vec::new();
        for &bit in bits {
            match bit {
                Bit::Wire(wire) => wires.push(wire),
                Bit::Constant(value) if value == neutral => {}
                Bit::Constant(_) if gate == Gate::Xor => is_inverted = !is_inverted,
                Bit::Constant(value) => return Bit::Constant(value != is_inverted),
            }
        }
        let gate = match (&wires[..], is_inverted, gate) {
            ([], ..) => return Bit::Constant(neutral != is_inverted),
            (&[only], false, _) => return Bit::Wire(only),
            (_, false, gate) => gate,
            ([_], ..) => Gate::Not,
            (.., Gate::Min) => Gate::Nmin,
            (.., Gate::Max) => Gate::Nmax,
            _ => Gate::Xnor,
        };
        Bit::Wire(self.helper_gate(gate, &wires))
    }

    pub(crate) fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.fold(Gate::Min, &[a, b], false)
    }

    pub(crate) fn or(&mut self, a: Bit, b: Bit) -> Bit {
        self.fold(Gate::Max, &[a, b], false)
    }

    pub(crate) fn not(&mut self, bit: Bit) -> Bit {
        self.fold(Gate::Min, &[bit], true)
    }

    /// The output of the one inverter of `wire` that all covers and multiplexers share.
    pub(crate) fn inverse(&mut self, wire: Wire) -> Wire {
        if self.aside.0 {
            return self.helper_gate(Gate::Not, &[wire]);
        }
        if let Some(&inverse) = self.inverses.get(&wire) {
            return inverse;
        }
        let inverse = self.wire(format!("{}$not", self.name_of(wire)));
        self.wires[inverse.index()].is_helper = true;
        self.gate(inverse, Gate::Not, &[wire]);
        self.inverses.insert(wire, inverse);
        inverse
    }

    /// `select ? then : otherwise`.
    pub(crate) fn choose(&mut self, select: Bit, then: Bit, otherwise: Bit) -> Bit {
        let Bit::Wire(wire) = select else {
            return if select == Bit::ONE { then } else { otherwise };
        };
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Bit::ONE, _) => self.or(select, otherwise),
            (_, Bit::ZERO) => self.and(select, then),
            _ => {
                let unselected = Bit::Wire(self.inverse(wire));
                if otherwise == Bit::ONE {
                    return self.or(unselected, then);
                }
                let (then, otherwise) = (self.and(select, then), self.and(unselected, otherwise));
                self.or(then, otherwise)
            }
        }
    }
}
