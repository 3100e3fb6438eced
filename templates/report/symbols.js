// The symbols of gates and ports. Each is drawn from x = 0 to GATE_WIDTH, centred on y = 0.
/* exported GATE_WIDTH, gateSymbol, portSymbol, valueTag */

const GATE_WIDTH = 56;
const CELL_NAME_LENGTH = 8;

/** @typedef {(half: number, right: number) => string} Outline */

/** @type {Record<string, Outline>} */
const OUTLINES = {
  and: (half, right) => `M0,${-half}H${right - 20}A20,${half} 0 0 1 ${right - 20},${half}H0Z`,
  or: (half, right) =>
    `M0,${-half}H14Q${right - 12},${-half} ${right},0Q${right - 12},${half} 14,${half}H0Q12,0 0,${-half}Z`,
  xor: (half, right) => `${OUTLINES.or(half, right)}M4,${-half}Q16,0 4,${half}Q16,0 4,${-half}`,
  buffer: (half, right) => `M0,${-half}L${right},0L0,${half}Z`,
  mux: (half, right) => `M0,${-half}L${right},${8 - half}V${half - 8}L0,${half}Z`,
  box: (half, right) => `M0,${-half}H${right}V${half}H0Z`,
};

/** @type {Record<string, {outline: Outline, inverts?: boolean, middle?: number}>} */
const SYMBOLS = {
  MIN: { outline: OUTLINES.and },
  NMIN: { outline: OUTLINES.and, inverts: true },
  MAX: { outline: OUTLINES.or },
  NMAX: { outline: OUTLINES.or, inverts: true },
  AND: { outline: OUTLINES.and },
  NAND: { outline: OUTLINES.and, inverts: true },
  OR: { outline: OUTLINES.or },
  NOR: { outline: OUTLINES.or, inverts: true },
  XOR: { outline: OUTLINES.xor, middle: 28 },
  XNOR: { outline: OUTLINES.xor, inverts: true, middle: 27 },
  BUF: { outline: OUTLINES.buffer, middle: 16 },
  NOT: { outline: OUTLINES.buffer, inverts: true, middle: 15 },
  MUX: { outline: OUTLINES.mux, middle: 30 },
};

/**
 * @param {string} label A keyword, and any parameters after a space.
 * @param {number} height
 * @param {string} [cell] The library cell, whose name then stands for the label.
 */
function gateSymbol(label, height, cell) {
  const { outline, inverts, middle } = SYMBOLS[label] ?? {
    outline: OUTLINES.box,
    middle: GATE_WIDTH / 2,
  };
  // Without the library's prefix and the drive strength, a cell's name mostly fits.
  const short = cell?.replace(/^(.*__|sg13g2_)/, "").replace(/(_?x|_)p?\d.*$/i, "");
  const words = short ? [short.slice(0, CELL_NAME_LENGTH)] : label.split(" ");
  return [
    svg("path", { class: "body", d: outline(height / 2, GATE_WIDTH - (inverts ? 7 : 0)) }),
    ...(inverts ? [svg("circle", { class: "body", cx: GATE_WIDTH - 3.5, r: 3.5 })] : []),
    ...words.map((word, row) =>
      svg("text", { class: "keyword", x: middle ?? 25, y: 11 * (row - (words.length - 1) / 2) }, [
        word,
      ]),
    ),
  ];
}

/** @param {"in" | "out"} direction */
function portSymbol(direction) {
  const left = direction === "in" ? GATE_WIDTH - 36 : 0;
  return [
    svg("path", { class: "body", d: `M${left},-9h27l9,9l-9,9h-27Z` }),
    svg("text", { class: "keyword", x: left + 15 }, [direction.toUpperCase()]),
  ];
}

/**
 * The value of a line, in a tag centred on a point.
 * @param {Trial} trial
 * @param {number} line
 * @param {number} x
 * @param {number} y
 */
function valueTag(trial, line, x, y) {
  const width = trial.differs(line) ? 28 : 13;
  return svg("g", { class: trial.differs(line) ? "value differs" : "value" }, [
    svg("rect", { x: x - width / 2, y: y - 6.5, width, height: 13, rx: 3 }),
    svg("text", { x, y }, [trial.reading(line)]),
  ]);
}
