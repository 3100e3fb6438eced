// Simulates one vector at a time. What a gate computes comes as tables, from the program.
/* exported netCount, functionOf, branchesOf, fanoutGate, siteOf, vectorOf, Trial */

const netCount = data.nets.pins.length;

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
 * A don't-care is applied as 0.
 * @param {number} pattern
 */
function vectorOf(pattern) {
  return Array.from(data.patterns[pattern], (digit) => parseInt(digit, 32) || 0);
}

/**
 * @param {number} gate
 * @param {Uint8Array} values By line.
 */
function evaluate(gate, values) {
  const { shape, radix, rows, finish } = functionOf(gate);
  const pins = data.nets.pins[gate];
  if (shape === "mux") return values[pins[1 + values[pins[0]]]];
  if (shape === "fold") {
    let folded = values[pins[0]];
    for (let pin = 1; pin < pins.length; pin++) folded = rows[folded * radix + values[pins[pin]]];
    return finish[folded];
  }
  return rows[
    pins.reduce((row, line) => row * functionOf(data.lines.nets[line]).radix + values[line], 0)
  ];
}

/**
 * The value of every line.
 * @param {number[]} vector
 * @param {Fault[]} faults
 */
function simulate(vector, faults) {
  const values = new Uint8Array(data.lines.nets.length);
  /** @type {(line: number, value: number) => void} */
  const drive = (line, value) => {
    values[line] = value;
    for (const fault of faults) if (fault.line === line) values[line] = fault.map[values[line]];
  };
  for (let net = 0; net < netCount; net++) {
    drive(net, net < data.inputCount ? vector[net] : evaluate(net, values));
    for (const branch of branchesOf[net]) drive(branch, values[net]);
  }
  return values;
}

/** The good and the faulty circuit under one vector. */
class Trial {
  /**
   * @param {number[]} vector
   * @param {Fault[]} faults
   */
  constructor(vector, faults) {
    this.good = simulate(vector, []);
    this.faulty = simulate(vector, faults);
  }

  /** @param {number} line */
  differs(line) {
    return this.good[line] !== this.faulty[line];
  }

  /**
   * As in `2`, or `2→0` where the faulty circuit has 0.
   * @param {number} line
   */
  reading(line) {
    const good = this.good[line].toString(32);
    return this.differs(line) ? `${good}→${this.faulty[line].toString(32)}` : good;
  }

  failingOutputs() {
    return data.outputs.filter((output) => !output.masked && this.differs(output.line));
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
