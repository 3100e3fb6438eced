// The schematic: a drawing, the status of its lines, and the values of one trial.
/* exported Schematic */

/** @type {Record<string, string>} From the least to the most in need of a look. */
const LINE_STATUSES = {
  unlisted: "no fault listed",
  cleared: "no candidate",
  detected: "every fault detected",
  untestable: "a fault is untestable",
  uncertain: "a defect is uncertain",
  undetected: "a fault is undetected",
  aborted: "a fault is aborted",
  candidate: "a later candidate",
  "first-candidate": "a first candidate",
};

/** A drawing is shrunk to fit by itself only as far as its text stays legible. */
const SCALE = { least: 0.1, legible: 0.72, natural: 1.25, most: 3, step: 1.25 };

/** By line: its rank among the candidates if there are any, or else the worst status of its faults. */
function lineStatuses() {
  const ranks = Object.keys(LINE_STATUSES);
  const statuses = data.lines.nets.map(() => ranks[data.candidates.length ? 1 : 0]);
  /** @type {(line: number, status: string) => void} */
  const raise = (line, status) => {
    if (ranks.indexOf(status) > ranks.indexOf(statuses[line])) statuses[line] = status;
  };
  data.candidates.forEach(({ defects }, rank) => {
    for (const line of faultyLines(defects.flatMap((defect) => defect.faults)))
      raise(line, rank ? "candidate" : "first-candidate");
  });
  if (!data.candidates.length)
    data.faults.lines.forEach((line, fault) => raise(line, faultStatus(fault)));
  return statuses;
}

/** @param {Point} spot */
function siteMark({ x, y }) {
  return svg("path", { class: "site", d: `M${x - 4.5},${y - 4.5}l9,9m0,-9l-9,9` });
}

class Schematic {
  /** @param {(line: number) => void} onLine */
  constructor(onLine) {
    this.canvas = byId("canvas", HTMLElement);
    this.sheet = byId("schematic", SVGElement);
    this.statuses = lineStatuses();
    this.isWhole = data.drawings.cones.length === 0;
    this.view = this.viewAround(0);
    this.drawing = new Drawing(this.view);
    /** @type {number | undefined} Set once the user has zoomed. */
    this.chosenScale = undefined;
    this.focus = 0;
    /** @type {Fault[]} */
    this.faults = [];
    /** @type {Trial | undefined} */
    this.trial = undefined;

    const toggle = byId("whole", HTMLElement);
    toggle.hidden = this.isWhole || !data.drawings.whole;
    toggle.addEventListener("click", () => {
      this.isWhole = !this.isWhole;
      toggle.textContent = this.isWhole ? "Cone" : "Whole circuit";
      this.chosenScale = undefined;
      this.show(this.focus, this.faults, this.trial);
    });
    this.sheet.addEventListener("click", ({ target }) => {
      const line =
        target instanceof Element ? target.closest("[data-line]")?.getAttribute("data-line") : null;
      if (line) onLine(Number(line));
    });
    byId("zoom-in", HTMLElement).addEventListener("click", () =>
      this.zoom(this.scale() * SCALE.step),
    );
    byId("zoom-out", HTMLElement).addEventListener("click", () =>
      this.zoom(this.scale() / SCALE.step),
    );
    byId("zoom-fit", HTMLElement).addEventListener("click", () => this.zoom(this.fittingScale()));
    new ResizeObserver(() => this.frame()).observe(this.canvas, { box: "border-box" });
    this.drawLegend();
  }

  /** @param {number} net */
  viewAround(net) {
    return (this.isWhole && data.drawings.whole) || data.drawings.cones[net];
  }

