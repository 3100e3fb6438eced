// The fault table. Only one page of it is in the document, so its length does not matter.
/* exported FaultTable */

const PAGE_ROWS = 18;

/** @type {Record<string, string>} */
const STATUS_SIGNS = {
  detected: "✓",
  untestable: "∅",
  uncertain: "?",
  aborted: "!",
  undetected: "✗",
};

/** @type {Record<string, number>} */
const KEY_MOVES = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE_ROWS,
  PageDown: PAGE_ROWS,
  Home: -Infinity,
  End: Infinity,
};

class FaultTable {
  /** @param {(fault: number) => void} onPick */
  constructor(onPick) {
    this.onPick = onPick;
    this.search = byId("search", HTMLInputElement);
    this.status = byId("status-filter", HTMLSelectElement);
    this.family = byId("kind-filter", HTMLSelectElement);
    this.lineButton = byId("line-filter", HTMLElement);
    this.rows = byId("fault-rows", HTMLElement);
    /** @type {number | undefined} */
    this.line = undefined;
    /** @type {number | undefined} */
    this.picked = undefined;
    this.matches = range(faultCount);
    this.page = 0;

    const present = new Set(this.matches.map(faultStatus));
    for (const status of STATUSES) if (present.has(status)) this.status.add(new Option(status));
    for (const family of new Set(data.kinds.map((kind) => kind.family)))
      this.family.add(new Option(family));
    for (const control of [this.search, this.status, this.family])
      control.addEventListener("input", () => this.filter());
    this.search.addEventListener("keydown", (event) => this.onSearchKey(event));
    this.rows.addEventListener("keydown", (event) => this.onRowKey(event));
    this.lineButton.addEventListener("click", () => {
      this.line = undefined;
      this.filter();
      this.search.focus();
    });
    byId("previous-page", HTMLElement).addEventListener("click", () => this.turnTo(this.page - 1));
    byId("next-page", HTMLElement).addEventListener("click", () => this.turnTo(this.page + 1));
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
    this.pick(this.matches.find((fault) => data.faults.outcomes[fault] < 0) ?? this.matches.at(0));
  }

  /**
   * Marks a fault, and turns to it if the filters let it through.
   * @param {number | undefined} fault
   */
  mark(fault) {
    this.picked = fault;
    const index = this.matches.indexOf(fault ?? -1);
    this.turnTo(index < 0 ? this.page : Math.floor(index / PAGE_ROWS));
  }

  /** @param {number | undefined} fault */
  pick(fault) {
    if (fault === undefined) return;
    this.onPick(fault);
    this.rows
      .querySelector("button[tabindex='0']")
      ?.closest("button")
      ?.focus({ preventScroll: true });
  }

  filter() {
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const [status, family] = [this.status.value, this.family.value];
    this.matches = range(faultCount).filter(
      (fault) =>
        (this.line === undefined || data.faults.lines[fault] === this.line) &&
        (!status || faultStatus(fault) === status) &&
        (!family || data.kinds[data.faults.kinds[fault]].family === family) &&
        words.every((word) => faultWords(fault).includes(word)),
    );
    this.lineButton.hidden = this.line === undefined;
    this.lineButton.textContent = `Only on ${data.lines.names[this.line ?? 0]} ✕`;
    byId("matches", HTMLElement).textContent = `${this.matches.length} of ${faultCount}`;
    this.turnTo(0);
  }

  /** @param {number} page */
  turnTo(page) {
    const pages = Math.max(1, Math.ceil(this.matches.length / PAGE_ROWS));
    this.page = Math.max(0, Math.min(page, pages - 1));
    const shown = this.matches.slice(this.page * PAGE_ROWS, (this.page + 1) * PAGE_ROWS);
    const tabStop = shown.find((fault) => fault === this.picked) ?? shown[0];
    this.rows.replaceChildren(...shown.map((fault) => this.row(fault, fault === tabStop)));
    byId("page", HTMLElement).textContent = shown.length
      ? `${this.page + 1} of ${pages}`
      : "No fault matches";
    byId("previous-page", HTMLElement).ariaDisabled = String(this.page === 0);
    byId("next-page", HTMLElement).ariaDisabled = String(this.page === pages - 1);
  }

  /**
   * @param {number} fault
   * @param {boolean} isTabStop
   */
  row(fault, isTabStop) {
    const [name, status, first] = [
      faultName(fault),
      faultStatus(fault),
      data.faults.outcomes[fault],
    ];
    const attributes = {
      title: name,
      value: fault,
      tabindex: isTabStop ? 0 : -1,
      "aria-current": fault === this.picked,
    };
    // Where room is short it is the line that is cut, and not the kind.
    const slash = name.lastIndexOf("/");
    const parts = [html("bdi", {}, [name.slice(0, slash)]), name.slice(slash)];
    const row = html("tr", {}, [
      html("td", {}, [html("button", { type: "button", ...attributes }, parts)]),
      html("td", { class: status }, [
        html("span", { "aria-hidden": true }, [`${STATUS_SIGNS[status]} `]),
        status,
      ]),
      html("td", {}, [first < 0 ? (data.faults.reasons[fault] ?? "") : `${first + 1}`]),
    ]);
    row.addEventListener("click", () => this.pick(fault));
    return row;
  }

  /** @param {KeyboardEvent} event */
  onSearchKey(event) {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    this.pick(
      this.matches.find((fault) => faultName(fault) === this.search.value.trim()) ??
        this.matches.at(0),
    );
  }

  /** @param {KeyboardEvent} event */
  onRowKey(event) {
    if (!(event.key in KEY_MOVES && event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    const index = this.matches.indexOf(Number(event.target.value)) + KEY_MOVES[event.key];
    this.pick(this.matches[Math.max(0, Math.min(index, this.matches.length - 1))]);
  }
}
