//! Finds a net by any of its names, and the instance that a line is in.

use std::borrow::Cow;

use super::cycles::LAUNCH_SUFFIX;
use super::{Circuit, Fanout, Line};

impl Circuit {
    /// The name by which the circuit knows a net or a port that the design calls `name`.
    pub(crate) fn own_name<'a>(&'a self, name: &'a str) -> Cow<'a, str> {
        let aliases = &self.origin.hierarchy.aliases;
        if aliases.is_empty() || self.find_net(name).is_some() {
            return name.into();
        }
        let own = |suffix| Some((self.name(*aliases.get(name.strip_suffix(suffix)?)?), suffix));
        match ["", ".next", LAUNCH_SUFFIX].into_iter().find_map(own) {
            Some((own, suffix)) => [own, suffix].concat().into(),
            None => name.into(),
        }
    }

    /// A stem is in the instance of its driver, and a branch in that of the gate that reads it.
    pub(crate) fn instance_of(&self, line: Line) -> Option<u32> {
        let net = match self.branch(line) {
            None => self.line_net(line),
            Some(&(_, Fanout::Pin { gate, .. })) => gate,
            Some(&(_, Fanout::Output(output))) => self.outputs[output as usize].flip_flop?,
        };
        *self.origin.hierarchy.owners.get(net.index())?
    }
}
