//! Random expressions over the signals of a module.

use fastrand::Rng;

const UNARY: [&str; 13] =
    ["~", "!", "-", "+", "&", "|", "^", "~&", "~|", "~^", "^~", "$signed", "$unsigned"];
const BINARY: [&str; 22] = [
    "&", "|", "^", "~^", "^~", "+", "-", "*", "==", "!=", "===", "!==", "<", "<=", ">", ">=", "&&",
    "||", "<<", ">>", "<<<", ">>>",
];

#[derive(Clone)]
pub struct Signal {
    pub name: String,
    /// None for a scalar, and for a parameter whose width is that of its value.
    pub range: Option<(i32, i32)>,
    pub is_constant: bool,
    /// It is as wide as an unsized number, which may not stand in a concatenation.
    pub is_unsized: bool,
}

impl Signal {
    pub fn net(name: &str, range: Option<(i32, i32)>) -> Self {
        Self { name: name.to_owned(), range, is_constant: false, is_unsized: false }
    }

    pub fn width(&self) -> i32 {
        self.range.map_or(1, |(left, right)| (left - right).abs() + 1)
    }

    pub fn declaration(&self) -> String {
        let range = self.range.map_or(String::new(), |(left, right)| format!("[{left}:{right}] "));
        range + &self.name
    }

    /// `count` bits, from the `first` at the right end.
    pub fn part(&self, first: i32, count: i32, random: &mut Rng) -> String {
        let (Some((left, right)), name) = (self.range, &self.name) else {
            return self.name.clone();
        };
        let step = if left < right { -1 } else { 1 };
        let (from, to) = (right + step * (first + count - 1), right + step * first);
        match random.u8(..4) {
            0 | 1 if count == 1 => format!("{name}[{to}]"),
            2 => format!("{name}[{} +: {count}]", from.min(to)),
            3 => format!("{name}[{} -: {count}]", from.max(to)),
            _ => format!("{name}[{from}:{to}]"),
        }
    }
}

/// What an expression may hold.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub is_constant: bool,
    pub is_sized: bool,
}

pub struct Expressions<'a> {
    pub random: &'a mut Rng,
    pub signals: Vec<Signal>,
    /// Half of the modules have no x, so that all their outputs are compared.
    pub has_unknowns: bool,
}

impl Expressions<'_> {
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    pub fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    /// A binary number in which some digits are of `others`.
    pub fn digits(&mut self, others: &[char]) -> String {
        let width = self.random.usize(1..6);
        let digit = |_| match others.is_empty() || !self.one_in(3) {
            true => self.pick(&['0', '1']),
            false => self.pick(others),
        };
        let digits: String = (0..width - usize::from(width > 2)).map(digit).collect();
        format!("{width}'{}b{digits}", self.pick(&["", "", "s"]))
    }

    pub fn number(&mut self, context: Context) -> String {
        let (small, sign) = (self.random.u8(..9), self.pick(&["", "s"]));
        match self.random.u8(if context.is_sized { 3..10 } else { 0..10 }) {
            0 | 1 => small.to_string(),
            2 if self.has_unknowns && self.one_in(3) => "'bx".to_owned(),
            2 => format!("'{sign}d{small}"),
            3 if self.has_unknowns => self.digits(&['x']),
            4 => format!("{}'{sign}h{:x}", self.pick(&[8, 32, 36]), self.random.u8(..)),
            5 => format!("4'{sign}d{}", self.random.u8(..16)),
            6 => format!("3'{sign}o{}", small % 8),
            _ => self.digits(&[]),
        }
    }

    fn leaf(&mut self, context: Context) -> String {
        let fits = |signal: &&Signal| {
            (signal.is_constant || !context.is_constant) && !(signal.is_unsized && context.is_sized)
        };
        let signals: Vec<_> = self.signals.iter().filter(fits).cloned().collect();
        if signals.is_empty() || self.one_in(4) {
            return self.number(context);
        }
        let signal = &signals[self.random.usize(..signals.len())];
        let ends_at_zero = signal.range.is_some_and(|(left, right)| left.min(right) == 0);
        match self.random.u8(..8) {
            // Icarus compares a bit of a parameter as if it could not be x.
            0 if ends_at_zero && self.has_unknowns && !signal.is_constant => {
                let index =
                    signals.iter().filter(|it| !it.is_constant).cycle().nth(self.random.usize(..9));
                format!("{}[{}]", signal.name, index.map_or("0", |it| &it.name))
            }
            // Icarus leaves a select of all bits the sign of its net.
            1 | 2 if signal.width() > 1 => {
                let count = self.random.i32(1..signal.width());
                signal.part(self.random.i32(0..=signal.width() - count), count, self.random)
            }
            _ => signal.name.clone(),
        }
    }

    pub fn any(&mut self, depth: usize) -> String {
        self.expression(depth, Context::default())
    }

    pub fn constant(&mut self, depth: usize) -> String {
        self.expression(depth, Context { is_constant: true, is_sized: false })
    }

    pub fn expression(&mut self, depth: usize, context: Context) -> String {
        if depth == 0 {
            return self.leaf(context);
        }
        let operand = |this: &mut Self, context| {
            let depth = this.random.usize(..depth);
            this.expression(depth, context)
        };
        let sized = Context { is_sized: true, ..context };
        let constant = Context { is_constant: true, ..context };
        let (x, y) = (operand(self, context), operand(self, context));
        match self.random.u8(..14) {
            0 | 1 => format!("({}({x}))", self.pick(&UNARY)),
            2 | 3 => format!("({x} ? {y} : {})", operand(self, context)),
            4 => format!("{{{}, {}}}", operand(self, sized), operand(self, sized)),
            5 => format!("{{{}{{{}}}}}", self.random.u8(1..4), operand(self, sized)),
            6 | 7 => {
                let (first, second) = (self.pick(&BINARY), self.pick(&BINARY));
                format!("({x} {first} {y} {second} {})", operand(self, context))
            }
            8 if self.has_unknowns => {
                let (x, y) = (operand(self, constant), operand(self, constant));
                format!("({x} {} {y})", self.pick(&["/", "%"]))
            }
            8 => format!("({} {} 3'sd3)", operand(self, constant), self.pick(&["/", "%"])),
            9 => format!("({} ** {})", operand(self, constant), self.digits(&[])),
            _ => format!("({x} {} {y})", self.pick(&BINARY)),
        }
    }
}
