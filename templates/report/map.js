// The function of a circuit with few inputs as a map for each output: the first inputs pick the
// row and the last the column. The tests are ringed.
/* exported drawMaps */

const MOST_MAP_INPUTS = 4;

/** Of one map, and of all. At a high radix the first inputs are held, to stay within the former. */
const MOST_CELLS = { each: 1296, all: 8192 };

/**
 * @param {Fault[]} faults
 * @param {number | undefined} shown The pattern on show.
 * @param {(pattern: number) => void} onPattern
 */
function drawMaps(faults, shown, onPattern) {
  if (data.hasTwoCycles || data.inputCount === 0 || data.inputCount > MOST_MAP_INPUTS) return;
  const free = range(data.inputCount);
  /** @type {number[]} */
  const held = [];
  for (; vectorCount(free) > MOST_CELLS.each; free.shift())
    held.push(shown === undefined ? 0 : vectorOf(shown)[free[0]]);
  const [down, across] = [free.slice(0, free.length >> 1), free.slice(free.length >> 1)];

  const tests = new Map(
    range(data.patterns.length)
      .reverse()
      .map((pattern) => [vectorOf(pattern).join(), pattern]),
  );
  if (shown !== undefined) tests.set(vectorOf(shown).join(), shown);
  /** @type {Map<string, Trial>} One serves the map of every output. */
  const trials = new Map();

  /** @type {(line: number, row: number[], column: number[]) => HTMLElement} */
  const drawCell = (line, row, column) => {
    const vector = [...held, ...row, ...column];
    const key = vector.join();
    const [trial, test] = [trials.get(key) ?? new Trial(vector, faults), tests.get(key)];
    trials.set(key, trial);
    const classes = classList({ differs: trial.differs(line), "block-left": startsBlock(column) });
    if (test === undefined) return html("td", { class: classes }, [trial.reading(line)]);
    const attributes = {
      title: `pattern ${test + 1}`,
      "data-cell": `${line}:${test}`,
      "aria-current": test === shown,
    };
    return html("td", { class: classes }, [
      button(attributes, [trial.reading(line)], () => onPattern(test)),
    ]);
  };
  const names = (/** @type {number[]} */ inputs) =>
    inputs.map((input) => data.lines.names[input]).join(" ");
  const observed = data.outputs.filter((output) => !output.masked);
  const outputs = observed.slice(0, Math.floor(MOST_CELLS.all / vectorCount(free)));
  const tables = outputs.map(({ name, line }) =>
    html("table", { class: "grid" }, [
      html("caption", {}, [name]),
      ...gridParts(down, across, names, (row, column) => drawCell(line, row, column)),
    ]),
  );

  const maps = byId("maps", HTMLElement);
  const focused = document.activeElement?.getAttribute("data-cell");
  maps.replaceChildren(...tables);
  if (focused) maps.querySelector(`[data-cell="${focused}"]`)?.closest("button")?.focus();
  byId("function", HTMLElement).hidden = false;
  byId("map-key", HTMLElement).textContent = [
    "tests are ringed; good→faulty marks every vector that shows the fault",
    ...held.map((value, input) => `${names([input])} is held at ${vectorText([value], [input])}`),
    ...(outputs.length < observed.length
      ? [`the first ${outputs.length} of ${observed.length} outputs`]
      : []),
  ].join("; ");
}
