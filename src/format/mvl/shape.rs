//! The width and the radix of a nested call, which has no declaration. Both follow from its inputs.

use super::elaborate::Elaborator;
use super::scope::Scope;
use super::statement::{Argument, Call};
use crate::Result;
use crate::logic::{Gate, Radix};

impl Call<'_> {
    /// Whether its output may have another radix than its inputs.
    pub(super) fn is_converting(&self) -> bool {
        ["TABLE", "LITERAL", "COMPARE", "LUT"].into_iter().any(|it| self.is(it))
    }
}

impl Elaborator<'_, '_, '_> {
    pub(super) fn width(&mut self, scope: &mut Scope, argument: &Argument) -> Result<usize> {
        match argument {
            Argument::Net(name) => Ok(scope.wires(name)?.len()),
            Argument::Call(call) => match self.module_called(call)? {
                Some(id) => Ok(self.output_radices(id).len()),
                None => self.gate_width(scope, call),
            },
        }
    }

    pub(super) fn gate_width(&mut self, scope: &mut Scope, call: &Call) -> Result<usize> {
        let mut widest = 1;
        if !self.needs_more_inputs(scope, call)? {
            for argument in &call.arguments {
                widest = widest.max(self.width(scope, argument)?);
            }
        }
        Ok(widest)
    }

    /// Whether a gate of several inputs is given one bus for them, as in `MAX(a)` and `MUX(s, a)`.
    pub(super) fn reads_all_members(&mut self, scope: &mut Scope, call: &Call) -> Result<bool> {
        let Some(last) = call.arguments.last() else { return Ok(false) };
        let has_one_select =
            call.arguments.len() == 1 || self.width(scope, &call.arguments[0])? == 1;
        Ok(self.needs_more_inputs(scope, call)? && has_one_select && self.width(scope, last)? > 1)
    }

    fn needs_more_inputs(&mut self, scope: &mut Scope, call: &Call) -> Result<bool> {
        Ok(match &call.arguments[..] {
            [only] if call.is("TABLE") => {
                let rows: usize = call.parameters.iter().map(|group| group.len()).sum();
                rows > self.radix(scope, only)?.unwrap_or(scope.default_radix).count()
            }
            [_] => Gate::plain(call.keyword).is_some_and(|gate| gate.operator_alone().is_some()),
            [_, _] => call.is("MUX"),
            _ => false,
        })
    }

    /// That of its first digit. None if only its reader can decide that.
    pub(super) fn radix(
        &mut self,
        scope: &mut Scope,
        argument: &Argument,
    ) -> Result<Option<Radix>> {
        let call = match argument {
            Argument::Net(name) => {
                return Ok(scope.wires(name)?.first().map(|&it| scope.radix(it)));
            }
            Argument::Call(call) => call,
        };
        if let Some(id) = self.module_called(call)? {
            return Ok(self.output_radices(id).first().copied());
        }
        let data = call.arguments.iter().skip(call.is("MUX").into());
        for argument in data.filter(|_| !call.is_converting()) {
            if let radix @ Some(_) = self.radix(scope, argument)? {
                return Ok(radix);
            }
        }
        Ok(None)
    }
}
