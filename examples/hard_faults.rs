//! Finds the classes of faults that random patterns detect least often, by the detection matrix.
//!
//! ```sh
//! cargo run --example hard_faults -- examples/multiplier.mvl
//! ```

use mvatpg::view::FaultKind;
use mvatpg::{Circuit, Error, FaultList, FaultSimulator, Patterns, Result};

const PATTERNS: usize = 2000;
const CLASSES_SHOWN: usize = 5;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).ok_or(Error::new("give the path of a circuit"))?;
    let circuit = Circuit::read(path)?;
    let all = FaultList::new(&circuit, &"all".parse()?)?;
    let list = all.view(&circuit)?.filter(|it| !matches!(it.kind(), FaultKind::Window { .. }));

    let (radices, mut random) = (circuit.radices_of_inputs(), fastrand::Rng::with_seed(1));
    let row = |_| Vec::from_iter(radices.iter().map(|&radix| random.u8(..radix as u8)));
    let patterns = Patterns::try_from_rows(radices.len(), (0..PATTERNS).map(row))?;
    let matrix = FaultSimulator::new(&circuit, &list)?.detections(&patterns)?;

    let classes = list.view(&circuit)?.classes();
    let firsts = (0..classes.len()).filter_map(|class| classes.members(class).next());
    let mut detected = Vec::from_iter(firsts.filter(|fault| matrix.count(fault.index()) > 0));
    detected.sort_by_key(|fault| matrix.count(fault.index()));
    for fault in detected.into_iter().take(CLASSES_SHOWN) {
        let members = classes.members(classes.class_of(fault.index())).map(|it| it.name());
        let names = Vec::from_iter(members).join(", ");
        println!("{:4} of {PATTERNS} patterns: {names}", matrix.count(fault.index()));
    }
    Ok(())
}
