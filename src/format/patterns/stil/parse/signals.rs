//! Signals, their groups and expressions, and ScanStructures.

use rustc_hash::FxHashSet;

use super::parser::{Group, Parser, define};
use crate::format::patterns::stil::scanner::Scanner;
use crate::format::patterns::stil::syntax::{Chain, Signal, SignalKind, unsupported};
use crate::limits::{require_depth, require_width};
use crate::{Error, Result, bus};

impl<'a> Parser<'a, '_> {
    pub(super) fn signal(&mut self) -> Result<()> {
        let (line, names) = (self.scanner.line(), self.names()?);
        let kind = match self.scanner.word("a direction")? {
            "In" => SignalKind::In,
            "Out" => SignalKind::Out,
            "InOut" => SignalKind::InOut,
            "Supply" | "Pseudo" => SignalKind::Other,
            other => {
                return Err(Error::new(format!("`{other}` is no direction of a signal"))
                    .with_help("write In, Out, InOut, Supply or Pseudo"));
            }
        };
        let (mut group, first) = (Group::default(), self.program.signals.len());
        let is_scan_out = kind == SignalKind::Out;
        let signals = names.iter().map(|it| Signal { name: it.clone(), kind, is_scan_out, line });
        self.program.signals.extend(signals);
        group.signals = (first..first + names.len()).collect();
        self.attributes(&mut group)?;
        (first..).zip(names).try_for_each(|(signal, name)| {
            define(self.groups.entry(name), Group { signals: [signal].into(), ..group })
        })
    }

    pub(super) fn group(&mut self) -> Result<()> {
        let name = self.scanner.name()?;
        self.scanner.expect("=")?;
        let mut group = Group { signals: self.reference()?.signals, ..Group::default() };
        self.attributes(&mut group)?;
        define(self.groups.entry(name.to_owned()), group)
    }

    fn attributes(&mut self, group: &mut Group<'a>) -> Result<()> {
        if self.scanner.eat(";") {
            return Ok(());
        }
        self.keywords(|parser, keyword| {
            match keyword {
                "ScanIn" | "ScanOut" | "DataBitCount" => {
                    if parser.scanner.peek() != Some(';') {
                        group.length = Some(parser.scanner.number()?);
                    }
                    for &signal in group.signals.iter().filter(|_| keyword == "ScanOut") {
                        parser.program.signals[signal].is_scan_out = true;
                    }
                }
                "Base" => match parser.scanner.word("a base")? {
                    "Hex" => group.hex = Some(parser.scanner.word("waveform characters")?),
                    other => return Err(unsupported(&format!("`Base {other}`"))),
                },
                // Hexadecimal data must fit exactly, and an undefined input is a don't-care.
                "Alignment" | "Termination" | "DefaultState" => _ = parser.scanner.name()?,
                _ => return parser.other(keyword),
            }
            parser.scanner.expect(";")
        })?;
        self.scanner.eat(";");
        Ok(())
    }

    /// A name, or each name of `a[0..7]`.
    fn names(&mut self) -> Result<Vec<String>> {
        let name = self.scanner.name()?;
        let mut names = vec![name.to_owned()];
        if self.scanner.eat("[") {
            let left = self.scanner.number()?;
            let right = if self.scanner.eat("..") { self.scanner.number()? } else { left };
            self.scanner.expect("]")?;
            let (Ok(left), Ok(right)) = (u32::try_from(left), u32::try_from(right)) else {
                return Err(Error::new(format!("an index of `{name}` is too large")));
            };
            let width = require_width((left.abs_diff(right) as usize).saturating_add(1))?;
            self.budget.spend(width * (name.len() + size_of::<Signal>()))?;
            names = bus::members(name, left, right);
        }
        Ok(names)
    }

    /// A signal, a group, or an expression in single quotes.
    pub(super) fn reference(&mut self) -> Result<Group<'a>> {
        if self.scanner.peek() != Some('\'') {
            return self.named();
        }
        let line = self.scanner.line();
        let inner = Scanner::new(self.scanner.quoted("'")?, line);
        let outer = std::mem::replace(&mut self.scanner, inner);
        let signals = self.sum(0)?.into();
        if self.scanner.peek().is_some() {
            return Err(self.scanner.unexpected("`+` or `-`"));
        }
        self.scanner = outer;
        Ok(Group { signals, ..Group::default() })
    }

    fn named(&mut self) -> Result<Group<'a>> {
        let (line, names) = (self.scanner.line(), self.names()?);
        let find = |name: &String| {
            self.groups.get(name).ok_or_else(|| {
                let mut known: Vec<_> = self.groups.keys().map(String::as_str).collect();
                known.sort_unstable();
                Error::new(format!("no signal or group `{name}` is defined"))
                    .suggesting(name, known, "define it in Signals, above its first use")
                    .at_line(line)
            })
        };
        let groups: Vec<_> = names.iter().map(find).collect::<Result<_>>()?;
        self.budget.spend(groups.iter().map(|group| group.signals.len()).sum())?;
        if let [only] = groups[..] {
            return Ok(only.clone());
        }
        let signals = groups.iter().flat_map(|group| group.signals.iter().copied()).collect();
        Ok(Group { signals, hex: groups[0].hex, length: None })
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<usize>> {
        require_depth(depth)?;
        let (mut signals, mut adds) = (Vec::new(), true);
        while self.scanner.peek().is_some() {
            let term = match self.scanner.eat("(") {
                true => self.sum(depth + 1).and_then(|it| self.scanner.expect(")").map(|()| it))?,
                false => self.named()?.signals.to_vec(),
            };
            if adds {
                signals.extend(term);
            } else {
                self.budget.spend(signals.len())?;
                let removed = FxHashSet::from_iter(term);
                signals.retain(|signal| !removed.contains(signal));
            }
            require_width(signals.len())?;
            adds = self.scanner.eat("+");
            if !adds && !self.scanner.eat("-") {
                break;
            }
        }
        Ok(signals)
    }

    pub(super) fn chain(&mut self, keyword: &'a str) -> Result<()> {
        if keyword != "ScanChain" {
            return self.other(keyword);
        }
        let (line, name) = (self.scanner.line(), self.scanner.name()?);
        let mut chain = Chain { name, length: None, input: None, output: None, line };
        self.keywords(|parser, keyword| {
            match keyword {
                "ScanLength" => chain.length = Some(parser.scanner.number()?),
                "ScanIn" => chain.input = parser.named()?.signals.first().copied(),
                "ScanOut" => chain.output = parser.named()?.signals.first().copied(),
                // These are traced in the netlist instead.
                "ScanOutLength" | "ScanCells" | "ScanInversion" | "ScanMasterClock"
                | "ScanSlaveClock" | "ScanEnable" => return parser.scanner.skip_statement(),
                _ => return parser.other(keyword),
            }
            parser.scanner.expect(";")
        })?;
        self.program.chains.push(chain);
        Ok(())
    }
}
