//! Conditions on the input vector, solved in full by decision diagrams or once by SAT.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::cone::{Cone, Expansion, Planes, differ};
use super::{Budget, Diagrams, VectorSet, order, sensitivity};
use crate::circuit::{Circuit, Fanout, Line};
use crate::fault::{Effect, Fault, FaultId, Injection};
use crate::logic::planes::Algebra;
use crate::logic::{MAX_TABLE_ROWS, Radix, ValueSet, Vectors, digit};
use crate::lowering::insert;
use crate::pattern::Cube;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;
use crate::{ApiName, Error, FaultList, Result};

/// Something that an input vector of a circuit may or may not do.
pub struct Condition<'a> {
    cone: Cone<'a>,
    kind: Kind,
}

enum Kind {
    /// The one fault of this list.
    Detects(Box<FaultList>),
    /// Faults that change several lines at once, and may change what each other read.
    DetectsTogether(Box<Together>),
    /// Full sensitivity to the line; with a value, the line also carries it.
    Sensitive(Line, Option<u8>),
    /// The change of each cut line, and of the watched line.
    Derivative(Vec<(Line, [u8; 2])>, [u8; 2]),
}

struct Together {
    faults: FaultList,
    /// The circuit with the faults built in.
    faulty: Circuit,
    /// The outputs that they reach.
    outputs: Vec<usize>,
}

impl<'a> Condition<'a> {
    /// The vector detects the fault with this name, such as `n5@upper.2/sa0`.
    pub fn detects(circuit: &'a Circuit, fault: &str) -> Result<Self> {
        Self::detects_together(circuit, [fault])
    }

    /// The vector detects the faults with these names when all are present at once, as
    /// [`simulate`](crate::simulate) has them. Two on one line act in the order given.
    pub fn detects_together<S: AsRef<str>>(
        circuit: &'a Circuit,
        names: impl IntoIterator<Item = S>,
    ) -> Result<Self> {
        circuit.require_fit_for_calculus()?;
        let faults = FaultList::named(circuit, names)?;
        if let Some(id) = faults.ids().find(|&id| faults.kind(id).takes_two_cycles()) {
            let name = faults.name(circuit, id);
            return Err(Error::unsupported(format!(
                "`{name}` takes two cycles, so its tests cannot be listed"
            ))
            .with_help("generate a test, with a fault list that names it"));
        }
        let all: Vec<_> = faults.ids().map(|id| faults.get(id)).collect();
        if let [only] = all[..]
            && !matches!(only.effect, Effect::Table(it, _) if it.table.is_joint())
        {
            let cone = Cone::of_lines(circuit, only.lines(), only.terminals());
            return Ok(Self { cone, kind: Kind::Detects(faults.into()) });
        }
        if faults.has_transistor_faults() {
            return Err(Error::unsupported(
                "a transistor's tests can be listed only if it is alone and changes one output",
            )
            .with_help("generate a test, with a fault list that names it"));
        }
        let written: Vec<_> = all.iter().flat_map(Fault::lines).copied().collect();
        let read: Vec<_> = all.iter().flat_map(Fault::terminals).copied().collect();
        let outputs = circuit.outputs_among(&circuit.lines_reached_from(&written));
        let (cone, faulty) = (Cone::of_outputs(circuit, &outputs, &read), insert(circuit, &all)?);
        Ok(Self { cone, kind: Kind::DetectsTogether(Together { faults, faulty, outputs }.into()) })
    }

    /// The `m` values of `line` give `m` different responses. With a `value`, the circuit also
    /// drives that value onto the line, so the vector detects every fault that changes it.
    pub fn fully_sensitive(circuit: &'a Circuit, line: &str, value: Option<u8>) -> Result<Self> {
        circuit.require_fit_for_calculus()?;
        let line = circuit.line_named(line)?;
        require_values(circuit, line, value)?;
        Ok(Self { cone: Cone::of_line(circuit, line), kind: Kind::Sensitive(line, value) })
    }

    /// The first output has this value.
    pub(crate) fn output_is(circuit: &'a Circuit, value: u8) -> Self {
        let line = circuit.line_into(Fanout::Output(0));
        Self { cone: Cone::of_line(circuit, line), kind: Kind::Sensitive(line, Some(value)) }
    }

