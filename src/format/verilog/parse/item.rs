//! The header of a module, its declarations and its instances.

use super::Parser;
use crate::format::verilog::lexer::{Kind, Token};
use crate::format::verilog::number::Number;
use crate::format::verilog::primitive::{PRIMITIVES, SWITCHES};
use crate::format::verilog::syntax::{
    Argument, Expression, Item, Operation, Parameters, Port, Shape, Use,
};
use crate::format::verilog::{stub, unsupported};
use crate::library::Direction;
use crate::{ApiName, Error, Result};

const NET_TYPES: [&str; 8] =
    ["wire", "reg", "logic", "tri", "trireg", "uwire", "supply0", "supply1"];
/// The types that have a range of their own, with its left index. Only `integer` is signed.
const INTEGER_TYPES: [(&str, &str); 2] = [("integer", "31"), ("time", "63")];
const STRENGTHS: [&str; 8] =
    ["supply0", "supply1", "strong0", "strong1", "pull0", "pull1", "weak0", "weak1"];
const DIRECTIONS: [&str; 3] = ["input", "output", "inout"];
const NO_INITIAL_VALUES: &str = "initial values are not used: full scan sets each flip-flop";

impl<'a> Parser<'a, '_> {
    pub(super) fn module(&mut self) -> Result<()> {
        if self.accept("#") {
            self.in_brackets(|parser| parser.list(Self::parameters))?;
        }
        if self.accept("(") && !self.accept(")") {
            if self.peek().is_any(&DIRECTIONS) {
                let port = |name| Port { name, inside: Some(Expression::Name(name)) };
                self.body.ports = self.list(Self::nets)?.into_iter().flatten().map(port).collect();
            } else {
                self.body.ports = self.list(Self::port)?;
            }
            self.expect(")")?;
        }
        self.expect(";")?;
        while !self.is_at_end() {
            self.item()?;
        }
        Ok(())
    }

    /// A net, a part of one or a concatenation, perhaps under a name of its own; or nothing.
    fn port(&mut self) -> Result<Port<'a>> {
        let inside = |parser: &mut Self| match parser.peek() {
            token if token.is_any(&[",", ")"]) => Ok(None),
            token if token.is_name() || token.is("{") => parser.primary().map(Some),
            _ => Err(parser.unexpected("a port")),
        };
        if self.accept(".") {
            return Ok(Port { name: self.name()?, inside: self.in_brackets(inside)? });
        }
        let inside = inside(self)?;
        Ok(Port { name: if let Some(Expression::Name(name)) = inside { name } else { "" }, inside })
    }

    fn item(&mut self) -> Result<()> {
        let token = self.peek();
        let word = if token.kind == Kind::Escaped { "" } else { token.text };
        match word {
            ";" => {}
            "parameter" | "localparam" => self.parameters()?,
            "integer" | "time" => _ = self.nets()?,
            "assign" => self.assignments()?,
            "always" | "always_ff" | "always_comb" | "always_latch" => return self.always(),
            "initial" => {
                self.notes.say("initial blocks are not used");
                return self.skip_statement();
            }
            "specify" => {
                self.notes.say("delays are not used");
                return self.specify();
            }
            _ if DIRECTIONS.contains(&word) || NET_TYPES.contains(&word) => _ = self.nets()?,
            _ if PRIMITIVES.contains(&word) || SWITCHES.contains(&word) => self.instances(true)?,
            _ if token.is_name() => self.instances(false)?,
            _ if token.kind == Kind::Word => return Err(unsupported(&format!("`{word}` here"))),
            _ => return Err(self.unexpected("a declaration, an instance or `assign`")),
        }
        self.expect(";")
    }

    /// Of timing, only the last two arguments of `$setuphold` and `$recrem` bear on the logic.
    fn specify(&mut self) -> Result<()> {
        let start = self.rest;
        self.skip_between("specify", "endspecify")?;
        let block = &start[..start.len() - self.rest.len()];
        for check in block.split(|token| token.is(";")) {
            let Some(at) = check.iter().position(|token| token.is_any(&["$setuphold", "$recrem"]))
            else {
                continue;
            };
            let mut depth = 0;
            let arguments = check[at + 1..].split(|token| {
                depth +=
                    i32::from(token.is_any(&["(", "["])) - i32::from(token.is_any(&[")", "]"]));
                depth == 1 && token.is(",")
            });
            let signal = |argument: &[Token<'a>]| {
                let at = argument.iter().position(Token::is_name)?;
                argument.get(at + 1).is_none_or(|next| !next.is("[")).then_some(argument[at].text)
            };
            let signals: Vec<_> = arguments.map(signal).collect();
            let pairs = signals.iter().skip(7).zip(&signals).take(2);
            self.body.delayed.extend(pairs.filter_map(|(&copy, &signal)| Some([copy?, signal?])));
        }
        Ok(())
    }

    fn shape(&mut self) -> Result<Shape<'a>> {
        if let Some((name, left)) = INTEGER_TYPES.into_iter().find(|(name, _)| self.accept(name)) {
            let range = [Number::decimal(left)?, Number::decimal("0")?].map(Expression::Number);
            return Ok(Shape { is_signed: name == "integer", range: Some(range.into()) });
        }
        if let Some(real) = self.accept_any(&["real", "realtime"]) {
            return Err(unsupported(&format!("the type `{real}`")));
        }
        self.accept_any(&["scalared", "vectored"]);
        let is_signed = self.accept("signed");
        let mut range = None;
        if self.accept("[") {
            let left = self.expression()?;
            self.expect(":")?;
            range = Some(Box::new([left, self.expression()?]));
            self.expect("]")?;
        }
        Ok(Shape { is_signed, range })
    }

    /// Passes a comma that a name follows. In a header, any other comma starts a new declaration.
    fn accept_comma_before_name(&mut self) -> bool {
        self.rest.get(1).is_some_and(|next| next.is_name()) && self.accept(",")
    }

    fn parameters(&mut self) -> Result<()> {
        let (line, tokens) = (self.peek().line, self.rest.len());
        let is_local = self.accept_any(&["parameter", "localparam"]) == Some("localparam");
        let (shape, mut values) = (self.shape()?, Vec::new());
        while values.is_empty() || self.accept_comma_before_name() {
            let name = self.name()?;
            self.expect("=")?;
            values.push((name, self.expression()?));
        }
        self.body.parameters.push(Parameters { shape, is_local, values, line });
        self.body.parameter_tokens += tokens - self.rest.len();
        Ok(())
    }

    /// Reads a declaration, and gives the names in it.
    fn nets(&mut self) -> Result<Vec<&'a str>> {
        let line = self.peek().line;
        let direction = self.accept_any(&DIRECTIONS).map(|word| match word {
            "input" => Direction::Input,
            "output" => Direction::Output,
            _ => Direction::Both,
        });
        // `logic` is a type in SystemVerilog, and a name like any other in Verilog.
        let is_name = self.rest.get(1).is_some_and(|next| next.is_any(&[",", ";", ")"]));
        let net_type = if is_name { None } else { self.accept_any(&NET_TYPES) };
        let is_variable = matches!(net_type, Some("reg" | "logic"))
            || INTEGER_TYPES.iter().any(|(name, _)| self.peek().is(name));
        let (shape, mut names) = (self.shape()?, Vec::new());
        self.skip_delay()?;
        while names.is_empty() || self.accept_comma_before_name() {
            let (line, name) = (self.peek().line, self.name()?);
            names.push(name);
            let value = match net_type {
                _ if self.peek().is("[") => return Err(memory()),
                Some("supply0") => Expression::Number(Number::decimal("0")?),
                Some("supply1") => {
                    Operation::Unary("~", Expression::Number(Number::decimal("0")?)).into()
                }
                _ if !self.accept("=") => continue,
                _ if is_variable => {
                    self.notes.say(NO_INITIAL_VALUES);
                    self.expression()?;
                    continue;
                }
                _ => self.expression()?,
            };
            self.body.items.push((line, Item::Assign(Expression::Name(name), value)));
        }
        self.body.items.push((line, Item::Nets { shape, direction, names: names.clone() }));
        Ok(names)
    }

    /// With one driver on a net, only `highz` would matter, and that is not passed.
    fn skip_strength(&mut self) -> Result<()> {
        if let [open, first, _, second, _, _, ..] = self.rest
            && open.is("(")
            && first.is_any(&STRENGTHS)
            && second.is_any(&STRENGTHS)
        {
            self.notes.say("drive strengths are not used");
            return self.skip_between("(", ")");
        }
        Ok(())
    }

    fn assignments(&mut self) -> Result<()> {
        self.advance();
        self.skip_strength()?;
        self.skip_delay()?;
        let assignments = self.list(|parser| {
            let (line, target) = (parser.peek().line, parser.primary()?);
            parser.expect("=")?;
            Ok((line, Item::Assign(target, parser.expression()?)))
        })?;
        self.body.items.extend(assignments);
        Ok(())
    }

    fn instances(&mut self, is_primitive: bool) -> Result<()> {
        let cell = self.advance();
        self.skip_strength()?;
        let parameters = match is_primitive {
            true => Vec::new(),
            false => self.overrides(self.library.is_black_box(cell.text))?,
        };
        self.skip_delay()?;
        let instances = self.list(|parser| {
            let line = parser.peek().line;
            let name = if parser.peek().is("(") { None } else { Some(parser.name()?) };
            Ok(Use { name, shape: parser.shape()?, connections: parser.arguments(false)?, line })
        })?;
        let item = Item::Instances { cell: cell.text, is_primitive, parameters, instances };
        self.body.items.push((cell.line, item));
        Ok(())
    }

    /// One parameter needs no brackets. The delay of a primitive looks the same, unless it
    /// has a fraction or is `min:typ:max`.
    fn overrides(&mut self, is_black_box: bool) -> Result<Vec<Argument<'a>>> {
        let [mark, first, after @ ..] = self.rest else { return Ok(Vec::new()) };
        let is_delay = match after {
            [dot, ..] if dot.is(".") => false,
            [_, colon, ..] if first.is("(") && colon.is(":") => true,
            _ if first.is("(") && mark.is("#") => {
                !is_black_box && after.iter().take_while(|it| !it.is(")")).any(is_real)
            }
            _ => is_real(first),
        };
        if !mark.is("#") || is_delay {
            return Ok(Vec::new());
        }
        self.advance();
        let value = match first.kind {
            _ if first.is("(") => return self.arguments(is_black_box),
            Kind::Decimal | Kind::Based => self.primary()?,
            _ => Expression::Name(self.name()?),
        };
        Ok(vec![Argument { name: None, value: Some(value) }])
    }

    /// With `only_integers`, a string or a real number is passed over, as if it were left empty.
    fn arguments(&mut self, only_integers: bool) -> Result<Vec<Argument<'a>>> {
        let value = |parser: &mut Self| {
            let tokens = if only_integers { stub::expression(parser.rest) } else { &[] };
            if tokens.iter().any(|token| token.kind == Kind::Text || is_real(token)) {
                tokens.iter().for_each(|_| _ = parser.advance());
            }
            (!parser.peek().is_any(&[",", ")"])).then(|| parser.expression()).transpose()
        };
        let argument = |parser: &mut Self| match parser.accept(".") {
            true => Ok(Argument { name: Some(parser.name()?), value: parser.in_brackets(value)? }),
            false => Ok(Argument { name: None, value: value(parser)? }),
        };
        self.in_brackets(
            |parser| if parser.peek().is(")") { Ok(Vec::new()) } else { parser.list(argument) },
        )
    }
}

fn is_real(token: &Token) -> bool {
    token.kind == Kind::Decimal && token.text.contains('.')
}

fn memory() -> Error {
    let error = unsupported("an array of nets");
    let help = error.help().unwrap_or_default();
    let help = format!("{help}; or test around a memory's module with {}", ApiName::BlackBox);
    error.with_help(help)
}
