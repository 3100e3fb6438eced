//! A cell as its library defines it, whether in Liberty or as a Verilog model.

use std::sync::Arc;

use crate::logic::TruthTable;
use crate::{ApiName, Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Input,
    Output,
    /// A supply or a well, with its level.
    Supply(bool),
}

#[derive(Clone, Debug)]
pub(crate) struct CellPin {
    pub(crate) name: String,
    pub(crate) role: Role,
}

/// A flip-flop or a latch. Full scan treats the two alike.
#[derive(Clone, Debug)]
pub(crate) struct Storage {
    /// What it holds after a clock, with no asynchronous set or reset active.
    pub(crate) next: TruthTable,
    /// True after the edge that stores, or while the latch is open.
    pub(crate) clock: TruthTable,
    pub(crate) is_latch: bool,
    pub(crate) resets: Vec<CellReset>,
}

/// An asynchronous set or reset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CellReset {
    pub(crate) is_active: TruthTable,
    pub(crate) stores: Option<bool>,
}

/// A cell that scan insertion may know the area of, and add to a netlist.
#[derive(Clone, Debug)]
pub(crate) struct StockCell {
    pub(crate) name: Arc<str>,
    pub(crate) cell: Arc<Cell>,
    pub(crate) area: Option<f64>,
    /// Its library has not marked it `dont_use`.
    pub(crate) may_be_added: bool,
}

/// In its functions, variable `i` is pin `i`, and the states follow the pins.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) pins: Vec<CellPin>,
    /// The pins of each bus, from the left.
    pub(crate) buses: Vec<(String, Vec<usize>)>,
    /// Each output pin with its function.
    pub(crate) outputs: Vec<(usize, TruthTable)>,
    pub(crate) storage: Vec<Storage>,
}

impl Storage {
    /// The functions of its clock and its resets.
    pub(crate) fn controls(&self) -> impl Iterator<Item = &TruthTable> {
        [&self.clock].into_iter().chain(self.resets.iter().map(|reset| &reset.is_active))
    }

    /// Each pin that alone sets or resets it, with the level at which it does.
    pub(crate) fn reset_pins(&self) -> impl Iterator<Item = (usize, bool)> {
        self.resets.iter().filter_map(|reset| reset.is_active.as_literal())
    }
}

impl Cell {
    pub(crate) fn state_variable(&self, storage: usize) -> usize {
        self.pins.len() + storage
    }

    /// The pin with this name, or those of the bus.
    pub(crate) fn port(&self, name: &str) -> Option<Vec<usize>> {
        let pin = self.pins.iter().position(|pin| pin.name == name).map(|pin| vec![pin]);
        pin.or_else(|| self.buses.iter().find(|(bus, _)| bus == name).map(|(_, pins)| pins.clone()))
    }

    /// The same cell with only the states that an output shows, each with the polarity of the
    /// first such output by name. So a state is the value of `Q`, however the library stores it.
    pub(crate) fn normalised(mut self) -> Result<Self> {
        self.outputs.sort_by(|a, b| self.pins[a.0].name.cmp(&self.pins[b.0].name));
        self.release_resets()?;
        self.merge_twin_states()?;
        let first_state = self.pins.len();
        // Each state that stays, and whether it keeps its polarity.
        let mut kept: Vec<(usize, bool)> = Vec::new();
        let mut functions: Vec<_> = self.outputs.iter().map(|(_, table)| table).collect();
        let mut done = 0;
        while let Some(&table) = functions.get(done) {
            for &state in table.variables().iter().filter(|&&variable| variable >= first_state) {
                if kept.iter().all(|&(known, _)| known != state) {
                    kept.push((state, !table.falls_with(state)));
                    let storage = &self.storage[state - first_state];
                    functions.extend([&storage.next].into_iter().chain(storage.controls()));
                }
            }
            done += 1;
        }
        let renamed = |table: &TruthTable| {
            table.composed(|variable| match kept.iter().position(|&(old, _)| old == variable) {
                Some(at) => TruthTable::literal(first_state + at, kept[at].1),
                None => TruthTable::literal(variable, true),
            })
        };
        let storage = |&(state, keeps_polarity): &(usize, bool)| {
            let Storage { next, clock, is_latch, resets } = &self.storage[state - first_state];
            let reset = |it: &CellReset| {
                let stores = it.stores.map(|value| value == keeps_polarity);
                Ok(CellReset { is_active: renamed(&it.is_active)?, stores })
            };
            let mut resets = resets.iter().map(reset).collect::<Result<Vec<_>>>()?;
            resets.sort_by_key(|reset| reset.stores);
            Ok(Storage {
                next: if keeps_polarity { renamed(next)? } else { renamed(next)?.inverted() },
                clock: renamed(clock)?,
                is_latch: *is_latch,
                resets,
            })
        };
        let storage = kept.iter().map(storage).collect::<Result<_>>()?;
        let outputs = self.outputs.iter().map(|(pin, table)| Ok((*pin, renamed(table)?)));
        Ok(Self { outputs: outputs.collect::<Result<_>>()?, storage, ..self })
    }

