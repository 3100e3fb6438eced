//! The singular cubes and directed D-cubes of a gate, from its derivatives.
//!
//! The derivative `df(j->k)/dx(a->b)` is the product of "`f = j` at `x = a`" and "`f = k` at
//! `x = b`", a function of the other pins. Each path of its diagram is merged with neighbouring rows
//! for as long as it stays inside the derivative, which gives prime cubes. With no pin changing,
//! the same steps give the singular cubes.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::cone::Planes;
use super::{Budget, DCube, Diagrams, Symbol, VectorSet};
use crate::circuit::{Circuit, Line, Net};
use crate::logic::planes::Algebra;
use crate::logic::{Function, ValueSet, Vectors};
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::{Error, Result};

/// Which cubes [`GateCubes::of`] derives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CubeOptions {
    /// Pins, counted from 1, that change at once. By default none: each pin changes in turn.
    pub pins: Vec<usize>,
    /// Also gives each D-cube's mirror image, with every change reversed. Off by default.
    pub mirrors: bool,
    /// Each of the two lists ends after this many cubes; 1000 by default.
    pub most_cubes: usize,
    /// For the derivatives.
    pub budget: Budget,
    /// Setting this flag ends the work with an error.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for CubeOptions {
    fn default() -> Self {
        Self {
            pins: Vec::new(),
            mirrors: false,
            most_cubes: 1000,
            budget: Budget::default(),
            interrupt: None,
        }
    }
}

/// The cubes of one gate. Each has a coordinate for each pin, and last for the output.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GateCubes {
    /// The net that the gate drives.
    pub net: String,
    /// The gate's keyword.
    pub gate: &'static str,
    /// The net on each pin.
    pub pins: Vec<String>,
    /// Inputs that hold the output at one value.
    pub singular: Vec<DCube>,
    /// Side inputs under which a change on some pins changes the output.
    pub directed: Vec<DCube>,
    /// Whether neither list was cut short.
    pub is_complete: bool,
}

/// Pins that change, each with its good and faulty value.
type Changes = Vec<(usize, [u8; 2])>;

impl GateCubes {
    /// The cubes of the gate that drives `net`.
    pub fn of(circuit: &Circuit, net: &str, options: &CubeOptions) -> Result<Self> {
        circuit.require_fit_for_calculus()?;
        let gate = circuit.net_named(net)?;
        if circuit.is_input(gate) {
            return Err(Error::new(format!("`{net}` is an input, so it has no cubes"))
                .with_help("name the net that a gate drives"));
        }
        let function = circuit.function(gate);
        let groups = pin_groups(function, &options.pins)?;
        let (radices, most) = (function.inputs(), options.most_cubes);
        let (order, stop) = ((0..radices.len()).collect(), &Stop::at(options.interrupt.as_ref()));
        let lists = Diagrams::solve(radices, &[order], options.budget, stop, |diagrams| {
            let changes =
                groups.iter().flat_map(|pins| changes_of(function, pins, options.mirrors));
            [
                derive(diagrams, function, [Vec::new()], most),
                derive(diagrams, function, changes, most),
            ]
        })?;
        stop.check()?;
        let is_complete = lists.iter().all(|list| list.len() <= most);
        let lines = circuit.fanins(gate).iter().chain([&gate]).map(|&net| Line::stem(net));
        let [singular, directed] = lists.map(|list| {
            let cube = |symbols| DCube::of(circuit, lines.clone().zip(symbols));
            list.into_iter().take(most).map(cube).collect()
        });
        let pins = circuit.fanins(gate).iter().map(|&net| circuit.name(net).to_owned()).collect();
        let (net, gate) = (net.to_owned(), function.gate().keyword());
        Ok(Self { net, gate, pins, singular, directed, is_complete })
    }

    /// The first net of each different gate in `circuit`. Gates like it have the same cubes.
    pub fn distinct_nets(circuit: &Circuit) -> Vec<&str> {
        let mut is_seen = vec![false; circuit.functions().len()];
        let is_new = |&net: &Net| !std::mem::replace(&mut is_seen[circuit.function_id(net)], true);
        circuit.gates().filter(is_new).map(|net| circuit.name(net)).collect()
    }
}

fn pin_groups(function: &Function, pins: &[usize]) -> Result<Vec<Vec<usize>>> {
    let count = function.inputs().len();
    if pins.is_empty() {
        return Ok((0..count).map(|pin| vec![pin]).collect());
    }
    let group: Vec<_> = (0..count).filter(|pin| pins.contains(&(pin + 1))).collect();
    if group.len() < pins.len() {
        return Err(Error::new("a pin is out of range, or is named twice")
            .with_help(format!("the gate has {count}, counted from 1")));
    }
    Ok(vec![group])
}

