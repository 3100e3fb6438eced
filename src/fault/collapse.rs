//! Equivalence collapsing: faults that have the same effect need only one test and one simulation.
//!
//! A map `u` on a gate's input is equivalent to a map `v` on its output when
//! `g(u(t), s) = v(g(t, s))` for every value `t` and all side inputs `s`. That is decided from the
//! gate's function, not from a list of rules, so it holds at any radix: on MIN it finds stuck-at-0
//! and the windows that clamp from above, on NOT the mirror image of every map, on SUM the
//! rotations.
//!
//! 1. Each fanout-free region is walked from its last line towards its inputs.
//! 2. For a fault on a gate's pin, the equivalent map on the gate's output is looked up. It is
//!    computed once for each function and pin.
//! 3. If the list has that fault, the two share a class. Otherwise the fault starts a new class.
//!
//! Of faults with guards, two sorts are merged: transitions on either side of a gate that has one
//! input and loses no value, such as an inverter; and defects of one cell that have one table.
//!
//! At radix 2 this is the structural equivalence collapsing of Abramovici, Breuer and Friedman,
//! "Digital Systems Testing and Testable Design", 1990.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Behaviour, Effect, FaultId, FaultKind, FaultList, ValueMap};
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::logic::{FaultTable, Fold, Function, Radix, Shape, Vectors};
use crate::tuning::TUNING;

const NONE: u32 = u32::MAX;

/// The faults of a list, grouped into classes that every pattern detects alike.
#[derive(Clone, Debug)]
pub(crate) struct Classes {
    class_of: Vec<u32>,
    targets: Vec<FaultId>,
}

impl Classes {
    pub(crate) fn of(circuit: &Circuit, faults: &FaultList) -> Self {
        let mut maps = Maps::of(faults, circuit.functions().len());
        let by_line = ByLine::of(circuit, faults);
        let mut classes = Self { class_of: vec![NONE; faults.len()], targets: Vec::new() };
        // The class of the fault with each map, on the line in hand and on the line it feeds.
        let mut here = vec![NONE; maps.distinct.len()];
        let mut downstream = here.clone();
        let mut guarded = GuardedClasses::default();
        let has_guards = maps.id_of_kind.contains(&None);
        let mut pending: Vec<Line> = Vec::new();
        for end in circuit.lines().rev().filter(|&line| circuit.region_end(line) == line) {
            pending.push(end);
            while let Some(line) = pending.pop() {
                let (next_faults, images) = match *circuit.line_fanouts(line) {
                    [Fanout::Pin { gate, pin }] if is_sure(circuit, gate) => {
                        let images =
                            maps.through(circuit.function_id(gate), circuit.function(gate), pin);
                        (by_line.faults(Line::stem(gate)), Some(images))
                    }
                    _ => (&[][..], None),
                };
                for &id in next_faults {
                    let class = classes.class_of[id.index()];
                    maps.id(id).into_iter().for_each(|map| downstream[map] = class);
                }
                if has_guards {
                    guarded.begin_line(circuit, line);
                }
                for &id in by_line.faults(line) {
                    let mut new_class = || {
                        classes.targets.push(id);
                        classes.targets.len() as u32 - 1
                    };
                    classes.class_of[id.index()] = match maps.id(id) {
                        None => guarded.class(faults, id, new_class),
                        Some(map) => {
                            let image = images.map(|images| maps.images[images][map] as usize);
                            let equivalent = image.and_then(|image| downstream.get(image).copied());
                            here[map] = here[map].min(equivalent.unwrap_or(NONE));
                            if here[map] == NONE {
                                here[map] = new_class();
                            }
                            here[map]
                        }
                    };
                }
                next_faults
                    .iter()
                    .filter_map(|&id| maps.id(id))
                    .for_each(|map| downstream[map] = NONE);
                let own = by_line.faults(line).iter().filter_map(|&id| maps.id(id));
                own.for_each(|map| here[map] = NONE);
                if !circuit.is_branch(line) {
                    pending.extend(circuit.pin_lines(circuit.line_net(line)));
                }
            }
        }
        classes
    }

    /// One fault of each class, region by region from the outputs back: the order that simulates
    /// fastest.
    pub(crate) fn targets(&self) -> &[FaultId] {
        &self.targets
    }

    /// The index in [`Self::targets`] of the fault that stands for `fault`.
    pub(crate) fn class_of(&self, fault: FaultId) -> usize {
        self.class_of[fault.index()] as usize
    }
}

/// The classes of the faults with guards on one line.
#[derive(Default)]
struct GuardedClasses<'a> {
    /// The gate that alone reads the line, if it has one input and loses no value.
    through: Option<&'a Function>,
    /// By their first and second value. The walk comes to the pin of such a gate right after its
    /// output, whose transitions are then still at hand.
    transitions: FxHashMap<[u8; 2], u32>,
    downstream: FxHashMap<[u8; 2], u32>,
    defects: FxHashMap<*const FaultTable, u32>,
}

impl<'a> GuardedClasses<'a> {
    fn begin_line(&mut self, circuit: &'a Circuit, line: Line) {
        std::mem::swap(&mut self.transitions, &mut self.downstream);
        self.transitions.clear();
        self.defects.clear();
        self.through = match *circuit.line_fanouts(line) {
            [Fanout::Pin { gate, .. }] if !self.downstream.is_empty() && is_sure(circuit, gate) => {
                Some(circuit.function(gate)).filter(|function| loses_no_value(function))
            }
            _ => None,
        };
    }

