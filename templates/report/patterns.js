// The table of patterns and their responses.
/* exported PatternTable */

const PATTERN_ROWS = 12;

/** In pixels: a column of digits, one of counts, and the card's padding, as the style has them. */
const PATTERN_WIDTHS = { digit: 24, count: 68, padding: 40 };

/** So many columns of digits fit into half of the page. */
const FEW_COLUMNS = 18;

const COUNT_HEADINGS = ["pattern", "new faults", ...(data.observed ? ["wrong values"] : [])];

class PatternTable {
  /** @param {(pattern: number) => void} onPick */
  constructor(onPick) {
    this.rows = new PagedRows("pattern", PATTERN_ROWS, (pattern) => this.row(pattern), onPick);
    this.groups = columnGroups(() => this.draw());
    /** @type {Trial | undefined} That of the marked pattern. */
    this.trial = undefined;
    this.firstDetections = firstDetections();

    byId("pattern-groups", HTMLElement).append(
      ...COUNT_HEADINGS.map((text) =>
        html("th", { scope: "col", rowspan: 2, class: "count" }, [text]),
      ),
      ...this.groups.map((group) => group.banner),
    );
    const isNarrow = data.columnCount + data.outputs.length <= FEW_COLUMNS;
    byId("patterns", HTMLElement).classList.toggle("narrow", isNarrow);
    byId("pattern-key", HTMLElement).textContent = patternKey();
    const search = byId("column-search", HTMLInputElement);
    search.addEventListener("input", () => {
      for (const group of this.groups) group.filter(wordsIn(search.value));
      this.draw();
    });
    this.rows.body.addEventListener("keydown", (event) => {
      if (event.altKey || (event.key !== "ArrowLeft" && event.key !== "ArrowRight")) return;
      event.preventDefault();
      for (const group of this.groups) group.turn(event.key === "ArrowLeft" ? -1 : 1);
      this.draw();
    });
    window.addEventListener("resize", () => this.draw());
    this.rows.list(range(data.patterns.length));
  }

  /** @param {{pattern: number, trial: Trial} | undefined} shown */
  mark(shown) {
    this.trial = shown?.trial;
    this.drawHeadings();
    this.rows.mark(shown?.pattern);
  }

  draw() {
    this.drawHeadings();
    this.rows.draw();
  }

  drawHeadings() {
    const { digit, count, padding } = PATTERN_WIDTHS;
    const width = byId("patterns", HTMLElement).clientWidth - padding;
    shareRoom(this.groups, Math.floor((width - count * COUNT_HEADINGS.length) / digit));
    byId("pattern-columns", HTMLElement).replaceChildren(
      ...this.groups.flatMap((group) => group.headings()),
    );
  }

  /**
   * @param {number} pattern
   * @returns {Row}
   */
  row(pattern) {
    const counts = [this.firstDetections[pattern]];
    if (data.observed) counts.push(wrongOutputs(pattern).length);
    const digits = this.groups.flatMap((group) =>
      group.shown().map((column, at) => this.cell(pattern, group, column, at === 0)),
    );
    return {
      label: [`${pattern + 1}`],
      cells: [...counts.map((count) => html("td", { class: "count" }, [`${count}`])), ...digits],
    };
  }

  /**
   * @param {number} pattern
   * @param {ColumnGroup} group
   * @param {number} column
   * @param {boolean} first
   */
  cell(pattern, group, column, first) {
    const radix = group.radixOf(column);
    const digit = (group.isResponse ? data.responses : data.patterns)[pattern][column];
    const remark = group.isResponse && digit !== "x" ? this.deviation(pattern, column, radix) : "";
    const classes = classList({ digit: true, first, open: digit === "x", differs: remark !== "" });
    const attributes = { class: classes, ...(remark && { title: remark }) };
    return html("td", attributes, [digitText(digit, radix)]);
  }

  /**
   * What was observed in place of a response, or else what the picked fault makes of it.
   * @param {number} pattern
   * @param {number} output
   * @param {number} radix
   */
  deviation(pattern, output, radix) {
    if (data.observed) {
      const seen = data.observed[pattern][output];
      return isWrong(pattern, output) ? `observed ${digitText(seen, radix)}` : "";
    }
    const { line } = data.outputs[output];
    return pattern === this.rows.picked && this.trial?.differs(line)
      ? `${valueText(this.trial.faulty[line], radix)} with the picked fault`
      : "";
  }
}

/** What the table needs to be read, beyond its headings. */
function patternKey() {
  const hasOpen = (/** @type {string[]} */ rows) => rows.some((row) => row.includes("x"));
  const remarks = [
    "A fault is new in the first pattern that detects it.",
    data.observed ? "The expected response is marked where another was observed." : "",
    data.hasTwoCycles ? "The response is that of the second cycle." : "",
    data.hasTwoCycles && data.columnCount === data.inputCount ? "The inputs are held." : "",
    hasOpen(data.patterns) ? "An x in a pattern is any value." : "",
    hasOpen(data.responses) ? "An x in a response is not compared." : "",
  ];
  return remarks.filter(Boolean).join(" ");
}