/// Every way for all of `pins` to change; without `mirrors`, those in which the first one rises.
fn changes_of(function: &Function, pins: &[usize], mirrors: bool) -> impl Iterator<Item = Changes> {
    let ways = |&pin: &usize| {
        let radix = [function.inputs()[pin]; 2];
        let is_wanted = |&[a, b]: &[u8; 2]| a < b || a > b && (mirrors || pin != pins[0]);
        Vectors::over(&radix).map(|pair| [pair[0], pair[1]]).filter(is_wanted).collect()
    };
    let ways: Vec<Vec<_>> = pins.iter().map(ways).collect();
    let total = ways.iter().fold(1_usize, |total, ways| total.saturating_mul(ways.len()));
    (0..total).map(move |mut number| {
        let change = |(&pin, ways): (&usize, &Vec<[u8; 2]>)| {
            let way = ways[number % ways.len()];
            number /= ways.len();
            (pin, way)
        };
        pins.iter().zip(&ways).rev().map(change).collect()
    })
}

/// The cubes of each derivative by `changes`, or the first `most` and one more.
fn derive(
    diagrams: &mut Diagrams,
    function: &Function,
    changes: impl IntoIterator<Item = Changes>,
    most: usize,
) -> Vec<Vec<Symbol>> {
    let free: Vec<_> = (0..function.inputs().len()).map(|pin| diagrams.input(pin)).collect();
    let never = diagrams.constant(false);
    let mut cubes = Vec::new();
    for changes in changes {
        let [before, after] =
            [0, 1].map(|at| value_functions(diagrams, function, &free, &changes, at));
        for (good, is_good) in (0..).zip(&before).filter(|&(_, holds)| *holds != never) {
            for (faulty, is_faulty) in (0..).zip(&after) {
                if (good == faulty) == changes.is_empty() {
                    let derivative = diagrams.and(is_good, is_faulty);
                    let row = Row { function, changes: &changes, output: [good, faulty] };
                    let room = most.saturating_add(1) - cubes.len();
                    cubes.extend(row.primes(&diagrams.set(&derivative), room));
                }
            }
        }
        if cubes.len() > most || diagrams.is_exhausted() {
            break;
        }
    }
    cubes
}

/// For each value, where the output has it while the changing pins are at one end of their change.
fn value_functions<A: Algebra>(
    algebra: &mut A,
    function: &Function,
    free: &[Planes<A>],
    changes: &Changes,
    end: usize,
) -> Vec<A::Bit> {
    let mut pins = free.to_vec();
    for &(pin, change) in changes {
        pins[pin] = algebra.value(change[end], function.inputs()[pin]);
    }
    let output = algebra.gate(function, &pins.iter().map(Vec::as_slice).collect::<Vec<_>>());
    function.output().values().map(|value| algebra.window(&output, value, value)).collect()
}

/// One derivative of a gate.
struct Row<'a> {
    function: &'a Function,
    changes: &'a Changes,
    output: [u8; 2],
}

impl Row<'_> {
    /// Prime cubes that cover `derivative`, or the first `most` of them.
    fn primes(&self, derivative: &VectorSet, most: usize) -> Vec<Vec<Symbol>> {
        let mut primes: Vec<Cube> = Vec::new();
        for path in derivative.paths() {
            if primes.len() == most {
                break;
            }
            if !primes.iter().any(|prime| path.0.iter().zip(&prime.0).all(|(a, b)| a.is_subset(*b)))
            {
                primes.push(self.widen(path));
            }
        }
        let symbols = |Cube(sets): Cube| {
            let mut symbols: Vec<_> = sets.into_iter().map(Symbol::steady).collect();
            self.changes.iter().for_each(|&(pin, [a, b])| symbols[pin] = Symbol::pair(a, b));
            symbols.push(Symbol::pair(self.output[0], self.output[1]));
            symbols
        };
        primes.into_iter().map(symbols).collect()
    }

    fn widen(&self, mut cube: Cube) -> Cube {
        for (pin, &radix) in self.function.inputs().iter().enumerate() {
            for value in (ValueSet::all(radix) - cube.0[pin]).iter() {
                let narrower = cube.0[pin];
                cube.0[pin] = narrower | ValueSet::only(value);
                if !(0..2).all(|end| self.holds(&cube, end)) {
                    cube.0[pin] = narrower;
                }
            }
        }
        cube
    }

    fn holds(&self, cube: &Cube, end: usize) -> bool {
        let mut sets = cube.0.clone();
        self.changes.iter().for_each(|&(pin, change)| sets[pin] = ValueSet::only(change[end]));
        self.function.eval_sets(&sets) == ValueSet::only(self.output[end])
    }
}
