//! Turns a BLIF-MV table, which is a relation, into one function for each of its outputs.

use super::Line;
use super::entry::{Domain, entries};
use super::parse::Table;
use crate::format::table::{each_vector, row_count};
use crate::limits::Budget;
use crate::logic::{DONT_CARE, Radix, ValueSet, Vectors};
use crate::notes::Notes;
use crate::{Error, Result};

/// The variables of a table: its inputs, then its outputs.
pub(super) struct Columns<'a, 'b> {
    pub(super) names: Vec<&'a str>,
    pub(super) domains: Vec<&'b Domain<'a>>,
    pub(super) input_count: usize,
}

#[derive(Clone, Copy)]
enum Entry {
    Values(ValueSet),
    /// `=x`: the value of the input in that column.
    Same(usize),
}

/// The variables in the header of `table`, and how many of them are inputs.
pub(super) fn header<'a>(table: &Table<'a>, notes: &mut Notes) -> Result<(Vec<&'a str>, usize)> {
    let (mut names, mut arrow) = (Vec::new(), None);
    for word in table.header.arguments() {
        let (before, after) = word.split_once("->").map_or((*word, None), |(a, b)| (a, Some(b)));
        names.extend(Some(before).filter(|name| !name.is_empty()));
        arrow = after.map(|_| names.len()).or(arrow);
        names.extend(after.filter(|name| !name.is_empty()));
    }
    let input_count = arrow.unwrap_or(names.len().saturating_sub(1));
    if input_count == names.len() {
        return Err(Error::new("the table has no output").with_help("write `.table a b -> f`"));
    }
    // MVSIS takes the last variable for the only output, wherever the arrow stands.
    let defaults = table.default.as_ref().map(|line| entries(line.arguments()).len());
    if defaults == Some(1) && input_count + 1 < names.len() {
        let topic = "tables with one default have one output, though `->` stands earlier, on lines";
        notes.list(topic, &table.header.number.to_string());
        return Ok((names.clone(), names.len() - 1));
    }
    Ok((names, input_count))
}

impl Columns<'_, '_> {
    /// For each output, its value on each row.
    pub(super) fn functions(&self, table: &Table, budget: &mut Budget) -> Result<Vec<Vec<u8>>> {
        let radices = self.input_radices();
        let (row_count, output_count) = (row_count(&radices)?, self.names.len() - self.input_count);
        budget.spend(row_count.saturating_mul(output_count))?;
        let mut relation = Vec::new();
        for line in &table.rows {
            let row = line.locate(self.row(&line.words, 0))?;
            let span = |(entry, &radix): (&Entry, &Radix)| match *entry {
                Entry::Values(values) => values,
                Entry::Same(_) => ValueSet::all(radix),
            };
            let cube: Vec<_> = row.iter().zip(&radices).map(span).collect();
            let size: usize = cube.iter().map(|values| values.len()).product();
            line.locate(budget.spend(size.saturating_mul(output_count)))?;
            relation.push((line, row, cube));
        }

        let mut functions = vec![vec![DONT_CARE; row_count]; output_count];
        for (line, row, cube) in relation {
            let (inputs, outputs) = row.split_at(self.input_count);
            let is_tied = |(column, entry): (usize, &Entry)| match *entry {
                Entry::Same(other) => Some((column, other)),
                Entry::Values(_) => None,
            };
            let ties: Vec<_> = inputs.iter().enumerate().filter_map(is_tied).collect();
            line.locate(each_vector(&cube, &radices, |at, vector| {
                if ties.iter().any(|&(a, b)| vector[a] != vector[b]) {
                    return Ok(());
                }
                self.give(outputs, vector, &mut functions, at)
            }))?;
        }

        let default = |line: &Line| line.locate(self.row(line.arguments(), self.input_count));
        let default = table.default.as_ref().map(default).transpose()?;
        if !functions[0].contains(&DONT_CARE) {
            return Ok(functions);
        }
        let Some(default) = default else {
            let open = Vectors::over(&radices).zip(&functions[0]).find(|(_, v)| **v == DONT_CARE);
            return Err(self.no_value(0, &open.unwrap_or_else(|| (Vec::new(), &0)).0));
        };
        let all: Vec<_> = radices.iter().map(|&radix| ValueSet::all(radix)).collect();
        each_vector(&all, &radices, |at, vector| match functions[0][at] {
            DONT_CARE => self.give(&default, vector, &mut functions, at),
            _ => Ok(()),
        })?;
        Ok(functions)
    }

