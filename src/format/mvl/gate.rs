//! What a call stands for, if it is not an instance.

use super::statement::{Argument, Call};
use crate::logic::{DONT_CARE, Digits, Gate, MAX_TABLE_ROWS, Radix, too_many_rows};
use crate::notes::Notes;
use crate::{Error, Result};

/// The digits of the nets around a gate. Only its first input can matter, for `LITERAL`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Spelling {
    /// Those that the file declares.
    pub(super) file: Digits,
    pub(super) input: Digits,
    pub(super) output: Digits,
}

impl Spelling {
    pub(super) fn of(file: Digits, input: Option<Radix>, output: Radix) -> Self {
        Self { file, input: file.on(input.unwrap_or(output)), output: file.on(output) }
    }
}

impl<'a> Call<'a> {
    /// The data input, if this is the flip-flop of `net`. ABC writes `DFFRSE(d, gnd, gnd, gnd, gnd)`
    /// for one whose controls are unused.
    pub(super) fn flip_flop_data(&self, net: &str) -> Result<Option<&Argument<'a>>> {
        let is_unused = |control: &Argument| matches!(control, Argument::Net(name) if name.eq_ignore_ascii_case("gnd"));
        match &self.arguments[..] {
            _ if !self.is("DFF") && !self.is("DFFRSE") => Ok(None),
            [data] => Ok(Some(data)),
            [data, controls @ ..] if self.is("DFFRSE") => match controls.iter().all(is_unused) {
                true => Ok(Some(data)),
                false => {
                    Err(Error::new(format!("the controls of flip-flop `{net}` are not all `gnd`"))
                        .with_help("build reset, set and enable from gates in front of a DFF"))
                }
            },
            inputs => {
                Err(Error::new(format!("gate `{net}`: DFF takes 1 input, not {}", inputs.len()))
                    .with_help("give the data input alone; the clock is implied"))
            }
        }
    }

    /// The gate, which has so many inputs.
    pub(super) fn gate(&self, inputs: usize, spelling: Spelling) -> Result<Gate> {
        match Gate::plain(self.keyword) {
            Some(gate) => Ok(gate),
            None if self.is("LUT") => look_up_table(self.parameters.concat(), inputs as u32),
            None if self.is("vdd") => Ok(Gate::High),
            None if self.is("gnd") => Ok(Gate::Const(0)),
            None if self.is("UNKNOWN") => Ok(Gate::Unknown),
            None if self.is("TABLE") => table(&self.parameters, spelling),
            None if Gate::PARAMETRIC.into_iter().any(|it| self.is(it)) => {
                let plain = |(at, text): (usize, &&str)| self.plain_parameter(at, text, spelling);
                let list = self.parameters.iter().enumerate().map(plain);
                Gate::with_parameters(self.keyword, &list.collect::<Result<Vec<_>>>()?)
            }
            None => Err(Gate::not_known(self.keyword)),
        }
    }

    fn plain_parameter(&self, at: usize, text: &str, spelling: Spelling) -> Result<String> {
        let digits = if self.is("LITERAL") && at < 2 { spelling.input } else { spelling.output };
        let value = match (digits, text) {
            (Digits::Plain, "-" | "+") => None,
            (Digits::Plain, _) => return Ok(text.to_owned()),
            // It adds a number of steps, and two steps up are one down.
            (_, "+" | "+1") if self.is("CYCLE") => Some(1),
            (_, "-" | "-1") if self.is("CYCLE") => Some(2),
            _ if self.is("CYCLE") => return Ok(text.to_owned()),
            _ => text.parse().ok().and_then(|symbol| digits.value(symbol)),
        };
        value.map(|it| it.to_string()).ok_or_else(|| no_digit(text, self.keyword, digits, spelling))
    }
}

/// The constant that a net of this name is, if nothing drives it.
pub(super) fn supply(name: &str, notes: &mut Notes) -> Option<Gate> {
    let gate = match &*name.to_ascii_lowercase() {
        "vdd" | "vcc" => Gate::High,
        "gnd" | "vss" => Gate::Const(0),
        _ => return None,
    };
    notes.list("supplies that nothing drives are constants", name);
    Some(gate)
}

fn table(groups: &[&str], spelling: Spelling) -> Result<Gate> {
    let row = |symbol| match (spelling.output.value(symbol), symbol) {
        (Some(value), _) => Ok(value),
        (None, '-') => Ok(DONT_CARE),
        (None, 'x' | 'X') if spelling.file == Digits::Balanced => Ok(DONT_CARE),
        _ => Err(no_digit(&symbol.to_string(), "TABLE", spelling.output, spelling)),
    };
    groups.iter().flat_map(|group| group.chars()).map(row).collect::<Result<_>>().map(Gate::Table)
}

fn no_digit(text: &str, keyword: &str, digits: Digits, spelling: Spelling) -> Error {
    let help = match (digits, spelling.file, text) {
        (Digits::Balanced, ..) => "balanced digits are -, 0 and +; in a table, x is a don't-care",
        (_, Digits::Balanced, _) => {
            "only a net of radix 3 has balanced digits; is RADIX(3) missing?"
        }
        (.., "-" | "+") => "for the digits - 0 +, declare DIGITS(balanced)",
        _ => "give one digit (0-9, a-v) or a don't-care (-) for each row, then `]`",
    };
    Error::new(format!("expected a digit in {keyword}, found `{text}`")).with_help(help)
}

/// ABC's `LUT 0x8 (a, b)`: bit `i` is the value where the inputs, last one first, spell `i`.
fn look_up_table(word: String, width: u32) -> Result<Gate> {
    if width > MAX_TABLE_ROWS.ilog2() {
        return Err(too_many_rows("LUT"));
    }
    let hex = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or_default();
    let nibbles: Option<Vec<_>> = hex.chars().rev().map(|digit| digit.to_digit(16)).collect();
    let nibbles = nibbles.unwrap_or_default();
    let bit = |at: usize| nibbles.get(at / 4).map_or(0, |nibble| (nibble >> (at % 4) & 1) as u8);
    let is_cut_short = width > 6 && nibbles.len() < 1 << (width - 2);
    if nibbles.is_empty() || is_cut_short || (1 << width..4 * nibbles.len()).any(|at| bit(at) == 1)
    {
        return Err(Error::new(format!("`{word}` is not the table of a LUT of {width} inputs"))
            .with_help("give one bit for each row in hexadecimal, as in LUT 0x8 (a, b)"));
    }
    let reversed = |row: usize| row.reverse_bits().checked_shr(usize::BITS - width).unwrap_or(0);
    Ok(Gate::Table((0..1 << width).map(|row| bit(reversed(row))).collect()))
}
