//! How a set of input vectors is found and shown.

use std::io::{self, Write};

use mvatpg::calculus::{Budget, Condition, VectorSet};
use mvatpg::{Circuit, Result};
use serde_json::{Value, json};

use crate::table::plain;
use crate::{Global, output};

#[derive(clap::Args)]
pub(crate) struct BudgetArg {
    /// Give up when the decision diagrams need more nodes
    #[arg(long, value_name = "NODES", default_value_t = Budget::default().nodes())]
    node_budget: usize,
}

impl BudgetArg {
    pub(crate) fn get(&self) -> Budget {
        Budget::of(self.node_budget)
    }
}

#[derive(clap::Args)]
pub(crate) struct VectorArgs {
    /// Print only the full input vectors, one on each line, ascending
    #[arg(long, group = "view")]
    list: bool,
    /// Print the cubes as a sum of products of literals
    #[arg(long, group = "view")]
    literals: bool,
    /// Find a single vector by SAT, which needs no decision diagram
    #[arg(long, group = "view")]
    one: bool,
    /// Print at most so many cubes; the counts are always of the whole set
    #[arg(long, value_name = "CUBES", default_value_t = 1000, conflicts_with_all = ["list", "one"])]
    limit: usize,
    #[command(flatten)]
    pub(crate) budget: BudgetArg,
}

/// What the vectors of a set are.
pub(crate) struct Subject {
    /// The first line of the text, such as `tests of n5/sa0`.
    pub(crate) title: String,
    /// The fields that the JSON object starts with.
    pub(crate) fields: Value,
}

impl VectorArgs {
    /// Whether nothing but the vectors may be printed.
    pub(crate) fn is_list(&self) -> bool {
        self.list
    }

    /// Solves `condition` and prints the answer.
    pub(crate) fn answer(
        &self,
        circuit: &Circuit,
        condition: &Condition,
        subject: Subject,
        global: &Global,
    ) -> Result<()> {
        if !self.one {
            return self.show(circuit, &condition.all(self.budget.get())?, subject, global);
        }
        match (condition.one().map(|vector| circuit.pattern_text(&vector)), global.json) {
            (vector, true) => subject.print_json(circuit, json!({ "vector": vector })),
            (Some(vector), false) => output::print(vector + "\n"),
            (None, false) => {
                output::remark(format_args!("{}: there is no vector", plain(&subject.title)));
                Ok(())
            }
        }
    }

    /// Prints a set that is already known.
    pub(crate) fn show(
        &self,
        circuit: &Circuit,
        set: &VectorSet,
        subject: Subject,
        global: &Global,
    ) -> Result<()> {
        let is_complete = set.cube_count().to_u64().is_some_and(|all| all <= self.limit as u64);
        let cubes = set.cubes().take(self.limit);
        match (self.list, global.json) {
            (true, false) => output::print_with(|out| {
                set.vectors()
                    .try_for_each(|vector| writeln!(out, "{}", circuit.pattern_text(&vector)))
            }),
            (true, true) => output::print_with(|out| write_json_list(out, circuit, set)),
            (false, true) => {
                // Counts are strings, as most readers of JSON round a large number.
                let mut fields = json!({
                    "count": set.count().to_string(),
                    "cube_count": set.cube_count().to_string(),
                    "complete": is_complete,
                });
                if self.literals {
                    fields["products"] =
                        cubes.map(|cube| cube.product(circuit.input_names())).collect();
                } else {
                    fields["cubes"] = cubes.map(|cube| Value::from_iter(cube.values())).collect();
                }
                subject.print_json(circuit, fields)
            }
            (false, false) => output::print_with(|out| {
                let vectors = counted(&set.count().to_string(), "vector");
                let all_cubes = counted(&set.cube_count().to_string(), "cube");
                writeln!(out, "{}: {vectors} in {all_cubes}", plain(&subject.title))?;
                if !self.literals && !set.is_empty() {
                    let names: Vec<_> = circuit.input_names().map(plain).collect();
                    writeln!(out, "inputs: {}", names.join(" "))?;
                }
                for (index, cube) in cubes.enumerate() {
                    if self.literals {
                        let sign = if index == 0 { ' ' } else { '+' };
                        writeln!(out, "{sign} {}", plain(&cube.product(circuit.input_names())))?;
                    } else {
                        writeln!(out, "{cube}")?;
                    }
                }
                if !is_complete {
                    writeln!(out, "... only the first {} are shown; raise --limit", self.limit)?;
                }
                Ok(())
            }),
        }
    }
}

impl Subject {
    pub(crate) fn print_json(mut self, circuit: &Circuit, answer: Value) -> Result<()> {
        self.fields["inputs"] = circuit.input_names().collect();
        for (key, value) in answer.as_object().into_iter().flatten() {
            self.fields[key] = value.clone();
        }
        output::print_json(&self.fields)
    }
}

/// Written as it is made, since the list may not fit in memory.
fn write_json_list(out: &mut dyn Write, circuit: &Circuit, set: &VectorSet) -> io::Result<()> {
    write!(out, "{{\n  \"count\": \"{}\",\n  \"vectors\": [", set.count())?;
    for (index, vector) in set.vectors().enumerate() {
        write!(
            out,
            "{}\n    \"{}\"",
            if index == 0 { "" } else { "," },
            circuit.pattern_text(&vector)
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}

fn counted(count: &str, noun: &str) -> String {
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
