// For a diagnosis: each observed value that is not the expected one, and whether the picked defect
// gives it. Only the patterns of the page on show are simulated.
/* exported ObservedTable, isWrong, wrongOutputs */

const OBSERVED_ROWS = 10;

/** A sign, a word and a style for what a defect makes of a wrong value. */
const FITS = {
  explained: ["✓", "explained", "detected"],
  possible: ["?", "possible", "uncertain"],
  unexplained: ["✗", "unexplained", "undetected"],
  unsimulated: ["–", "not simulated", "unlisted"],
};

/**
 * @param {number} pattern
 * @param {number} output
 */
function isWrong(pattern, output) {
  const seen = data.observed?.[pattern][output] ?? "x";
  return seen !== "x" && seen !== data.responses[pattern][output];
}

/** @param {number} pattern */
function wrongOutputs(pattern) {
  return range(data.outputs.length).filter((output) => isWrong(pattern, output));
}

/**
 * A wrong value is listed by its place among all responses, read row by row.
 * @param {number} place
 */
function patternAndOutput(place) {
  return [Math.floor(place / data.outputs.length), place % data.outputs.length];
}

class ObservedTable {
  /** @param {(pattern: number, output: number) => void} onPick */
  constructor(onPick) {
    this.rows = new PagedRows(
      "value",
      OBSERVED_ROWS,
      (place) => this.row(place),
      (place) => {
        const [pattern, output] = patternAndOutput(place);
        this.rows.picked = place;
        onPick(pattern, output);
      },
    );
    /** @type {Defect | undefined} */
    this.defect = undefined;
    /** @type {Candidate | undefined} The one that has the defect. */
    this.candidate = undefined;
    /** @type {Map<number, number[]>} By pattern, the response with the defect. */
    this.responses = new Map();
    for (let place = 0; place < data.patterns.length * data.outputs.length; place++) {
      const [pattern, output] = patternAndOutput(place);
      if (isWrong(pattern, output)) this.rows.items.push(place);
    }
  }

  /**
   * @param {Defect | undefined} defect
   * @param {number | undefined} pattern The one on show.
   */
  show(defect, pattern) {
    if (defect !== this.defect) this.responses.clear();
    [this.defect, this.candidate] = [defect, candidateWith(defect)];
    byId("observed-key", HTMLElement).textContent = this.summary();
    const isOfPattern = (/** @type {number} */ place) => patternAndOutput(place)[0] === pattern;
    const { picked, items } = this.rows;
    this.rows.mark(picked !== undefined && isOfPattern(picked) ? picked : items.find(isOfPattern));
  }

  summary() {
    const wrong = counted(this.rows.items.length, "wrong value");
    if (!this.defect) return wrong;
    if (!this.candidate) return `${wrong}; ${this.defect.name} is picked`;
    const { explained, mismatches } = this.candidate;
    const spoilt = mismatches - (this.rows.items.length - explained);
    const others = spoilt ? `, and would spoil ${spoilt} that came out right` : "";
    return `${this.defect.name} explains ${explained} of ${wrong}${others}`;
  }

  /**
   * The value that the defect gives, if the page can tell, and how it fits the observed one.
   * @param {number} pattern
   * @param {number} output
   * @param {number} seen
   * @returns {[number | undefined, string[]]}
   */
  fit(pattern, output, seen) {
    // Such a fault spoils the shifts too, which only the program follows.
    if (this.candidate?.isOnChain) {
      const explainsAll = this.candidate.explained === this.rows.items.length;
      return [undefined, explainsAll ? FITS.explained : FITS.unsimulated];
    }
    let response = this.responses.get(pattern);
    if (!response) {
      const { last } = simulate(vectorOf(pattern), this.defect?.faults ?? []);
      this.responses.set(pattern, (response = data.outputs.map(({ line }) => last[line])));
    }
    const value = response[output];
    if (value === UNKNOWN) return [value, FITS.possible];
    return [value, value === seen ? FITS.explained : FITS.unexplained];
  }

  /**
   * @param {number} place
   * @returns {Row}
   */
  row(place) {
    const [pattern, output] = patternAndOutput(place);
    const { name, line } = data.outputs[output];
    const [expected, seen] = [data.responses, data.observed ?? []].map((rows) =>
      valueOfDigit(rows[pattern][output]),
    );
    const [given, [symbol, word, style]] = this.fit(pattern, output, seen);
    const cell = (/** @type {number | undefined} */ value) =>
      html("td", { class: "digit" }, value === undefined ? [] : [valueText(value, radixOf(line))]);
    return {
      label: [`${pattern + 1}`],
      cells: [
        html("td", { class: "output" }, [nameElement(name)]),
        ...[expected, seen, given].map(cell),
        html("td", { class: style }, [sign(symbol), word]),
      ],
    };
  }
}
