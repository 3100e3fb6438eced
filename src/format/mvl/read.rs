//! Reads `.mvl` and `.bench`, ABC's dialect included, in one pass.

use std::borrow::Cow;

use super::TEST_INPUT;
use super::scanner::Scanner;
use crate::circuit::NetlistBuilder;
use crate::format::words;
use crate::logic::{DONT_CARE, Gate, MAX_TABLE_ROWS, Radix, parse_digit, parse_value};
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

/// The last two are the pseudo ports of a netlist whose flip-flops have been cut.
const DECLARATIONS: [&str; 5] = ["INPUT", "OUTPUT", "RADIX", "PINPUT", "POUTPUT"];

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: NetlistBuilder,
    /// The list last read; kept to reuse its memory.
    list: Vec<Cow<'a, str>>,
}

/// `tie` is the value for undriven nets.
pub(in crate::format) fn read(text: &str, tie: Option<u8>, notes: &mut Notes) -> Result<Circuit> {
    let mut builder = read_into(NetlistBuilder::default(), text, 1, notes)?;
    builder.tie_undriven(tie, notes)?;
    builder.build()
}

/// Reads a part of a file that starts at `first_line`.
pub(in crate::format) fn read_into(
    builder: NetlistBuilder,
    text: &str,
    first_line: usize,
    notes: &mut Notes,
) -> Result<NetlistBuilder> {
    let mut reader = Reader { scanner: Scanner::new(text, first_line), builder, list: Vec::new() };
    while reader.scanner.peek_across_lines().is_some() {
        reader.read_comments();
        let line = reader.scanner.line;
        reader.builder.at_line(line);
        reader.statement().map_err(|error| error.at_line(line))?;
    }
    reader.read_comments();
    let mut builder = reader.builder;
    for name in builder.undriven() {
        let value = match name.to_ascii_lowercase().as_str() {
            "vdd" | "vcc" => None,
            "gnd" | "vss" => Some(0),
            _ => continue,
        };
        notes.list("supplies that nothing drives are constants", &name);
        builder.tie(&name, value)?;
    }
    Ok(builder)
}

