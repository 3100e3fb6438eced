//! The instances of library cells, and the lines that their pins are.
//!
//! A cell has faults on its pins only, yet some need nets inside: a buffer behind a pin that feeds
//! two outputs, or the state of a flip-flop with both `Q` and `QN`. Those nets are internal. They
//! are simulated like any other, but have no faults and are not counted.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::{Line, Net};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct CellInstance {
    pub(crate) name: String,
    pub(crate) cell: Arc<str>,
    /// The signal pins that are connected.
    pub(crate) pins: Vec<InstancePin>,
    /// It holds a flip-flop or a latch.
    pub(crate) has_state: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct InstancePin {
    pub(crate) name: Arc<str>,
    pub(crate) is_output: bool,
    /// None for a pin that is left out, such as a clock.
    pub(crate) line: Option<Line>,
}

/// An instance, and one of its pins.
type PinIndex = (u32, u32);

#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    /// The black boxes stand last.
    instances: Vec<CellInstance>,
    black_box_count: usize,
    /// Those that are built of plain gates. No line is named after their pins.
    dissolved: Vec<CellInstance>,
    by_name: FxHashMap<String, usize>,
    drivers: FxHashMap<Line, PinIndex>,
    loads: FxHashMap<Line, PinIndex>,
    internal: FxHashSet<Net>,
    /// An internal state takes the name of the net on `Q`, as patterns call it. These lead from
    /// that net to the state, and back.
    states: FxHashMap<Net, Net>,
    state_outputs: FxHashMap<Net, Net>,
}

impl Cells {
    /// `states` holds each net on a `Q` pin with the internal state that has its name.
    pub(crate) fn new(
        mut instances: Vec<CellInstance>,
        black_boxes: Vec<CellInstance>,
        internal: FxHashSet<Net>,
        states: FxHashMap<Net, Net>,
    ) -> Self {
        let state_outputs = states.iter().map(|(&output, &state)| (state, output)).collect();
        let black_box_count = black_boxes.len();
        instances.extend(black_boxes);
        let mut cells =
            Self { black_box_count, internal, states, state_outputs, ..Self::default() };
        for (at, instance) in instances.iter().enumerate() {
            cells.by_name.insert(instance.name.clone(), at);
            for (number, pin) in (0..).zip(&instance.pins) {
                let side = if pin.is_output { &mut cells.drivers } else { &mut cells.loads };
                side.extend(pin.line.map(|line| (line, (at as u32, number))));
            }
        }
        Self { instances, ..cells }
    }

    pub(crate) fn with_dissolved(self, dissolved: Vec<CellInstance>) -> Self {
        Self { dissolved, ..self }
    }

    /// The instances of cells from Liberty and Verilog models, but for black boxes.
    pub(crate) fn instances(&self) -> &[CellInstance] {
        &self.instances[..self.instances.len() - self.black_box_count]
    }

    /// Those, and the instances of cells that a cell file or their name defines. There, a pin's
    /// line is the stem of its net, since several gates may read the pin.
    pub(crate) fn all_instances(&self) -> impl Iterator<Item = &CellInstance> {
        self.instances().iter().chain(&self.dissolved)
    }

    /// Every instance, by one index: those of libraries, the black boxes, and the dissolved ones.
    pub(crate) fn instance_at(&self, index: usize) -> &CellInstance {
        self.instances.get(index).unwrap_or_else(|| &self.dissolved[index - self.instances.len()])
    }

    pub(crate) fn instance_count(&self) -> usize {
        self.instances.len() + self.dissolved.len()
    }

    pub(crate) fn is_black_box(&self, index: usize) -> bool {
        (self.instances().len()..self.instances.len()).contains(&index)
    }

    pub(crate) fn find_instance(&self, name: &str) -> Option<usize> {
        let dissolved = || self.dissolved.iter().position(|instance| instance.name == name);
        self.by_name.get(name).copied().or_else(|| Some(self.instances.len() + dissolved()?))
    }

    /// The output pin that drives a line, and the input pin that alone reads it.
    pub(crate) fn pins_at(&self, line: Line) -> [Option<PinIndex>; 2] {
        [&self.drivers, &self.loads].map(|side| side.get(&line).copied())
    }

    /// How many pins of library cells and black boxes have no line.
    pub(crate) fn left_out_pins(&self) -> usize {
        let pins = self.instances.iter().flat_map(|instance| &instance.pins);
        pins.filter(|pin| pin.line.is_none()).count()
    }

    pub(crate) fn is_internal(&self, net: Net) -> bool {
        !self.internal.is_empty() && self.internal.contains(&net)
    }

    pub(super) fn internal(&self) -> impl Iterator<Item = Net> {
        self.internal.iter().copied()
    }

    /// The net that bears the netlist's name for `net`: its internal state if it has one, or else
    /// itself. The two carry the same value.
    pub(crate) fn name_holder(&self, net: Net) -> Net {
        self.states.get(&net).copied().unwrap_or(net)
    }

    /// The opposite of [`Self::name_holder`].
    pub(super) fn named_by(&self, holder: Net) -> Net {
        self.state_outputs.get(&holder).copied().unwrap_or(holder)
    }

    fn pin(&self, &(instance, pin): &PinIndex) -> (&CellInstance, &str) {
        let instance = &self.instances[instance as usize];
        (instance, &instance.pins[pin as usize].name)
    }

    /// The output pin that drives a line.
    pub(crate) fn driver(&self, line: Line) -> Option<(&CellInstance, &str)> {
        self.drivers.get(&line).map(|pin| self.pin(pin))
    }

    /// The input pin that alone reads a line.
    pub(crate) fn load(&self, line: Line) -> Option<(&CellInstance, &str)> {
        self.loads.get(&line).map(|pin| self.pin(pin))
    }

    /// The pins that a line is, driver first, as in `u1/Y (NAND2X1), u2/A (INVX1)`.
    pub(crate) fn describe(&self, line: Line) -> Option<String> {
        let pins = self.driver(line).into_iter().chain(self.load(line));
        let pins =
            pins.map(|(instance, pin)| format!("{}/{pin} ({})", instance.name, instance.cell));
        Some(pins.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
    }

    /// The line of `INSTANCE/PIN`, if there is such an instance. Other tools also put `/` between
    /// the levels of a hierarchy.
    pub(super) fn line_of_pin(&self, name: &str) -> Option<Result<Line>> {
        let (instance, pin) = name.rsplit_once('/')?;
        let at = self.by_name.get(instance).or(self.by_name.get(&instance.replace('/', ".")))?;
        let CellInstance { cell, pins, .. } = &self.instances[*at];
        Some(match pins.iter().find(|own| *own.name == *pin) {
            Some(own) => own.line.ok_or_else(|| {
                Error::unknown_name(format!("pin `{name}` has no faults"))
                    .with_help("it is left out, as the clock and reset networks are")
            }),
            None => {
                let names: Vec<_> = pins.iter().map(|pin| &*pin.name).collect();
                Err(Error::unknown_name(format!(
                    "`{instance}` has no connected signal pin `{pin}`"
                ))
                .with_help(format!("this {cell} has {}", names.join(", "))))
            }
        })
    }
}
