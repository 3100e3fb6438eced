//! ScanStructures: one `ScanChain` for each wire of a chain.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::Circuit;
use crate::circuit::scan::{Scan, ScanCell, ScanChain};
use crate::format::escape::title;
use crate::format::patterns::stil::names::safe;
use crate::format::patterns::stil::wires::level;

/// `wires` holds the signals of each pin.
pub(super) fn scan_structures(circuit: &Circuit, scan: &Scan, wires: &[Vec<String>]) -> String {
    let mut sharers = FxHashMap::<_, usize>::default();
    for cell in scan.chains.iter().flat_map(|chain| &chain.cells) {
        *sharers.entry(&cell.instance).or_default() += 1;
    }
    let cell_name = |cell: &ScanCell| {
        let own = cell.instance.as_ref().filter(|_| sharers[&cell.instance] == 1);
        safe(&format!("{}.{}", title(circuit), own.unwrap_or(&cell.name)))
    };
    let mut text = String::new();
    for (number, chain) in (1..).zip(&scan.chains) {
        let mut clocks: Vec<_> = chain.cells.iter().map(|cell| cell.clock).collect();
        clocks.sort_unstable();
        clocks.dedup();
        let clocks = clocks.iter().flat_map(|&pin| &wires[pin]);
        let clocks: String = clocks.map(|name| format!(" \"{name}\"")).collect();
        let width = wires[chain.input].len();
        for (wire, (input, output)) in
            wires[chain.input].iter().zip(&wires[chain.output]).enumerate()
        {
            let bit = if width == 1 { String::new() } else { format!("[{}]", width - 1 - wire) };
            _ = writeln!(text, "  ScanChain \"{number}{bit}\" {{");
            _ = writeln!(text, "    ScanLength {};", chain.cells.len());
            _ = writeln!(text, "    ScanIn \"{input}\";\n    ScanOut \"{output}\";");
            text += &cells(scan, chain, wire, |cell| cell_name(cell) + &bit).unwrap_or_else(|| {
                "    // No cells are listed: inverters make this wire depend on others.\n".into()
            });
            _ = writeln!(text, "    ScanMasterClock{clocks};\n  }}");
        }
    }
    text
}

/// The inversion and the cells of one wire. None if it is not simply kept or inverted all along.
fn cells(
    scan: &Scan,
    chain: &ScanChain,
    wire: usize,
    name: impl Fn(&ScanCell) -> String,
) -> Option<String> {
    let level = |digit| level(scan, &scan.pins[chain.input], wire, digit);
    let inversion = |images: &[u8]| {
        let mut flips = (0..).zip(images).map(|(digit, &image)| level(digit) ^ level(image));
        flips.next().filter(|&first| flips.all(|flip| flip == first))
    };
    let (mut list, mut before) = (String::new(), 0);
    let mut mark = |now| if std::mem::replace(&mut before, now) == now { "" } else { " !" };
    for cell in &chain.cells {
        _ = write!(list, "{}\n      \"{}\"", mark(inversion(&cell.holds)?), name(cell));
    }
    let through = inversion(&chain.through)?;
    Some(format!("    ScanInversion {through};\n    ScanCells{list}{};\n", mark(through)))
}
