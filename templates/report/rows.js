// The rows of a table from which one is picked. Only one page of them is in the document, so
// their number does not matter.
/* exported PagedRows */

/**
 * @typedef {object} Row
 * @property {(Node | string)[]} label What the button in its first cell shows.
 * @property {HTMLElement[]} cells The others.
 */

class PagedRows {
  /**
   * @param {string} noun What a row is. The page has the elements `NOUN-rows` and `NOUN-pager`.
   * @param {number} size The rows of a page.
   * @param {(item: number) => Row} rowOf
   * @param {(item: number) => void} onPick It is to call `mark`.
   */
  constructor(noun, size, rowOf, onPick) {
    this.noun = noun;
    this.size = size;
    this.rowOf = rowOf;
    this.onPick = onPick;
    /** @type {number[]} */
    this.items = [];
    /** @type {number | undefined} */
    this.picked = undefined;
    this.page = 0;
    this.body = byId(`${noun}-rows`, HTMLElement);
    this.body.addEventListener("keydown", (event) => this.onKey(event));
    this.previous = button({}, ["‹ Previous"], () => this.turnTo(this.page - 1));
    this.position = html("span");
    this.next = button({}, ["Next ›"], () => this.turnTo(this.page + 1));
    byId(`${noun}-pager`, HTMLElement).append(this.previous, this.position, this.next);
  }

  /** @param {number[]} items */
  list(items) {
    this.items = items;
    this.turnTo(0);
  }

  /**
   * Marks an item, and turns to it if it is listed.
   * @param {number | undefined} item
   */
  mark(item) {
    this.picked = item;
    const index = this.items.indexOf(item ?? -1);
    this.turnTo(index < 0 ? this.page : Math.floor(index / this.size));
  }

  /** @param {number | undefined} item */
  pick(item) {
    if (item === undefined) return;
    this.onPick(item);
    this.focus();
  }

  focus() {
    const tabStop = this.body.querySelector("button[tabindex='0']");
    if (tabStop instanceof HTMLElement) tabStop.focus({ preventScroll: true });
  }

  /** @param {number} page */
  turnTo(page) {
    const pages = Math.max(1, Math.ceil(this.items.length / this.size));
    this.page = Math.max(0, Math.min(page, pages - 1));
    this.position.textContent = this.items.length
      ? `${this.page + 1} of ${pages}`
      : `No ${this.noun} is listed`;
    this.previous.ariaDisabled = String(this.page === 0);
    this.next.ariaDisabled = String(this.page === pages - 1);
    this.draw();
  }

  draw() {
    const shown = this.items.slice(this.page * this.size, (this.page + 1) * this.size);
    const tabStop = shown.find((item) => item === this.picked) ?? shown[0];
    const hadFocus = this.body.contains(document.activeElement);
    this.body.replaceChildren(...shown.map((item) => this.row(item, item === tabStop)));
    if (hadFocus) this.focus();
  }

  /**
   * @param {number} item
   * @param {boolean} isTabStop
   */
  row(item, isTabStop) {
    const { label, cells } = this.rowOf(item);
    const attributes = {
      type: "button",
      value: item,
      tabindex: isTabStop ? 0 : -1,
      "aria-current": item === this.picked,
    };
    const row = html("tr", {}, [html("td", {}, [html("button", attributes, label)]), ...cells]);
    row.addEventListener("click", () => this.pick(item));
    return row;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    /** @type {Record<string, number>} */
    const moves = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -this.size,
      PageDown: this.size,
      Home: -Infinity,
      End: Infinity,
    };
    if (!(event.key in moves && event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    const index = this.items.indexOf(Number(event.target.value)) + moves[event.key];
    this.pick(this.items[Math.max(0, Math.min(index, this.items.length - 1))]);
  }
}
