//! Inputs that every pattern holds at one value, and outputs that are not observed.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::{Circuit, Cycles};
use crate::limits::require_width;
use crate::logic::{Digits, Radix};
use crate::{ApiName, Error, Result, bus};

impl Circuit {
    /// Holds an input at one value in every pattern. "Untestable" then means by no pattern that
    /// obeys, and given patterns that do not obey are refused.
    ///
    /// `port` may be a flip-flop, a clock or reset that the circuit leaves out, a bus, or a part of
    /// one such as `a[3:0]`. A bus takes a value for each member from the left, or one 0 for all.
    /// Generation, grading, compaction, simulation and diagnosis obey; the calculus, synthesis and
    /// written circuits are of the logic alone. Lift a circuit first.
    pub fn set_input(&mut self, port: &str, values: &[u8]) -> Result<()> {
        let members = self.input_members(port)?;
        let values = if values == [0] { &vec![0; members.len()] } else { values };
        if values.len() != members.len() {
            let (wanted, given) = (members.len(), values.len());
            return Err(Error::new(format!("`{port}` takes {wanted} digits, not {given}"))
                .with_help("give one for each member from the left, or one 0 for all"));
        }
        let members = || members.iter().zip(values.iter().copied());
        members().try_for_each(|(name, value)| self.check_setting(name, value))?;
        members().for_each(|(name, value)| self.hold(name, value));
        Ok(())
    }

    /// Holds one input of the design, unchecked. A clock that the source only implies is none.
    pub(crate) fn hold(&mut self, name: &str, value: u8) {
        match self.origin.inputs.iter_mut().find(|input| input.name == name) {
            Some(input) => (input.value, input.is_set) = (value, true),
            None => self.held.extend(self.find_net(name).map(|net| (net.index(), value))),
        }
    }

    /// The values that the digits of `text` stand for on `port`, for [`Self::set_input`]. Ternary
    /// members take balanced digits if those are [shown](Self::show_digits), or if `text` has `-`,
    /// `z` or `+`.
    pub fn parse_setting(&self, port: &str, text: &str) -> Result<Vec<u8>> {
        let (members, digits) = (self.input_members(port)?, self.digits.unless_shown_by(text));
        let text = if text == "0" { &text.repeat(members.len()) } else { text };
        // `set_input` refuses digits beyond the members.
        let members = members.iter().chain(std::iter::repeat_n(&members[0], text.len()));
        let value = |(symbol, name): (char, &String)| {
            let radix = self.setting_radix(name)?;
            digits.on(radix).value(symbol).ok_or_else(|| {
                Error::new(format!(
                    "`{name}` cannot be set to {symbol}: it has radix {radix}{}",
                    if digits.on(radix) == Digits::Balanced { ", in balanced digits" } else { "" }
                ))
                .with_help(format!("use {}", digits.range(radix)))
            })
        };
        text.chars().zip(members).map(value).collect()
    }

    fn input_members(&self, port: &str) -> Result<Vec<String>> {
        let left_out = self.origin.inputs.iter().map(|input| input.name.as_str());
        self.members(
            port,
            "input",
            self.input_names().chain(left_out).collect(),
            ApiName::InputNames,
        )
    }

    fn setting_radix(&self, name: &str) -> Result<Radix> {
        match self.origin.inputs.iter().find(|input| input.name == name) {
            Some(input) => Ok(input.radix),
            None => self.net_named(name).map(|net| self.radix(net)),
        }
    }

    /// Takes what a flip-flop stores at a clock for unknown.
    pub(crate) fn forget_capture(&mut self, flip_flop: usize) {
        self.masked.insert(self.next_state_output(flip_flop));
        self.unknown_captures.insert(self.primary_inputs().len() + flip_flop);
    }

    /// Takes a flip-flop for unknown throughout. Its column stays in the patterns, with no effect.
    pub(crate) fn forget_state(&mut self, flip_flop: usize) -> Result<()> {
        let input = self.primary_inputs().len() + flip_flop;
        if self.held.contains_key(&input) {
            return Err(cannot_be_loaded(self.flip_flop_name(flip_flop)));
        }
        self.unknown_states.insert(input);
        self.forget_capture(flip_flop);
        Ok(())
    }

    /// Whether an input is an unknown flip-flop in the first cycle, 0, or in the second.
    pub(crate) fn is_unknown_in(&self, cycle: usize, input: usize) -> bool {
        [&self.unknown_states, &self.unknown_captures][cycle].contains(&input)
    }

