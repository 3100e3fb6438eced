//! Full sensitivity step by step, by the procedure of Section 3 of Dubrova, Gurov and Muzio.
//!
//! 1. Write the function as in equation (2): for each value a *decisive function*, the canonical
//!    sum of the products under which the output has that value.
//! 2. Strike the literals of the variable out of each. It then says that some value of the variable
//!    gives that output.
//! 3. Multiply them. By Property 3.2 the product is the full sensitivity.
//!
//! The paper has one output, of the variable's radix `m`. In general there is a decisive function for
//! each response, and the `m` values give `m` different ones exactly where `m` of the functions hold.
//! So step 3 is the sum of the products of every `m` of them.

use std::collections::{BTreeMap, BTreeSet};

use super::cone::Cone;
use crate::circuit::{Circuit, Fanout, Line};
use crate::fault::{LineFault, ValueMap};
use crate::logic::{Digits, Radix, Vectors};
use crate::sim::Simulator;
use crate::{Error, Patterns, Result};

/// The most products in all the decisive functions together.
const MOST_PRODUCTS: usize = 4096;

/// How a full sensitivity is calculated. It prints as the three steps.
///
/// A product is given by the value of each of its variables: `[0, 2]` is `x1^0 x2^2`. Each sum is
/// ascending, and has no product twice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensitivitySteps {
    /// The inputs that the outputs read when the line is cut, and the line as one more variable.
    pub variables: Vec<String>,
    /// The index of the line among them.
    pub line: usize,
    /// The outputs that the line reaches.
    pub outputs: Vec<String>,
    /// One for each value of a single output; of several outputs, one for each response that occurs.
    pub functions: Vec<DecisiveFunction>,
    /// The radix of the line: so many of the functions are multiplied.
    pub factors: usize,
    /// The full sensitivity, as products over the variables other than the line.
    pub product: Vec<Vec<u8>>,
    /// How many such products there are. The sum of all is the constant `top`.
    pub(crate) all_products: usize,
    pub(crate) top: u8,
    /// Those of each variable, and those of each output.
    pub(crate) digits: [Vec<Digits>; 2],
}

/// The function that says where the outputs give one response.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecisiveFunction {
    /// The value of each output.
    pub response: Vec<u8>,
    /// Its canonical sum, over all the variables.
    pub products: Vec<Vec<u8>>,
    /// The same with the line struck out.
    pub struck: Vec<Vec<u8>>,
}

/// Calculates the full sensitivity to `line` from the decisive functions, and keeps each step.
///
/// It is an error if the variables have more than 4096 combinations of values.
///
/// ```
/// use mvatpg::Circuit;
/// use mvatpg::calculus::sensitivity_steps;
///
/// let circuit = Circuit::parse("RADIX(3)\nINPUT(a, b)\nOUTPUT(f)\nf = MAX(a, b)")?;
/// let steps = sensitivity_steps(&circuit, "a")?;
/// assert_eq!(steps.functions[1].products, [[0, 1], [1, 0], [1, 1]]);
/// assert_eq!(steps.functions[1].struck, [[0], [1]]);
/// assert_eq!(steps.product, [[0]]); // where b is 0
/// # Ok::<(), mvatpg::Error>(())
/// ```
pub fn sensitivity_steps(circuit: &Circuit, line: &str) -> Result<SensitivitySteps> {
    circuit.require_fit_for_calculus()?;
    let line = circuit.line_named(line)?;
    let cone = Cone::of_lines(circuit, &[line], &[]);
    let mut variables: Vec<_> = cone.inputs().map(Line::stem).collect();
    let net = circuit.line_net(line);
    let index = match circuit.is_input(net) && !circuit.is_branch(line) {
        true => cone.inputs().take_while(|&input| input < net).count(),
        false => variables.len(),
    };
    variables.insert(index, line);
    let radices: Vec<_> = variables.iter().map(|&it| circuit.line_radix(it)).collect();
    let rows = Radix::vector_count(&radices).filter(|&rows| rows <= MOST_PRODUCTS);
    let rows = rows.ok_or_else(|| too_large(&circuit.line_name(line), variables.len()))?;

    let watched: BTreeSet<_> = cone.watched.iter().collect();
    let is_watched = |&it: &usize| watched.contains(&circuit.line_into(Fanout::Output(it as u32)));
    let outputs: Vec<_> = (0..circuit.output_count()).filter(is_watched).collect();
    let functions = decisive_functions(&cone, line, index, &outputs).into_iter();
    let functions: Vec<_> = functions
        .map(|(response, products)| {
            let struck = strike_out(&products, index);
            DecisiveFunction { response, products, struck }
        })
        .collect();
    let factors = radices[index].count();
    Ok(SensitivitySteps {
        variables: variables.iter().map(|&it| circuit.line_name(it).to_string()).collect(),
        line: index,
        outputs: outputs.iter().map(|&output| circuit.outputs()[output].name.clone()).collect(),
        product: multiply(&functions, factors),
        functions,
        factors,
        all_products: rows / factors,
        digits: [
            variables.iter().map(|&it| circuit.line_digits(it)).collect(),
            outputs.iter().map(|&it| circuit.net_digits(circuit.outputs()[it].net)).collect(),
        ],
        top: cone.watched.iter().map(|&it| circuit.line_radix(it).top()).max().unwrap_or(0),
    })
}