    fn class(&mut self, faults: &FaultList, id: FaultId, new_class: impl FnOnce() -> u32) -> u32 {
        match (faults.kind(id), faults.get(id).effect) {
            (&FaultKind::Slow { from, to }, _) => {
                let image = self.through.map(|gate| [from, to].map(|value| gate.eval(&[value])));
                let equivalent = image.and_then(|image| self.downstream.get(&image).copied());
                *self.transitions.entry([from, to]).or_insert(equivalent.unwrap_or_else(new_class))
            }
            (
                FaultKind::Defect { .. } | FaultKind::Transistor { .. },
                Effect::Table(guarded, _),
            ) => *self.defects.entry(Arc::as_ptr(&guarded.table)).or_insert_with(new_class),
            _ => new_class(),
        }
    }
}

/// A fault on a pin may reach an unsure row, which no fault on the output does.
fn is_sure(circuit: &Circuit, gate: Net) -> bool {
    !circuit.switch_level.unsure.contains_key(&gate)
}

fn loses_no_value(function: &Function) -> bool {
    let &[radix] = function.inputs() else { return false };
    let image = |value| function.eval(&[value]);
    radix.values().all(|a| (0..a).all(|b| image(a) != image(b)))
}

/// The faults of a list, bucketed by line.
struct ByLine {
    starts: Vec<u32>,
    faults: Vec<FaultId>,
}

impl ByLine {
    fn of(circuit: &Circuit, list: &FaultList) -> Self {
        let mut starts = vec![0; circuit.all_line_count() + 1];
        list.ids().for_each(|id| starts[list.line(id).index()] += 1);
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);
        let mut faults = vec![FaultId(0); list.len()];
        for id in list.ids().rev() {
            let start = &mut starts[list.line(id).index()];
            *start -= 1;
            faults[*start as usize] = id;
        }
        Self { starts, faults }
    }

    fn faults(&self, line: Line) -> &[FaultId] {
        &self.faults[self.starts[line.index()] as usize..self.starts[line.index() + 1] as usize]
    }
}

/// The distinct maps of a list, and what each becomes behind each kind of pin.
struct Maps<'a> {
    list: &'a FaultList,
    distinct: Vec<&'a ValueMap>,
    ids: FxHashMap<&'a [u8], u32>,
    id_of_kind: Vec<Option<u32>>,
    /// By function and pin, an index in `images`.
    pins: Vec<Vec<Option<usize>>>,
    images: Vec<Vec<u32>>,
}

impl<'a> Maps<'a> {
    fn of(list: &'a FaultList, functions: usize) -> Self {
        let (mut distinct, mut ids) = (Vec::new(), FxHashMap::default());
        let intern = |(_, behaviour): &'a (_, Behaviour)| {
            let map = behaviour.map()?;
            Some(*ids.entry(map.values()).or_insert_with(|| {
                distinct.push(map);
                distinct.len() as u32 - 1
            }))
        };
        let id_of_kind = list.kinds().iter().map(intern).collect();
        Self {
            list,
            distinct,
            ids,
            id_of_kind,
            pins: vec![Vec::new(); functions],
            images: Vec::new(),
        }
    }

    /// None for a fault with guards.
    fn id(&self, fault: FaultId) -> Option<usize> {
        self.id_of_kind[self.list.kind_id(fault)].map(|id| id as usize)
    }

    /// The index in `images` of each map's equivalent on the output of `function`.
    fn through(&mut self, function_id: usize, function: &Function, pin: u32) -> usize {
        let pin = if matches!(function.shape(), Shape::Fold(_)) { 0 } else { pin as usize };
        let pins = &mut self.pins[function_id];
        if pins.len() <= pin {
            pins.resize(pin + 1, None);
        }
        *pins[pin].get_or_insert_with(|| {
            let responses = responses_to(function, pin);
            let image = |map: &&ValueMap| {
                let image = equivalent_map(responses.as_ref()?, map, function.output())?;
                self.ids.get(&image[..]).copied()
            };
            self.images.push(self.distinct.iter().map(|map| image(map).unwrap_or(NONE)).collect());
            self.images.len() - 1
        })
    }
}

/// For each setting of the side inputs, the output for each value of `pin`.
fn responses_to(function: &Function, pin: usize) -> Option<Vec<Vec<u8>>> {
    let radix = function.inputs()[pin];
    if let (Shape::Fold(Fold { operator, finish }), 2..) =
        (function.shape(), function.inputs().len())
    {
        // The operator is associative, so all side inputs together act as one value.
        let output = |t, side| finish[usize::from(operator.apply(t, side, radix))];
        return Some(
            radix.values().map(|side| radix.values().map(|t| output(t, side)).collect()).collect(),
        );
    }
    Radix::vector_count(function.inputs()).filter(|&rows| rows <= TUNING.collapsing.rows)?;
    let sweep = |mut inputs: Vec<u8>| {
        let output = |t| {
            inputs[pin] = t;
            function.eval(&inputs)
        };
        radix.values().map(output).collect()
    };
    Some(Vectors::over(function.inputs()).filter(|inputs| inputs[pin] == 0).map(sweep).collect())
}

fn equivalent_map(responses: &[Vec<u8>], map: &ValueMap, output: Radix) -> Option<Vec<u8>> {
    if responses[0].len() != map.values().len() {
        return None;
    }
    let mut image = vec![None; output.count()];
    for response in responses {
        for (&good, &faulty_input) in response.iter().zip(map.values()) {
            let faulty = response[usize::from(faulty_input)];
            if *image.get_mut(usize::from(good))?.get_or_insert(faulty) != faulty {
                return None;
            }
        }
    }
    // Values that the gate never puts out are free; a constant image is completed as a constant.
    let mut fixed = image.iter().flatten();
    let constant = fixed.next().copied().filter(|first| fixed.all(|value| value == first));
    Some((0..).zip(&image).map(|(value, to)| to.or(constant).unwrap_or(value)).collect())
}
