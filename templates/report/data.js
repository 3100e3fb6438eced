// What the program wrote into the page. Line `n` is the stem of net `n`; branches follow the stems.
/* exported data, STATUSES, faultCount, faultName, faultStatus, listedDefect, faultyLines */
/* exported firstDetections, candidateWith */

/**
 * @typedef {object} GateFunction
 * @property {string} label
 * @property {[number, number][]} parameters Each with the radix of which it is a value, or 0 if it
 *   is an amount.
 * @property {number} faceLines Its symbol shows its rows in so many lines, or else has 0.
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
 * @typedef {object} Candidate
 * @property {number} count Of its defects, of which only the first are given.
 * @property {Defect[]} defects
 * @property {number} explained
 * @property {number} mismatches
 * @property {boolean} isOnChain It also spoils the digits that are shifted past it.
 *
 * @typedef {{cell: string | null, isLatch: boolean}} FlipFlop With its library cell's type.
 *
 * @typedef {object} Data
 * @property {boolean} isBalanced Ternary values are to be shown as `-`, `0` and `+`.
 * @property {number} inputCount
 * @property {number} columnCount A pattern has one for each input, and then any for a launch.
 * @property {FlipFlop[]} flipFlops They are the last inputs, and the last outputs.
 * @property {boolean} hasTwoCycles
 * @property {Record<number, number | undefined>} held By column, the value that it is set to.
 * @property {number[][]} unknownInputs The flip-flops that are unknown, in each cycle.
 * @property {GateFunction[]} functions
 * @property {{functions: number[], pins: number[][], cells: Sparse}} nets Pins are the lines that a
 *   gate reads. A gate of a library cell has the cell's type.
 * @property {{names: string[], nets: number[], pins: Sparse, loads: Sparse}} lines With the pins of
 *   library cells that each is, in words, and the name of the pin by which a table reads it.
 * @property {{name: string, line: number, masked: boolean}[]} outputs
 * @property {{name: string, family: string, table: number}[]} kinds
 * @property {Table[]} tables
 * @property {{lines: number[], kinds: number[], terminals: Record<number, number[] | undefined>,
 *   outcomes: number[], reasons: Sparse, names: Sparse, currentTests: Sparse}} faults Terminals are
 *   given unless they are the line alone. An outcome is the first detecting pattern, or else minus
 *   an index in STATUSES. An untestable fault has a reason, and a transistor's a name of its own.
 * @property {string[]} patterns
 * @property {string[]} responses Those of the good circuit.
 * @property {number[]} illegal The patterns under which nothing is compared.
 * @property {string[] | null} observed It has `x` wherever the good response does.
 * @property {Candidate[]} candidates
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

/** By pattern, the number of faults that it is the first to detect. */
function firstDetections() {
  const counts = data.patterns.map(() => 0);
  for (const first of data.faults.outcomes) if (first >= 0) counts[first]++;
  return counts;
}

/** @param {Defect | undefined} defect */
function candidateWith(defect) {
  return data.candidates.find(({ defects }) => defects.some(({ name }) => name === defect?.name));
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
