//! Walks back along a longest path, and generates tests for slow transitions on its nets.
//!
//! ```sh
//! cargo run --example longest_path -- examples/multiplier.mvl
//! ```

use mvatpg::view::Net;
use mvatpg::{Circuit, Cycles, Error, FaultList, Options, Result, generate};

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).ok_or(Error::new("give the path of a circuit"))?;
    let mut circuit = Circuit::read(path)?;
    circuit.set_cycles(Cycles::Two)?;

    let levels = circuit.view().levels();
    let level = |net: &Net| levels[net.index()];
    let end = circuit.view().outputs().map(|output| output.net()).max_by_key(level);
    let nets = Vec::from_iter(std::iter::successors(end, |net| net.fanins().max_by_key(level)));
    for net in nets.iter().rev() {
        let gate = net.gate().map_or("input", |gate| gate.keyword());
        println!("{net:12} {gate:8} fanout {}", net.fanouts().len());
    }

    let all = FaultList::new(&circuit, &"transition".parse()?)?;
    let on_path = all.view(&circuit)?.filter(|fault| nets.contains(&fault.line().net()));
    let tests = generate(&circuit, &on_path, &Options::default())?;
    let (patterns, detected) = (tests.patterns.len(), tests.coverage.detected());
    println!("{patterns} patterns detect {detected} of their {} slow transitions", on_path.len());
    Ok(())
}
