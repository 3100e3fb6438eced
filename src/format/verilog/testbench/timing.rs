//! The times of a testbench. Two cycles need two: one very long, and one as short as is safe.

pub(super) const TIMESCALE: &str = "`timescale 1ns / 1ps\n";

/// A simulator counts 2^63 picoseconds at the least. This is that time in nanoseconds.
const LONGEST_RUN: u64 = i64::MAX as u64 / 1000;

/// Powers of ten, in nanoseconds. The greatest outlasts even a delay of thousands in a file that
/// has no timescale, and so counts in seconds.
const LEAST_SETTLE: u32 = 6;
const GREATEST_SETTLE: u32 = 13;

/// The wait for logic to settle, in nanoseconds: far more than any real gate or model takes.
const SETTLE_PER_LEVEL: usize = 100;
const SETTLE_AT_LEAST: usize = 1000;

/// An at-speed period has a nanosecond for each level, as models with unit delays need. It has
/// these too: one for a flip-flop, and one so that the last change does not race the capture.
const PERIOD_AT_LEAST: usize = 2;

/// Declares `SETTLE` for patterns of one cycle.
pub(super) fn settle(depth: usize) -> String {
    format!("  parameter SETTLE = {};\n", SETTLE_AT_LEAST + SETTLE_PER_LEVEL * depth)
}

pub(super) fn period(depth: usize) -> usize {
    PERIOD_AT_LEAST + depth
}

/// Declares `PERIOD`, and a `SETTLE` that a run has time to wait for that many times.
pub(super) fn parameters(period: &str, waits: usize) -> String {
    let longest = LONGEST_RUN / waits.max(1) as u64;
    let settle = longest.max(1).ilog10().clamp(LEAST_SETTLE, GREATEST_SETTLE);
    format!(
        "  // In nanoseconds: for logic to settle, and from the launch to the capture.
  parameter SETTLE = 1e{settle};
  parameter PERIOD = {period};
"
    )
}
