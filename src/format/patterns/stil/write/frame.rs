//! What scan and parallel files have in common.

use std::borrow::Borrow;

use crate::Circuit;
use crate::format::escape::title;
use crate::format::patterns::stil::names::safe;

/// For 0, 1 and a don't-care, on an input and on an output.
pub(super) const SYMBOLS: [[char; 3]; 2] = [['0', '1', 'N'], ['L', 'H', 'X']];
/// In nanoseconds, as all times are.
pub(super) const SLOW_PERIOD: u32 = 100;
pub(super) const AT_SPEED_PERIOD: u32 = 10;

/// The waveforms of an input.
pub(super) const DRIVES: &str = "01N { '0ns' D/U/N; }";

/// The waveforms of an output.
pub(super) fn strobes(time: u32) -> String {
    format!("LHX {{ '0ns' X; '{time}ns' L/H/X; }}")
}

/// The definition of a group, which cannot be empty.
pub(super) fn group(name: &str, signals: &[impl Borrow<str>]) -> String {
    format!("\"{name}\" = '\"{}\"'", signals.join("\"\n    + \""))
}

/// The whole file. A block is its keyword and its lines.
pub(super) fn file(
    circuit: &Circuit,
    definitions: &[(&str, String)],
    routines: &[(&str, String)],
    vectors: &str,
) -> String {
    let block = |(keyword, lines): &(&str, String)| format!("{keyword} {{\n{lines}}}\n\n");
    let [definitions, routines] =
        [definitions, routines].map(|blocks| blocks.iter().map(block).collect::<String>());
    let title = safe(title(circuit));
    format!(
        r#"STIL 1.0;

Header {{
  Title "{title}";
}}

{definitions}PatternBurst "burst" {{
  PatList {{ "tests"; }}
}}

PatternExec {{
  PatternBurst "burst";
}}

{routines}Pattern "tests" {{
{vectors}}}
"#
    )
}
