//! A gate bound to the radices of its nets: checked once, then evaluated on values or value sets.

use std::sync::Arc;

use super::{
    DONT_CARE, Digits, Field, Gate, MAX_TABLE_ROWS, Radix, ValueSet, digit, too_many_rows,
};
use crate::{Error, Result};

/// What one gate computes.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    gate: Gate,
    inputs: Vec<Radix>,
    output: Radix,
    shape: Shape,
    lattice: Option<Lattice>,
}

/// MIN, MAX, NOT and their inversions, which work plane by plane and so have fast paths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub(crate) is_max: bool,
    pub(crate) inverts: bool,
}

/// The few forms that all gates reduce to. Engines match on this, not on [`Gate`].
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// A circuit input, which computes nothing.
    Input,
    Fold(Fold),
    Mux,
    /// One value a row, the first input most significant. Constants and unary gates are tables.
    Table(Arc<[u8]>),
}

/// `finish[x1 op x2 op ...]`, folded from the left, with all nets of one radix.
#[derive(Clone, Debug)]
pub(crate) struct Fold {
    pub(crate) operator: Operator,
    pub(crate) finish: Vec<u8>,
}

/// An associative and commutative operator.
#[derive(Clone, Debug)]
pub(crate) enum Operator {
    Min,
    Max,
    /// `max(min(a, p-b), min(p-a, b))`.
    Xor,
    /// `a op b` at row `a * m + b`.
    Table(Vec<u8>),
}

impl Operator {
    pub(crate) fn apply(&self, a: u8, b: u8, radix: Radix) -> u8 {
        match self {
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Xor => a.min(radix.top() - b).max(b.min(radix.top() - a)),
            Self::Table(rows) => rows[usize::from(a) * radix.count() + usize::from(b)],
        }
    }

    /// Every `a op b` with `a` and `b` from the two sets.
    pub(crate) fn apply_to_sets(&self, a: ValueSet, b: ValueSet, radix: Radix) -> ValueSet {
        let (Some(a_high), Some(b_high)) = (a.highest(), b.highest()) else {
            return ValueSet::EMPTY;
        };
        match self {
            Self::Min => (a | b) & ValueSet::between(0, a_high.min(b_high)),
            Self::Max => {
                let floor = a.lowest().max(b.lowest()).unwrap_or(0);
                (a | b) & ValueSet::between(floor, radix.top())
            }
            _ => a.iter().flat_map(|a| b.iter().map(move |b| self.apply(a, b, radix))).collect(),
        }
    }
}

impl Function {
    /// Checks the gate's arity, radices and parameters.
    pub(crate) fn new(gate: Gate, inputs: Vec<Radix>, output: Radix) -> Result<Self> {
        check_arity(&gate, &inputs)?;
        check_radices(&gate, &inputs, output)?;
        check_parameters(&gate, &inputs, output)?;
        let shape = shape_of(&gate, &inputs, output)?;
        let lattice = match gate {
            Gate::Min | Gate::Buf => Some(Lattice { is_max: false, inverts: false }),
            Gate::Nmin | Gate::Not => Some(Lattice { is_max: false, inverts: true }),
            Gate::Max => Some(Lattice { is_max: true, inverts: false }),
            Gate::Nmax => Some(Lattice { is_max: true, inverts: true }),
            _ => None,
        };
        Ok(Self { gate, inputs, output, shape, lattice })
    }

    pub(crate) fn gate(&self) -> &Gate {
        &self.gate
    }

    /// The gate with a supply as the constant that it is at this radix.
    pub(crate) fn plain_gate(&self) -> Gate {
        if self.gate == Gate::High { Gate::Const(self.output.top()) } else { self.gate.clone() }
    }

    /// That gate as it prints, but with the values of `CONST`, `CYCLE` and `LITERAL` in these digits.
    pub(crate) fn label(&self, digits: Digits) -> String {
        let output = |value| digits.on(self.output).symbol(value);
        match self.plain_gate() {
            Gate::Const(value) => format!("CONST[{}]", output(value)),
            Gate::Cycle(steps @ 1..=2) if digits.on(self.output) == Digits::Balanced => {
                format!("CYCLE[{}]", if steps == 1 { '+' } else { '-' })
            }
            Gate::Literal { low, high, value } => {
                let [low, high] = [low, high].map(|it| digits.on(self.inputs[0]).symbol(it));
                let value = value.map(|value| format!(",{}", output(value))).unwrap_or_default();
                format!("LITERAL[{low},{high}{value}]")
            }
            gate => gate.to_string(),
        }
    }

    pub(crate) fn inputs(&self) -> &[Radix] {
        &self.inputs
    }