    /// A directed derivative: when each named line changes from its first value to its second, all
    /// at once, `output` changes from the first value of `response` to the second.
    ///
    /// `output` names an output or any other line; a circuit with one output needs none.
    pub fn derivative(
        circuit: &'a Circuit,
        changes: &[(&str, [u8; 2])],
        output: Option<&str>,
        response: [u8; 2],
    ) -> Result<Self> {
        circuit.require_fit_for_calculus()?;
        let mut changed: Vec<(Line, _)> = Vec::new();
        for &(name, change) in changes {
            let line = circuit.line_named(name)?;
            require_values(circuit, line, change)?;
            if changed.iter().any(|&(earlier, _)| earlier == line) {
                return Err(Error::new(format!("`{name}` is named twice")));
            }
            changed.push((line, change));
        }
        let watched = watched_line(circuit, output)?;
        require_values(circuit, watched, response)?;
        let cone = Cone::between(circuit, changed.iter().map(|&(line, _)| line).collect(), watched);
        Ok(Self { cone, kind: Kind::Derivative(changed, response) })
    }

    /// Every vector that meets the condition; an error if the diagrams outgrow `budget`.
    pub fn all(&self, budget: Budget) -> Result<VectorSet> {
        self.all_until(budget, &Arc::default())
    }

    /// As [`Self::all`], but setting the flag ends the work with an error.
    pub fn all_until(&self, budget: Budget, interrupt: &Arc<AtomicBool>) -> Result<VectorSet> {
        let stop = &Stop::at(Some(interrupt));
        let (radices, orders) = (self.cone.circuit.input_radices(), order::candidates(&self.cone));
        let solved = Diagrams::solve(radices, &orders, budget, stop, |diagrams| {
            let inputs = self.cone.inputs().map(|input| diagrams.input(input.index())).collect();
            let mut expansion = self.cone.expand(diagrams, inputs);
            let (holds, check) = self.build(diagrams, &mut expansion);
            (!stop.is_due() && check.is_none_or(|check| check == holds))
                .then(|| diagrams.set(&holds).shown_in(self.cone.circuit.digits()))
        });
        stop.check()?;
        let (budget, one) = (ApiName::NodeBudget, ApiName::OneVector);
        let help = format!("raise {budget}, or ask for a single vector with {one}");
        solved
            .map_err(|error| error.with_help(help))?
            .ok_or_else(|| Error::internal("the product and the definition disagree"))
    }

    /// One vector that meets the condition, or none if there is provably none.
    pub fn one(&self) -> Option<Vec<u8>> {
        self.search(&Stop::default())
    }

    /// As [`Self::one`], but setting the flag ends the work with an error.
    pub fn one_until(&self, interrupt: &Arc<AtomicBool>) -> Result<Option<Vec<u8>>> {
        let stop = &Stop::at(Some(interrupt));
        let vector = self.search(stop);
        stop.check().map(|()| vector)
    }

    fn search(&self, stop: &Stop) -> Option<Vec<u8>> {
        let (circuit, mut formula) = (self.cone.circuit, Formula::new(stop));
        let mut encoding = Encoding::new(circuit);
        let holds = match self.kind {
            // The miter's own clauses refute an untestable fault much sooner.
            Kind::Detects(ref list) => encoding.detection(&mut formula, list.get(FaultId(0))),
            Kind::DetectsTogether(ref it) if it.faults.guarded_family().is_none() => {
                let all: Vec<_> = it.faults.ids().map(|id| it.faults.get(id)).collect();
                encoding.detection_together(&mut formula, &all)
            }
            _ => {
                let mut expansion = self.cone.encode(&mut formula, &mut encoding);
                self.build(&mut formula, &mut expansion).0
            }
        };
        formula.solve(&[holds], None)?.then(|| {
            let Cube(sets) = encoding.solution(&formula);
            sets.into_iter().filter_map(ValueSet::lowest).collect()
        })
    }