    fn input_radices(&self) -> Vec<Radix> {
        self.domains[..self.input_count].iter().map(|domain| domain.radix).collect()
    }

    /// The entries of the columns from `first` on.
    fn row(&self, words: &[&str], first: usize) -> Result<Vec<Entry>> {
        let (entries, wanted) = (entries(words), self.names.len() - first);
        if entries.len() != wanted {
            let found = entries.len();
            return Err(Error::new(format!("the row has {found} entries, but needs {wanted}"))
                .with_help("give one for each variable, or after .default for each output"));
        }
        (first..).zip(&entries).map(|(column, entry)| self.entry(column, entry)).collect()
    }

    fn entry(&self, column: usize, text: &str) -> Result<Entry> {
        let (name, domain) = (self.names[column], self.domains[column]);
        let Some(other) = text.strip_prefix('=') else {
            return domain.set(text, name).map(Entry::Values);
        };
        match self.names[..self.input_count].iter().position(|&input| input == other) {
            Some(at) if self.domains[at].agrees_with(domain) => Ok(Entry::Same(at)),
            Some(_) => Err(Error::new(format!("`{name}` and `{other}` have different values"))
                .with_help("`=` joins two variables that .mv declares alike")),
            None => Err(Error::new(format!("`{other}` is not an input of this table"))
                .with_help("`=` is followed by one of the table's inputs")),
        }
    }

    /// Sets row `at`, whose inputs are `vector`, of each function.
    fn give(
        &self,
        outputs: &[Entry],
        vector: &[u8],
        functions: &mut [Vec<u8>],
        at: usize,
    ) -> Result<()> {
        for (output, (entry, function)) in outputs.iter().zip(functions).enumerate() {
            let mut values = match *entry {
                Entry::Values(values) => values,
                Entry::Same(input) => ValueSet::only(vector[input]),
            };
            if function[at] != DONT_CARE {
                values = values | ValueSet::only(function[at]);
            }
            function[at] = values.single().ok_or_else(|| match values.is_empty() {
                true => self.no_value(output, vector),
                false => self.two_values(output, values, vector),
            })?;
        }
        Ok(())
    }

    fn no_value(&self, output: usize, vector: &[u8]) -> Error {
        let name = self.names[self.input_count + output];
        Error::new(format!("the table gives `{name}` no value{}", self.row_clause(vector)))
            .with_help("add that row, or a .default")
    }

    fn two_values(&self, output: usize, values: ValueSet, vector: &[u8]) -> Error {
        let column = self.input_count + output;
        let values: Vec<_> =
            values.iter().take(2).map(|v| self.domains[column].name_of(v)).collect();
        let (name, values, row_clause) =
            (self.names[column], values.join(" and "), self.row_clause(vector));
        Error::new(
            format!("the table gives `{name}` two values, {values},{row_clause}")
                .trim_end_matches(','),
        )
        .with_help("a circuit has one value for each row; make a free choice a primary input")
    }

    fn row_clause(&self, vector: &[u8]) -> String {
        let columns = self.names.iter().zip(&self.domains).zip(vector);
        let values =
            columns.map(|((name, domain), &value)| format!(" {name}={}", domain.name_of(value)));
        let values: String = values.collect();
        if values.is_empty() { values } else { format!(" for the row{values}") }
    }
}
