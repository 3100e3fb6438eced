//! SPICE: netlists of transistors are read, and patterns are written as a deck.
//!
//! A file is cut into `statement`s, which `load` sorts into the scopes of `definitions`. `flatten`
//! expands the `top` one. `supplies` and `ports` then say what its nodes are for, and `read` turns
//! voltages into levels.

mod card;
mod deck;
mod definitions;
mod device_file;
mod expression;
mod flat;
mod flatten;
mod load;
mod model;
mod options;
mod origin;
mod parameters;
mod ports;
mod read;
mod signs;
mod statement;
mod supplies;
mod top;

pub use deck::Deck;
pub(super) use deck::write as write_deck;
pub use options::SpiceOptions;
pub(super) use read::{attach, read};
pub(super) use signs::{included_names, is_format};