    /// The condition as a logic function, one value for each input vector, ascending: the greatest
    /// value of the watched outputs where it holds, and 0 elsewhere.
    pub fn value_vector(&self, budget: Budget) -> Result<Vec<u8>> {
        let circuit = self.cone.circuit;
        let radices = circuit.input_radices();
        if Radix::vector_count(radices).is_none_or(|rows| rows > MAX_TABLE_ROWS) {
            return Err(Error::limit(format!(
                "the value vector would have more than {MAX_TABLE_ROWS} digits"
            ))
            .with_help("ask for cubes instead"));
        }
        let tops = self.cone.watched.iter().map(|&line| circuit.line_radix(line).top());
        let (top, set) = (tops.max().unwrap_or(0), self.all(budget)?);
        Ok(Vectors::over(radices).map(|vector| top * u8::from(set.contains(&vector))).collect())
    }

    /// The condition, and the same computed another way where there is one.
    fn build<A: Algebra>(
        &self,
        algebra: &mut A,
        expansion: &mut Expansion<A>,
    ) -> (A::Bit, Option<A::Bit>) {
        let circuit = self.cone.circuit;
        match self.kind {
            Kind::Detects(ref list) => {
                // A diagram needs the exact difference, which the active clauses of the SAT miter
                // only imply.
                let fault = list.get(FaultId(0));
                let injection = Injection::of(circuit, &[fault]);
                let good: Vec<_> =
                    fault.lines().iter().map(|&line| expansion.driven(line)).collect();
                let guards = &mut |_: &mut A, net| expansion.driven(Line::stem(net));
                let past = |(&line, good): (&Line, &Planes<A>)| {
                    injection.past(circuit, algebra, line, good.clone(), guards)
                };
                let faulty = fault.lines().iter().zip(&good).map(past).collect();
                let [good, faulty] = [good, faulty].map(|fed| expansion.response(algebra, &fed));
                (differ(algebra, &good, &faulty), None)
            }
            Kind::DetectsTogether(ref together) => {
                let cone = Cone::of_outputs(&together.faulty, &together.outputs, &[]);
                let inputs = cone.inputs().map(|net| expansion.driven(Line::stem(net))).collect();
                let faulty = cone.expand(algebra, inputs).response(algebra, &[]);
                let good = expansion.response(algebra, &[]);
                (differ(algebra, &good, &faulty), None)
            }
            Kind::Sensitive(line, value) => {
                let responses = sensitivity::responses(algebra, expansion, line);
                let values = value.map_or(ValueSet::all(circuit.line_radix(line)), ValueSet::only);
                let carries = algebra.member(&expansion.driven(line), values);
                let definition = sensitivity::by_definition(algebra, &responses);
                let definition = algebra.and(&carries, &definition);
                match sensitivity::by_product(algebra, &responses) {
                    Some(product) => (algebra.and(&carries, &product), Some(definition)),
                    None => (definition, None),
                }
            }
            Kind::Derivative(ref changes, response) => {
                let [before, after] = [0, 1].map(|moment| {
                    let feed = |&(line, change): &(Line, [u8; 2])| {
                        algebra.value(change[moment], circuit.line_radix(line))
                    };
                    let fed: Vec<Planes<A>> = changes.iter().map(feed).collect();
                    let output = expansion.response(algebra, &fed);
                    algebra.member(&output[0], ValueSet::only(response[moment]))
                });
                (algebra.and(&before, &after), None)
            }
        }
    }
}

fn watched_line(circuit: &Circuit, output: Option<&str>) -> Result<Line> {
    let line_of = |index: usize| circuit.line_into(Fanout::Output(index as u32));
    let Some(name) = output else {
        let (count, first) = (circuit.output_count(), circuit.output_names().next().unwrap_or(""));
        return (count == 1).then(|| line_of(0)).ok_or_else(|| {
            Error::new(format!("a derivative is of one output, and the circuit has {count}"))
                .with_help(format!("choose one, as with {}", ApiName::DerivativeOutput(first)))
        });
    };
    let index = circuit.output_names().position(|output| output == name);
    index.map_or_else(|| circuit.line_named(name), |index| Ok(line_of(index)))
}

fn require_values(
    circuit: &Circuit,
    line: Line,
    values: impl IntoIterator<Item = u8>,
) -> Result<()> {
    let (name, radix) = (circuit.line_name(line), circuit.line_radix(line));
    match values.into_iter().find(|&value| value > radix.top()) {
        None => Ok(()),
        Some(value) => {
            Err(Error::new(format!("value {value} is out of range for `{name}`, of radix {radix}"))
                .with_help(format!("use 0 to {}", digit(radix.top()))))
        }
    }
}
