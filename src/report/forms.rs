//! Summaries of what the papers' methods give: synthesis, equivalence checks, indistinguishable
//! faults and full sensitivity.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use super::{Report, Subject};
use crate::ApiName;
use crate::calculus::{DecisiveFunction, FsCount, SensitivitySteps};
use crate::error::printable;
use crate::fault::FaultId;
use crate::form::{Equivalence, Expression, Objective, Synthesis, Verdict};
use crate::logic::{Digits, digit};
use crate::words::counted;

/// A summary shows so many products of an output.
const PRODUCTS_SHOWN: usize = 64;
const LINE_WIDTH: usize = 100;

/// A summary shows so many groups of faults, and so many faults of a group.
const GROUPS_SHOWN: usize = 12;
const FAULTS_SHOWN: usize = 8;

impl Report<'_> {
    /// The names of the faults in each group, if the method found the groups.
    pub(super) fn indistinguishable(&self) -> Option<Vec<Vec<String>>> {
        let Subject::Tests(tests) = self.subject else { return None };
        let name = |&index: &usize| self.faults.name(self.circuit, FaultId(index as u32));
        let groups = tests.indistinguishable.as_ref()?;
        Some(groups.iter().map(|group| group.iter().map(name).collect()).collect())
    }

    pub(super) fn group_findings(&self) -> Vec<String> {
        let Some(groups) = self.indistinguishable() else { return Vec::new() };
        let line = |group: &Vec<String>| match group.split_at(group.len().min(FAULTS_SHOWN)) {
            (shown, []) => format!("  {}", shown.join(" ")),
            (shown, rest) => format!("  {} and {} more", shown.join(" "), rest.len()),
        };
        let mut findings =
            vec![format!("{} of indistinguishable faults", counted(groups.len(), "group"))];
        findings.extend(groups.iter().take(GROUPS_SHOWN).map(line));
        if groups.len() > GROUPS_SHOWN {
            let hidden = groups.len() - GROUPS_SHOWN;
            findings.push(format!(
                "  and {hidden} more, which {} lists",
                ApiName::IndistinguishableGroups
            ));
        }
        findings
    }

    pub(super) fn fs_count(&self) -> Option<FsCount> {
        let Subject::Tests(tests) = self.subject else { return None };
        tests.fs_detectable
    }

    pub(super) fn fs_finding(&self) -> Option<String> {
        let FsCount { detectable, undecided } = self.fs_count()?;
        let share = format!("{detectable} of {}", counted(self.faults.len(), "fault"));
        Some(match undecided {
            0 => format!("FS-detectable: {share}"),
            _ => {
                format!("FS-detectable: at least {share}; a limit left {undecided} more undecided")
            }
        })
    }
}

impl Display for Synthesis {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.circuit.digits() == Digits::Balanced {
            writeln!(f, "The algebra of these forms counts - 0 + as 0 1 2\n")?;
        }
        self.expressions.iter().try_for_each(|sum| write_expression(f, sum))?;
        let sizes = [
            (Some(Objective::Products), Some(self.product_count()), "product"),
            (
                Some(Objective::Literals),
                self.literals.filter(|_| self.objective != Objective::Products),
                "literal",
            ),
            (Some(Objective::Gates), Some(self.circuit.gate_count()), "gate"),
            (None, Some(self.circuit.line_count()), "line"),
        ];
        let claim = match (self.is_minimum, self.objective) {
            (false, _) => " (not proved the fewest)",
            (true, Objective::Gates) => " (the fewest)",
            (true, _) => " (the fewest for each output)",
        };
        let sizes = sizes.into_iter().filter_map(|(objective, count, noun)| {
            Some(counted(count?, noun) + if objective == Some(self.objective) { claim } else { "" })
        });
        writeln!(f, "\n{}", sizes.collect::<Vec<_>>().join(", "))?;
        self.check.fmt(f)
    }
}

fn write_expression(f: &mut Formatter<'_>, sum: &Expression) -> fmt::Result {
    let hidden = sum.products.len().saturating_sub(PRODUCTS_SHOWN);
    let more = (hidden > 0).then(|| format!("{hidden} more, which {} lists", ApiName::Expressions));
    write_sum(f, &sum.output, sum.products.iter().take(PRODUCTS_SHOWN).cloned().chain(more), "")
}

/// `name = a + b`, wrapped, and then `end`.
fn write_sum(
    f: &mut Formatter<'_>,
    name: &str,
    mut products: impl Iterator<Item = String>,
    end: &str,
) -> fmt::Result {
    let mut line = format!("{name} = {}", products.next().as_deref().unwrap_or("0"));
    for product in products {
        if line.len() + " + ".len() + product.len() > LINE_WIDTH {
            writeln!(f, "{}", printable(&std::mem::replace(&mut line, "   ".to_owned())))?;
        }
        line = format!("{line} + {product}");
    }
    writeln!(f, "{}{end}", printable(&line))
}

