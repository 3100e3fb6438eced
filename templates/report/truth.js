// The truth table of the gate in focus, as a grid: the first pins pick the row and the last the
// column. Where that is too large, some pins are held at the values that they have.
/* exported drawTruthTable */

/** The most rows and columns. One pin always fits across, whatever its radix. */
const TRUTH_GRID = { rows: 9, columns: 16 };

/** So many pins are listed, the free ones among them. */
const LISTED_PINS = 12;

/**
 * Parts the pins into those down the grid and those across it, if they fit.
 * @param {number[]} lines
 */
function gridOf(lines) {
  return range(Math.floor(lines.length / 2) + 1)
    .reverse()
    .map((split) => ({ down: lines.slice(0, split), across: lines.slice(split) }))
    .find(
      ({ down, across }) =>
        vectorCount(down) <= TRUTH_GRID.rows &&
        (across.length === 1 || vectorCount(across) <= TRUTH_GRID.columns),
    );
}

/**
 * As many pins as fit, in their order. Those that the fault changes or that are unknown have the
 * first claim, so that the grid holds every row that is in play.
 * @param {number[]} pins
 * @param {Trial | undefined} trial
 */
function freePins(pins, trial) {
  const isSettled = (/** @type {number} */ line) =>
    !trial || (trial.good[line] === trial.faulty[line] && trial.good[line] !== UNKNOWN);
  const claims = [...pins].reverse().sort((a, b) => Number(isSettled(a)) - Number(isSettled(b)));
  /** @type {number[]} */
  let free = [];
  for (const line of claims) {
    const more = pins.filter((pin) => pin === line || free.includes(pin));
    if (!gridOf(more)) break;
    free = more;
  }
  return free;
}

/**
 * @param {number} gate
 * @param {Trial | undefined} trial
 */
function drawTruthTable(gate, trial) {
  const pins = data.nets.pins[gate];
  byId("gate", HTMLElement).hidden = !pins.length;
  if (!pins.length) return;
  const free = freePins(pins, trial);
  const { down, across } = gridOf(free) ?? { down: [], across: free };
  const labels = pinLabels(gate);
  const values = trial?.good.slice() ?? new Uint8Array(data.lines.nets.length);

  /** @type {(row: number[], column: number[]) => HTMLElement} */
  const cell = (row, column) => {
    [...row, ...column].forEach((value, at) => (values[free[at]] = value));
    const isRowOf = (/** @type {Uint8Array | undefined} */ own) =>
      own !== undefined && pins.every((pin) => own[pin] === values[pin] || own[pin] === UNKNOWN);
    const good = isRowOf(trial?.good);
    const differs = !good && isRowOf(trial?.faulty);
    const classes = classList({ differs, "block-left": startsBlock(column) });
    const title = good ? "the good circuit's row" : differs && "the faulty circuit's row";
    return html("td", { class: classes, "aria-current": good, ...(title && { title }) }, [
      valueText(evaluate(gate, values), radixOf(gate)),
    ]);
  };
  const names = (/** @type {number[]} */ lines) => {
    const own = lines.map((line) => labels[pins.indexOf(line)]).join(" ");
    return own && `${lines.length > 1 ? "pins" : "pin"} ${own}`;
  };
  const table = byId("truth", HTMLElement);
  table.replaceChildren(...gridParts(down, across, names, cell));
  byId("gate-name", HTMLElement).replaceChildren(nameElement(data.lines.names[gate]));
  byId("gate-kind", HTMLElement).textContent = data.nets.cells[gate] ?? gateWords(gate).join("");
  byId("gate-pins", HTMLElement).replaceChildren(...pinItems(pins, labels, free, trial));
  byId("gate-key", HTMLElement).textContent = [
    trial ? "The good circuit's row is framed." : "",
    table.querySelector(".differs") ? "The faulty circuit's is shaded." : "",
    free.length < pins.length
      ? `Only the rows in which the other ${counted(pins.length - free.length, "pin")} ` +
        `${trial ? "keep their good values" : "have their least values"} are shown.`
      : "",
  ].join(" ");
}

/**
 * @param {number[]} pins
 * @param {string[]} labels
 * @param {number[]} free
 * @param {Trial | undefined} trial
 */
function pinItems(pins, labels, free, trial) {
  const held = pins.filter((line) => !free.includes(line)).slice(0, LISTED_PINS - free.length);
  return pins.flatMap((line, pin) => {
    if (!free.includes(line) && !held.includes(line)) return [];
    const name = data.lines.names[data.lines.nets[line]];
    const item = valueItem(name, trial?.reading(line) ?? "", trial?.differs(line) ?? false);
    item.prepend(html("small", {}, [`${labels[pin]}:`]), " ");
    return [item];
  });
}
