//! The pins that an instance names, and what their names say by convention.

/// What libraries call the output of a gate, where a netlist gives no directions.
const OUTPUTS: [&str; 9] = ["Y", "Z", "ZN", "O", "OUT", "Q", "X", "F", "OUTPUT"];

/// Supplies and wells, of cells and of the Caravel and Tiny Tapeout frames.
const HIGH_SUPPLIES: [&str; 13] = [
    "VDD", "VCC", "VPWR", "VPB", "VNW", "VBP", "VDDE", "KAPWR", "VPWRIN", "LOWLVPWR", "VDPWR",
    "VCCD1", "VCCD2",
];
const LOW_SUPPLIES: [&str; 9] =
    ["VSS", "GND", "VGND", "VNB", "VPW", "VBN", "VSSE", "VSSD1", "VSSD2"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
    Both,
}

#[derive(Clone, Copy)]
pub(crate) struct Pin<'a> {
    pub(crate) name: &'a str,
    pub(crate) direction: Option<Direction>,
}

impl<'a> Pin<'a> {
    pub(crate) fn named(name: &'a str) -> Self {
        Self { name, direction: None }
    }

    pub(crate) fn is_one_of(&self, names: &[&str]) -> bool {
        names.iter().any(|name| name.eq_ignore_ascii_case(self.name))
    }

    pub(super) fn is_output(&self) -> bool {
        match self.direction {
            Some(Direction::Input) => false,
            Some(Direction::Output) => true,
            _ => self.is_one_of(&OUTPUTS),
        }
    }
}

/// The level of the supply or well with this name.
pub(crate) fn supply_level(name: &str) -> Option<bool> {
    let pin = Pin::named(name.trim_end_matches('!'));
    let is_high = pin.is_one_of(&HIGH_SUPPLIES);
    (is_high || pin.is_one_of(&LOW_SUPPLIES)).then_some(is_high)
}
