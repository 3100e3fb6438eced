//! The hint for a net that is undriven only because a bus was not declared.

use crate::{Error, bus};

/// Unless it is declared as a bus, `a[3:0]` is the name of one of the `nets`, and drives no `a[2]`.
pub(super) fn suggest_bus<'a>(
    error: Error,
    undriven: &str,
    nets: impl Iterator<Item = &'a str>,
) -> Error {
    let stem = bus::split(undriven).map_or(undriven, |(bus, _)| bus);
    match nets.filter(|name| bus::part_select(name).is_some_and(|it| it.0 == stem)).min() {
        Some(name) => error.with_help(format!("`{name}` is one net until BUS({name}) declares it")),
        None => error,
    }
}
