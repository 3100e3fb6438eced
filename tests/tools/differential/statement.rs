//! Random statements of `always` blocks.

use super::expression::{Expressions, Signal};

/// The variables of a block, and how it assigns them.
#[derive(Clone, Copy)]
pub struct Targets<'a> {
    pub variables: &'a [Signal],
    pub operator: &'static str,
}

impl Expressions<'_> {
    /// Assigns all of each variable, on every path.
    pub fn complete(&mut self, targets: Targets, depth: usize) -> String {
        let inner = |this: &mut Self| this.complete(targets, depth.saturating_sub(1));
        match self.random.u8(..if depth == 0 { 1 } else { 6 }) {
            0 | 1 => {
                let assign =
                    |it: &Signal| format!("{} {} {};", it.name, targets.operator, self.any(2));
                format!("begin {} end\n", targets.variables.iter().map(assign).collect::<String>())
            }
            2 => format!("if ({}) {} else {}", self.any(2), inner(self), inner(self)),
            3 => {
                let mut labels =
                    self.pick(&[&["0", "1", "2", "3"][..], &["2'b1?", "2'b00, 2'b01"]]).to_vec();
                self.random.shuffle(&mut labels);
                let arms: String =
                    labels.iter().map(|it| format!("{it}: {}", inner(self))).collect();
                format!("casez (a[1:0]) {arms} endcase\n")
            }
            4 => format!("if (a > 3) {} else if (a < 4) {} else ;", inner(self), inner(self)),
            _ => self.case(true, inner),
        }
    }

    /// Assigns any part of the variables, on any path.
    pub fn partial(&mut self, targets: Targets, depth: usize) -> String {
        let inner = |this: &mut Self| this.partial(targets, depth.saturating_sub(1));
        match self.random.u8(..if depth == 0 { 1 } else { 7 }) {
            0 | 1 => {
                let mut parts = Vec::new();
                for variable in targets.variables {
                    let first = self.random.i32(0..variable.width());
                    let count = self.random.i32(1..=variable.width() - first);
                    let part = variable.part(first, count, self.random);
                    parts.push(if self.one_in(2) { part } else { variable.name.clone() });
                }
                self.random.shuffle(&mut parts);
                let target = match self.one_in(3) {
                    true => format!("{{{}}}", parts.join(", ")),
                    false => parts.swap_remove(0),
                };
                format!("{target} {} {};\n", targets.operator, self.any(2))
            }
            2 => format!("begin {} {} ; end\n", inner(self), inner(self)),
            3 => format!("if ({}) {}", self.any(2), inner(self)),
            4 => {
                let arms = [(); 2]
                    .map(|()| format!("if ({}) begin {} end else", self.any(1), inner(self)));
                format!("{} {}", arms.join(" "), inner(self))
            }
            _ => {
                let has_default = self.one_in(2);
                self.case(has_default, inner)
            }
        }
    }

    fn case(&mut self, has_default: bool, mut body: impl FnMut(&mut Self) -> String) -> String {
        let keyword = self.pick(&["case", "casez", "casex"]);
        let label = |this: &mut Self| match this.random.u8(..8) {
            0..3 => this.digits(&['?', 'z', 'x']),
            3 => format!("{{{}, {}}}", this.digits(&['?']), this.digits(&[])),
            4 => format!("-{}", this.random.u8(..4)),
            5 => this.any(1),
            _ => this.constant(0),
        };
        let subject = if self.one_in(12) { self.digits(&['z', 'x']) } else { self.any(1) };
        let mut arms = Vec::new();
        for _ in 0..self.random.usize(1..4) {
            let labels: Vec<_> = (0..self.random.usize(1..3)).map(|_| label(self)).collect();
            arms.push(format!("{}: {}", labels.join(", "), body(self)));
        }
        if has_default {
            let default = format!("{} {}", self.pick(&["default:", "default"]), body(self));
            arms.insert(self.random.usize(..=arms.len()), default);
        }
        format!("{keyword} ({subject})\n{}endcase\n", arms.concat())
    }
}
