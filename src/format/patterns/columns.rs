//! Matches the columns of a pattern file to a circuit's ports, and checks the values in them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::{holds_inputs, is_launch_column, mismatch};
use super::{Digits, PatternFile};
use crate::logic::{DONT_CARE, Radix, digit};
use crate::{ApiName, Circuit, Cycles, Error, Patterns, Result};

/// The inputs or the outputs of a circuit, and the rows read for them so far.
pub(super) struct Ports<'a> {
    noun: &'static str,
    names: Vec<Cow<'a, str>>,
    radices: Vec<Radix>,
    /// The port that each column of the file stands for.
    columns: Vec<usize>,
    rows: Patterns,
}

impl<'a> Ports<'a> {
    fn new(noun: &'static str, names: Vec<Cow<'a, str>>, radices: Vec<Radix>) -> Self {
        let (columns, rows) = ((0..names.len()).collect(), Patterns::new(names.len()));
        Self { noun, names, radices, columns, rows }
    }

    pub(super) fn width(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn column_radices(&self) -> Vec<Radix> {
        self.columns.iter().map(|&port| self.radices[port]).collect()
    }

    /// Returns the ports that are left without a column, ascending.
    fn name_columns(&mut self, names: &[impl AsRef<str>], circuit: &Circuit) -> Result<Vec<usize>> {
        let noun = self.noun;
        let known = || self.names.iter().map(Cow::as_ref);
        let mut unused: FxHashMap<_, _> = known().zip(0..).collect();
        let find = |name: &str| {
            unused.remove(name).or_else(|| unused.remove(&*circuit.own_name(name))).ok_or_else(
                || {
                    if known().any(|known| known == name) {
                        return Error::new(format!("{noun} `{name}` has two columns"))
                            .with_help("remove one of them");
                    }
                    Error::new(format!("the circuit has no {noun} `{name}`")).suggesting(
                        name,
                        known(),
                        "check that these patterns are for this circuit",
                    )
                },
            )
        };
        self.columns = names.iter().map(AsRef::as_ref).map(find).collect::<Result<_>>()?;
        Ok(known().filter_map(|name| unused.get(name).copied()).collect())
    }

    /// Adds a row of one symbol for each column.
    fn push(&mut self, symbols: &[char], digits: Digits) -> Result<()> {
        let mut row = vec![DONT_CARE; self.names.len()];
        for (&port, &symbol) in self.columns.iter().zip(symbols) {
            let radix = self.radices[port];
            row[port] = value_of(symbol, radix, digits).ok_or_else(|| {
                let (noun, name) = (self.noun, &self.names[port]);
                let help = match (is_balanced(radix, digits), symbol) {
                    (true, _) => "balanced digits are -, 0 and +; x is a don't-care".to_owned(),
                    (_, '-') => {
                        "write x for a don't-care, or put `digits: balanced` first".to_owned()
                    }
                    _ => format!(
                        "use 0 to {}, or x; is {} missing?",
                        digit(radix.top()),
                        ApiName::Lift
                    ),
                };
                Error::new(format!(
                    "value `{symbol}` is out of range for {noun} `{name}` of radix {radix}"
                ))
                .with_help(help)
            })?;
        }
        self.rows.push(&row);
        Ok(())
    }
}

/// Collects the rows of a pattern file.
pub(super) struct Columns<'a> {
    pub(super) inputs: Ports<'a>,
    pub(super) outputs: Ports<'a>,
    pub(super) digits: Digits,
    pub(super) circuit: &'a Circuit,
    /// The cycles of the file, once reading has failed because they are not the circuit's.
    pub(super) other_cycles: Option<Cycles>,
    /// Whether a header has named the inputs. If not, only the width of a row shows its cycles.
    pub(super) is_named: bool,
    has_responses: bool,
}

impl<'a> Columns<'a> {
    /// Columns in the circuit's order, until they are named.
    pub(super) fn of(circuit: &'a Circuit) -> Self {
        Self {
            inputs: Ports::new("input", circuit.column_names().collect(), circuit.column_radices()),
            outputs: Ports::new(
                "output",
                circuit.output_names().map(Cow::from).collect(),
                circuit.output_radices(),
            ),
            digits: Digits::Plain,
            circuit,
            other_cycles: None,
            is_named: false,
            has_responses: false,
        }
    }

    pub(super) fn name_inputs(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        let circuit = self.circuit;
        self.is_named = true;
        let launch = names.iter().map(AsRef::as_ref).find(|name| is_launch_column(name, circuit));
        if let Some(name) = launch.filter(|_| circuit.cycles() != Cycles::Two) {
            return Err(
                self.refuse(&format!("the column `{name}` is of a second cycle"), Cycles::Two)
            );
        }
        let set: FxHashSet<_> = circuit.held_columns().map(|(column, _)| column).collect();
        match self.inputs.name_columns(names, circuit)?.into_iter().find(|port| !set.contains(port))
        {
            None => Ok(()),
            Some(port) if port >= circuit.input_count() && launch.is_none() => {
                Err(self.refuse("no column is of a second cycle", Cycles::One))
            }
            Some(port) => {
                Err(Error::new(format!("input `{}` has no column", self.inputs.names[port]))
                    .with_help("a pattern gives every input a value, or x"))
            }
        }
    }

