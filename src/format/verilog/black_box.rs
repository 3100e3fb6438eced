//! The ports of a black box that the file does not define.

use super::number::{INTEGER_BITS, Level};
use super::scope::Scope;
use super::syntax::{Argument, Body, Expression, Use};
use crate::design::ModuleId;
use crate::library::{Outline, Pin, unordered_pins};
use crate::{Error, Result};

impl<'a> Scope<'a, '_, '_> {
    /// A module with a port for each connection of `instance`, in their order. The file may give
    /// the order of the ports in a `body`.
    pub(super) fn black_box(
        &mut self,
        cell: &str,
        body: Option<&Body>,
        has_parameters: bool,
        instance: &Use<'a>,
    ) -> Result<ModuleId> {
        let outline = self.reader.design.library.outline(cell);
        let count = self.range(&instance.shape)?.map_or(1, |(_, count)| count);
        let order = body.map(Body::port_names).filter(|names| !names.is_empty());
        let order = order.as_ref().or(outline.order.as_ref());
        let (mut names, mut widths) = (Vec::new(), Vec::new());
        for (at, Argument { name, value }) in instance.connections.iter().enumerate() {
            let name =
                name.map_or_else(|| pin_at(cell, &outline, order, at), |it| Ok(it.into()))?;
            let declared = outline.pins(&name).map(<[_]>::len);
            widths.push(match (value, declared) {
                (None, _) => declared.unwrap_or(1),
                // A library has the widths for the default parameters only.
                (_, Some(width)) if !has_parameters => width,
                (Some(value), _) => self.pin_width(value, declared, count)?,
            });
            names.push(name);
        }
        if count > 1 && outline.ports.is_empty() {
            let topic = "in arrays of undeclared black boxes, a bus that divides evenly is \
                split among the instances";
            self.reader.design.notes.list(topic, instance.name.unwrap_or(cell));
        }
        let pins: Vec<_> = names.iter().map(|name| Pin::named(name)).collect();
        self.reader.design.cell(cell, &pins, &widths)
    }

    /// The width of a pin of each of `count` instances, as its connection shows it.
    fn pin_width(
        &mut self,
        value: &Expression<'a>,
        declared: Option<usize>,
        count: usize,
    ) -> Result<usize> {
        // A plain `0` or `1` has 32 bits, but says nothing of the pin.
        if let Expression::Number(number) = value
            && number.is_signed
            && number.width == INTEGER_BITS
        {
            let ones = (1..).zip(number.levels()).filter(|&(_, level)| level == Level::High);
            return Ok(declared.or(ones.last().map(|(width, _)| width)).unwrap_or(1));
        }
        let width = self.term(value)?.width;
        Ok(if declared != Some(width) && width % count == 0 { width / count } else { width })
    }
}

/// The name of the pin that is connected by position. Undeclared ones are counted from 1.
fn pin_at(cell: &str, outline: &Outline, order: Option<&Vec<String>>, at: usize) -> Result<String> {
    match order {
        Some(order) => order.get(at).cloned().ok_or_else(|| too_many_connections(cell, at)),
        None if outline.ports.is_empty() => Ok((at + 1).to_string()),
        None => Err(unordered_pins(cell)),
    }
}

pub(super) fn too_many_connections(cell: &str, ports: usize) -> Error {
    Error::new(format!("the instance has more connections than the {ports} ports of `{cell}`"))
        .with_help("check the instance against the definition")
}
