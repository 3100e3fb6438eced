//! Patterns that repeat a short word along each operand.

use fastrand::Rng;

use crate::logic::Radix;
use crate::tuning::TUNING;

/// The inputs are cut into a few equal parts, as the operands of arithmetic are declared.
pub(crate) fn periodic(radices: &[Radix], random: &mut Rng) -> Vec<u8> {
    let tuning = TUNING.exchange;
    let operands = tuning.operands[random.usize(..tuning.operands.len())];
    let mut row = Vec::with_capacity(radices.len());
    for operand in radices.chunks(radices.len().div_ceil(operands).max(1)) {
        let period = random.usize(1..=tuning.longest_period);
        for (place, radix) in operand.iter().enumerate() {
            let value = match place < period {
                true => random.u8(radix.values()),
                false => radix.top().min(row[row.len() - period]),
            };
            row.push(value);
        }
    }
    row
}
