//! The complete test set of one fault, with the steps that lead to it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::recognise::AllenGivone;
use super::sets::Sets;
use super::theorems::{Equation, Factor, Gap};
use crate::calculus::{Budget, Diagrams, VectorSet, input_orders};
use crate::fault::{FaultKind, LineFault, parse_line_fault};
use crate::stop::Stop;
use crate::{Circuit, Result};

/// How the Boolean difference theorems give the complete test set of a fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// 1 for an input of a literal, 2 for an output, 3 for an input of the last MAX, 4 for the
    /// enabling constant of a group, and 5 for a line within a group.
    pub line_type: u8,
    /// The paper's numbers of the equations whose sets were united.
    pub equations: Vec<u8>,
    /// No theorem applies, so the good and the faulty circuit were compared.
    pub is_direct: bool,
    /// Each step in words.
    pub steps: Vec<String>,
    /// Every test of the fault.
    pub tests: VectorSet,
}

/// The complete test set of the fault with this name, in a circuit in Allen-Givone form.
///
/// It is an error if the circuit has another form, or if the diagrams outgrow `budget`.
pub fn derive_tests(circuit: &Circuit, fault: &str, budget: Budget) -> Result<Derivation> {
    derive_tests_until(circuit, fault, budget, &Arc::default())
}

/// As [`derive_tests`], but setting the flag ends the work with an error.
pub fn derive_tests_until(
    circuit: &Circuit,
    fault: &str,
    budget: Budget,
    interrupt: &Arc<AtomicBool>,
) -> Result<Derivation> {
    circuit.require_specified()?;
    let (line, kind, ref map) = parse_line_fault(circuit, fault, "the Boolean difference")?;
    let form = AllenGivone::of(circuit)?;
    let (behind_literal, equations) = match kind {
        FaultKind::Stuck(value) => {
            (form.behind_literal((line, value)), form.equations((line, value)))
        }
        _ => (None, Err(Gap::NotStuck)),
    };
    let stop = &Stop::at(Some(interrupt));
    let tests = form.with_sets(budget, stop, |sets| {
        let tests = match &equations {
            Ok(equations) => sets.solve(equations),
            Err(_) => sets.directly(LineFault { line, map }),
        };
        sets.algebra.set(&tests).shown_in(circuit.digits())
    })?;
    stop.check()?;

    let line_type = form.line_type(line);
    let name = circuit.line_name(line);
    let mut steps = vec![format!("{name} is of type {line_type}: {}", type_text(line_type))];
    steps.extend(behind_literal.map(|(line, value)| {
        let name = FaultKind::Stuck(value).name_on(circuit, line);
        format!("Theorem 1: the fault is indistinguishable from {name}")
    }));
    match &equations {
        Ok(equations) => steps.extend(form.steps(equations)),
        Err(gap) => steps.push(format!("Computed directly: {}", gap_text(*gap))),
    }
    Ok(Derivation {
        line_type,
        equations: equations.iter().flatten().map(|equation| equation.number).collect(),
        is_direct: equations.is_err(),
        steps,
        tests,
    })
}

impl AllenGivone<'_> {
    pub(super) fn with_sets<T>(
        &self,
        budget: Budget,
        stop: &Stop,
        work: impl Fn(&mut Sets<Diagrams>) -> T,
    ) -> Result<T> {
        let circuit = self.circuit;
        Diagrams::solve(circuit.input_radices(), &input_orders(circuit), budget, stop, |diagrams| {
            let inputs = (0..circuit.input_count()).map(|input| diagrams.input(input)).collect();
            work(&mut Sets::new(self, diagrams, inputs))
        })
    }

    fn steps(&self, equations: &[Equation]) -> Vec<String> {
        let heading = match equations {
            [] => {
                Some("No equation has a solution: the fault changes no value that an output sees")
            }
            [first, _, ..] if first.number >= 19 => {
                Some("Theorem 6, equation (26): the union over the groups that the line reaches")
            }
            _ => None,
        };
        let steps = equations.iter().map(|equation| self.step(equation));
        heading.map(str::to_owned).into_iter().chain(steps).collect()
    }

    fn step(&self, Equation { number, output, level, products }: &Equation) -> String {
        let source = match number {
            ..=12 => "Theorem 2",
            13..=16 => "Theorem 3",
            17..=18 => "Theorem 4",
            19..=22 => "Theorem 5",
            _ => "Lemma",
        };
        let group = level.map_or(String::new(), |level| format!("group {level} of "));
        let product = |factors: &Vec<Factor>| match &factors[..] {
            [] => "p".to_owned(),
            _ => factors.iter().map(|&it| self.factor_text(it)).collect::<Vec<_>>().join(" "),
        };
        let sum = products.iter().map(product).reduce(|sum, next| format!("{sum} + {next}"));
        let (name, sum) = (&self.circuit.outputs()[*output].name, sum.as_deref().unwrap_or("0"));
        format!("{source}, equation ({number}), at {group}{name}: {sum} = p")
    }

    fn factor_text(&self, factor: Factor) -> String {
        let sign = |is_plain| if is_plain { "" } else { "~" };
        let level = |group: usize| self.groups[group].level;
        match factor {
            Factor::Group(group, is_plain) => format!("{}f{}", sign(is_plain), level(group)),
            Factor::Line(_, is_plain) => format!("{}X", sign(is_plain)),
            Factor::Difference(group, _) => format!("dF{}/dX", level(group)),
        }
    }
}

fn type_text(line_type: u8) -> &'static str {
    match line_type {
        1 => "an input of literals",
        2 => "an output",
        3 => "an input of the last MAX",
        4 => "the enabling input of a group's last MIN",
        _ => "a two-valued line within a group",
    }
}

fn gap_text(gap: Gap) -> &'static str {
    match gap {
        Gap::NotStuck => "the theorems are of stuck-at faults only",
        Gap::InputStem => "the theorems leave out the stems of the inputs",
        Gap::MixedInGroup => {
            "the line reaches one group both inverted and not, where Theorem 5 does not hold"
        }
        Gap::MixedAmongGroups => {
            "the line reaches one group inverted and another not, where Theorem 6 can fail"
        }
        Gap::Shape => "the circuit of the theorems has no such line",
    }
}