fn too_large(line: &str, variables: usize) -> Error {
    Error::limit(format!(
        "with `{line}` cut, its outputs read {variables} variables, too many to write out: the \
         limit is {MOST_PRODUCTS} products"
    ))
    .with_help(
        "that is 12 binary, 7 ternary or 6 four-valued variables; without the steps, the full \
         sensitivity has no such limit",
    )
}

/// Step 1: the rows of the truth table, by response. The line is the variable at `index`.
fn decisive_functions(
    cone: &Cone,
    line: Line,
    index: usize,
    outputs: &[usize],
) -> BTreeMap<Vec<u8>, Vec<Vec<u8>>> {
    let (circuit, mut functions) = (cone.circuit, BTreeMap::<_, Vec<_>>::new());
    match *outputs {
        [] => return functions,
        [only] => functions
            .extend(circuit.output_radices()[only].values().map(|value| (vec![value], Vec::new()))),
        _ => {}
    }
    let radices: Vec<_> = cone.inputs().map(|input| circuit.radix(input)).collect();
    let rows: Vec<_> = Vectors::over(&radices).collect();
    let vector = |row: &Vec<u8>| {
        let mut vector = vec![0; circuit.input_count()];
        cone.inputs().zip(row).for_each(|(input, &value)| vector[input.index()] = value);
        vector
    };
    let vectors = Patterns::from_rows(circuit.input_count(), rows.iter().map(vector));
    let (simulator, radix) = (Simulator::new(circuit), circuit.line_radix(line));
    let good = simulator.baseline(&vectors);
    for value in radix.values() {
        let map = &ValueMap::new(radix, |_| value);
        let held = good.with(LineFault { line, map }.into());
        let mut columns: Vec<_> = outputs.iter().map(|&output| held.output(output)).collect();
        for row in &rows {
            let response = columns.iter_mut().filter_map(Iterator::next).collect();
            let product = [&row[..index], &[value], &row[index..]].concat();
            functions.entry(response).or_default().push(product);
        }
    }
    functions.values_mut().for_each(|products| products.sort_unstable());
    functions
}

/// Step 2.
fn strike_out(products: &[Vec<u8>], variable: usize) -> Vec<Vec<u8>> {
    let without = |product: &Vec<u8>| [&product[..variable], &product[variable + 1..]].concat();
    BTreeSet::from_iter(products.iter().map(without)).into_iter().collect()
}

/// Step 3. Two different products of a canonical sum multiply to 0, so multiplying sums keeps the
/// products that all the factors have.
fn multiply(functions: &[DecisiveFunction], factors: usize) -> Vec<Vec<u8>> {
    let mut sums_with = BTreeMap::<_, usize>::new();
    for product in functions.iter().flat_map(|function| &function.struck) {
        *sums_with.entry(product).or_default() += 1;
    }
    sums_with.into_iter().filter(|&(_, sums)| sums >= factors).map(|it| it.0.clone()).collect()
}
