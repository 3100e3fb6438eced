// Simulates one vector at a time. What a gate computes comes as tables, from the program.
/* exported UNKNOWN, netCount, functionOf, branchesOf, fanoutGate, siteOf, vectorOf, radixOf */
/* exported flipFlopAt, columnName, valueOfDigit, valuesIn, Trial */

const UNKNOWN = 255;

const netCount = data.nets.pins.length;
const primaryInputCount = data.inputCount - data.flipFlops.length;
const primaryOutputCount = data.outputs.length - data.flipFlops.length;

/** By cycle. */
const unknownInputs = data.unknownInputs.map((inputs) => new Set(inputs));

/** @param {number} net */
function functionOf(net) {
  return data.functions[data.nets.functions[net]];
}

/** @type {number[][]} */
const branchesOf = range(netCount).map(() => []);
for (let line = netCount; line < data.lines.nets.length; line++) {
  branchesOf[data.lines.nets[line]].push(line);
}

/** @type {Map<number, number>} The gate that reads a line, unless a branch or an output does. */
const fanoutGate = new Map();
data.nets.pins.forEach((pins, gate) => pins.forEach((line) => fanoutGate.set(line, gate)));

/**
 * The net at which a line is looked for: a branch at its gate.
 * @param {number} line
 */
function siteOf(line) {
  return line < netCount ? line : (fanoutGate.get(line) ?? data.lines.nets[line]);
}

/**
 * The flip-flop whose state a net is, if any.
 * @param {number} net
 * @returns {FlipFlop | undefined}
 */
function flipFlopAt(net) {
  return data.flipFlops[net - primaryInputCount];
}

/**
 * The input that a column of a pattern gives a value to.
 * @param {number} column
 */
function columnInput(column) {
  return column < data.inputCount ? column : column - data.inputCount;
}

/** @param {number} column */
function columnName(column) {
  return data.lines.names[columnInput(column)] + (column < data.inputCount ? "" : ".launch");
}

/** @param {string} digit */
function valueOfDigit(digit) {
  return digit === "x" ? UNKNOWN : parseInt(digit, 32);
}

/**
 * A don't-care is applied as 0, unless its input is held.
 * @param {number} pattern
 */
function vectorOf(pattern) {
  return Array.from(
    data.patterns[pattern],
    (digit, column) => data.held[column] ?? (parseInt(digit, 32) || 0),
  );
}

/** @param {number} line */
function radixOf(line) {
  return functionOf(data.lines.nets[line]).radix;
}

/** @param {number} mask */
function valuesIn(mask) {
  return range(32).filter((value) => (mask >>> value) & 1);
}

/**
 * What `compute` gives for every choice in place of the unknown values, or else UNKNOWN.
 * @param {number[]} values
 * @param {number[]} lines Those that carry them.
 * @param {(values: number[]) => number} compute
 * @returns {number}
 */
function agreed(values, lines, compute) {
  const at = values.indexOf(UNKNOWN);
  if (at < 0) return compute(values);
  const choose = (/** @type {number} */ choice) =>
    agreed(
      values.map((value, index) => (index === at ? choice : value)),
      lines,
      compute,
    );
  const first = choose(0);
  if (first === UNKNOWN) return UNKNOWN;
  return range(radixOf(lines[at])).every((choice) => choice === 0 || choose(choice) === first)
    ? first
    : UNKNOWN;
}

/**
 * @param {number} gate
 * @param {Uint8Array} values By line.
 */
function evaluate(gate, values) {
  const { shape, radix, rows, finish } = functionOf(gate);
  const pins = data.nets.pins[gate];
  const choices = (/** @type {number} */ line) =>
    values[line] === UNKNOWN ? range(radixOf(line)) : [values[line]];
  const single = (/** @type {number[]} */ results) =>
    results.every((result) => result === results[0]) ? results[0] : UNKNOWN;
  if (shape === "unknown") return UNKNOWN;
  if (shape === "mux") return single(choices(pins[0]).map((select) => values[pins[1 + select]]));
  if (shape === "fold") {
    let folded = choices(pins[0]);
    for (let pin = 1; pin < pins.length; pin++) {
      const next = choices(pins[pin]);
      folded = [...new Set(folded.flatMap((a) => next.map((b) => rows[a * radix + b])))];
    }
    return single(folded.map((value) => finish[value]));
  }
  const inputs = pins.map((line) => values[line]);
  return agreed(
    inputs,
    pins,
    (known) => rows[known.reduce((row, value, pin) => row * radixOf(pins[pin]) + value, 0)],
  );
}

/**
 * The value of every line in one cycle.
 * @param {number[]} inputs
 * @param {Fault[]} faults
 * @param {Uint8Array} [before] The values of the cycle before.
 */
