//! The name of each line, and the line that a name means.

use super::{Circuit, Fanout, Line, Net};
use crate::{Error, Result};

impl Circuit {
    /// `NET`, `NET@GATE.PIN`, `NET@INSTANCE.PIN` or `NET@out`. The data pin of a flip-flop `q` that
    /// is not a library cell is `q.1`.
    pub(crate) fn line_name(&self, line: Line) -> String {
        let cells = &self.origin.cells;
        let net = self.name(cells.name_holder(self.line_net(line)));
        let Some(&(_, fanout)) = self.branch(line) else { return net.to_owned() };
        if let Some((instance, pin)) = cells.load(line) {
            return format!("{net}@{}.{pin}", instance.name);
        }
        match fanout {
            Fanout::Pin { gate, pin } => format!("{net}@{}.{}", self.name(gate), pin + 1),
            Fanout::Output(output) => match self.outputs[output as usize].flip_flop {
                Some(flip_flop) => format!("{net}@{}.1", self.name(flip_flop)),
                None => format!("{net}@out"),
            },
        }
    }

    /// The line called `name`. A flip-flop's branch also answers to `NET@q.next`, and to `NET@out`
    /// where no primary output has that name. The pin of a library cell answers to `INSTANCE/PIN`,
    /// and a net to each name that the design has for it.
    pub(crate) fn line_named(&self, name: &str) -> Result<Line> {
        let cells = &self.origin.cells;
        let find = |name: &str| {
            let net = self.find_net(&self.own_name(name)).map(|net| cells.named_by(net));
            net.filter(|&net| !cells.is_internal(net))
        };
        if let Some(net) = find(name) {
            return Ok(Line::stem(net));
        }
        if let Some(line) = cells.line_of_pin(name) {
            return line;
        }
        // A net's own name may hold an `@`, so each one is tried as the separator.
        let mut splits = name
            .match_indices('@')
            .filter_map(|(at, _)| find(&name[..at]).map(|net| (net, &name[at + 1..])));
        let found = splits.clone().find_map(|(net, fanout)| {
            let own = self.name(cells.name_holder(net));
            let named = |fanout: &str| self.branch_named(net, &format!("{own}@{fanout}"), fanout);
            named(fanout).or_else(|| {
                let (gate, pin) = fanout.rsplit_once('.')?;
                named(&format!("{}.{pin}", self.own_name(gate)))
            })
        });
        found.ok_or_else(|| match splits.next() {
            Some((net, _)) => self.unknown_branch(net, name),
            None => {
                let net = name.split('@').next().unwrap_or(name);
                self.net_named(net).err().unwrap_or_else(|| {
                    Error::unknown_name(format!("the circuit has no line `{name}`")).with_help(
                        "the inside of a cell, and the clock and reset networks, have none",
                    )
                })
            }
        })
    }

    fn branch_named(&self, net: Net, name: &str, fanout: &str) -> Option<Line> {
        let is_alias = |&line: &Line| match *self.line_fanouts(line) {
            [Fanout::Output(output)] => {
                let output = &self.outputs[output as usize];
                output.flip_flop.is_some() && (fanout == "out" || fanout == output.name)
            }
            _ => false,
        };
        let is_exact = |&line: &Line| self.line_name(line) == name;
        let is_own = |&line: &Line| self.is_branch(line) && self.line_net(line) == net;
        (self.lines_spelt_by(net, fanout).filter(is_own).find(is_exact))
            .or_else(|| self.branches(net).find(is_exact))
            .or_else(|| self.branches(net).find(is_alias))
    }

    /// The lines that `fanout` most likely names. They are tried first, so that reading a fault
    /// list does not search all the branches of a net for each name.
    fn lines_spelt_by(&self, net: Net, fanout: &str) -> impl Iterator<Item = Line> {
        let (holder, pin) = fanout.rsplit_once('.').unwrap_or_default();
        let of_cell =
            self.origin.cells.line_of_pin(&format!("{holder}/{pin}")).and_then(Result::ok);
        let of_gate = self.find_net(holder).and_then(|gate| {
            if !self.is_input(gate) {
                return self
                    .pin_lines(gate)
                    .get(pin.parse::<usize>().ok()?.checked_sub(1)?)
                    .copied();
            }
            // Flip-flops stand last among both the inputs and the outputs.
            let output = self.output_count().checked_sub(self.input_count() - gate.index())?;
            Some(self.line_into(Fanout::Output(output as u32)))
        });
        let first_output = self.fanouts(net).partition_point(|fanout| fanout.gate().is_some());
        let of_output = self.fanouts(net).get(first_output).map(|&it| self.line_into(it));
        [of_cell, of_gate, of_output].into_iter().flatten()
    }

    fn unknown_branch(&self, net: Net, name: &str) -> Error {
        let branches: Vec<_> =
            self.branches(net).take(8).map(|line| self.line_name(line)).collect();
        let help = if branches.is_empty() {
            format!(
                "`{0}` does not fan out, so its only line is `{0}`",
                self.line_name(Line::stem(net))
            )
        } else {
            format!("its branches include {}", branches.join(", "))
        };
        Error::unknown_name(format!("the circuit has no line `{name}`")).with_help(help)
    }
}
