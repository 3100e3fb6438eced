// The columns of the pattern table, in groups. A group shows as many as it has room for, and has
// pages of its own, so that a few inputs stay in view beside thousands of flip-flops.
/* exported columnGroups, shareRoom */

/** A group gets so many columns even in a narrow window, which then scrolls. */
const LEAST_COLUMNS = 6;

/** A longer name is turned upright, and one longer than the most is cut. */
const HEADING_LETTERS = { across: 3, most: 26 };

class ColumnGroup {
  /**
   * @param {string} title
   * @param {boolean} isResponse
   * @param {number[]} columns Indices into a response, or else into a pattern.
   * @param {() => void} onTurn
   */
  constructor(title, isResponse, columns, onTurn) {
    this.title = title;
    this.isResponse = isResponse;
    this.columns = columns;
    /** Those that the search lets through. */
    this.matches = columns;
    /** The index in `matches` of the first that is shown. */
    this.start = 0;
    this.room = LEAST_COLUMNS;
    /** @type {(direction: 1 | -1, word: string, arrow: string) => HTMLElement} */
    const turner = (direction, word, arrow) =>
      button({ "aria-label": `${word} columns of ${title}` }, [arrow], () => {
        this.turn(direction);
        onTurn();
      });
    this.earlier = turner(-1, "Earlier", "‹");
    this.later = turner(1, "Later", "›");
    this.caption = html("span");
    this.banner = html("th", { scope: "colgroup", class: "first" }, [
      html("div", {}, [this.earlier, this.caption, this.later]),
    ]);
  }

  /** @param {number} column */
  nameOf(column) {
    return this.isResponse ? data.outputs[column].name : columnName(column);
  }

  /** @param {number} column */
  radixOf(column) {
    return radixOf(this.isResponse ? data.outputs[column].line : columnInput(column));
  }

  /**
   * Keeps the columns whose name holds any of the words, so that several can be set side by side.
   * @param {string[]} words
   */
  filter(words) {
    const isWanted = (/** @type {number} */ column) =>
      words.some((word) => this.nameOf(column).toLowerCase().includes(word));
    this.matches = words.length ? this.columns.filter(isWanted) : this.columns;
    this.start = 0;
  }

  /** @param {1 | -1} direction */
  turn(direction) {
    this.startAt(this.start + direction * this.room);
  }

  /**
   * The last page is as full as the others, so that the table keeps its width.
   * @param {number} start
   */
  startAt(start) {
    this.start = Math.max(0, Math.min(start, this.matches.length - this.room));
  }

  shown() {
    return this.matches.slice(this.start, this.start + this.room);
  }

  /** Brings the banner up to date, and gives the heading of each column that is shown. */
  headings() {
    const [shown, count] = [this.shown(), this.matches.length];
    const [end, isPaged] = [this.start + shown.length, shown.length < count];
    this.banner.hidden = !count;
    this.banner.setAttribute("colspan", `${shown.length}`);
    this.caption.textContent =
      this.title + (isPaged ? ` ${this.start + 1}–${end} of ${count}` : "");
    this.earlier.hidden = this.later.hidden = !isPaged;
    this.earlier.ariaDisabled = String(this.start === 0);
    this.later.ariaDisabled = String(end === count);
    const isUpright = shown.some((column) => this.nameOf(column).length > HEADING_LETTERS.across);
    return shown.map((column, at) => {
      const [name, remark] = [this.nameOf(column), this.remarkOn(column)];
      const classes = classList({ first: at === 0, upright: isUpright });
      const title = remark ? `${name}: ${remark}` : name;
      return html("th", { scope: "col", class: classes, title }, [
        html("bdi", {}, [shortened(name, HEADING_LETTERS.most)]),
      ]);
    });
  }

  /** @param {number} column */
  remarkOn(column) {
    if (this.isResponse) return data.outputs[column].masked ? "masked" : "";
    if (unknownInputs[0].has(column)) return "in no chain, so its digit has no effect";
    const value = data.held[column];
    return value === undefined ? "" : `held at ${valueText(value, this.radixOf(column))}`;
  }
}

/**
 * In the order of a pattern file.
 * @param {() => void} onTurn
 */
function columnGroups(onTurn) {
  const [columns, outputs] = [range(data.columnCount), range(data.outputs.length)];
  /** @type {[string, boolean, number[]][]} */
  const groups = [
    ["inputs", false, columns.slice(0, primaryInputCount)],
    ["state", false, columns.slice(primaryInputCount, data.inputCount)],
    ["launch", false, columns.slice(data.inputCount)],
    ["outputs", true, outputs.slice(0, primaryOutputCount)],
    ["next state", true, outputs.slice(primaryOutputCount)],
  ];
  return groups.map((group) => new ColumnGroup(...group, onTurn));
}

/**
 * Gives each group an equal share, and what a small one leaves to the others.
 * @param {ColumnGroup[]} groups
 * @param {number} room In columns.
 */
function shareRoom(groups, room) {
  const ascending = [...groups].sort((a, b) => a.matches.length - b.matches.length);
  ascending.forEach((group, at) => {
    const share = Math.max(LEAST_COLUMNS, Math.floor(room / (groups.length - at)));
    group.room = Math.min(group.matches.length, share);
    group.startAt(group.start);
    room -= group.room;
  });
}