function simulateCycle(inputs, faults, before) {
  // A bridge reads a net that comes later, so the good values go first.
  const readsOthers = faults.some(({ terminals }) => terminals.length > 1);
  /** @type {Uint8Array} */
  const good = readsOthers ? simulateCycle(inputs, []) : new Uint8Array(data.lines.nets.length);
  const values = good.slice();
  /** @type {(line: number, value: number) => void} */
  const drive = (line, value) => {
    values[line] = value;
    for (const { terminals, table } of faults) {
      const { earlier, written, rows } = data.tables[table];
      const [own, firstWritten] = [terminals.lastIndexOf(line), terminals.length - written];
      if (own < firstWritten) continue;
      const read = terminals.map((other, at) => {
        if (at < earlier) return before?.[other] ?? UNKNOWN;
        return at >= firstWritten && at !== own ? good[other] : values[other];
      });
      values[line] = agreed(read, terminals, (known) => {
        const row = rows.find(([when]) => when.every((mask, at) => (mask >>> known[at]) & 1));
        return row?.[1][own - firstWritten] ?? known[own];
      });
    }
  };
  for (let net = 0; net < netCount; net++) {
    drive(net, net < data.inputCount ? inputs[net] : evaluate(net, values));
    for (const branch of branchesOf[net]) drive(branch, values[net]);
  }
  return values;
}

/**
 * The value of every line in the last cycle, and in the first if there are two.
 * @param {number[]} vector
 * @param {Fault[]} faults
 */
function simulate(vector, faults) {
  /** @type {(cycle: number, inputs: number[]) => number[]} */
  const known = (cycle, inputs) =>
    inputs.map((value, input) => (unknownInputs[cycle].has(input) ? UNKNOWN : value));
  const loaded = known(0, vector);
  if (!data.hasTwoCycles) return { last: simulateCycle(loaded, faults), first: undefined };
  const lasting = faults.filter(({ table }) => data.tables[table].earlier === 0);
  const first = simulateCycle(loaded, lasting);
  const primary = range(primaryInputCount).map(
    (input) => vector[data.inputCount + input] ?? vector[input],
  );
  const captured = data.outputs.slice(primaryOutputCount);
  const inputs = known(1, [...primary, ...captured.map(({ line }) => first[line])]);
  return { last: simulateCycle(inputs, faults, first), first };
}

/** The good and the faulty circuit under one vector. */
class Trial {
  /**
   * @param {number[]} vector
   * @param {Fault[]} faults
   * @param {boolean} isLegal No output is compared under a vector that is not.
   */
  constructor(vector, faults, isLegal = true) {
    this.isLegal = isLegal;
    const { last, first } = simulate(vector, []);
    this.first = first;
    this.good = last;
    this.faulty = simulate(vector, faults).last;
  }

  /**
   * Whether both values are known, and differ.
   * @param {number} line
   */
  differs(line) {
    const [good, faulty] = [this.good[line], this.faulty[line]];
    return good !== faulty && good !== UNKNOWN && faulty !== UNKNOWN;
  }

  /**
   * As in `2`, or `2→0` where the faulty circuit has 0.
   * @param {number} line
   */
  reading(line) {
    const [good, faulty] = [this.good[line], this.faulty[line]].map((value) =>
      valueText(value, radixOf(line)),
    );
    return good === faulty || good === "x" ? good : `${good}→${faulty}`;
  }

  /** @param {Data["outputs"][0]} output */
  compares(output) {
    return this.isLegal && !output.masked;
  }

  failingOutputs() {
    return data.outputs.filter((output) => this.compares(output) && this.differs(output.line));
  }

  /** The shortest run of differing lines from a fault to an output, or else as far as any gets. */
  path() {
    /** @type {Map<number, {from: number | undefined, length: number}>} */
    const steps = new Map();
    const length = (/** @type {number} */ line) => steps.get(line)?.length ?? 0;
    const nearest = (/** @type {number[]} */ lines) =>
      lines
        .filter((line) => steps.has(line))
        .sort((a, b) => length(a) - length(b))
        .at(0);
    for (let net = 0; net < netCount; net++) {
      for (const line of [net, ...branchesOf[net]].filter((line) => this.differs(line))) {
        const from = nearest(line === net ? data.nets.pins[net] : [net]);
        steps.set(line, {
          from,
          length: from === undefined ? 0 : length(from) + Number(line === net),
        });
      }
    }
    const furthest = [...steps.keys()].sort((a, b) => length(b) - length(a)).at(0);
    const path = [];
    let line = nearest(this.failingOutputs().map((output) => output.line)) ?? furthest;
    for (; line !== undefined; line = steps.get(line)?.from) path.push(line);
    return path.reverse();
  }
}
