//! The GD algorithm's account of a fault: its sequence of cubes, or why there is no test.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::phases::Gd;
use super::sequence::{self, Sequence};
use crate::calculus::{DCube, Symbol};
use crate::circuit::{Circuit, Line};
use crate::engine::symbolic::{
    Excitation, Front, Network, Outcome, Search, Sharing, Testability, with_restarts,
};
use crate::fault::only_line_faults;
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{Error, FaultList, Result};

/// What the GD algorithm makes of a fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Explanation {
    /// It found tests.
    #[non_exhaustive]
    Test {
        /// The cubes that it intersected, each after the name of its gate's net or the faulty
        /// line: the primitive cube, directed D-cubes towards an output, then singular cubes.
        steps: Vec<(String, DCube)>,
        /// Their intersection: inputs first, and the line that shows the fault last.
        sequence: DCube,
        /// The inputs of the sequence. Each of its vectors is a test.
        test: DCube,
    },
    /// There is no test. One sentence for each change of the fault says why.
    Untestable(Vec<String>),
    /// It ran out of backtracks.
    Aborted,
}

/// Options of [`explain`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The most backtracks of one attempt; 10 000 by default.
    pub backtracks: u64,
    /// A cube over inputs, outside which no test is looked for. By default it asks for nothing.
    pub within: DCube,
    /// Setting this flag ends the work with an error.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self { backtracks: TUNING.named.backtracks, within: DCube::default(), interrupt: None }
    }
}

/// Runs the GD algorithm on the fault with this name, such as `n7/change2-3`.
pub fn explain(circuit: &Circuit, fault: &str, options: &ExplainOptions) -> Result<Explanation> {
    explain_multiple(circuit, [fault], options)
}

/// The same for a multiple fault: all of these at once. Those of one line act in the order given,
/// and a name given twice counts once.
pub fn explain_multiple<S: AsRef<str>>(
    circuit: &Circuit,
    faults: impl IntoIterator<Item = S>,
    options: &ExplainOptions,
) -> Result<Explanation> {
    circuit.require_fit_for_calculus()?;
    let list = FaultList::named(circuit, faults)?;
    if let Some(family) = list.guarded_family() {
        return Err(only_line_faults("the GD algorithm", family));
    }
    let faults: Vec<_> = list.ids().map(|id| list.line_fault(id)).collect();
    let lines = BTreeSet::from_iter(faults.iter().map(|fault| fault.line));
    if lines.is_empty() {
        return Err(Error::new("there is no fault to explain").with_help("name at least one"));
    }
    let (measures, sharing) = (Testability::of(circuit), Sharing::default());
    let stop = Stop::at(options.interrupt.as_ref());
    let mut search = Search::<Gd>::new(circuit, &measures, &sharing, &stop);
    let within = options.within.to_inputs(circuit)?;
    search.state.start(&within, &faults);
    // An effect that reaches an output began at some fault whose net no other had changed.
    let excitations: Vec<_> = lines.iter().flat_map(|&line| search.excitations(line)).collect();
    let (mut spent, mut site) = (BTreeMap::new(), faults[0].line);
    let attempt = |excitation: Excitation, restarts, limit| {
        let (outcome, backtracks) = search.attempt(excitation, restarts, limit);
        spent.insert(excitation, backtracks);
        site = excitation.line;
        (outcome, backtracks)
    };
    let outcome = with_restarts(excitations, options.backtracks, &stop, attempt).0;
    stop.check()?;
    Ok(match outcome {
        Outcome::Found => {
            let Some(Front::Observed(output)) = search.state.front(Symbol::is_change) else {
                unreachable!("the search ended with a change on an output");
            };
            let Sequence { steps, intersection, test } =
                sequence::of(&search.state.network, &faults, [site, output], &within);
            Explanation::Test { steps, sequence: intersection, test }
        }
        Outcome::GaveUp => Explanation::Aborted,
        Outcome::Refuted if spent.is_empty() => {
            Explanation::Untestable(vec!["together the faults change no value".to_owned()])
        }
        Outcome::Refuted => {
            let refutation = Refutation { is_multiple: lines.len() > 1, options };
            let reason = |(each, backtracks)| refutation.reason(&mut search, each, backtracks);
            Explanation::Untestable(spent.into_iter().map(reason).collect())
        }
    })
}

struct Refutation<'a> {
    /// Whether more than one line is faulty.
    is_multiple: bool,
    options: &'a ExplainOptions,
}

impl Refutation<'_> {
    /// Why a primitive cube has no test, which so many backtracks have shown.
    fn reason(&self, search: &mut Search<Gd>, excitation: Excitation, backtracks: u64) -> String {
        let Excitation { line, good, faulty } = excitation;
        let circuit = search.state.network.circuit;
        let (name, value) = (circuit.line_name(line), circuit.line_digits(line).symbol(good));
        let change =
            Symbol::pair(good, faulty).notation(circuit.line_radix(line), circuit.digits());
        let (change, circuits) = match self.is_multiple {
            true => (format!("{change} on {name}"), " in both circuits"),
            false => (change, ""),
        };
        if !search.state.excite(line, good)
            || search.complete(0, self.options.backtracks).0 == Outcome::Refuted
        {
            return format!("{change}: no input vector puts {value} on {name}{circuits}");
        }
        search.state.excite(line, good);
        match absorbers(&search.state.network, line) {
            None => format!(
                "{change}: every choice of D-cubes towards an output meets a contradiction \
                 (backtracks: {backtracks})"
            ),
            Some(ends) if ends.is_empty() => {
                format!("{change}: no path leads from {name} to an output")
            }
            Some(ends) => format!(
                "{change}: with {value} on {name}, no D-cube takes the change through {}",
                ends.join(" or ")
            ),
        }
    }
}

/// The gates and the other faulty lines at which the effect on `site` ends, by name. None if it may
/// reach an output.
fn absorbers(network: &Network, site: Line) -> Option<Vec<String>> {
    let circuit = network.circuit;
    let (mut pending, mut seen, mut ends) = (vec![site], BTreeSet::new(), BTreeSet::new());
    while let Some(line) = pending.pop() {
        if !network.read(line).may_differ() {
            ends.insert(line);
            continue;
        }
        for &fanout in circuit.line_fanouts(line) {
            let into = circuit.line_into(fanout);
            let next = if into == line { Line::stem(fanout.gate()?) } else { into };
            pending.extend(seen.insert(next).then_some(next));
        }
    }
    Some(ends.into_iter().map(|line| circuit.line_name(line)).collect())
}