    /// The file says that it has two cycles, with the inputs held.
    pub(super) fn hold_inputs(&mut self) -> Result<()> {
        if holds_inputs(self.circuit) {
            return Ok(());
        }
        let sign = "these patterns take two cycles with the inputs held";
        Err(self.refuse(sign, Cycles::TwoWithInputsHeld))
    }

    /// Refuses a first row without a header whose `count` of values fits only other cycles. That count
    /// may include a response if nothing sets one apart.
    pub(super) fn check_cycles(&mut self, count: usize, may_have_response: bool) -> Result<()> {
        let outputs = if may_have_response { self.outputs.width() } else { 0 };
        let fits = |width| count == width || count == width + outputs;
        if self.is_named || !self.inputs.rows.is_empty() || fits(self.inputs.width()) {
            return Ok(());
        }
        let one = self.circuit.input_count();
        let (width, shown, noun) = match self.circuit.cycles() {
            Cycles::Two => (one, Cycles::One, "one cycle"),
            _ => (one + self.circuit.primary_inputs().len(), Cycles::Two, "two cycles"),
        };
        match fits(width) {
            true => Err(self.refuse(&format!("the row has {count} values, as for {noun}"), shown)),
            false => Ok(()),
        }
    }

    fn refuse(&mut self, sign: &str, shown: Cycles) -> Error {
        if !self.inputs.rows.is_empty() {
            return Error::new(format!("{sign}, unlike the rows above"))
                .with_help("keep patterns of different cycles in separate files");
        }
        self.other_cycles = Some(shown);
        mismatch(sign, shown, self.circuit.cycles())
    }

    /// Outputs that are left out are not observed.
    pub(super) fn name_outputs(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        self.outputs.name_columns(names, self.circuit).map(drop)
    }

    /// Adds a row. Its `response` may be empty.
    pub(super) fn push(&mut self, pattern: &[char], response: &[char]) -> Result<()> {
        let check = |symbols: &[char], ports: &Ports| {
            let (found, wanted, noun) = (symbols.len(), ports.width(), ports.noun);
            if found == wanted {
                return Ok(());
            }
            Err(Error::new(format!("the row has {found} {noun} values, but needs {wanted}"))
                .with_help("a row is one digit for each input, a space, and one for each output"))
        };
        self.check_cycles(pattern.len(), false)?;
        check(pattern, &self.inputs)?;
        if !response.is_empty() {
            check(response, &self.outputs)?;
            self.has_responses = true;
        }
        self.inputs.push(pattern, self.digits)?;
        let row = self.inputs.rows.row_mut(self.inputs.rows.len() - 1);
        for (column, value) in self.circuit.held_columns() {
            if row[column] == DONT_CARE {
                row[column] = value;
            }
        }
        self.circuit.require_obeyed(row)?;
        self.outputs.push(response, self.digits)
    }

    /// The values that ternary ports have had so far.
    pub(super) fn trits(&self) -> impl Iterator<Item = u8> {
        [&self.inputs, &self.outputs]
            .into_iter()
            .flat_map(|ports| trits(&ports.rows, &ports.radices))
    }

    pub(super) fn finish(self) -> PatternFile {
        PatternFile::new(self.inputs.rows, self.has_responses.then_some(self.outputs.rows))
    }
}

pub(super) fn is_balanced(radix: Radix, digits: Digits) -> bool {
    digits.on(radix) == Digits::Balanced
}

/// On a ternary net, `-` could be a don't-care or a balanced digit, so it needs the header.
fn value_of(symbol: char, radix: Radix, digits: Digits) -> Option<u8> {
    match symbol {
        'x' | 'X' => Some(DONT_CARE),
        '-' if radix != Radix::TERNARY => Some(DONT_CARE),
        // In a simulator's output it is high impedance, and no balanced zero.
        'z' | 'Z' => None,
        _ => digits.on(radix).value(symbol).filter(|&value| value <= radix.top()),
    }
}

/// The values in the ternary columns, without don't-cares.
pub(super) fn trits(rows: &Patterns, radices: &[Radix]) -> impl Iterator<Item = u8> {
    let cells = rows.rows().flat_map(move |row| row.iter().zip(radices));
    cells.filter(|&(&value, &radix)| radix == Radix::TERNARY && value != DONT_CARE).map(|it| *it.0)
}