impl Reader<'_> {
    fn read_comments(&mut self) {
        for (line, comment) in self.scanner.comments.drain(..) {
            if let Some((name, normal_value)) = test_input(comment) {
                self.builder.at_line(line);
                self.builder.test_input(&name, normal_value);
            }
        }
    }

    fn statement(&mut self) -> Result<()> {
        let first = self.scanner.name()?;
        if self.scanner.accept(b'=') {
            self.assignment(&first)?;
        } else if self.scanner.peek() == Some(b'(') {
            self.declaration(&first)?;
        } else {
            return Err(self.scanner.unexpected(&format!("`=` or `(` after `{first}`")));
        }
        self.scanner.accept(b';');
        Ok(())
    }

    fn declaration(&mut self, keyword: &str) -> Result<()> {
        let is = |known: &str| keyword.eq_ignore_ascii_case(known);
        if !DECLARATIONS.into_iter().any(is) {
            let help = "declare with INPUT, OUTPUT or RADIX, or drive a net: f = MIN(a, b)";
            let error = Error::new(format!("unknown declaration `{keyword}`"));
            return Err(error.suggesting(keyword, DECLARATIONS, help));
        }
        self.scanner.list(*b"()", &mut self.list)?;
        let Some((first, nets)) = self.list.split_first() else {
            return Err(Error::new(format!("{keyword}() declares nothing"))
                .with_help("write it as in RADIX(3), INPUT(a) or OUTPUT(f)"));
        };
        if is("INPUT") || is("PINPUT") {
            return self.list.iter().try_for_each(|name| self.builder.input(name));
        }
        if is("OUTPUT") || is("POUTPUT") {
            self.list.iter().for_each(|name| self.builder.output(name));
            return Ok(());
        }
        let radix = Radix::new(first.parse().map_err(|_| {
            Error::new(format!("`{first}` is not a radix"))
                .with_help("write RADIX(m) or RADIX(m, net, ...), with m from 2 to 32")
        })?)?;
        if nets.is_empty() {
            return self.builder.default_radix(radix);
        }
        nets.iter().try_for_each(|net| self.builder.radix(net, radix))
    }

    fn assignment(&mut self, net: &str) -> Result<()> {
        let keyword = self.scanner.keyword();
        let is = |known: &str| keyword.eq_ignore_ascii_case(known);
        let gate = match Gate::plain(keyword) {
            Some(_) if self.scanner.peek() == Some(b'[') => {
                return Err(Error::new(format!("{keyword} takes no parameters"))
                    .with_help("remove the square brackets"));
            }
            Some(gate) => gate,
            None if is("DFF") || is("DFFRSE") => return self.flip_flop(net, is("DFFRSE")),
            None if is("LUT") => return self.look_up_table(net),
            None if is("vdd") => return self.supply(net, Gate::High),
            None if is("gnd") => return self.supply(net, Gate::Const(0)),
            None if is("UNKNOWN") => Gate::Unknown,
            None if is("TABLE") => self.table()?,
            None if Gate::PARAMETRIC.into_iter().any(is) => self.parametric(keyword)?,
            None if keyword.is_empty() => return Err(self.scanner.unexpected("a gate")),
            None => return Err(Gate::not_known(keyword)),
        };
        self.scanner.list(*b"()", &mut self.list)?;
        self.builder.gate(net, gate, &self.list)
    }

    fn supply(&mut self, net: &str, gate: Gate) -> Result<()> {
        self.list.clear();
        if self.scanner.peek() == Some(b'(') {
            self.scanner.list(*b"()", &mut self.list)?;
        }
        self.builder.gate(net, gate, &self.list)
    }

    /// ABC writes `DFFRSE(d, gnd, gnd, gnd, gnd)`: a flip-flop whose controls are unused.
    fn flip_flop(&mut self, net: &str, has_controls: bool) -> Result<()> {
        self.scanner.list(*b"()", &mut self.list)?;
        match &self.list[..] {
            [data] => self.builder.flip_flop(net, data),
            [data, controls @ ..] if has_controls => {
                if controls.iter().all(|control| control.eq_ignore_ascii_case("gnd")) {
                    return self.builder.flip_flop(net, data);
                }
                Err(Error::new(format!("the controls of flip-flop `{net}` are not all `gnd`"))
                    .with_help("build reset, set and enable from gates in front of a DFF"))
            }
            inputs => {
                Err(Error::new(format!("gate `{net}`: DFF takes 1 input, not {}", inputs.len()))
                    .with_help("give the data input alone; the clock is implied"))
            }
        }
    }

    /// ABC's `LUT 0x8 (a, b)`: bit `i` is the value where the inputs, last one first, spell `i`.
    fn look_up_table(&mut self, net: &str) -> Result<()> {
        let word = self.scanner.keyword();
        self.scanner.list(*b"()", &mut self.list)?;
        let width = self.list.len() as u32;
        if width > MAX_TABLE_ROWS.ilog2() {
            return Err(Error::new(format!("LUT would have more than {MAX_TABLE_ROWS} rows"))
                .with_help("split it into smaller gates"));
        }
        let hex = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or_default();
        let nibbles: Option<Vec<_>> = hex.chars().rev().map(|digit| digit.to_digit(16)).collect();
        let nibbles = nibbles.unwrap_or_default();
        let bit =
            |at: usize| nibbles.get(at / 4).map_or(0, |nibble| (nibble >> (at % 4) & 1) as u8);
        let is_cut_short = width > 6 && nibbles.len() < 1 << (width - 2);
        if nibbles.is_empty()
            || is_cut_short
            || (1 << width..4 * nibbles.len()).any(|at| bit(at) == 1)
        {
            return Err(Error::new(format!(
                "`{word}` is not the table of a LUT of {width} inputs"
            ))
            .with_help("give one bit for each row in hexadecimal, as in LUT 0x8 (a, b)"));
        }
        let reversed =
            |row: usize| row.reverse_bits().checked_shr(usize::BITS - width).unwrap_or(0);
        let rows = (0..1 << width).map(|row| bit(reversed(row))).collect();
        self.builder.gate(net, Gate::Table(rows), &self.list)
    }

    fn table(&mut self) -> Result<Gate> {
        if !self.scanner.accept(b'[') {
            return Err(self.scanner.unexpected("the digits of TABLE in `[ ]`"));
        }
        let mut rows = Vec::new();
        while self.scanner.peek_across_lines().is_some() && !self.scanner.accept(b']') {
            let digits =
                self.scanner.take_while(|byte| byte == b'-' || parse_digit(byte.into()).is_some());
            if digits.is_empty() {
                return Err(self.scanner.unexpected("a digit or `]` in TABLE").with_help(
                    "give one digit (0-9, a-v) or a don't-care (-) for each row, then `]`",
                ));
            }
            rows.extend(digits.chars().map(|digit| parse_digit(digit).unwrap_or(DONT_CARE)));
        }
        Ok(Gate::Table(rows.into()))
    }

    fn parametric(&mut self, keyword: &str) -> Result<Gate> {
        self.list.clear();
        if self.scanner.peek() == Some(b'[') {
            self.scanner.list(*b"[]", &mut self.list)?;
        }
        Gate::with_parameters(keyword, &self.list)
    }
}

pub(in crate::format) fn test_input(comment: &str) -> Option<(String, u8)> {
    let comment = comment.replace('\u{a0}', " ");
    let (name, value) = comment.trim().strip_prefix(TEST_INPUT[0])?.rsplit_once(TEST_INPUT[1])?;
    let [name] = words::split(name).ok()?.try_into().ok()?;
    Some((name.into_owned(), parse_value(value)?))
}
