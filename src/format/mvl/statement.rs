//! The statements of `.mvl`, as they are written.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::scanner::Scanner;
use crate::limits::require_depth;
use crate::logic::{Gate, Radix};
use crate::{Error, Result};

pub(super) type Name<'a> = Cow<'a, str>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Keyword {
    Input,
    Output,
    Radix,
    Digits,
    Bus,
    Module,
    Include,
}

/// `PINPUT` and `POUTPUT` are the pseudo ports of a netlist whose flip-flops have been cut.
const KEYWORDS: [(&str, Keyword); 9] = [
    ("INPUT", Keyword::Input),
    ("OUTPUT", Keyword::Output),
    ("RADIX", Keyword::Radix),
    ("PINPUT", Keyword::Input),
    ("POUTPUT", Keyword::Output),
    ("DIGITS", Keyword::Digits),
    ("BUS", Keyword::Bus),
    ("MODULE", Keyword::Module),
    ("INCLUDE", Keyword::Include),
];

/// What may stand after `=`, besides the gates of [`Gate`] and modules.
const OTHER_GATES: [&str; 6] = ["DFF", "DFFRSE", "LUT", "vdd", "gnd", "UNKNOWN"];

pub(super) enum Statement<'a> {
    /// With at least one name.
    Declaration(Keyword, Vec<Name<'a>>),
    /// Of a module.
    End,
    Assignment(SmallVec<[Name<'a>; 1]>, Call<'a>),
}

/// A gate, a flip-flop or an instance of a module.
pub(super) struct Call<'a> {
    pub(super) keyword: &'a str,
    pub(super) instance: Option<Name<'a>>,
    /// What stands in square brackets, or the word after `LUT`.
    pub(super) parameters: Vec<&'a str>,
    pub(super) arguments: SmallVec<[Argument<'a>; 4]>,
}

pub(super) enum Argument<'a> {
    Net(Name<'a>),
    Call(Box<Call<'a>>),
}

pub(in crate::format) fn keyword_named(word: &str) -> Option<Keyword> {
    KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|it| it.1)
}

pub(super) fn is_gate(keyword: &str) -> bool {
    let mut others = Gate::PARAMETRIC.into_iter().chain(OTHER_GATES);
    Gate::plain(keyword).is_some() || others.any(|it| it.eq_ignore_ascii_case(keyword))
}

/// The first name in `RADIX(...)`.
pub(super) fn radix_named(text: &str) -> Result<Radix> {
    Radix::new(text.parse().map_err(|_| {
        Error::new(format!("`{text}` is not a radix"))
            .with_help("write RADIX(m) or RADIX(m, net, ...), with m from 2 to 32")
    })?)
}

impl Call<'_> {
    pub(super) fn is(&self, keyword: &str) -> bool {
        self.keyword.eq_ignore_ascii_case(keyword)
    }
}

impl Statement<'_> {
    /// Whether a `.bench` file could have it, whatever its gate.
    pub(super) fn is_flat(&self) -> bool {
        match self {
            Self::Declaration(keyword, _) => {
                matches!(keyword, Keyword::Input | Keyword::Output | Keyword::Radix)
            }
            Self::End => false,
            Self::Assignment(targets, call) => {
                let is_net = |argument: &Argument| matches!(argument, Argument::Net(_));
                targets.len() == 1 && call.instance.is_none() && call.arguments.iter().all(is_net)
            }
        }
    }
}

impl<'a> Scanner<'a> {
    /// The next statement and its line.
    pub(super) fn statement(&mut self) -> Result<Option<(usize, Statement<'a>)>> {
        if self.peek_across_lines().is_none() {
            return Ok(None);
        }
        let line = self.line;
        let statement = self.statement_here().map_err(|error| error.at_line(line))?;
        self.accept(b';');
        Ok(Some((line, statement)))
    }

