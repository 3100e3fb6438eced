//! Takes a circuit and its faults through the steps, and patterns to and from the result.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::columns;
use super::excitation::observe_excitation;
use super::frames::{BoxPins, Frames, expand};
use super::insertion::insert;
use super::legality::add_legality;
use super::strobes::add_strobes;
use super::trees::decompose;
use super::triggers::add_triggers;
use super::unknown::{add_unknown_values, reached, widened};
use crate::circuit::Line;
use crate::fault::{Behaviour, Classes, Effect, FaultId};
use crate::logic::{FaultRow, FaultTable, Gate, MAX_TABLE_ROWS, Radix};
use crate::{Circuit, Error, FaultList, Patterns, Result};

pub(crate) struct Lowering<'a> {
    pub(crate) whole: &'a Circuit,
    pub(crate) whole_faults: &'a FaultList,
    circuit: Cow<'a, Circuit>,
    faults: Cow<'a, FaultList>,
    /// By line of the whole circuit, what it has become in the first cycle and in the last. Empty
    /// while no step has changed anything.
    lines: [Vec<Line>; 2],
}

impl<'a> Lowering<'a> {
    /// With two cycles, the faults are in the second.
    pub(crate) fn of(whole: &'a Circuit, faults: &'a FaultList) -> Result<Self> {
        Self::expanded(whole, faults, BoxPins::Closed).legal().finished()
    }

    /// The same, but where a fault leaves a level unsure, that is simulated too. It detects
    /// nothing, yet may account for a wrong value.
    pub(crate) fn for_diagnosis(whole: &'a Circuit, faults: &'a FaultList) -> Result<Self> {
        let lowering = Self::expanded(whole, faults, BoxPins::Closed).legal();
        lowering.finished_with(|table| table.is_joint() || table.has_unknown_outcomes())
    }

    /// As if every vector were legal, and a tester could tell an unsure level from all others.
    pub(crate) fn with_unsure_levels_seen(
        whole: &'a Circuit,
        faults: &'a FaultList,
    ) -> Result<Self> {
        let mut lowering = Self::expanded(whole, faults, BoxPins::Closed).finished()?;
        lowering.circuit.to_mut().compare_unknown_values();
        Ok(lowering)
    }

    /// A legal pattern detects each fault to whose table it applies a row.
    pub(crate) fn exciting(whole: &'a Circuit, faults: &'a FaultList) -> Result<Self> {
        let mut lowering = Self::expanded(whole, faults, BoxPins::Closed);
        let (circuit, lines, faults) = observe_excitation(&lowering.circuit, &lowering.faults);
        lowering.advance(circuit, lines, faults);
        lowering.legal().finished()
    }

    /// As if a tester could drive each unknown net, and see each input of a black box. The result
    /// has more inputs than the circuit's patterns.
    pub(crate) fn with_open_boxes(whole: &'a Circuit, faults: &'a FaultList) -> Result<Self> {
        Self::expanded(whole, faults, BoxPins::Open).finished()
    }

    /// A pattern detects nothing where its row of `compared` has a don't-care. The result has more
    /// inputs than the circuit's patterns, so those are returned as it takes them.
    pub(crate) fn comparing(
        whole: &'a Circuit,
        faults: &'a FaultList,
        patterns: &Patterns,
        compared: &Patterns,
    ) -> Result<(Self, Patterns)> {
        let mut lowering = Self::expanded(whole, faults, BoxPins::Closed).legal();
        let mut patterns = lowering.narrow(patterns).into_owned();
        let compared = lowering.narrow_responses(compared);
        if let Some((circuit, lines, strobes)) = add_strobes(&lowering.circuit, &compared) {
            let rows =
                patterns.rows().zip(strobes.rows()).map(|(own, added)| [own, added].concat());
            patterns = Patterns::from_rows(circuit.input_count(), rows);
            lowering.move_to(circuit, lines);
        }
        Ok((lowering.finished()?, patterns))
    }

