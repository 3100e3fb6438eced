//! What a cell computes, from Liberty, a Verilog model, the user's cell file or its name.
//!
//! A cell that cannot be used is kept with the reason, which matters only to a netlist that has it.

mod cell;
pub(crate) mod liberty;
mod named;
mod named_flip_flop;
mod outline;
mod pin;
mod sequential;
pub(crate) mod udp;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use cell::{
    Cell, CellPin, CellReset, Role, StockCell, Storage, tri_state, without_function,
};
pub(crate) use named::{Formula, Named, is_flip_flop, is_named};
pub(crate) use named_flip_flop::FlipFlop as NamedFlipFlop;
pub(crate) use outline::{DeclaredPin, DeclaredPort, Outline};
pub(crate) use pin::{Direction, Pin, supply_level};
use rustc_hash::FxHashMap;
pub(crate) use sequential::Sequential;

use crate::logic::Radix;
use crate::{ApiName, Circuit, Error, Result};

const CONFLICT_HELP: &str = "give only the file that the chip is built from";

/// What the names of cells without logic contain, and what such cells are called.
const PHYSICAL: [(&str, &str); 7] = [
    ("DECAP", "decap"),
    ("FILLCAP", "decap"),
    ("DIODE", "antenna diode"),
    ("ANTENNA", "antenna diode"),
    ("TAP", "tap"),
    ("FILLTIE", "tap"),
    ("FILL", "filler"),
];

/// The cells of all the files that the user gave.
#[derive(Default)]
pub(crate) struct Library {
    /// The radix of the nets that are given none.
    pub(crate) radix: Option<Radix>,
    /// Whether Liberty or Verilog models were given.
    pub(crate) has_vendor_files: bool,
    /// From cell files, by name in upper case. These replace any other definition.
    own: FxHashMap<String, OwnCell>,
    /// From Liberty and Verilog models.
    vendors: FxHashMap<String, VendorCell>,
    /// The cells whose function is not to be read, with the ports that vendors' files give them.
    black_boxes: Vec<(String, Outline)>,
}

#[derive(Clone)]
pub(crate) enum OwnCell {
    /// The name of a cell that is known by name.
    Alias(String),
    Netlist(Box<Circuit>),
}

struct VendorCell {
    cell: Result<Arc<Cell>>,
    file: String,
    /// The ports of its Verilog model. Liberty gives pins no order.
    ports: Option<Vec<String>>,
    area: Option<f64>,
    is_dont_use: bool,
}

