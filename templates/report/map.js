// The function of a circuit with few inputs as a map for each output: the first inputs pick the
// row and the last the column. The tests are ringed.
/* exported drawMaps */

const MOST_MAP_INPUTS = 4;

/** Of one map, and of all. At a high radix the first inputs are held, to stay within the former. */
const MOST_CELLS = { each: 1296, all: 8192 };

/**
 * Every vector over some inputs, ascending.
 * @param {number[]} inputs
 */
function vectorsOver(inputs) {
  /** @type {number[][]} */
  const none = [[]];
  const values = (/** @type {number} */ input) => range(functionOf(input).radix);
  return inputs.reduce(
    (heads, input) => heads.flatMap((head) => values(input).map((value) => [...head, value])),
    none,
  );
}

/** @param {number[]} values */
function digits(values) {
  return values.map((value) => value.toString(32)).join("");
}

/**
 * @param {Fault[]} faults
 * @param {number | undefined} shown The pattern on show.
 * @param {(pattern: number) => void} onPattern
 */
function drawMaps(faults, shown, onPattern) {
  if (data.hasTwoCycles || data.inputCount === 0 || data.inputCount > MOST_MAP_INPUTS) return;
  const free = range(data.inputCount);
  const cellCount = () => free.reduce((cells, input) => cells * functionOf(input).radix, 1);
  /** @type {number[]} */
  const held = [];
  for (; cellCount() > MOST_CELLS.each; free.shift())
    held.push(shown === undefined ? 0 : vectorOf(shown)[free[0]]);
  const [down, across] = [free.slice(0, free.length >> 1), free.slice(free.length >> 1)];
  const [rows, columns] = [vectorsOver(down), vectorsOver(across)];

  const tests = new Map(
    range(data.patterns.length)
      .reverse()
      .map((pattern) => [digits(vectorOf(pattern)), pattern]),
  );
  if (shown !== undefined) tests.set(digits(vectorOf(shown)), shown);
  const cells = rows.map((row) =>
    columns.map((column) => {
      const vector = [...held, ...row, ...column];
      return {
        trial: new Trial(vector, faults),
        test: tests.get(digits(vector)),
        startsBlock: startsBlock(column),
      };
    }),
  );

  /** @type {(line: number, cell: (typeof cells)[0][0]) => HTMLElement} */
  const drawCell = (line, { trial, test, startsBlock }) => {
    const classes = [trial.differs(line) && "differs", startsBlock && "block-left"]
      .filter(Boolean)
      .join(" ");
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
  const heading = (/** @type {string} */ scope, /** @type {number[]} */ values) =>
    html("th", { scope }, [digits(values)]);
  const observed = data.outputs.filter((output) => !output.masked);
  const outputs = observed.slice(0, Math.floor(MOST_CELLS.all / cellCount()));
  const tables = outputs.map(({ name, line }) =>
    html("table", {}, [
      html("caption", {}, [name]),
      html("thead", {}, [
        html("tr", {}, [html("th"), html("th", { colspan: columns.length }, [names(across)])]),
        html("tr", {}, [
          html("th", {}, [names(down)]),
          ...columns.map((column) => heading("col", column)),
        ]),
      ]),
      html(
        "tbody",
        {},
        rows.map((row, index) =>
          html("tr", { class: startsBlock(row) ? "block-top" : "" }, [
            heading("row", row),
            ...cells[index].map((cell) => drawCell(line, cell)),
          ]),
        ),
      ),
    ]),
  );

  const maps = byId("maps", HTMLElement);
  const focused = document.activeElement?.getAttribute("data-cell");
  maps.replaceChildren(...tables);
  if (focused) maps.querySelector(`[data-cell="${focused}"]`)?.closest("button")?.focus();
  byId("function", HTMLElement).hidden = false;
  byId("map-key", HTMLElement).textContent = [
    "tests are ringed; good→faulty marks every vector that shows the fault",
    ...held.map((value, input) => `${data.lines.names[input]} is held at ${digits([value])}`),
    ...(outputs.length < observed.length
      ? [`the first ${outputs.length} of ${observed.length} outputs`]
      : []),
  ].join("; ");
}

/**
 * Whether the first of two inputs has just moved on.
 * @param {number[]} values
 */
function startsBlock(values) {
  return values.length === 2 && values[0] > 0 && values[1] === 0;
}
