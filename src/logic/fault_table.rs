//! What a fault does that depends on more than the value of one line.
//!
//! The fault has *terminals*, which are lines. Each row says: when the terminals carry these values,
//! the last few take those values instead. One form serves every model:
//!
//! | fault | terminals, the written ones in bold | a row |
//! |---|---|---|
//! | a gate's wrong row or function, a cell's defect | the inputs, **the outputs** | `0 1 any -> 2` |
//! | an open transistor | the cell's pins in the first cycle, its inputs, **its outputs** | `any any 0, 0 1 any -> 0` |
//! | transition | the line in the first cycle, **the line** | `0 2 -> 0` |
//! | dominant bridge | the aggressor, **the victim** | `1 any -> 1` |
//! | wired bridge | **one net**, **the other** | `1 2 -> kept 1` |

use rustc_hash::FxHashMap;

use super::{DONT_CARE, Radix, ValueSet, Vectors};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FaultTable {
    /// Of each terminal.
    pub(crate) radices: Vec<Radix>,
    /// So many of the first terminals are read in the first of two cycles.
    pub(crate) earlier: usize,
    /// So many of the last are written. Rows read what drives them.
    pub(crate) written: usize,
    /// No two have a vector in common.
    pub(crate) rows: Vec<FaultRow>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FaultRow {
    /// For each terminal, a run of consecutive values.
    pub(crate) when: Vec<ValueSet>,
    pub(crate) then: Outcome,
}

/// For each written terminal, the value that it takes, or none if it keeps its own.
/// [`DONT_CARE`] is an unknown value.
pub(crate) type Outcome = Vec<Option<u8>>;

/// With an unknown value on each terminal, a table grows many times over.
const MOST_TABULATED_ROWS: usize = 1 << 12;

impl FaultRow {
    pub(crate) fn has_unknown_outcome(&self) -> bool {
        self.then.contains(&Some(DONT_CARE))
    }

    /// Whether it gives some terminal a known value. No other row can be detected.
    pub(crate) fn has_known_outcome(&self) -> bool {
        self.then.iter().flatten().any(|&value| value != DONT_CARE)
    }
}

impl FaultTable {
    /// `outcome` is asked about each vector of the `read` terminals in turn, and the `written` ones
    /// may carry any value. Neighbours with one outcome share a row.
    pub(crate) fn from_fn(
        read: &[Radix],
        written: &[Radix],
        outcome: impl FnMut(&[u8]) -> Option<Outcome>,
    ) -> Self {
        let mut rows = merged_rows(read, outcome);
        rows.iter_mut().for_each(|row| row.when.extend(written.iter().copied().map(ValueSet::all)));
        Self { radices: [read, written].concat(), earlier: 0, written: written.len(), rows }
    }

    /// The index of the first written terminal.
    pub(crate) fn first_written(&self) -> usize {
        self.radices.len() - self.written
    }

    /// Whether some row writes several terminals at once.
    pub(crate) fn is_joint(&self) -> bool {
        self.written > 1 && self.rows.iter().any(|row| row.then.iter().flatten().count() > 1)
    }

    /// Whether some row makes a terminal unknown.
    pub(crate) fn has_unknown_outcomes(&self) -> bool {
        self.rows.iter().any(FaultRow::has_unknown_outcome)
    }

    /// The same table with only some of its rows.
    pub(crate) fn filtered(&self, is_kept: impl Fn(&FaultRow) -> bool) -> Self {
        let rows = self.rows.iter().filter(|row| is_kept(row)).cloned().collect();
        Self { radices: self.radices.clone(), rows, ..*self }
    }

    /// Whether it has to be taken row by row, as a [truth table](Self::truth_table) would be too
    /// large. Only a transistor's can be: those of users are limited as they are read.
    pub(crate) fn is_large(&self) -> bool {
        self.has_unknown_outcomes()
            && Radix::vector_count(&self.radices).is_none_or(|rows| rows > MOST_TABULATED_ROWS)
    }

    /// Whether some row depends on the value of this terminal.
    pub(crate) fn reads(&self, terminal: usize) -> bool {
        self.rows.iter().any(|row| row.when[terminal] != ValueSet::all(self.radices[terminal]))
    }

    /// What a written `terminal` carries, as a plain truth table, and the terminals that it is over.
    pub(crate) fn truth_table(&self, terminal: usize) -> (Vec<usize>, Vec<u8>) {
        let inputs = (0..self.radices.len()).filter(|&at| at == terminal || self.reads(at));
        let inputs: Vec<_> = inputs.collect();
        let values = self.tabulate(terminal, &inputs);
        (inputs, values)
    }

    /// `inputs` must hold `terminal`, and all that some row reads.
    fn tabulate(&self, terminal: usize, inputs: &[usize]) -> Vec<u8> {
        let radices: Vec<_> = inputs.iter().map(|&at| self.radices[at]).collect();
        let own = inputs.iter().position(|&at| at == terminal).expect("it is among the inputs");
        let mut values: Vec<_> = Vectors::over(&radices).map(|vector| vector[own]).collect();
        for FaultRow { when, then } in &self.rows {
            let Some(value) = then[terminal - self.first_written()] else { continue };
            let cube: Vec<_> = inputs.iter().map(|&at| when[at]).collect();
            let Ok(()) = ValueSet::each_vector(&cube, |vector| {
                values[Radix::row_index(&radices, vector)] = value;
                Ok::<_, std::convert::Infallible>(())
            });
        }
        values
    }

    /// The same fault where some terminals have one more value, which is unknown. `widened` holds
    /// the radices with those values.
    ///
    /// A written terminal is known if every choice for the unknown ones gives it the same value.
    /// Only rows that turn a known value into another are kept, since no others can be detected.
    pub(crate) fn with_unknown_values(&self, widened: &[Radix]) -> Self {
        let (first, all) = (self.first_written(), Vec::from_iter(0..self.radices.len()));
        let widen = |terminal| widen(self.tabulate(terminal, &all), &self.radices, widened);
        let carried: Vec<_> = (first..all.len()).map(widen).collect();
        let is_joint = self.is_joint();
        let rows = merged_rows(widened, |vector| {
            let row = Radix::row_index(widened, vector);
            let change = |at: usize| {
                let (from, to) = (vector[first + at], carried[at][row]);
                (from <= self.radices[first + at].top() && to != DONT_CARE && to != from)
                    .then_some(to)
            };
            let changes: Outcome = (0..self.written).map(change).collect();
            let forced = || carried.iter().map(|values| Some(values[row])).collect();
            changes.iter().any(Option::is_some).then(|| if is_joint { forced() } else { changes })
        });
        Self { radices: widened.to_vec(), rows, ..*self }
    }
}

/// A truth table over `radices` as one over `widened`. An extra value stands for all the others,
/// and gives what they agree on, or else [`DONT_CARE`].
pub(crate) fn widen(values: Vec<u8>, radices: &[Radix], widened: &[Radix]) -> Vec<u8> {
    let (mut values, mut stride) = (values, 1);
    for (radix, wide) in radices.iter().zip(widened).rev() {
        if radix != wide {
            let extend = |block: &[u8]| {
                let agreed = (0..stride).map(|offset| {
                    let mut choices = block[offset..].iter().step_by(stride);
                    let is_agreed = choices.all(|&value| value == block[offset]);
                    if is_agreed { block[offset] } else { DONT_CARE }
                });
                block.iter().copied().chain(agreed).collect::<Vec<_>>()
            };
            values = values.chunks(stride * radix.count()).flat_map(extend).collect();
        }
        stride *= wide.count();
    }
    values
}

fn merged_rows(
    radices: &[Radix],
    mut outcome: impl FnMut(&[u8]) -> Option<Outcome>,
) -> Vec<FaultRow> {
    let (mut outcomes, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |then: Outcome| {
        *numbers.entry(then).or_insert_with_key(|then| {
            outcomes.push(then.clone());
            outcomes.len() as u32 - 1
        })
    };
    let by_vector: Vec<_> =
        Vectors::over(radices).map(|vector| outcome(&vector).map(&mut number)).collect();
    let mut rows = Vec::new();
    split(&by_vector, radices, &mut Vec::new(), &mut |when, number| {
        rows.push(FaultRow { when: when.to_vec(), then: outcomes[number as usize].clone() });
    });
    rows
}

/// Expands input by input, as a decision tree does, with neighbouring equal branches joined.
fn split(
    part: &[Option<u32>],
    radices: &[Radix],
    cube: &mut Vec<ValueSet>,
    emit: &mut impl FnMut(&[ValueSet], u32),
) {
    let Some((radix, rest)) = radices.split_first() else {
        return part[0].into_iter().for_each(|number| emit(cube, number));
    };
    let branches: Vec<_> = part.chunks(part.len() / radix.count()).collect();
    let mut low = 0;
    for run in branches.chunk_by(|a, b| a == b) {
        let high = low + run.len() as u8 - 1;
        cube.push(ValueSet::between(low, high));
        split(run[0], rest, cube, emit);
        cube.pop();
        low = high + 1;
    }
}
