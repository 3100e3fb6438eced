//! The input vectors that leave a stage of the good circuit unsure.

use std::sync::Arc;

use crate::calculus::{Budget, Condition, Count};
use crate::circuit::Net;
use crate::logic::{DONT_CARE, Digits};
use crate::lowering::illegality;
use crate::notes::Notes;
use crate::tuning::TUNING;
use crate::words::{setting, some_of};
use crate::{Circuit, Error, Result};

/// A note gives the values of so many inputs, and counts the others.
const INPUTS_SHOWN: usize = 32;

/// The input vectors that leave a stage of transistors unsure. No pattern may apply one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IllegalVectors {
    /// How many there are. None if the circuit is too large to count them.
    pub count: Option<Count>,
    /// One of them, with a value for each input.
    pub example: Vec<u8>,
    /// The net that it leaves unsure.
    pub net: String,
}

impl Circuit {
    /// None if every vector is legal, as in any circuit that is not from SPICE.
    pub fn illegal_vectors(&self) -> Option<IllegalVectors> {
        self.has_unsure_rows().then(|| flagged(self, &illegality(self)))?
    }
}

/// `flag` is the [`illegality`] of `circuit`.
fn flagged(circuit: &Circuit, flag: &Circuit) -> Option<IllegalVectors> {
    let condition = Condition::output_is(flag, 1);
    let example = condition.one()?;
    let all = condition.all(Budget::of(TUNING.transistors.counting_nodes));
    let net = unsure_net(circuit, &example).expect("the vector is illegal");
    Some(IllegalVectors {
        count: all.ok().map(|set| set.count()),
        example,
        net: circuit.name(net).to_owned(),
    })
}

fn unsure_net(circuit: &Circuit, vector: &[u8]) -> Option<Net> {
    let mut values = vector.to_vec();
    circuit.gates().find(|&gate| {
        let pins: Vec<_> = circuit.fanins(gate).iter().map(|net| values[net.index()]).collect();
        values.push(circuit.switch_level.function(gate, circuit.function(gate)).eval(&pins));
        values[gate.index()] == DONT_CARE
    })
}

/// Records whether the circuit has illegal vectors, and tells of them. It is an error if all are.
pub(super) fn review(circuit: &mut Circuit, notes: &mut Notes) -> Result<()> {
    if !circuit.has_unsure_rows() {
        return Ok(());
    }
    let flag = &illegality(circuit);
    let Some(IllegalVectors { count, example, net }) = flagged(circuit, flag) else {
        return Ok(());
    };
    let settings: Vec<_> = circuit
        .input_names()
        .zip(example)
        .map(|(name, it)| setting(name, it, Digits::Plain))
        .collect();
    let example = format!("{} leaves `{net}` unsure", some_of(&settings, INPUTS_SHOWN, " "));
    if Condition::output_is(flag, 0).one().is_none() {
        return Err(Error::new(format!("every input vector is illegal: {example}"))
            .with_help("check the supplies, the thresholds and the radix"));
    }
    let all = Count::of_vectors(circuit.input_radices());
    let share = match count {
        Some(count) if count.to_u64() == Some(1) => format!("1 of the {all} input vectors is"),
        Some(count) => format!("{count} of the {all} input vectors are"),
        None => "some input vectors, in a circuit too large to count them, are".to_owned(),
    };
    let remark = format!("{share} illegal; for instance, {example}");
    notes.say(&remark);
    circuit.add_comment(remark);
    Arc::make_mut(&mut circuit.switch_level).has_illegal_vectors = true;
    Ok(())
}
