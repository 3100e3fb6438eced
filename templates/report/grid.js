// A function as a grid: some lines pick the row, and others the column.
/* exported vectorCount, gridParts, startsBlock */

/** @param {number[]} lines */
function vectorCount(lines) {
  return lines.reduce((count, line) => count * radixOf(line), 1);
}

/**
 * Every vector over some lines, ascending.
 * @param {number[]} lines
 */
function vectorsOver(lines) {
  /** @type {number[][]} */
  const none = [[]];
  return lines.reduce(
    (heads, line) => heads.flatMap((head) => range(radixOf(line)).map((value) => [...head, value])),
    none,
  );
}

/**
 * Whether the first of several lines has just moved on.
 * @param {number[]} values
 */
function startsBlock(values) {
  return values.length > 1 && values[0] > 0 && values.slice(1).every((value) => value === 0);
}

/**
 * The head and the body of a table.
 * @param {number[]} down
 * @param {number[]} across
 * @param {(lines: number[]) => string} names
 * @param {(row: number[], column: number[]) => HTMLElement} cell
 */
function gridParts(down, across, names, cell) {
  const columns = vectorsOver(across);
  const head = html("thead", {}, [
    html("tr", {}, [html("th"), html("th", { colspan: columns.length }, [names(across)])]),
    html("tr", {}, [
      html("th", {}, [names(down)]),
      ...columns.map((column) => html("th", { scope: "col" }, [vectorText(column, across)])),
    ]),
  ]);
  const rows = vectorsOver(down).map((row) =>
    html("tr", { class: classList({ "block-top": startsBlock(row) }) }, [
      html("th", { scope: "row" }, [vectorText(row, down)]),
      ...columns.map((column) => cell(row, column)),
    ]),
  );
  return [head, html("tbody", {}, rows)];
}