  /**
   * @param {number} focus The net to look at.
   * @param {Fault[]} faults
   * @param {Trial | undefined} trial
   */
  show(focus, faults, trial) {
    const view = this.viewAround(focus);
    if (view !== this.view) [this.view, this.drawing] = [view, new Drawing(view)];
    [this.focus, this.faults, this.trial] = [focus, faults, trial];
    const { wires, nodes } = this.drawing;
    nodes.forEach((node, index) => node.classList.toggle("focus", view.nets[index] === focus));
    const effect = [...wires]
      .filter(([line]) => trial?.differs(line))
      .map(([, wire]) => wire.outline);
    this.sheet.replaceChildren(
      svg("path", { class: "halo", d: effect.join("") }),
      svg(
        "g",
        {},
        [...wires].map(([line, wire]) => this.line(line, wire)),
      ),
      svg("g", {}, nodes),
      svg("g", {}, trial ? this.tags(faults, trial) : []),
      ...faultyLines(faults)
        .flatMap((line) => wires.get(line) ?? [])
        .map((wire) => siteMark(wire.spot)),
    );
    byId("extent", HTMLElement).textContent = this.isWhole
      ? "the whole circuit"
      : `the cone around ${data.lines.names[focus]}, ${view.nets.length} of ${netCount} nets; the path's steps move it`;
    this.frame();
  }

  /**
   * @param {number} line
   * @param {Wire} wire
   */
  line(line, { outline, joints }) {
    const status = this.statuses[line];
    return svg("g", { class: `line ${status}`, "data-line": line }, [
      svg("title", {}, [`${data.lines.names[line]}: ${LINE_STATUSES[status]}`]),
      svg("path", { class: "reach", d: outline }),
      svg("path", { class: "wire", d: outline }),
      ...joints.map(({ x, y }) => svg("circle", { cx: x, cy: y, r: 2.5 })),
    ]);
  }

  /**
   * A branch has its stem's value, so it is only tagged where a fault sits.
   * @param {Fault[]} faults
   * @param {Trial} trial
   */
  tags(faults, trial) {
    return [...this.drawing.wires].flatMap(([line, { tag, spot }]) => {
      const isFaulty = faultyLines(faults).includes(line);
      const place = tag ?? (isFaulty ? { x: spot.x - 22, y: spot.y } : undefined);
      return place ? [valueTag(trial, line, place.x, place.y)] : [];
    });
  }

  drawLegend() {
    const present = new Set(this.statuses);
    /** @type {(sample: SVGElement, text: string) => HTMLElement} */
    const entry = (sample, text) =>
      html("li", {}, [svg("svg", { width: 28, height: 14, "aria-hidden": true }, [sample]), text]);
    const stroke = (/** @type {string} */ style) => svg("path", { class: style, d: "M1,7H27" });
    const statuses = Object.entries(LINE_STATUSES).filter(([status]) => present.has(status));
    byId("legend", HTMLElement).append(
      ...statuses.map(([status, text]) =>
        entry(svg("g", { class: status }, [stroke("wire")]), text),
      ),
      entry(siteMark({ x: 20, y: 7 }), "the fault"),
      entry(stroke("halo"), "its effect, as good→faulty"),
    );
  }

  fittingScale() {
    const { offsetWidth, offsetHeight } = this.canvas;
    return Math.min(
      (offsetWidth - 4) / this.drawing.width,
      (offsetHeight - 4) / this.drawing.height,
      SCALE.natural,
    );
  }

  scale() {
    return this.chosenScale ?? Math.max(SCALE.legible, this.fittingScale());
  }

  /** @param {number} scale */
  zoom(scale) {
    this.chosenScale = Math.max(SCALE.least, Math.min(scale, SCALE.most));
    this.frame();
  }

  /** Sizes the sheet, and scrolls the net in focus to the middle. */
  frame() {
    const [{ width, height, boxes }, scale] = [this.drawing, this.scale()];
    this.sheet.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.sheet.setAttribute("width", `${Math.floor(width * scale)}`);
    this.sheet.setAttribute("height", `${Math.floor(height * scale)}`);
    const { x, y } = boxes.get(this.focus) ?? { x: 0, y: 0 };
    this.canvas.scrollTo(
      (x + GATE_WIDTH) * scale - this.canvas.clientWidth / 2,
      y * scale - this.canvas.clientHeight / 2,
    );
  }
}
