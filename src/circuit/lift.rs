//! Reads a binary netlist as a multiple-valued one, gate for gate.

use super::{Circuit, TestInput};
use crate::logic::{DONT_CARE, Field, Function, Gate, MAX_TABLE_ROWS, Radix, too_many_rows};
use crate::{ApiName, Error, Result};

/// The algebra in which [`Circuit::lift`] reads binary gates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Basis {
    /// AND is MIN, OR is MAX, and NOT is p - x
    #[default]
    #[cfg_attr(feature = "cli", value(name = "minmax", alias = "min-max"))]
    MinMax,
    /// AND is the field's product, XOR its sum, and NOT is 1 - x
    Gf,
}

impl Circuit {
    /// The same binary netlist with `radix` values on every net. Its lines stay the same.
    ///
    /// A circuit that has this radix throughout already is returned as it is.
    pub fn lift(mut self, radix: usize, basis: Basis) -> Result<Self> {
        let radix = Radix::new(radix)?;
        let has_only = |radix| self.functions.iter().all(|function| function.output() == radix);
        if has_only(radix) && (basis == Basis::MinMax || radix == Radix::BINARY) {
            return Ok(self);
        }
        if let Some(net) = self.nets().find(|&net| self.radix(net) != Radix::BINARY) {
            let (name, own) = (self.name(net), self.radix(net));
            return Err(Error::unsupported(format!(
                "only a binary netlist can be lifted, and `{name}` has radix {own}"
            ))
            .with_help(format!(
                "leave out {}: the file gives its own radices",
                ApiName::LiftWithBasis
            )));
        }
        let field = match basis {
            Basis::MinMax => None,
            Basis::Gf => Some(Field::of(radix).ok_or_else(|| {
                Error::new(format!("there is no field of {radix} elements"))
                    .with_help(format!("{} needs a radix that is a prime power", ApiName::GfBasis))
            })?),
        };
        let lifted = self.functions.iter().enumerate().map(|(id, function)| {
            lift_function(function, radix, field).map_err(|error| {
                let user = self.nets().find(|&net| self.function_id(net) == id);
                let name = user.map_or("", |net| self.name(net));
                Error::unsupported(format!(
                    "gate `{name}` cannot be lifted to radix {radix}: {}",
                    error.message()
                ))
                .with_help("build it from AND, OR, XOR and NOT")
            })
        });
        self.functions = lifted.collect::<Result<_>>()?;
        self.input_radices.fill(radix);
        self.fingerprint.take();
        if radix != Radix::BINARY {
            let lifted = format!("the source is binary, and the circuit has radix {radix}");
            self.origin.interface = self.origin.interface.map(|_| Err(Error::new(lifted)));
            self.origin.resets.clear();
            self.switch_level = Default::default();
            (self.origin.schematic, self.scan) = (None, None);
        }
        if basis == Basis::MinMax {
            for TestInput { normal_value, .. } in &mut self.test_inputs {
                *normal_value *= radix.top();
            }
        }
        Ok(self)
    }
}

fn lift_function(function: &Function, radix: Radix, field: Option<Field>) -> Result<Function> {
    let inputs = vec![radix; function.inputs().len()];
    let gate = match (function.gate(), field) {
        (Gate::Table(rows), _) => Gate::Table(lift_table(rows, &inputs, radix, field)?.into()),
        (gate, None) => gate.clone(),
        (Gate::High, _) => Gate::Const(1),
        (Gate::Not, _) => Gate::GfNot,
        (Gate::Min, _) => Gate::GfProd,
        (Gate::Nmin, _) => Gate::GfNand,
        (Gate::Max, _) => Gate::GfOr,
        (Gate::Nmax, _) => Gate::GfNor,
        (Gate::Xor, _) => Gate::GfSum,
        (Gate::Xnor, _) => Gate::GfXnor,
        (gate, _) => gate.clone(),
    };
    Function::new(gate, inputs, radix)
}

/// Extends a binary table one input at a time, so that the table of a plain gate lifts as that gate
/// does: by `f0 + x (f1 - f0)` in a field, and otherwise as the sum of all its prime implicants.
fn lift_table(
    rows: &[u8],
    inputs: &[Radix],
    radix: Radix,
    field: Option<Field>,
) -> Result<Vec<u8>> {
    if rows.contains(&DONT_CARE) {
        return Err(Error::new("its table has don't-cares"));
    }
    if Radix::vector_count(inputs).is_none_or(|rows| rows > MAX_TABLE_ROWS) {
        return Err(too_many_rows("its table"));
    }
    let blend = |x: u8, at_zero: u8, at_one: u8| match field {
        Some(field) => field.add(at_zero, field.mul(x, field.sub(at_one, at_zero))),
        None => at_zero.min(radix.top() - x).max(at_one.min(x)).max(at_zero.min(at_one)),
    };
    let one = if field.is_some() { 1 } else { radix.top() };
    let mut table: Vec<u8> = rows.iter().map(|row| row * one).collect();
    for done in 0..inputs.len() {
        let stride = radix.count().pow(done as u32);
        let blocks = table.chunks(2 * stride).map(|block| block.split_at(stride));
        table = blocks
            .flat_map(|(zero, one)| {
                radix
                    .values()
                    .flat_map(move |x| zero.iter().zip(one).map(move |(&a, &b)| blend(x, a, b)))
            })
            .collect();
    }
    Ok(table)
}