    /// A model may pass a set or reset straight to an output, or repeat it in the next state. Full
    /// scan takes those pins for inactive there too.
    fn release_resets(&mut self) -> Result<()> {
        for at in 0..self.storage.len() {
            let (state, storage) = (self.state_variable(at), &mut self.storage[at]);
            let resets: Vec<_> = storage.reset_pins().collect();
            let outputs = self.outputs.iter_mut().map(|(_, table)| table);
            for table in
                outputs.filter(|it| it.variables().contains(&state)).chain([&mut storage.next])
            {
                *table =
                    table.composed(|variable| match resets.iter().find(|it| it.0 == variable) {
                        Some(&(_, active)) => TruthTable::constant(!active),
                        None => TruthTable::literal(variable, true),
                    })?;
            }
        }
        Ok(())
    }

    /// Some libraries store `Q` and `QN` apart, to say what both do when set and reset meet. A
    /// tester sees those as one state, so each function is made to read the first.
    fn merge_twin_states(&mut self) -> Result<()> {
        for second in 0..self.storage.len() {
            for (first, is_same) in (0..second).flat_map(|first| [(first, true), (first, false)]) {
                let (kept, dropped) = (self.state_variable(first), self.state_variable(second));
                let merged = |table: &TruthTable| {
                    table.composed(|variable| match variable == dropped {
                        true => TruthTable::literal(kept, is_same),
                        false => TruthTable::literal(variable, true),
                    })
                };
                let [a, b] = [first, second].map(|at| &self.storage[at]);
                let twin = if is_same { merged(&a.next)? } else { merged(&a.next)?.inverted() };
                if a.clock == b.clock && merged(&b.next)? == twin {
                    let outputs = self.outputs.iter_mut().map(|(_, table)| table);
                    for table in outputs.chain(self.storage.iter_mut().map(|it| &mut it.next)) {
                        *table = merged(table)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether two normalised cells have the same outputs and next states, pins matched by name.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let counterpart = |variable: usize| match self.pins.get(variable) {
            Some(pin) => other.pins.iter().position(|own| own.name == pin.name),
            None => Some(other.state_variable(variable - self.pins.len())),
        };
        let is_same = |own: &TruthTable, theirs: &TruthTable| {
            let literal = |at| TruthTable::literal(counterpart(at).unwrap_or(usize::MAX), true);
            own.composed(literal).is_ok_and(|own| own == *theirs)
        };
        (self.outputs.len(), self.storage.len()) == (other.outputs.len(), other.storage.len())
            && (self.outputs.iter().zip(&other.outputs))
                .all(|(a, b)| counterpart(a.0) == Some(b.0) && is_same(&a.1, &b.1))
            && self.storage.iter().zip(&other.storage).all(|(a, b)| is_same(&a.next, &b.next))
    }
}

// An error about a cell is the rest of a sentence that starts with the cell's name.

pub(crate) fn tri_state() -> Error {
    Error::new("is a tri-state driver").with_help(format!(
        "a net has one driver and never floats: test around such cells with {}, replace each \
         tri-state bus with a multiplexer, or test the logic between the pads with {}",
        ApiName::BlackBox,
        ApiName::Top
    ))
}

pub(super) fn macro_help() -> String {
    format!(
        "for a macro such as a RAM, test around it with {}, or append its gate-level netlist to \
         the design",
        ApiName::BlackBox
    )
}

pub(crate) fn without_function(pin: &str) -> Error {
    Error::new(format!("is a macro: its library gives no function for pin `{pin}`"))
        .with_help(macro_help())
}