    fn expanded(whole: &'a Circuit, whole_faults: &'a FaultList, boxes: BoxPins) -> Self {
        let (mut circuit, mut faults) = (whole.with_unsure_rows(), Cow::Borrowed(whole_faults));
        let mut lines = Default::default();
        if whole.is_constrained() || whole.has_two_cycles() || boxes == BoxPins::Open {
            let Frames { circuit: frames, first, last } = expand(&circuit, boxes);
            faults = Cow::Owned(whole_faults.moved_to(&frames, &first, &last));
            (circuit, lines) = (Cow::Owned(frames), [first, last]);
        }
        Self { whole, whole_faults, circuit, faults, lines }
    }

    fn legal(mut self) -> Self {
        if self.whole.switch_level.has_illegal_vectors {
            let (circuit, lines) = add_legality(&self.circuit);
            self.move_to(circuit, lines);
        }
        self
    }

    fn finished(mut self) -> Result<Self> {
        if self.faults.has_transistor_faults() {
            // Rows that only make lines unknown detect nothing, and would slow every engine.
            let known = |table: &FaultTable| table.filtered(FaultRow::has_known_outcome);
            self.faults = Cow::Owned(self.faults.with_tables(known, &[]));
        }
        self.finished_with(FaultTable::is_joint)
    }

    fn finished_with(mut self, needs_triggers: fn(&FaultTable) -> bool) -> Result<Self> {
        if self.circuit.has_unknown_nets() {
            self.faults = Cow::Owned(with_unknown_terminals(&self.circuit, &self.faults)?);
        }
        if let Some((circuit, lines, faults)) =
            add_triggers(&self.circuit, &self.faults, needs_triggers)
        {
            self.advance(circuit, lines, faults);
        }
        if let Some((circuit, lines)) = add_unknown_values(&self.circuit)? {
            self.move_to(circuit, lines);
        }
        if let Some((circuit, lines)) = decompose(&self.circuit) {
            self.move_to(circuit, lines);
        }
        Ok(self)
    }

    fn move_to(&mut self, circuit: Circuit, lines: Vec<Line>) {
        let faults = self.faults.moved_to(&circuit, &lines, &lines);
        self.advance(circuit, lines, faults);
    }

    fn advance(&mut self, circuit: Circuit, lines: Vec<Line>, faults: FaultList) {
        (self.circuit, self.faults) = (Cow::Owned(circuit), Cow::Owned(faults));
        if self.lines[0].is_empty() {
            self.lines = [lines.clone(), lines];
        } else {
            self.lines.iter_mut().flatten().for_each(|line| *line = lines[line.index()]);
        }
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    pub(crate) fn faults(&self) -> &FaultList {
        &self.faults
    }

    /// Faults of one cycle as they are in the first of two.
    pub(crate) fn faults_in_first_cycle(&self) -> FaultList {
        self.whole_faults.moved_to(&self.circuit, &self.lines[0], &self.lines[0])
    }

    /// What a line of the whole circuit has become, in the last cycle.
    pub(crate) fn line(&self, line: Line) -> Line {
        self.lines[1].get(line.index()).copied().unwrap_or(line)
    }

    /// What the user calls a fault.
    pub(crate) fn name(&self, fault: FaultId) -> String {
        self.whole_faults.name(self.whole, fault)
    }

    /// Collapsing goes from fault to fault, and the gates that lowering adds have none. So it sees
    /// the circuit as it was.
    pub(crate) fn classes(&self) -> Classes {
        Classes::of(self.whole, self.whole_faults)
    }

    /// Patterns of the whole circuit, without the held inputs.
    pub(crate) fn narrow<'p>(&self, patterns: &'p Patterns) -> Cow<'p, Patterns> {
        columns::patterns_of(self.whole, patterns)
    }

    /// Patterns of the lowered circuit, with the held inputs.
    pub(crate) fn widen(&self, patterns: Patterns) -> Patterns {
        columns::with(patterns, self.whole.held_columns().collect())
    }

    /// Responses of the whole circuit, without the masked outputs.
    pub(crate) fn narrow_responses<'p>(&self, responses: &'p Patterns) -> Cow<'p, Patterns> {
        columns::without(responses, self.whole.masked())
    }

    /// Responses of the lowered circuit, with a don't-care for what is masked or unknown.
    pub(crate) fn widen_responses(&self, responses: Patterns) -> Patterns {
        columns::responses_of(self.whole, &self.circuit, responses)
    }
}

