//! Truth tables. Each output becomes one `TABLE` gate on all the inputs.

mod csv;
mod grid;
mod ternary;

pub(super) use csv::read_csv;
pub(super) use ternary::read_ternary;

use crate::circuit::NetlistBuilder;
use crate::limits::Budget;
use crate::logic::{DONT_CARE, Gate, MAX_TABLE_ROWS, Radix, ValueSet};
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

/// How many rows a table over these inputs has, if that is within the limit.
pub(super) fn row_count(radices: &[Radix]) -> Result<usize> {
    Radix::vector_count(radices).filter(|&rows| rows <= MAX_TABLE_ROWS).ok_or_else(|| {
        Error::new(format!("the table is over the limit of {MAX_TABLE_ROWS} rows"))
            .with_help("split it into tables of fewer inputs")
    })
}

/// Visits each vector of `cube`, ascending, with its row in a table over `radices`.
pub(super) fn each_vector(
    cube: &[ValueSet],
    radices: &[Radix],
    mut visit: impl FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    ValueSet::each_vector(cube, |vector| visit(Radix::row_index(radices, vector), vector))
}

struct TruthTable {
    /// The inputs, then the outputs.
    columns: Vec<(String, Radix)>,
    input_count: usize,
    /// Each with its line. A value may be `DONT_CARE`.
    rows: Vec<(usize, Vec<u8>)>,
    header_line: usize,
    is_balanced: bool,
}

impl TruthTable {
    fn into_circuit(self, notes: &mut Notes) -> Result<Circuit> {
        let (inputs, outputs) = self.columns.split_at(self.input_count);
        let functions = self.functions().map_err(|error| error.at_line(self.header_line))?;
        let mut builder = NetlistBuilder::default();
        builder.at_line(self.header_line);
        for (name, radix) in &self.columns {
            if builder.has_net(name) {
                return Err(Error::new(format!("two columns are named `{name}`"))
                    .with_help("rename one of them")
                    .at_line(self.header_line));
            }
            builder.radix(name, *radix)?;
        }
        let names: Vec<_> = inputs.iter().map(|(name, _)| name).collect();
        names.iter().try_for_each(|name| builder.input(name))?;
        for ((name, _), rows) in outputs.iter().zip(functions) {
            if rows.contains(&DONT_CARE) {
                notes.list("outputs with rows that are missing or don't-cares", name);
            }
            builder.output(name);
            builder.gate(name, Gate::Table(rows.into()), &names)?;
        }
        let mut circuit = builder.build()?;
        circuit.origin.is_balanced = self.is_balanced;
        Ok(circuit)
    }

    fn functions(&self) -> Result<Vec<Vec<u8>>> {
        let (inputs, outputs) = self.columns.split_at(self.input_count);
        let radices: Vec<_> = inputs.iter().map(|&(_, radix)| radix).collect();
        let (size, mut budget) = (row_count(&radices)?, Budget::TABLES);
        budget.spend(size.saturating_mul(outputs.len()))?;
        let values = |(&value, &radix)| {
            if value == DONT_CARE { ValueSet::all(radix) } else { ValueSet::only(value) }
        };
        let cubes: Vec<Vec<_>> = self
            .rows
            .iter()
            .map(|(_, row)| row.iter().zip(&radices).map(values).collect())
            .collect();
        for cube in &cubes {
            budget.spend(
                cube.iter().map(|set| set.len()).product::<usize>().saturating_mul(outputs.len()),
            )?;
        }
        let mut functions = vec![vec![DONT_CARE; size]; outputs.len()];
        for ((line, row), cube) in self.rows.iter().zip(&cubes) {
            each_vector(cube, &radices, |at, vector| {
                let given = row[self.input_count..].iter().zip(&mut functions).zip(outputs);
                for ((&value, function), (name, _)) in
                    given.filter(|((value, _), _)| **value != DONT_CARE)
                {
                    if ![DONT_CARE, value].contains(&std::mem::replace(&mut function[at], value)) {
                        let row: String = inputs
                            .iter()
                            .zip(vector)
                            .map(|((name, _), v)| format!(" {name}={v}"))
                            .collect();
                        return Err(Error::new(format!(
                            "the table gives `{name}` two values for the row{row}"
                        ))
                        .with_help(
                            "remove or correct one of the two rows; values count from 0 here",
                        )
                        .at_line(*line));
                    }
                }
                Ok(())
            })?;
        }
        Ok(functions)
    }
}
