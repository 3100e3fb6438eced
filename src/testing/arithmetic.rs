//! Arrays of adders at any radix. Their operands are `a` and `b`, the least digit first.

use crate::Circuit;

struct Array {
    radix: usize,
    text: String,
    gates: usize,
}

impl Array {
    fn new(radix: usize) -> Self {
        Self { radix, text: format!("RADIX({radix})\nzero = CONST[0]()\n"), gates: 0 }
    }

    fn operand(&mut self, name: char, digits: usize) -> Vec<String> {
        let nets: Vec<_> = (0..digits).map(|digit| format!("{name}{digit}")).collect();
        self.text += &format!("INPUT({})\n", nets.join(", "));
        nets
    }

    fn gate(&mut self, keyword: &str, inputs: &[&str]) -> String {
        self.gates += 1;
        self.text += &format!("n{} = {keyword}({})\n", self.gates, inputs.join(", "));
        format!("n{}", self.gates)
    }

    /// The higher digit of what `operation` gives.
    fn overflow(&mut self, operation: fn(usize, usize) -> usize, inputs: [&str; 2]) -> String {
        let radix = self.radix;
        let rows = (0..radix * radix).map(|row| operation(row / radix, row % radix) / radix);
        self.gate(&format!("TABLE[{}]", String::from_iter(rows.map(|it| it.to_string()))), &inputs)
    }

    /// Of two numbers of one length. The last digit is the carry.
    fn add(&mut self, xs: &[String], ys: &[String], mut carry: String) -> Vec<String> {
        let mut sum = Vec::new();
        for (x, y) in xs.iter().zip(ys) {
            let half = self.gate("SUM", &[x, y]);
            sum.push(self.gate("SUM", &[&half, &carry]));
            let [first, second] =
                [[x, y], [&half, &carry]].map(|[x, y]| self.overflow(|x, y| x + y, [x, y]));
            carry = self.gate("MAX", &[&first, &second]);
        }
        sum.push(carry);
        sum
    }

    fn with_outputs(self, outputs: &[String]) -> Circuit {
        Circuit::parse(&format!("{}OUTPUT({})\n", self.text, outputs.join(", "))).unwrap()
    }
}

pub(crate) fn adder(radix: usize, digits: usize) -> Circuit {
    truncating_adder(radix, digits, 0)
}

/// The lowest `dropped` digits of the sum are no outputs, so a fault in them needs a long carry.
pub(crate) fn truncating_adder(radix: usize, digits: usize, dropped: usize) -> Circuit {
    let mut array = Array::new(radix);
    let [a, b] = ['a', 'b'].map(|name| array.operand(name, digits));
    let sum = array.add(&a, &b, "zero".to_owned());
    array.with_outputs(&sum[dropped..])
}

/// Restoring division, which subtracts `b` up to `radix - 1` times for each digit of `a`.
pub(crate) fn divider(radix: usize, digits: usize) -> Circuit {
    let mut array = Array::new(radix);
    let [a, mut b] = ['a', 'b'].map(|name| array.operand(name, digits));
    b.push("zero".to_owned());
    let complement: Vec<_> = b.iter().map(|digit| array.gate("NOT", &[digit])).collect();
    let one = array.gate("CONST[1]", &[]);
    let (mut remainder, mut outputs) = (vec!["zero".to_owned(); digits + 1], Vec::new());
    for digit in a.into_iter().rev() {
        remainder.pop();
        remainder.insert(0, digit);
        for _ in 1..radix {
            let mut difference = array.add(&remainder, &complement, one.clone());
            let fits = difference.pop().unwrap();
            for (kept, less) in remainder.iter_mut().zip(&difference) {
                let inputs = [&fits, &*kept].into_iter().chain(vec![less; radix - 1]);
                *kept = array.gate("MUX", &Vec::from_iter(inputs.map(String::as_str)));
            }
            outputs.push(fits);
        }
    }
    outputs.extend(remainder);
    array.with_outputs(&outputs)
}