    pub(crate) fn output(&self) -> Radix {
        self.output
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    pub(crate) fn lattice(&self) -> Option<Lattice> {
        self.lattice
    }

    pub(crate) fn has_dont_cares(&self) -> bool {
        matches!(&self.gate, Gate::Table(rows) if rows.contains(&DONT_CARE))
    }

    /// The output value; `DONT_CARE` on such a row of a table, and for a circuit input.
    pub(crate) fn eval(&self, inputs: &[u8]) -> u8 {
        match &self.shape {
            Shape::Input => DONT_CARE,
            Shape::Fold(Fold { operator, finish }) => {
                let apply = |a, &b| operator.apply(a, b, self.output);
                finish[usize::from(inputs[1..].iter().fold(inputs[0], apply))]
            }
            Shape::Mux => inputs[1 + usize::from(inputs[0])],
            Shape::Table(rows) => rows[Radix::row_index(&self.inputs, inputs)],
        }
    }

    /// Exactly the values that the output takes as each input ranges over its set.
    pub(crate) fn eval_sets(&self, inputs: &[ValueSet]) -> ValueSet {
        match &self.shape {
            Shape::Input => ValueSet::all(self.output),
            Shape::Fold(Fold { operator, finish }) => {
                let apply = |a, &b| operator.apply_to_sets(a, b, self.output);
                let folded = inputs[1..].iter().fold(inputs[0], apply);
                folded.iter().map(|value| finish[usize::from(value)]).collect()
            }
            Shape::Mux if inputs.iter().any(|set| set.is_empty()) => ValueSet::EMPTY,
            Shape::Mux => {
                let picked = inputs[0].iter().map(|select| inputs[1 + usize::from(select)]);
                picked.fold(ValueSet::EMPTY, |union, set| union | set)
            }
            Shape::Table(rows) => self.table_values(rows, inputs),
        }
    }

    /// Recurses once for each input, and a table has at most 24.
    fn table_values(&self, rows: &[u8], inputs: &[ValueSet]) -> ValueSet {
        let all = ValueSet::all(self.output);
        let Some((first, rest)) = inputs.split_first() else {
            return if rows[0] == DONT_CARE { all } else { ValueSet::only(rows[0]) };
        };
        let stride = rows.len() / self.inputs[self.inputs.len() - inputs.len()].count();
        let mut values = ValueSet::EMPTY;
        for value in first.iter() {
            values =
                values | self.table_values(&rows[usize::from(value) * stride..][..stride], rest);
            if values == all {
                break;
            }
        }
        values
    }
}

fn check_arity(gate: &Gate, inputs: &[Radix]) -> Result<()> {
    use Gate::*;
    let exactly = |count: usize| (inputs.len() == count, format!("{count}"));
    let (fits, wanted) = match gate {
        Input | Const(_) | High | Unknown => exactly(0),
        Buf | Not | Literal { .. } | Nti | Pti | Cycle(_) | GfNot => exactly(1),
        Compare => exactly(2),
        Mux => exactly(1 + inputs.first().map_or(2, |select| select.count())),
        Table(_) => return Ok(()),
        _ => (!inputs.is_empty(), "at least 1".to_owned()),
    };
    if fits {
        return Ok(());
    }
    let noun = if wanted.ends_with(" 1") || wanted == "1" { "input" } else { "inputs" };
    let help = match gate {
        Mux => "give the select, then one data input for each of its values".to_owned(),
        _ => format!("list {wanted} {noun} in the parentheses"),
    };
    let keyword = gate.keyword();
    Err(Error::new(format!("{keyword} takes {wanted} {noun}, not {}", inputs.len()))
        .with_help(help))
}

fn check_radices(gate: &Gate, inputs: &[Radix], output: Radix) -> Result<()> {
    let first_tied = match gate {
        Gate::Literal { .. } | Gate::Table(_) | Gate::Compare => return Ok(()),
        Gate::Mux => 1,
        _ => 0,
    };
    match (first_tied..inputs.len()).find(|&pin| inputs[pin] != output) {
        None => Ok(()),
        Some(pin) => Err(Error::new(format!(
            "radix mismatch: input {} of {} has radix {}, but its output has radix {output}",
            pin + 1,
            gate.keyword(),
            inputs[pin],
        ))
        .with_help("declare the same radix with RADIX(m, net), or convert with LITERAL or TABLE")),
    }
}

fn check_parameters(gate: &Gate, inputs: &[Radix], output: Radix) -> Result<()> {
    let in_range = |value: u8, radix: Radix| {
        if value <= radix.top() {
            return Ok(());
        }
        let keyword = gate.keyword();
        Err(Error::new(format!("value {value} in {keyword} is out of range for radix {radix}"))
            .with_help(format!("use 0 to {}, or declare a greater RADIX", digit(radix.top()))))
    };
    match *gate {
        Gate::Const(value) | Gate::Cycle(value) => in_range(value, output),
        Gate::Compare => in_range(2, output),
        Gate::Literal { low, high, .. } if low > high => {
            Err(Error::new(format!("the window {low} to {high} of LITERAL is empty"))
                .with_help("give the lower end first"))
        }
        Gate::Literal { high, value, .. } => {
            in_range(high, inputs[0])?;
            in_range(value.unwrap_or(0), output)
        }
        Gate::Table(ref rows) => {
            check_table_length(rows.len(), inputs)?;
            rows.iter().filter(|&&row| row != DONT_CARE).try_for_each(|&row| in_range(row, output))
        }
        _ => Ok(()),
    }
}

fn check_table_length(length: usize, inputs: &[Radix]) -> Result<()> {
    match Radix::vector_count(inputs).filter(|&rows| rows <= MAX_TABLE_ROWS) {
        Some(rows) if rows == length => Ok(()),
        Some(rows) => {
            Err(Error::new(format!("TABLE has {length} digits, but its inputs need {rows}"))
                .with_help("give one digit for each combination of input values"))
        }
        None => Err(too_many_rows("TABLE")),
    }
}

fn shape_of(gate: &Gate, inputs: &[Radix], output: Radix) -> Result<Shape> {
    let (m, p) = (output.count() as u16, output.top());
    let field = || {
        Field::of(output).ok_or_else(|| {
            Error::new(format!(
                "{} needs a field, and there is none of {m} elements",
                gate.keyword()
            ))
            .with_help("use a radix that is a prime power, or SUM and PROD")
        })
    };
    let unary = |f: &dyn Fn(u8) -> u8| Shape::Table(inputs[0].values().map(f).collect());
    let fold = |operator, finish: &dyn Fn(u8) -> u8| {
        Shape::Fold(Fold { operator, finish: output.values().map(finish).collect() })
    };
    let pairs = |a: Radix, b: Radix, f: &dyn Fn(u8, u8) -> u8| -> Vec<u8> {
        a.values().flat_map(|a| b.values().map(move |b| f(a, b))).collect()
    };
    let operator = |f: &dyn Fn(u8, u8) -> u8| Operator::Table(pairs(output, output, f));
    let modulo = |value: u16| (value % m) as u8;
    let (same, inverted, next) = (&|x| x, &|x| p - x, &|x| modulo(u16::from(x) + 1));
    Ok(match *gate {
        Gate::Input => Shape::Input,
        Gate::Const(value) => Shape::Table([value].into()),
        Gate::High => Shape::Table([p].into()),
        Gate::Unknown => Shape::Table([DONT_CARE].into()),
        Gate::Buf | Gate::Min => fold(Operator::Min, same),
        Gate::Not | Gate::Nmin => fold(Operator::Min, inverted),
        Gate::Max => fold(Operator::Max, same),
        Gate::Nmax => fold(Operator::Max, inverted),
        Gate::Xor => fold(Operator::Xor, same),
        Gate::Xnor => fold(Operator::Xor, inverted),
        Gate::MinCycle => fold(Operator::Min, next),
        Gate::MaxCycle => fold(Operator::Max, next),
        Gate::Literal { low, high, value } => {
            unary(&|x| if (low..=high).contains(&x) { value.unwrap_or(p) } else { 0 })
        }
        Gate::Nti => unary(&|x| if x == 0 { p } else { 0 }),
        Gate::Pti => unary(&|x| if x < p { p } else { 0 }),
        Gate::Cycle(step) => unary(&|x| modulo(u16::from(x + step))),
        Gate::Sum => fold(operator(&|a, b| modulo(u16::from(a + b))), same),
        Gate::Prod => fold(operator(&|a, b| modulo(u16::from(a) * u16::from(b))), same),
        Gate::Tsum => fold(operator(&|a, b| p.min(a + b)), same),
        Gate::Tprod => fold(operator(&|a, b| (a + b).saturating_sub(p)), same),
        Gate::GfSum
        | Gate::GfProd
        | Gate::GfNot
        | Gate::GfNand
        | Gate::GfOr
        | Gate::GfNor
        | Gate::GfXnor => {
            let field = field()?;
            let not = |x| field.sub(1, x);
            let operator = operator(&|a, b| match gate {
                Gate::GfSum | Gate::GfXnor => field.add(a, b),
                Gate::GfOr | Gate::GfNor => not(field.mul(not(a), not(b))),
                _ => field.mul(a, b),
            });
            let plain = matches!(gate, Gate::GfSum | Gate::GfProd | Gate::GfOr);
            fold(operator, if plain { same } else { &not })
        }
        Gate::Compare => {
            let compare = |a: u8, b: u8| u8::from(a <= b) + u8::from(a < b);
            Shape::Table(pairs(inputs[0], inputs[1], &compare).into())
        }
        Gate::Mux => Shape::Mux,
        Gate::Table(ref rows) => Shape::Table(rows.clone()),
    })
}
