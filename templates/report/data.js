// What the program wrote into the page. Line `n` is the stem of net `n`; branches follow the stems.
/* exported data, STATUSES, faultCount, faultName, faultStatus, faultWords, listedDefect */

/**
 * @typedef {object} GateFunction
 * @property {string} label
 * @property {number} radix
 * @property {"input" | "fold" | "mux" | "table"} shape
 * @property {number[]} rows A table's rows, or the rows of the operator that is folded.
 * @property {number[]} finish What becomes of the folded value.
 *
 * @typedef {object} View A part of the circuit that has been laid out.
 * @property {number[]} nets
 * @property {number[]} outputs
 * @property {number} layout
 *
 * @typedef {number[]} Placement A node's column, height and y, then its wire's y in later columns.
 * @typedef {Record<number, string | undefined>} Sparse
 * @typedef {{line: number, map: number[]}} Fault
 * @typedef {{name: string, faults: Fault[]}} Defect Faults that are present at once.
 *
 * @typedef {object} Data
 * @property {number} inputCount
 * @property {GateFunction[]} functions
 * @property {{functions: number[], pins: number[][], cells: Sparse}} nets Pins are the lines that a
 *   gate reads. A gate of a library cell has the cell's type.
 * @property {{names: string[], nets: number[], pins: Sparse}} lines With the pins of library cells
 *   that each is, in words.
 * @property {{name: string, line: number, masked: boolean}[]} outputs
 * @property {{name: string, family: string, map: number[]}[]} kinds
 * @property {{lines: number[], kinds: number[], outcomes: number[], reasons: Sparse}} faults An
 *   outcome is the first detecting pattern, or else minus an index in STATUSES. An untestable fault
 *   has a reason.
 * @property {string[]} patterns
 * @property {string[] | null} observed
 * @property {{count: number, defects: Defect[]}[]} candidates
 * @property {{whole: View | null, cones: View[], layouts: Placement[][]}} drawings Cones are by
 *   net. A small circuit has none, and a large one nothing else.
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

const STATUSES = ["detected", "untestable", "aborted", "undetected"];

const faultCount = data.faults.lines.length;

/** @param {number} fault */
function faultName(fault) {
  return `${data.lines.names[data.faults.lines[fault]]}/${data.kinds[data.faults.kinds[fault]].name}`;
}

/** @param {number} fault */
function faultStatus(fault) {
  return STATUSES[Math.max(0, -data.faults.outcomes[fault])];
}

/**
 * All that a search finds the fault by.
 * @param {number} fault
 */
function faultWords(fault) {
  const pins = data.lines.pins[data.faults.lines[fault]];
  return [faultName(fault), pins, data.faults.reasons[fault]].join(" ").toLowerCase();
}

/**
 * @param {number} fault
 * @returns {Defect}
 */
function listedDefect(fault) {
  const { map } = data.kinds[data.faults.kinds[fault]];
  return { name: faultName(fault), faults: [{ line: data.faults.lines[fault], map }] };
}