/// What an instance of a cell is.
pub(crate) enum Meaning<'a> {
    Defined(Arc<Cell>),
    Netlist(&'a Circuit),
    /// It `is_guess` unless a cell file says that the name means this.
    Named {
        named: Named,
        is_guess: bool,
    },
    /// It has no logic, and is a filler or the like.
    Physical(&'static str),
}

impl Library {
    pub(crate) fn with_black_boxes(names: &[String]) -> Self {
        let black_boxes = names.iter().map(|name| (name.clone(), Outline::default())).collect();
        Self { black_boxes, ..Self::default() }
    }

    pub(crate) fn black_boxes(&self) -> impl Iterator<Item = &str> {
        self.black_boxes.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn is_black_box(&self, name: &str) -> bool {
        self.black_boxes().any(|own| own == name)
    }

    /// Records the ports that a vendor's file gives a black box.
    pub(crate) fn declare(&mut self, name: &str, outline: Outline) {
        if let Some((_, known)) = self.black_boxes.iter_mut().find(|(own, _)| own == name) {
            known.merge(outline);
        }
    }

    /// The ports of a black box.
    pub(crate) fn outline(&self, name: &str) -> Cow<'_, Outline> {
        match (self.own_cell(name), self.black_boxes.iter().find(|(own, _)| own == name)) {
            (Some(OwnCell::Netlist(cell)), _) => Cow::Owned(Outline::of_netlist(cell)),
            (_, Some((_, outline))) => Cow::Borrowed(outline),
            _ => Cow::default(),
        }
    }

    pub(crate) fn define_own(&mut self, name: &str, cell: OwnCell) -> Result<()> {
        match self.own.insert(name.to_uppercase(), cell) {
            None => Ok(()),
            Some(_) => Err(Error::new(format!("cell `{name}` is defined twice"))
                .with_help("remove one of the two; the names of cells ignore case")),
        }
    }

    /// A cell may be in several files, such as a Liberty file and the models, if those agree.
    pub(crate) fn define(
        &mut self,
        name: &str,
        cell: Result<Cell>,
        file: &str,
        ports: Option<Vec<String>>,
    ) {
        let located = |error: Error| {
            let line = error.line().map_or(String::new(), |line| format!(":{line}"));
            let define_it = format!("define it in a cell file for {}", ApiName::Libraries);
            let help = error.help().unwrap_or(&define_it);
            Error::new(format!("{} ({file}{line})", error.message())).with_help(help)
        };
        let cell = cell.map(Arc::new).map_err(located);
        let Some(known) = self.vendors.get_mut(name) else {
            let (file, area, is_dont_use) = (file.to_owned(), None, false);
            self.vendors
                .insert(name.to_owned(), VendorCell { cell, file, ports, area, is_dont_use });
            return;
        };
        known.ports = known.ports.take().or(ports);
        match (&known.cell, cell) {
            (Ok(earlier), Ok(later)) if !earlier.agrees_with(&later) => {
                let message = format!("is defined differently in {} and {file}", known.file);
                known.cell = Err(Error::new(message).with_help(CONFLICT_HELP));
            }
            (Err(earlier), Ok(later)) if earlier.help() != Some(CONFLICT_HELP) => {
                (known.cell, known.file) = (Ok(later), file.to_owned());
            }
            _ => {}
        }
    }

    /// Records what Liberty says of a cell besides its function.
    pub(crate) fn set_cost(&mut self, name: &str, area: Option<f64>, is_dont_use: bool) {
        if let Some(known) = self.vendors.get_mut(name) {
            (known.area, known.is_dont_use) =
                (known.area.or(area), known.is_dont_use | is_dont_use);
        }
    }

    /// The vendors' cells that can be used, by name.
    pub(crate) fn stock(&self) -> Vec<StockCell> {
        let cells = self.vendors.iter().filter(|(name, _)| self.own_cell(name).is_none());
        let cell = |(name, known): (&String, &VendorCell)| {
            let (name, cell) = (name.as_str().into(), known.cell.clone().ok()?);
            Some(StockCell { name, cell, area: known.area, may_be_added: !known.is_dont_use })
        };
        let mut stock: Vec<_> = cells.filter_map(cell).collect();
        stock.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        stock
    }

    /// Whether the cell is to be taken from here even if the netlist defines it. The netlist's own
    /// definition is better than one that cannot be used, such as a macro's.
    pub(crate) fn defines(&self, name: &str) -> bool {
        self.own_cell(name).is_some() || self.vendors.get(name).is_some_and(|it| it.cell.is_ok())
    }

    fn own_cell(&self, name: &str) -> Option<&OwnCell> {
        (!self.own.is_empty()).then(|| self.own.get(&name.to_uppercase()))?
    }

    /// The names of `count` pins that are connected by position. Without a definition the outputs
    /// come first, but for the clock of a flip-flop as ISCAS-89 has it.
    pub(crate) fn pins_by_position(&self, name: &str, count: usize) -> Result<Vec<String>> {
        let known: Vec<&str> = match (self.own_cell(name), self.vendors.get(name)) {
            (Some(OwnCell::Netlist(cell)), _) => {
                let outputs = cell.outputs().iter().filter(|output| output.flip_flop.is_none());
                let inputs = cell.primary_inputs().map(|net| cell.name(net));
                outputs.map(|output| output.name.as_str()).chain(inputs).collect()
            }
            (None, Some(VendorCell { ports: Some(ports), .. })) => return Ok(ports.clone()),
            (None, Some(VendorCell { cell: Ok(_), .. })) => return Err(unordered_pins(name)),
            (Some(OwnCell::Alias(alias)), _) if count == 3 && alias.eq_ignore_ascii_case("dff") => {
                vec!["CK", "Q", "D"]
            }
            (None, _) if count == 3 && name.eq_ignore_ascii_case("dff") => vec!["CK", "Q", "D"],
            _ => vec!["Y"],
        };
        let pin = |at: usize| known.get(at).map_or_else(|| format!("I{at}"), |&pin| pin.to_owned());
        Ok((0..count).map(pin).collect())
    }

    /// What the cell is, for an instance with these pins. An error's message follows its name.
    pub(crate) fn meaning(&self, name: &str, pins: &[Pin]) -> Result<Meaning<'_>> {
        let physical = || {
            let name = name.to_ascii_uppercase();
            PHYSICAL.iter().find(|(part, _)| name.contains(part)).map(|&(_, kind)| kind)
        };
        let (name, is_guess) = match (self.own_cell(name), self.vendors.get(name)) {
            (Some(OwnCell::Netlist(cell)), _) => return Ok(Meaning::Netlist(cell)),
            (Some(OwnCell::Alias(alias)), _) => (alias.as_str(), false),
            (None, Some(VendorCell { cell, .. })) => {
                let cell = cell.clone()?;
                return Ok(match cell.outputs.is_empty() {
                    true => Meaning::Physical(physical().unwrap_or("other")),
                    false => Meaning::Defined(cell),
                });
            }
            (None, None) => (name, true),
        };
        // The one pin of a tie cell is its output, even if it is called `VDD`.
        let is_tie = pins.len() == 1 && is_named(name);
        let is_signal = |(_, pin): &(usize, Pin)| is_tie || supply_level(pin.name).is_none();
        let signals: Vec<_> = pins.iter().copied().enumerate().filter(is_signal).collect();
        match (&signals[..], physical()) {
            _ if is_named(name) => {}
            ([], kind) => return Ok(Meaning::Physical(kind.unwrap_or("other"))),
            ([(_, pin)], Some(kind @ "antenna diode")) if !pin.is_output() => {
                return Ok(Meaning::Physical(kind));
            }
            _ => return Err(self.unknown(name)),
        }
        let named = Named::of(name, signals).map_err(|error| error.with_help(ask_for_library()))?;
        match named.dispute(name).filter(|_| is_guess) {
            None => Ok(Meaning::Named { named, is_guess }),
            Some(doubt) => Err(Error::new(format!("differs between libraries: {doubt}"))
                .with_help(ask_for_library())),
        }
    }

    fn unknown(&self, name: &str) -> Error {
        let other_case = self.vendors.keys().filter(|own| own.eq_ignore_ascii_case(name)).min();
        let hint = other_case.map_or(String::new(), |own| format!(", though `{own}` is known"));
        Error::new(format!("is unknown{hint}")).with_help(format!(
            "{}; {}",
            ask_for_library(),
            cell::macro_help()
        ))
    }
}

pub(crate) fn unordered_pins(cell: &str) -> Error {
    Error::new(format!(
        "cell `{cell}` is connected by position, but Liberty gives its pins no order"
    ))
    .with_help(format!(
        "connect its pins by name, or give its Verilog model with {} too",
        ApiName::Libraries
    ))
}

fn ask_for_library() -> String {
    format!(
        "give its library with {}, as Liberty, Verilog models or a cell file",
        ApiName::Libraries
    )
}
