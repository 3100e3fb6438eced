//! Builds each output's polynomial as multipliers that feed a cascade of adders.

use rustc_hash::FxHashMap;

use super::polynomial::{Arithmetic, Monomial};
use crate::form::Expression;
use crate::form::behaviour::Behaviour;
use crate::form::draft::{Draft, Part, require_few_pins};
use crate::form::table::Table;
use crate::logic::{DONT_CARE, Gate, Radix};
use crate::stop::Stop;
use crate::{ApiName, Circuit, Error, Result};

pub(in crate::form) fn build(
    source: &Behaviour,
    observe: bool,
    stop: &Stop,
) -> Result<(Circuit, Vec<Expression>)> {
    let field = field_of(source)?;
    let supports = Table::supports(source, stop)?;
    let radix = field.radix;
    let (adder, multiplier) = match radix.count() {
        2 => (Gate::Xor, Gate::Min),
        m if (2..m).all(|divisor| !m.is_multiple_of(divisor)) => (Gate::Sum, Gate::Prod),
        _ => (Gate::GfSum, Gate::GfProd),
    };
    let draft = Draft::new(source, format!("Reed-Muller form over GF({radix})"));
    let mut plant = Plant { draft, radix, adder, multiplier, products: FxHashMap::default() };
    let mut expressions = Vec::new();
    for (output, (name, support)) in source.circuit.output_names().zip(supports).enumerate() {
        let table = Table::of(source, output, support, stop)?;
        let terms = terms(&table, &field)?;
        if let Some(root) = plant.draft.root(output) {
            let is_alone = source.circuit.output_count() == 1;
            let wish = if is_alone { "x0".to_owned() } else { format!("x0_{root}") };
            plant.cascade(root, wish, &terms)?;
        }
        expressions.push(Expression {
            output: name.to_owned(),
            products: terms.iter().map(|term| text(term, &plant.draft.variables)).collect(),
            is_minimum: !table.values.contains(&DONT_CARE),
        });
    }
    if observe && !plant.draft.variables.is_empty() {
        plant.observer()?;
    }
    Ok((plant.draft.finish()?, expressions))
}

/// The one field of all inputs and outputs.
fn field_of(source: &Behaviour) -> Result<Arithmetic> {
    let circuit = source.circuit;
    let first = circuit.outputs()[0].net;
    let radix = circuit.radix(first);
    let mut ports = source.free_inputs().chain(circuit.outputs().iter().map(|output| output.net));
    let instead = &format!("{} takes any radix, and mixed ones", ApiName::AllenGivoneForm);
    if let Some(other) = ports.find(|&net| circuit.radix(net) != radix) {
        return Err(Error::unsupported(format!(
            "a polynomial lives in one field, but `{}` has radix {radix} and `{}` has radix {}",
            circuit.name(first),
            circuit.name(other),
            circuit.radix(other)
        ))
        .with_help(instead));
    }
    Arithmetic::of(radix).ok_or_else(|| {
        Error::unsupported(format!(
            "radix {radix} is not a prime power, so there is no field of {radix} elements, and \
             not every function is a polynomial"
        ))
        .with_help(instead)
    })
}

type Term = (u8, Monomial);

/// In the order of the paper's expansion, the constant first.
fn terms(table: &Table, field: &Arithmetic) -> Result<Vec<Term>> {
    let (mut terms, mut pins) = (Vec::new(), 0);
    for (row, coefficient) in field.coefficients(table).into_iter().enumerate() {
        if coefficient != 0 {
            let powers = table.variables.iter().copied().zip(table.vector(row));
            let monomial: Monomial = powers.filter(|&(_, exponent)| exponent > 0).collect();
            pins += monomial.iter().map(|&(_, exponent)| usize::from(exponent)).sum::<usize>();
            require_few_pins(pins)?;
            terms.push((coefficient, monomial));
        }
    }
    Ok(terms)
}

fn text((coefficient, monomial): &Term, names: &[&str]) -> String {
    let power = |&(variable, exponent): &(usize, u8)| match exponent {
        1 => names[variable].to_owned(),
        _ => format!("{}^{exponent}", names[variable]),
    };
    let factor = (*coefficient != 1 || monomial.is_empty()).then(|| coefficient.to_string());
    factor.into_iter().chain(monomial.iter().map(power)).collect::<Vec<_>>().join(" ")
}

struct Plant<'a> {
    draft: Draft<'a>,
    radix: Radix,
    adder: Gate,
    multiplier: Gate,
    /// Outputs share a multiplier: its paths to different outputs cannot cancel.
    products: FxHashMap<Term, String>,
}

impl Plant<'_> {
    /// The constant term is the normal value of the test input.
    fn cascade(&mut self, root: String, test_input: String, terms: &[Term]) -> Result<()> {
        let (constant, terms) = match terms {
            [(constant, monomial), rest @ ..] if monomial.is_empty() => (*constant, rest),
            _ => (0, terms),
        };
        let mut sum = self.draft.fresh(test_input);
        self.draft.test_input(&sum, self.radix, constant)?;
        if terms.is_empty() {
            self.gate(root.clone(), Gate::Buf, vec![sum.clone()])?;
        }
        for (index, term) in terms.iter().enumerate() {
            let product = self.product(term)?;
            let name =
                if index + 1 == terms.len() { root.clone() } else { self.draft.numbered("s") };
            sum = self.gate(name, self.adder.clone(), vec![sum, product])?;
        }
        Ok(())
    }

    /// Each multiplier has a constant of its own, since faults on a shared one could cancel.
    fn product(&mut self, term: &Term) -> Result<String> {
        if let Some(net) = self.products.get(term) {
            return Ok(net.clone());
        }
        let mut fanins = Vec::new();
        if term.0 != 1 {
            let name = self.draft.numbered("c");
            fanins.push(self.draft.constant(name, term.0, self.radix)?);
        }
        for &(variable, exponent) in &term.1 {
            fanins.extend((0..exponent).map(|_| self.draft.variables[variable].to_owned()));
        }
        if let [only] = &fanins[..] {
            return Ok(only.clone());
        }
        let name = self.draft.numbered("p");
        self.products.insert(term.clone(), name.clone());
        self.gate(name, self.multiplier.clone(), fanins)
    }

    fn observer(&mut self) -> Result<()> {
        let fanins = self.draft.variables.iter().map(|&name| name.to_owned()).collect();
        let name = self.draft.fresh("g".to_owned());
        self.draft.extra_output(name.clone());
        self.gate(name, self.multiplier.clone(), fanins).map(drop)
    }

    fn gate(&mut self, name: String, gate: Gate, fanins: Vec<String>) -> Result<String> {
        self.draft.add(name, Part { gate, fanins, radix: self.radix })
    }
}
