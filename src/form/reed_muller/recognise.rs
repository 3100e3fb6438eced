//! Finds the multipliers, cascades and test inputs in a netlist, by what its gates compute.

use std::collections::BTreeMap;

use super::ReedMuller;
use super::polynomial::{Arithmetic, Polynomial};
use crate::circuit::Net;
use crate::logic::{Fold, Shape};
use crate::{ApiName, Circuit, Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Input,
    Constant(u8),
    Multiplier,
    Adder,
}

impl<'a> ReedMuller<'a> {
    /// The circuit's form, or an error that names the gate that breaks it.
    pub(crate) fn of(circuit: &'a Circuit) -> Result<Self> {
        let radix = circuit.radix(circuit.outputs()[0].net);
        if let Some(net) = circuit.nets().find(|&net| circuit.radix(net) != radix) {
            return Err(broken(circuit, net, &format!("does not have the outputs' radix {radix}")));
        }
        let field = Arithmetic::of(radix).ok_or_else(|| {
            Error::unsupported(format!(
                "no Reed-Muller form has radix {radix}, which is not a prime power"
            ))
            .with_help(format!("use {}", ApiName::AutoMethod))
        })?;
        let mut roles = vec![Role::Input; circuit.input_count()];
        for net in circuit.gates() {
            roles.push(role(circuit, net, &roles, &field)?);
        }
        let is_test_input = vec![false; circuit.input_count()];
        let mut form = Self { circuit, field, is_test_input, polynomials: Vec::new() };
        for output in circuit.outputs() {
            let polynomial = form.cascade(output.net, &roles)?;
            form.polynomials.push(polynomial);
        }
        Ok(form)
    }

    /// Walks from an output to the head of its cascade, and marks the test input there.
    fn cascade(&mut self, output: Net, roles: &[Role]) -> Result<Polynomial> {
        let circuit = self.circuit;
        let is_adder = |net: &Net| roles[net.index()] == Role::Adder;
        let mut polynomial = Polynomial::default();
        if !is_adder(&output) {
            self.add_term(&mut polynomial, output, roles);
            return Ok(polynomial);
        }
        let mut adder = output;
        loop {
            let fanins = circuit.fanins(adder);
            for &term in fanins.iter().filter(|net| !is_adder(net)) {
                self.add_term(&mut polynomial, term, roles);
            }
            match fanins.iter().copied().filter(is_adder).collect::<Vec<_>>()[..] {
                [] => break,
                [before] if circuit.fanouts(before).len() == 1 => adder = before,
                [before] => return Err(broken(circuit, before, "is an adder that fans out")),
                _ => return Err(broken(circuit, adder, "adds two sums, so it is in no cascade")),
            }
        }
        let heads = (circuit.fanins(adder).iter().copied())
            .filter(|&net| circuit.is_input(net) && circuit.fanouts(net).len() == 1);
        let head =
            heads.min_by_key(|&net| !is_declared_test_input(circuit, net)).ok_or_else(|| {
                broken(circuit, adder, "begins a cascade, but has no test input that only it reads")
            })?;
        self.is_test_input[head.index()] = true;
        Ok(polynomial)
    }

    fn add_term(&self, polynomial: &mut Polynomial, term: Net, roles: &[Role]) {
        let is_product = roles[term.index()] == Role::Multiplier;
        let factors = if is_product { self.circuit.fanins(term) } else { &[term] };
        let (mut coefficient, mut exponents) = (1, BTreeMap::new());
        for factor in factors {
            if let Role::Constant(value) = roles[factor.index()] {
                coefficient = self.field.mul(coefficient, value);
            } else {
                // In a field of m elements, x^m is x.
                let exponent = exponents.entry(factor.index()).or_insert(0);
                *exponent = *exponent % self.field.radix.top() + 1;
            }
        }
        polynomial.add(exponents.into_iter().collect(), coefficient, &self.field);
    }
}

fn role(circuit: &Circuit, net: Net, roles: &[Role], field: &Arithmetic) -> Result<Role> {
    let (fanins, radix) = (circuit.fanins(net), field.radix);
    let operator = match circuit.function(net).shape() {
        Shape::Table(rows) if fanins.is_empty() => return Ok(Role::Constant(rows[0])),
        Shape::Fold(Fold { operator, finish }) if finish.iter().copied().eq(radix.values()) => {
            Some(operator)
        }
        _ => None,
    };
    let computes = |operation: fn(&Arithmetic, u8, u8) -> u8| {
        operator.is_some_and(|operator| {
            let agrees =
                |a| radix.values().all(|b| operator.apply(a, b, radix) == operation(field, a, b));
            fanins.len() == 1 || radix.values().all(agrees)
        })
    };
    let is_gate = |fanin: &&Net| matches!(roles[fanin.index()], Role::Multiplier | Role::Adder);
    match (computes(Arithmetic::add), computes(Arithmetic::mul), fanins.iter().find(is_gate)) {
        // A buffer can be a multiplier or an adder. After a test input it is the cascade of a
        // constant function.
        (true, true, None) if is_declared_test_input(circuit, fanins[0]) => Ok(Role::Adder),
        (_, true, None) => Ok(Role::Multiplier),
        (true, _, _) => Ok(Role::Adder),
        (_, true, Some(&inner)) => {
            let reason =
                format!("multiplies `{}`, which is no input or constant", circuit.name(inner));
            Err(broken(circuit, net, &reason))
        }
        _ => {
            let keyword = circuit.gate(net).keyword();
            let reason =
                format!("is a {keyword}, which neither adds nor multiplies in GF({radix})");
            Err(broken(circuit, net, &reason))
        }
    }
}

fn is_declared_test_input(circuit: &Circuit, net: Net) -> bool {
    circuit.test_inputs().iter().any(|input| input.net == net)
}

fn broken(circuit: &Circuit, net: Net, reason: &str) -> Error {
    Error::unsupported(format!(
        "the circuit is not in Reed-Muller form: `{}` {reason}",
        circuit.name(net)
    ))
    .with_help(format!(
        "make the form with {}; {} gives the \
             2n input tests of any circuit",
        ApiName::SynthesizeReedMuller,
        ApiName::InputPairsMethod
    ))
}
