// The table of faults, and its filters.
/* exported FaultTable */

const FAULT_ROWS = 18;

/** @type {Record<string, string>} */
const STATUS_SIGNS = {
  detected: "✓",
  untestable: "∅",
  uncertain: "?",
  aborted: "!",
  undetected: "✗",
};

class FaultTable {
  /** @param {(fault: number) => void} onPick */
  constructor(onPick) {
    this.rows = new PagedRows("fault", FAULT_ROWS, faultRow, onPick);
    this.search = byId("search", HTMLInputElement);
    this.status = byId("status-filter", HTMLSelectElement);
    this.family = byId("kind-filter", HTMLSelectElement);
    this.lineButton = byId("line-filter", HTMLElement);
    /** @type {number | undefined} */
    this.line = undefined;

    const present = new Set(range(faultCount).map(faultStatus));
    for (const status of STATUSES) if (present.has(status)) this.status.add(new Option(status));
    for (const family of new Set(data.kinds.map((kind) => kind.family)))
      this.family.add(new Option(family));
    for (const control of [this.search, this.status, this.family])
      control.addEventListener("input", () => this.filter());
    this.search.addEventListener("keydown", (event) => this.onSearchKey(event));
    this.lineButton.addEventListener("click", () => {
      this.line = undefined;
      this.filter();
      this.search.focus();
    });
    this.filter();
  }

  /**
   * Lists the faults of one line, and picks the first of those that are not detected, if any.
   * @param {number} line
   */
  showLine(line) {
    this.line = line;
    this.search.value = this.status.value = this.family.value = "";
    this.filter();
    const { items } = this.rows;
    this.rows.pick(items.find((fault) => data.faults.outcomes[fault] < 0) ?? items.at(0));
  }

  filter() {
    const [status, family] = [this.status.value, this.family.value];
    const words = wordsIn(this.search.value);
    const matches = range(faultCount).filter(
      (fault) =>
        (this.line === undefined || data.faults.lines[fault] === this.line) &&
        (!status || faultStatus(fault) === status) &&
        (!family || data.kinds[data.faults.kinds[fault]].family === family) &&
        words.every((word) => faultWords(fault).includes(word)),
    );
    this.lineButton.hidden = this.line === undefined;
    this.lineButton.textContent = `Only on ${data.lines.names[this.line ?? 0]} ✕`;
    byId("matches", HTMLElement).textContent = `${matches.length} of ${faultCount}`;
    this.rows.list(matches);
  }

  /** @param {KeyboardEvent} event */
  onSearchKey(event) {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    const [{ items }, wanted] = [this.rows, plainName(this.search.value.trim())];
    this.rows.pick(items.find((fault) => plainName(faultName(fault)) === wanted) ?? items.at(0));
  }
}

/**
 * All that a search finds the fault by.
 * @param {number} fault
 */
function faultWords(fault) {
  const [name, pins] = [faultName(fault), data.lines.pins[data.faults.lines[fault]]];
  const alias = data.isBalanced ? plainName(name) : "";
  return [name, alias, pins, data.faults.reasons[fault]].join(" ").toLowerCase();
}

/**
 * @param {number} fault
 * @returns {Row}
 */
function faultRow(fault) {
  const [status, first] = [faultStatus(fault), data.faults.outcomes[fault]];
  return {
    label: [nameElement(faultName(fault))],
    cells: [
      html("td", { class: status }, [sign(STATUS_SIGNS[status]), status]),
      html("td", {}, [first < 0 ? (data.faults.reasons[fault] ?? "") : `${first + 1}`]),
    ],
  };
}