impl Display for SensitivitySteps {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [of_variables, of_outputs] = &self.digits;
        let variables: Vec<_> = self.variables.iter().zip(of_variables).collect();
        let mut others = variables.clone();
        let line = printable(others.remove(self.line).0).to_string();
        let output = match &self.outputs[..] {
            [] => return writeln!(f, "{line} reaches no output, so FS = 0"),
            [only] => only.clone(),
            several => format!("({})", several.join(", ")),
        };
        let name = |it: &DecisiveFunction| {
            let symbols =
                it.response.iter().zip(of_outputs).map(|(&value, digits)| digits.symbol(value));
            format!("{output}^{}", String::from_iter(symbols))
        };
        let text = |product: &[u8], names: &[(&String, &Digits)]| {
            let literal = |(&(name, digits), &value): (&(_, &Digits), _)| {
                format!("{name}^{}", digits.symbol(value))
            };
            names.iter().zip(product).map(literal).collect::<Vec<_>>().join(" ")
        };
        let write_struck = |f: &mut Formatter<'_>, name: &str, sum: &[Vec<u8>]| {
            let products = sum.iter().map(|product| text(product, &others));
            match sum.len() == self.all_products {
                true if others.is_empty() => {
                    writeln!(f, "{} = {}", printable(name), digit(self.top))
                }
                true => write_sum(f, name, products, &format!(" = {}", digit(self.top))),
                false => write_sum(f, name, products, ""),
            }
        };

        writeln!(f, "1. The decisive functions of equation (2)")?;
        for function in &self.functions {
            let products = function.products.iter().map(|product| text(product, &variables));
            write_sum(f, &name(function), products, "")?;
        }
        writeln!(f, "\n2. Each with {line} struck out")?;
        self.functions.iter().try_for_each(|it| write_struck(f, &name(it), &it.struck))?;
        let factors = self.factors;
        match self.functions.len().cmp(&factors) {
            Ordering::Equal => writeln!(f, "\n3. Their product")?,
            Ordering::Greater => {
                writeln!(f, "\n3. The sum of the products of every {factors} of them")?
            }
            Ordering::Less => {
                writeln!(f, "\n3. They are too few for the {factors} values of {line}")?
            }
        }
        write_struck(f, "FS", &self.product)
    }
}

impl Display for Equivalence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut evidence = format!("{} simulated", counted(self.simulated, "vector"));
        let proofs = [(self.proved_by_sat, "SAT"), (self.proved_by_table, "truth table")];
        for (outputs, means) in proofs.into_iter().filter(|&(outputs, _)| outputs > 0) {
            evidence += &format!(", {} proved by {means}", counted(outputs, "output"));
        }
        match &self.verdict {
            Verdict::Equivalent => write!(f, "Equivalent: {evidence}")?,
            Verdict::Undecided => {
                write!(f, "Undecided at the time limit or interrupt: {evidence}")?
            }
            Verdict::Different(example) => {
                write!(f, "Not equivalent. Counterexample:{}", self.settings(&example.inputs))?;
                for (name, values) in &example.outputs {
                    let [first, second] = values.map(|value| self.value_text(name, value));
                    let name = printable(name);
                    write!(
                        f,
                        "\n  {name} is {first} in the first circuit, {second} in the second"
                    )?;
                }
            }
        }
        if self.has_illegal_vectors {
            write!(f, "\nIllegal vectors, which leave a stage unsure, are not compared")?;
        }
        if !self.binary_ports.is_empty() {
            let names = printable(&self.binary_ports.join(" "));
            write!(f, "\nBinary ports, whose 1 is the top level of the transistors: {names}")?;
        }
        if !self.held.is_empty() {
            write!(f, "\nTest inputs at their normal values:{}", self.settings(&self.held))?;
        }
        if !self.unpaired.is_empty() {
            let names = printable(&self.unpaired.join(" "));
            write!(f, "\nOutputs of one circuit only, not compared: {names}")?;
        }
        Ok(())
    }
}

impl Equivalence {
    fn settings(&self, values: &[(String, u8)]) -> String {
        let setting = |(name, value): &(String, u8)| {
            format!(" {}={}", printable(name), self.value_text(name, *value))
        };
        values.iter().map(setting).collect()
    }

    fn value_text(&self, port: &str, value: u8) -> String {
        match self.balanced_ports.contains(port) {
            true => Digits::Balanced.symbol(value).to_string(),
            false => value.to_string(),
        }
    }
}