    fn statement_here(&mut self) -> Result<Statement<'a>> {
        let first = self.name()?;
        match self.peek() {
            Some(b'(') => return self.declaration(&first),
            Some(b'=' | b',') => {}
            _ if ["END", "ENDMODULE"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(first.trim_end_matches(';'))) =>
            {
                return Ok(Statement::End);
            }
            _ => return Err(self.unexpected(&format!("`=` or `(` after `{first}`"))),
        }
        let mut targets = SmallVec::from_buf([first]);
        while self.accept(b',') {
            self.peek_across_lines();
            targets.push(self.name()?);
        }
        if !self.accept(b'=') {
            return Err(self.unexpected(&format!("`=` after `{}`", targets.join(", "))));
        }
        Ok(Statement::Assignment(targets, self.call(0)?))
    }

    fn declaration(&mut self, word: &str) -> Result<Statement<'a>> {
        let keyword = keyword_named(word).ok_or_else(|| {
            let help = "declare with INPUT, OUTPUT or RADIX, or drive a net: f = MIN(a, b)";
            let error = Error::new(format!("unknown declaration `{word}`"));
            error.suggesting(word, KEYWORDS.map(|(name, _)| name), help)
        })?;
        let names: Vec<_> = self.list(*b"()", Self::name)?;
        if names.is_empty() {
            return Err(Error::new(format!("{word}() declares nothing"))
                .with_help("write it as in RADIX(3), INPUT(a) or OUTPUT(f)"));
        }
        Ok(Statement::Declaration(keyword, names))
    }

    fn call(&mut self, depth: usize) -> Result<Call<'a>> {
        require_depth(depth)?;
        let keyword = self.keyword();
        let mut call =
            Call { keyword, instance: None, parameters: Vec::new(), arguments: SmallVec::new() };
        match self.peek() {
            _ if keyword.is_empty() => return Err(self.unexpected("a gate")),
            _ if call.is("TABLE") => call.parameters = self.table()?,
            Some(b'(') => {}
            Some(b'[') if Gate::PARAMETRIC.into_iter().any(|it| call.is(it)) => {
                call.parameters = self.list(*b"[]", |scanner| Ok(scanner.parameter()))?;
            }
            Some(b'[') if Gate::plain(keyword).is_some() => {
                return Err(Error::new(format!("{keyword} takes no parameters"))
                    .with_help("remove the square brackets"));
            }
            _ if call.is("LUT") => call.parameters.push(self.keyword()),
            _ if call.is("vdd") || call.is("gnd") => return Ok(call),
            _ if is_gate(keyword) => {}
            _ => match (self.name(), self.peek()) {
                (Ok(name), Some(b'(')) if !name.starts_with('[') => call.instance = Some(name),
                (Err(_), _) => {
                    let help = format!(
                        "a gate has inputs in brackets; to copy a net, write BUF({keyword})"
                    );
                    return Err(Gate::not_known(keyword).with_help(help));
                }
                _ => return Err(Gate::not_known(keyword)),
            },
        }
        call.arguments = self.list(*b"()", |scanner| match scanner.is_at_call() {
            true => Ok(Argument::Call(scanner.call(depth + 1)?.into())),
            false => scanner.name().map(Argument::Net),
        })?;
        Ok(call)
    }

    /// The groups of digits.
    fn table(&mut self) -> Result<Vec<&'a str>> {
        if !self.accept(b'[') {
            return Err(self.unexpected("the digits of TABLE in `[ ]`"));
        }
        let mut groups = Vec::new();
        while self.peek_across_lines().is_some() && !self.accept(b']') {
            match self.take_while(|byte| byte.is_ascii_alphanumeric() || b"-+".contains(&byte)) {
                "" => {
                    return Err(self.unexpected("a digit or `]` in TABLE").with_help(
                        "give one digit for each row (0-9 and a-v, or - 0 + if they are balanced) with no commas, then `]`",
                    ));
                }
                group => groups.push(group),
            }
        }
        Ok(groups)
    }
}
