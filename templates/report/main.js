// Ties the parts together: a defect and a pattern are picked, and every part shows them.

class Explorer {
  constructor() {
    /** @type {Defect | undefined} */
    this.defect = undefined;
    /** @type {string | undefined} */
    this.status = undefined;
    this.pattern = 0;
    /** @type {Trial | undefined} That of the defect under the pattern. */
    this.shown = undefined;
    /** @type {string | undefined} Why the picked fault is untestable. */
    this.reason = undefined;
    document.body.classList.toggle("balanced", data.isBalanced);
    this.curve = new Curve();
    this.table = new FaultTable((fault) => this.pickListed(fault));
    this.patterns = new PatternTable((pattern) => this.show(pattern));
    this.observed = document.getElementById("observed")
      ? new ObservedTable((pattern, output) => {
          this.show(pattern);
          this.look(siteOf(data.outputs[output].line));
        })
      : undefined;
    this.schematic = new Schematic((line) => {
      this.table.showLine(line);
      // A line inside a cell has no fault to pick, but its gate can still be looked at.
      if (!this.table.rows.items.length) this.look(siteOf(line));
    });
    this.number = byId("pattern-number", HTMLInputElement);
    this.number.max = `${data.patterns.length}`;

    this.number.addEventListener("change", () =>
      this.show(Math.round(this.number.valueAsNumber || 1) - 1),
    );
    byId("previous-test", HTMLElement).addEventListener("click", () =>
      this.show(this.nextTest(this.pattern, -1)),
    );
    byId("next-test", HTMLElement).addEventListener("click", () =>
      this.show(this.nextTest(this.pattern, 1)),
    );
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      this.table.search.select();
    });
    window.addEventListener("hashchange", () => this.pickByAddress());
    this.offerCandidates();
    this.pickByAddress();
  }

  /** Turns the names in the table of candidates into buttons. */
  offerCandidates() {
    document.querySelectorAll("#candidates tbody td:last-child").forEach((cell, rank) => {
      const { count, defects } = data.candidates[rank];
      const buttons = defects.map((defect) =>
        button({}, [nameElement(defect.name)], () => this.pickNamed(defect.name)),
      );
      cell.replaceChildren(
        ...buttons,
        count > defects.length ? `and ${count - defects.length} more` : "",
      );
    });
  }

  /** Picks the fault named after the `#` of the address, or else the one most worth a look. */
  pickByAddress() {
    // A `+` stands for a blank in an address that the page wrote, and for itself in one that was typed.
    const named = [location.hash, location.hash.replaceAll("+", "%2B")].map((hash) =>
      new URLSearchParams(hash.slice(1)).get("fault"),
    );
    const names = [...named, data.candidates.at(0)?.defects[0].name];
    if (names.some((name) => name && this.pickNamed(name))) return;
    const open = data.faults.outcomes.findIndex((outcome) => outcome < -1);
    const fault = open < 0 ? data.faults.outcomes.findIndex((outcome) => outcome >= 0) : open;
    if (faultCount) this.pickListed(Math.max(0, fault));
    else this.pick(undefined, undefined);
  }

  /**
   * Says whether there is a listed fault or a candidate of that name, in either spelling.
   * @param {string} name
   */
  pickNamed(name) {
    const wanted = plainName(name);
    const fault = range(faultCount).find((fault) => plainName(faultName(fault)) === wanted);
    const candidate = data.candidates
      .flatMap(({ defects }) => defects)
      .find((defect) => plainName(defect.name) === wanted);
    if (fault !== undefined) this.pickListed(fault);
    else if (candidate) this.pick(candidate, undefined);
    return fault !== undefined || candidate !== undefined;
  }

  /** @param {number} fault */
  pickListed(fault) {
    this.pick(listedDefect(fault), fault);
  }

  /**
   * @param {Defect | undefined} defect
   * @param {number | undefined} fault Its index in the list, if it has one.
   */
  pick(defect, fault) {
    this.defect = defect;
    this.status = fault === undefined ? undefined : faultStatus(fault);
    this.reason = data.faults.reasons[fault ?? -1];
    this.table.rows.mark(fault);
    for (const offer of document.querySelectorAll("#candidates button")) {
      offer.ariaCurrent = String(offer.textContent === defect?.name);
    }
    describeDefect(defect, data.faults.currentTests[fault ?? -1]);
    // A notebook's frame has no address of its own, and setting one there throws.
    if (defect && location.protocol !== "about:") {
      history.replaceState(null, "", `#${new URLSearchParams({ fault: defect.name })}`);
    }
    const first = fault === undefined ? this.nextTest(-1, 1) : data.faults.outcomes[fault];
    this.show(first < 0 ? this.firstToExcite() : first);
  }

  /** @param {number} pattern */
  trial(pattern) {
    return new Trial(vectorOf(pattern), this.defect?.faults ?? [], !data.illegal.includes(pattern));
  }

  /**
   * The nearest detecting pattern in one direction, going round at the end; `start` if there is none.
   * @param {number} start
   * @param {1 | -1} direction
   */
  nextTest(start, direction) {
    const count = (this.status ?? "detected") === "detected" ? data.patterns.length : 0;
    const order = range(count).map((step) => (start + direction * (step + 1) + count) % count);
    return order.find((pattern) => this.trial(pattern).failingOutputs().length) ?? start;
  }

  /** For a fault that nothing detects: an early pattern under which it at least changes its line. */
  firstToExcite() {
    const early = range(Math.min(data.patterns.length, 64));
    return (
      early.find((pattern) =>
        faultyLines(this.defect?.faults ?? []).some((line) => this.trial(pattern).differs(line)),
      ) ?? 0
    );
  }

  /** @param {number} wanted */
  show(wanted) {
    const pattern = (this.pattern = Math.max(0, Math.min(wanted, data.patterns.length - 1)));
    const shown = data.patterns.length ? { pattern, trial: this.trial(pattern) } : undefined;
    const faults = this.defect?.faults ?? [];
    this.shown = shown?.trial;
    this.number.value = shown ? `${pattern + 1}` : "";
    for (const id of ["previous-test", "next-test"]) {
      byId(id, HTMLElement).ariaDisabled = String((this.status ?? "detected") !== "detected");
    }
    const isOnChain = candidateWith(this.defect)?.isOnChain ?? false;
    describeTrial(this.reason ?? this.status, shown, isOnChain, (net) => this.look(net));
    this.look(siteOf(shown?.trial.path().at(0) ?? faultyLines(faults).at(0) ?? 0));
    drawMaps(faults, shown?.pattern, (test) => this.show(test));
    this.curve.mark(shown ? pattern + 1 : 0);
    this.patterns.mark(shown);
    this.observed?.show(this.defect, shown?.pattern);
  }

  /**
   * Brings a net and its gate into focus.
   * @param {number} net
   */
  look(net) {
    // The table goes first, as the schematic is fitted into the room that it leaves.
    drawTruthTable(net, this.shown);
    this.schematic.show(net, this.defect?.faults ?? [], this.shown);
  }
}

new Explorer();
