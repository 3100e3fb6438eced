//! Building a circuit from a program.

use crate::circuit::NetlistBuilder;
use crate::logic::Radix;
use crate::{Circuit, Error, Gate, Result};

/// A circuit under construction. Each call is one statement of `.mvl`, and like those they may come
/// in any order: a net can be read before it is driven. A call that fails changes nothing.
///
/// ```
/// use mvatpg::{CircuitBuilder, Gate};
///
/// let mut builder = CircuitBuilder::new(3)?;
/// builder.input("a")?.input("b")?;
/// builder.gate("sum", Gate::Sum, ["a", "b"])?;
/// builder.gate("carry", Gate::tabulate(&[3, 3], |x| (x[0] + x[1]) / 3)?, ["a", "b"])?;
/// builder.set_radix("carry", 2)?.output("sum").output("carry");
/// let half_adder = builder.build()?;
/// assert_eq!(half_adder.radices_of_outputs(), [3, 2]);
/// # Ok::<(), mvatpg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CircuitBuilder(NetlistBuilder);

impl CircuitBuilder {
    /// `radix` is that of every net that is [given](Self::set_radix) no other.
    pub fn new(radix: usize) -> Result<Self> {
        let mut netlist = NetlistBuilder::default();
        netlist.default_radix(Radix::new(radix)?)?;
        Ok(Self(netlist))
    }

    /// Names the circuit, as the module of written Verilog is named.
    pub fn set_name(&mut self, name: &str) -> &mut Self {
        self.0.title(name);
        self
    }

    /// Gives one net a radix of its own.
    pub fn set_radix(&mut self, net: impl AsRef<str>, radix: usize) -> Result<&mut Self> {
        self.0.radix(net.as_ref(), Radix::new(radix)?).map(|()| self)
    }

    /// Adds a primary input. Patterns have the inputs in this order.
    pub fn input(&mut self, net: impl AsRef<str>) -> Result<&mut Self> {
        self.0.input(net.as_ref()).map(|()| self)
    }

    /// Makes a net a primary output, unless it is one. Responses have the outputs in this order.
    pub fn output(&mut self, net: impl AsRef<str>) -> &mut Self {
        self.0.output(net.as_ref());
        self
    }

    /// Drives `net` with a gate. Whether that fits its nets is checked by [`Self::build`].
    pub fn gate<S: AsRef<str>>(
        &mut self,
        net: impl AsRef<str>,
        gate: Gate,
        fanins: impl IntoIterator<Item = S>,
    ) -> Result<&mut Self> {
        if gate == Gate::Input {
            return Err(Error::new("an input is no gate").with_help("add it as an input"));
        }
        self.0.gate(net.as_ref(), gate, &Vec::from_iter(fanins)).map(|()| self)
    }

    /// Drives `net` with a flip-flop, which is cut as by full scan: `net` is one more input, and
    /// `data` one more output, named `NET.next`.
    pub fn flip_flop(&mut self, net: impl AsRef<str>, data: impl AsRef<str>) -> Result<&mut Self> {
        self.0.flip_flop(net.as_ref(), data.as_ref()).map(|()| self)
    }

    /// The circuit. It is an error if a net is undriven, a gate does not fit its nets, gates form a
    /// loop, or there is no output.
    pub fn build(self) -> Result<Circuit> {
        self.0.require_driven(None)?;
        self.0.build().map_err(Error::in_data)
    }
}