    fn check_setting(&self, name: &str, value: u8) -> Result<()> {
        if self.find_net(name).is_some_and(|net| self.is_unknown_in(0, net.index())) {
            return Err(cannot_be_loaded(name));
        }
        let radix = self.setting_radix(name)?;
        let fixed = match self.origin.inputs.iter().find(|input| input.name == name) {
            Some(input) => (input.is_supply || self.scan.is_some()).then_some(input.value),
            None => self.held_at(self.net_named(name)?.index()),
        };
        let digit = |value| self.digits.on(radix).symbol(value);
        let problem = match fixed {
            _ if value > radix.top() => format!("it has radix {radix}"),
            Some(fixed) if fixed != value => format!("it is held at {}", digit(fixed)),
            _ if self.origin.resets.contains(&(name.to_owned(), value)) => {
                "that keeps flip-flops set or reset, so that they store nothing".to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::new(format!("`{name}` cannot be set to {}: {problem}", digit(value)))
            .with_help("give another value"))
    }

    /// Stops observing an output: it detects nothing, and is a don't-care in every response.
    ///
    /// `port` may be a flip-flop's `q.next`, a bus, or a part of one. It applies wherever
    /// [`Self::set_input`] does.
    pub fn mask_output(&mut self, port: &str) -> Result<()> {
        let members =
            self.members(port, "output", self.output_names().collect(), ApiName::OutputNames)?;
        let mut masked = self.masked.clone();
        let outputs = self.output_names().enumerate();
        masked
            .extend(outputs.filter(|(_, name)| members.iter().any(|it| it == name)).map(|it| it.0));
        if masked.len() == self.output_count() {
            return Err(Error::new("every output is masked").with_help("leave one to observe"));
        }
        self.masked = masked;
        Ok(())
    }

    /// Those of `names` that `port` stands for, from the left. An error points to `listing`.
    fn members(
        &self,
        port: &str,
        noun: &str,
        names: Vec<&str>,
        listing: ApiName,
    ) -> Result<Vec<String>> {
        let (bus, suffix) = port.strip_suffix(".next").map_or((port, ""), |bus| (bus, ".next"));
        let with_suffix =
            |members: Vec<String>| members.into_iter().map(|it| it + suffix).collect();
        let declared = self.origin.buses.iter().find(|(name, _)| name == bus);
        let members: Vec<_> = match (declared, selected_bits(bus)) {
            _ if names.contains(&port) => vec![port.to_owned()],
            (Some((_, members)), _) => with_suffix(members.clone()),
            (None, Some(members)) => with_suffix(members),
            (None, None) => {
                let index = |name: &str| {
                    let (digits, rest) =
                        name.strip_prefix(port)?.strip_prefix('[')?.split_once(']')?;
                    digits.parse::<u32>().ok().filter(|_| rest.is_empty() || rest == ".next")
                };
                let mut bits: Vec<_> = names.iter().filter(|name| index(name).is_some()).collect();
                bits.sort_by_key(|name| Reverse(index(name)));
                bits.into_iter().map(|&name| name.to_owned()).collect()
            }
        };
        let members = if members.is_empty() { vec![port.to_owned()] } else { members };
        let own = |name: String| match names.contains(&name.as_str()) {
            true => name,
            false => self.own_name(&name).into_owned(),
        };
        let members: Vec<_> = members.into_iter().map(own).collect();
        if members.iter().all(|member| names.contains(&member.as_str())) {
            return Ok(members);
        }
        let buses =
            self.origin.buses.iter().map(|(bus, _)| bus.as_str()).filter(|&bus| bus != port);
        Err(Error::unknown_name(format!("the circuit has no {noun} `{port}`")).suggesting(
            port,
            names.into_iter().chain(buses),
            format!("{listing} lists the {noun}s"),
        ))
    }

    pub(crate) fn is_constrained(&self) -> bool {
        !self.held.is_empty() || !self.masked.is_empty()
    }

    /// Whether a test may be ruled out that the [unconstrained](Self::unconstrained) circuit has.
    pub(crate) fn may_block_tests(&self) -> bool {
        self.is_constrained() || self.cycles() == Cycles::TwoWithInputsHeld
    }

    /// The same circuit with every input free in every cycle, and every output observed.
    pub(crate) fn unconstrained(&self) -> Self {
        let cycles = if self.has_two_cycles() { Cycles::Two } else { Cycles::One };
        let (held, masked, unknown_states, unknown_captures) = Default::default();
        Self { held, masked, unknown_states, unknown_captures, cycles, ..self.clone() }
    }

    /// The same circuit with no flip-flop held.
    pub(crate) fn with_free_flip_flops(&self) -> Cow<'_, Self> {
        let first = self.primary_inputs().len();
        let mut circuit = Cow::Borrowed(self);
        if self.held.range(first..).next().is_some() {
            circuit.to_mut().held.retain(|&input, _| input < first);
        }
        circuit
    }

    /// Each input that is held, ascending, with its value.
    pub(crate) fn held(&self) -> impl ExactSizeIterator<Item = (usize, u8)> {
        self.held.iter().map(|(&input, &value)| (input, value))
    }

    pub(crate) fn held_at(&self, input: usize) -> Option<u8> {
        self.held.get(&input).copied()
    }

    /// The outputs that are masked, ascending.
    pub(crate) fn masked(&self) -> impl ExactSizeIterator<Item = usize> {
        self.masked.iter().copied()
    }

    pub(crate) fn is_masked(&self, output: usize) -> bool {
        self.masked.contains(&output)
    }

    /// Refuses a pattern that gives a held input another value.
    pub(crate) fn require_obeyed(&self, pattern: &[u8]) -> Result<()> {
        let is_broken = |&(column, value): &(usize, u8)| {
            pattern[column] != value && !self.is_unknown_in(0, column)
        };
        let Some((column, value)) = self.held_columns().find(is_broken) else { return Ok(()) };
        let name = self.column_names().nth(column).unwrap_or_default();
        let digits = self.digits.on(self.column_radices()[column]);
        let (given, value) = (digits.symbol(pattern[column]), digits.symbol(value));
        Err(Error::mismatch(format!(
            "a pattern gives `{name}` the value {given}, but it is set to {value}"
        ))
        .with_help("remove the pattern, or leave that input free"))
    }
}

fn cannot_be_loaded(flip_flop: &str) -> Error {
    Error::new(format!("`{flip_flop}` cannot be set: no scan chain gives it a value"))
        .with_help("leave it free")
}

/// The bits of `a[3:0]`, from the left.
fn selected_bits(port: &str) -> Option<Vec<String>> {
    let (name, left, right) = bus::part_select(port)?;
    require_width(left.abs_diff(right) as usize).ok()?;
    Some(bus::members(name, left, right))
}
