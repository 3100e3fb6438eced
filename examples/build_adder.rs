//! Builds ripple-carry adders of several radices, and generates tests for each.

use mvatpg::{Circuit, CircuitBuilder, FaultList, Gate, Options, Result, generate};

const DIGITS: usize = 8;

fn adder(radix: u8) -> Result<Circuit> {
    let radices = [radix.into(), radix.into(), 2];
    let sum = Gate::tabulate(&radices, |x| (x[0] + x[1] + x[2]) % radix)?;
    let carry = Gate::tabulate(&radices, |x| (x[0] + x[1] + x[2]) / radix)?;

    let mut builder = CircuitBuilder::new(radix.into())?;
    builder.input("c0")?.set_radix("c0", 2)?;
    for digit in 0..DIGITS {
        let inputs = ["a", "b", "c"].map(|name| format!("{name}{digit}"));
        let (sum_out, carry_out) = (format!("s{digit}"), format!("c{}", digit + 1));
        builder.input(&inputs[0])?.input(&inputs[1])?;
        builder.gate(&sum_out, sum.clone(), &inputs)?.output(&sum_out);
        builder.gate(&carry_out, carry.clone(), &inputs)?.set_radix(&carry_out, 2)?;
    }
    builder.output(format!("c{DIGITS}"));
    builder.build()
}

fn main() -> Result<()> {
    println!("radix  faults  untestable  patterns  at least");
    for radix in 2..=5 {
        let circuit = adder(radix)?;
        let faults = FaultList::new(&circuit, &"all".parse()?)?;
        let tests = generate(&circuit, &faults, &Options::default())?;
        let (untestable, patterns) = (tests.coverage.untestable(), tests.patterns.len());
        println!("{radix:5}{:8}{untestable:12}{patterns:10}{:10}", faults.len(), tests.lower_bound);
    }
    Ok(())
}