/// A lowered circuit with faults built in, all present at once. Those of one cycle are in every
/// cycle.
pub(crate) struct FaultyCircuit(Circuit);

impl FaultyCircuit {
    pub(crate) fn of(whole: &Circuit, faults: &FaultList) -> Result<Self> {
        if let Some(pair) = faults.two_in_one_cell(faults.ids()) {
            let [a, b] = pair.map(|id| faults.name(whole, id));
            return Err(Error::unsupported(format!("`{a}` and `{b}` are defects of one cell"))
                .with_help("inject one at a time, or change the netlist itself"));
        }
        let mut lowering = Lowering::expanded(whole, faults, BoxPins::Closed).legal();
        if !faults.is_empty() {
            let is_in_both = whole.has_two_cycles() && !faults.need_two_cycles()?;
            let earlier = is_in_both.then(|| lowering.faults_in_first_cycle());
            let lists = earlier.iter().chain([lowering.faults()]);
            let all: Vec<_> = lists.flat_map(|list| list.ids().map(|id| list.get(id))).collect();
            lowering.circuit = Cow::Owned(insert(lowering.circuit(), &all)?);
        }
        lowering.faults = Cow::Owned(FaultList::of(lowering.circuit(), []));
        lowering.lines = Default::default();
        Ok(Self(lowering.finished()?.circuit.into_owned()))
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.0
    }

    /// `respond` gives the responses of [`Self::circuit`].
    pub(crate) fn responses(
        &self,
        whole: &Circuit,
        patterns: &Patterns,
        respond: impl FnOnce(&Patterns) -> Patterns,
    ) -> Patterns {
        columns::responses_of(whole, &self.0, respond(&columns::patterns_of(whole, patterns)))
    }
}

/// Gives a table the rows that hold whatever an unknown terminal carries. One row alone needs no
/// change: it asks for known values, or for none.
fn with_unknown_terminals(circuit: &Circuit, faults: &FaultList) -> Result<FaultList> {
    // Guards are read in the good circuit, in which no legal vector reaches an unsure row.
    let is_reached = reached(circuit, |function| *function.gate() == Gate::Unknown);
    let mut known = FxHashMap::default();
    let mut outcome = Ok(());
    let rewritten = faults.rewritten(|_, fault| {
        let Effect::Table(guarded, terminals) = fault.effect else { return None };
        let is_unknown = |&line: &Line| is_reached[circuit.line_net(line).index()];
        if guarded.table.rows.len() < 2 || !terminals.iter().any(is_unknown) {
            return None;
        }
        let radix = |(line, &radix)| if is_unknown(line) { widened(radix) } else { Ok(radix) };
        let radices = terminals.iter().zip(&guarded.table.radices).map(radix).collect();
        let radices = Result::and_then(radices, require_few_rows);
        let radices = radices.map_err(|error| outcome = Err(error)).ok()?;
        let behaviour = known.entry((std::ptr::from_ref(guarded), radices)).or_insert_with_key(
            |(_, radices)| Behaviour::of_table(guarded.table.with_unknown_values(radices)),
        );
        Some((behaviour.clone(), terminals.to_vec()))
    });
    outcome.map(|()| rewritten)
}

fn require_few_rows(radices: Vec<Radix>) -> Result<Vec<Radix>> {
    match Radix::vector_count(&radices) {
        Some(..=MAX_TABLE_ROWS) => Ok(radices),
        _ => Err(Error::limit(format!(
            "with unknown values, the table of a fault would have more than {MAX_TABLE_ROWS} rows"
        ))
        .with_help("leave out the faults of the largest cells and gates")),
    }
}
