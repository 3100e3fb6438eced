// The symbols of gates, flip-flops and ports. Each is drawn from x = 0 to GATE_WIDTH, centred on y = 0.
/* exported GATE_WIDTH, gateWords, pinLabels, flipFlopKeyword */
/* exported gateSymbol, flipFlopSymbol, portSymbol, valueTag */

const GATE_WIDTH = 56;
const CELL_NAME_LENGTH = 8;

/** The name of a buffer with more letters than these is squeezed to this width. */
const TRIANGLE = { letters: 5, width: 33 };

/** The middle of what the labels of the pins leave of a box. */
const BESIDE_PINS = 32;

/** The rows of a table in its symbol. A gap is in digits, and the rest in pixels. */
const FACE = { width: 45, pitch: 8, line: 10, gap: 0.5 };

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
 * Its keyword, and any parameters in brackets.
 * @param {number} gate
 */
function gateWords(gate) {
  const { label, parameters } = functionOf(gate);
  const texts = parameters.map(([value, radix]) => valueText(value, radix));
  return texts.length ? [label, `[${texts.join()}]`] : [label];
}

/**
 * A pin is known by its name in the library, by the value that selects it, or else by its number.
 * @param {number} gate
 */
function pinLabels(gate) {
  const pins = data.nets.pins[gate];
  return functionOf(gate).shape === "mux"
    ? pins.map((_, pin) => (pin === 0 ? "s" : valueText(pin - 1, radixOf(pins[0]))))
    : pins.map((line, pin) => data.lines.loads[line] ?? `${pin + 1}`);
}

/**
 * Without the library's prefix and the drive strength, a cell's name mostly fits.
 * @param {string} cell
 */
function cellKeyword(cell) {
  const short = cell.replace(/^(.*__|sg13g2_)/, "").replace(/(_?x|_)p?\d.*$/i, "");
  return (short || cell).slice(0, CELL_NAME_LENGTH);
}

/** @param {FlipFlop} flipFlop */
function flipFlopKeyword({ cell, isLatch }) {
  if (cell) return cellKeyword(cell);
  return isLatch ? "LATCH" : "DFF";
}

/**
 * A library cell bears its name, a small table its rows, and any other gate its keyword.
 * @param {number} gate
 * @param {number} height
 */
function gateSymbol(gate, height) {
  const [{ label, faceLines }, cell] = [functionOf(gate), data.nets.cells[gate]];
  const { outline, inverts, middle } = SYMBOLS[label] ?? {
    outline: OUTLINES.box,
    middle: cell && data.nets.pins[gate].length > 1 ? BESIDE_PINS : GATE_WIDTH / 2,
  };
  const words = cell ? [cellKeyword(cell)] : gateWords(gate);
  const isTight = outline === OUTLINES.buffer && words[0].length > TRIANGLE.letters;
  /** @type {Attributes} */
  const place = isTight
    ? { x: 2 + TRIANGLE.width / 2, textLength: TRIANGLE.width, lengthAdjust: "spacingAndGlyphs" }
    : { x: middle ?? 25 };
  const keywords = words.map((word, row) =>
    svg("text", { class: "keyword", y: 11 * (row - (words.length - 1) / 2), ...place }, [word]),
  );
  return [
    svg("path", { class: "body", d: outline(height / 2, GATE_WIDTH - (inverts ? 7 : 0)) }),
    ...(inverts ? [svg("circle", { class: "body", cx: GATE_WIDTH - 3.5, r: 3.5 })] : []),
    ...(faceLines && !cell ? tableFace(gate) : keywords),
  ];
}

/**
 * The rows of a table, with a line for each value of the first pin, and a gap wherever the last
 * pin starts again.
 * @param {number} gate
 */
function tableFace(gate) {
  const [{ rows, radix, faceLines }, pins] = [functionOf(gate), data.nets.pins[gate]];
  const [width, group] = [rows.length / faceLines, radixOf(pins[pins.length - 1])];
  const gaps = width / group - 1;
  const pitch = Math.min(FACE.pitch, FACE.width / (width + gaps * FACE.gap));
  const middle = pins.length > 1 ? BESIDE_PINS : GATE_WIDTH / 2;
  const left = middle - (pitch * (width - 1 + gaps * FACE.gap)) / 2;
  const xs = range(width).map((at) => left + pitch * (at + Math.floor(at / group) * FACE.gap));
  return range(faceLines).map((line) => {
    const values = rows.slice(line * width, (line + 1) * width);
    const attributes = {
      class: classList({ face: true, dense: pitch < FACE.pitch }),
      x: xs.map((x) => x.toFixed(1)).join(" "),
      y: FACE.line * (line - (faceLines - 1) / 2),
    };
    return svg("text", attributes, [values.map((value) => valueText(value, radix)).join("")]);
  });
}

/**
 * Full scan cuts a flip-flop in two, so it is drawn at both ends. The pin of the other end is faint.
 * A latch has no mark of a clock edge.
 * @param {FlipFlop} flipFlop
 * @param {number} height
 * @param {"D" | "Q"} end
 */
function flipFlopSymbol(flipFlop, height, end) {
  const half = height / 2;
  /** @type {(name: string, x: number) => SVGElement} */
  const pin = (name, x) => svg("text", { class: name === end ? "keyword" : "cut", x }, [name]);
  return [
    svg("path", { class: "body storage", d: OUTLINES.box(half, GATE_WIDTH) }),
    ...(flipFlop.isLatch
      ? []
      : [svg("path", { class: "clock", d: `M0,${half - 12}l8,4.5l-8,4.5` })]),
    svg("text", { class: "keyword type", x: GATE_WIDTH / 2, y: 8 - half }, [
      flipFlopKeyword(flipFlop),
    ]),
    pin("D", 7),
    pin("Q", GATE_WIDTH - 7),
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
  const width = trial.reading(line).length > 1 ? 30 : 13;
  return svg("g", { class: trial.differs(line) ? "value differs" : "value" }, [
    svg("rect", { x: x - width / 2, y: y - 6.5, width, height: 13, rx: 3 }),
    svg("text", { x, y }, [trial.reading(line)]),
  ]);
}
