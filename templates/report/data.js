// What the program wrote into the page. Line `n` is the stem of net `n`; branches follow the stems.
/* exported data, STATUSES, faultCount, faultName, faultStatus, faultWords, listedDefect, faultyLines */

/**
 * @typedef {object} GateFunction
 * @property {string} label
 * @property {number} radix
 * @property {"input" | "fold" | "mux" | "table" | "unknown"} shape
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
 *
 * @typedef {object} Table What a fault does. A map on one line has one terminal.
 * @property {number} earlier So many of the first terminals are read in the first of two cycles.
 * @property {number} written So many of the last are written.
 * @property {[number[], (number | null)[]][]} rows For each terminal a mask of values, and then for
 *   each written one its new value, if any.
 *
 * @typedef {{terminals: number[], table: number}} Fault With the line of each terminal.
 * @typedef {{name: string, faults: Fault[]}} Defect Faults that are present at once.
 *
 * @typedef {object} Data
 * @property {number} inputCount
 * @property {number} flipFlopCount They are the last inputs, and the last outputs.
 * @property {boolean} hasTwoCycles
 * @property {GateFunction[]} functions
 * @property {{functions: number[], pins: number[][], cells: Sparse}} nets Pins are the lines that a
 *   gate reads. A gate of a library cell has the cell's type.
 * @property {{names: string[], nets: number[], pins: Sparse}} lines With the pins of library cells
 *   that each is, in words.
 * @property {{name: string, line: number, masked: boolean}[]} outputs
 * @property {{name: string, family: string, table: number}[]} kinds
 * @property {Table[]} tables
 * @property {{lines: number[], kinds: number[], terminals: Record<number, number[] | undefined>,
 *   outcomes: number[], reasons: Sparse, names: Sparse, currentTests: Sparse}} faults Terminals are
 *   given unless they are the line alone. An outcome is the first detecting pattern, or else minus
 *   an index in STATUSES. An untestable fault has a reason, and a transistor's a name of its own.
 * @property {string[]} patterns
 * @property {string[] | null} observed
 * @property {{count: number, defects: Defect[]}[]} candidates
 * @property {{whole: View | null, cones: View[], layouts: Placement[][]}} drawings Cones are by
 *   net. A small circuit has none, and a large one nothing else.
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

const STATUSES = ["detected", "untestable", "aborted", "undetected", "uncertain"];

const faultCount = data.faults.lines.length;

/** @param {number} fault */
function faultName(fault) {
  const [line, kind] = [data.faults.lines[fault], data.faults.kinds[fault]];
  return data.faults.names[fault] ?? `${data.lines.names[line]}/${data.kinds[kind].name}`;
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
  const { table } = data.kinds[data.faults.kinds[fault]];
  const terminals = data.faults.terminals[fault] ?? [data.faults.lines[fault]];
  return { name: faultName(fault), faults: [{ terminals, table }] };
}

/**
 * The lines that some faults can change.
 * @param {Fault[]} faults
 */
function faultyLines(faults) {
  const written = faults.flatMap(({ terminals, table }) =>
    terminals.slice(-data.tables[table].written),
  );
  return [...new Set(written)];
}
