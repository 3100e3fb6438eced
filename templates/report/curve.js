// The share of faults that the first so many patterns detect.
/* exported Curve */

const PLOT = { left: 40, right: 580, top: 8, bottom: 128 };

class Curve {
  constructor() {
    /** By number of patterns. */
    this.detected = [0, ...firstDetections()];
    for (let count = 1; count < this.detected.length; count++)
      this.detected[count] += this.detected[count - 1];

    const trace = `M${this.detected.map((_, count) => `${this.x(count)},${this.y(count)}`).join("L")}`;
    this.marker = svg("circle", { r: 4 });
    byId("curve", SVGElement).append(
      ...this.axes(),
      svg("path", { class: "area", d: `${trace}V${PLOT.bottom}Z` }),
      svg("path", { class: "trace", d: trace }),
      this.marker,
    );
    this.mark(data.patterns.length);
  }

  /**
   * Reads the curve off after `count` patterns.
   * @param {number} count
   */
  mark(count) {
    this.marker.setAttribute("cx", this.x(count));
    this.marker.setAttribute("cy", this.y(count));
    // Rounded down, so that 100% means all.
    const percent = Math.floor((10000 * this.detected[count]) / Math.max(1, faultCount)) / 100;
    byId("curve-reading", HTMLElement).textContent =
      `${percent.toFixed(2)}% after ${counted(count, "pattern")}`;
  }

  /** @param {number} count */
  x(count) {
    return (
      PLOT.left +
      ((PLOT.right - PLOT.left) * count) / Math.max(1, data.patterns.length)
    ).toFixed(1);
  }

  /** @param {number} count */
  y(count) {
    return (
      PLOT.bottom -
      ((PLOT.bottom - PLOT.top) * this.detected[count]) / Math.max(1, faultCount)
    ).toFixed(1);
  }

  axes() {
    const levels = [0, 25, 50, 75, 100].flatMap((percent) => {
      const y = PLOT.bottom - ((PLOT.bottom - PLOT.top) * percent) / 100;
      return [
        svg("path", { class: "level", d: `M${PLOT.left},${y}H${PLOT.right}` }),
        svg("text", { x: PLOT.left - 6, y: y + 4, "text-anchor": "end" }, [`${percent}%`]),
      ];
    });
    const patterns = data.patterns.length;
    const decade = 10 ** Math.max(0, Math.floor(Math.log10(patterns / 10)));
    const step = decade * ([1, 2, 5].find((factor) => patterns <= 10 * factor * decade) ?? 10);
    const ticks = range(Math.floor(patterns / step) + 1).map((tick) =>
      svg("text", { x: this.x(tick * step), y: PLOT.bottom + 16, "text-anchor": "middle" }, [
        `${tick * step}`,
      ]),
    );
    return [...levels, ...ticks];
  }
}
