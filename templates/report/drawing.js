// One view of the circuit as SVG. The program has placed the nodes; this joins them up.
/* exported Drawing */

const COLUMN = 136;
const MARGIN = { left: 60, right: 64, top: 20, bottom: 34 };

/** How far a wire runs straight out of a gate, and into one. */
const LEAD = { out: 30, in: 12 };

/** Pins closer together than this get no labels. */
const LABELLED_PITCH = 11;

/** So many letters of a library pin's name fit beside the keyword. */
const PIN_LETTERS = 2;

/**
 * @typedef {object} Point
 * @property {number} x
 * @property {number} y
 *
 * @typedef {object} Box
 * @property {number} column
 * @property {number} height
 * @property {number} x
 * @property {number} y
 * @property {number[]} track The y of its wire in its own column and the following ones.
 *
 * @typedef {object} Wire
 * @property {string} outline
 * @property {Point} spot Where a fault on it is marked.
 * @property {Point[]} joints
 * @property {Point} [tag] Where its value is shown.
 */

class Drawing {
  /** @param {View} view */
  constructor(view) {
    const boxes = data.drawings.layouts[view.layout].map(([column, height, ...ys]) => {
      const track = ys.map((y) => y + MARGIN.top);
      return { column, height, x: MARGIN.left + column * COLUMN, y: track[0], track };
    });
    this.width = Math.max(...boxes.map((box) => box.x)) + GATE_WIDTH + MARGIN.right;
    this.height =
      Math.max(...boxes.flatMap((box) => [box.y + box.height / 2, ...box.track])) + MARGIN.bottom;
    /** @type {Map<number, Box>} By net. */
    this.boxes = new Map(view.nets.map((net, node) => [net, boxes[node]]));
    /** @type {Map<number, Wire>} By line. */
    this.wires = new Map(view.nets.map((net, node) => [net, stemWire(boxes[node])]));
    /** @type {SVGElement[]} */
    this.nodes = view.nets.map((net, node) => this.gate(net, boxes[node]));
    view.outputs.forEach((output, index) => {
      const [{ name, line }, box] = [data.outputs[output], boxes[view.nets.length + index]];
      this.connect(line, box, box.y, false);
      const flipFlop = data.flipFlops[output - primaryOutputCount];
      this.nodes.push(
        flipFlop
          ? nodeGroup(line, name, box, flipFlopSymbol(flipFlop, box.height, "D"))
          : nodeGroup(line, name, box, portSymbol("out"), 18),
      );
    });
  }

  /**
   * @param {number} net
   * @param {Box} box
   */
  gate(net, box) {
    const [{ shape }, name, flipFlop] = [functionOf(net), data.lines.names[net], flipFlopAt(net)];
    if (flipFlop) return nodeGroup(net, name, box, flipFlopSymbol(flipFlop, box.height, "Q"));
    if (shape === "input") return nodeGroup(net, name, box, portSymbol("in"), GATE_WIDTH - 20);
    const [pins, labels] = [data.nets.pins[net], pinLabels(net)];
    // The pins are drawn in the order in which their wires arrive, and labelled where that matters.
    const arrival = (/** @type {number} */ pin) => {
      const source = this.boxes.get(data.lines.nets[pins[pin]]);
      return source?.track[box.column - source.column - 1] ?? box.y + 0.5;
    };
    const order = range(pins.length).sort((a, b) => arrival(a) - arrival(b));
    const pitch = box.height / pins.length;
    const parts = gateSymbol(net, box.height);
    order.forEach((pin, index) => {
      const y = pitch * (index + 0.5) - box.height / 2;
      this.connect(pins[pin], box, box.y + y, pitch >= LABELLED_PITCH);
      if (shape !== "fold" && pins.length > 1 && pitch >= LABELLED_PITCH) {
        parts.push(svg("text", { class: "pin", x: 2, y }, [labels[pin].slice(0, PIN_LETTERS)]));
      }
    });
    return nodeGroup(net, name, box, parts);
  }

  /**
   * Leads a line to a pin of `box`: from its net, or as a loose end if that is not in the view.
   * @param {number} line
   * @param {Box} box
   * @param {number} y
   * @param {boolean} hasRoom
   */
  connect(line, box, y, hasRoom) {
    const source = this.boxes.get(data.lines.nets[line]);
    const spot = { x: box.x - 8, y };
    // It ends under the symbol, whose edge may be curved.
    const end = `H${box.x + 8}`;
    if (!source) {
      const tag = hasRoom ? { x: box.x - 22, y } : undefined;
      this.wires.set(line, { outline: `M${box.x - 22},${y}${end}`, spot, joints: [], tag });
      return;
    }
    const from = {
      x: box.x - COLUMN + GATE_WIDTH + LEAD.out,
      y: source.track[box.column - source.column - 1],
    };
    const outline = `M${from.x},${from.y}${bend(from, { x: box.x - LEAD.in, y })}${end}`;
    const stem = this.wires.get(line);
    if (stem) stem.outline += outline;
    else this.wires.set(line, { outline, spot, joints: [from] });
  }
}

/**
 * @param {Point} from
 * @param {Point} to
 */
function bend(from, to) {
  const middle = (from.x + to.x) / 2;
  return `C${middle},${from.y} ${middle},${to.y} ${to.x},${to.y}`;
}

/**
 * @param {Box} box
 * @returns {Wire}
 */
function stemWire({ x, y, track }) {
  const exit = (/** @type {number} */ step) => x + step * COLUMN + GATE_WIDTH + LEAD.out;
  const onward = track.slice(1).map((to, step) => {
    const entry = { x: x + (step + 1) * COLUMN - LEAD.in, y: to };
    return `${bend({ x: exit(step), y: track[step] }, entry)}H${exit(step + 1)}`;
  });
  return {
    outline: `M${x + GATE_WIDTH},${y}H${exit(0)}${onward.join("")}`,
    spot: { x: x + GATE_WIDTH + 14, y },
    joints: [],
    tag: { x: x + GATE_WIDTH + 16, y: y - 14 },
  };
}

/**
 * @param {number} line The line that a click on it stands for.
 * @param {string} name
 * @param {Box} box
 * @param {SVGElement[]} parts
 * @param {number} x The middle of its caption.
 */
function nodeGroup(line, name, box, parts, x = GATE_WIDTH / 2) {
  const lines = nameLines(name);
  const caption = lines.map((text, row) => {
    const y = box.height / 2 + (lines.length > 1 ? 7 + 11 * row : 9);
    return svg("tspan", { class: classList({ head: row < lines.length - 1 }), x, y }, [text]);
  });
  return svg("g", { class: "node", "data-line": line, transform: `translate(${box.x},${box.y})` }, [
    svg("title", {}, [[name, data.lines.pins[line]].filter(Boolean).join(": ")]),
    ...parts,
    svg("text", { class: "name" }, caption),
  ]);
}
