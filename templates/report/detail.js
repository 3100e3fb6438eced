// What one pattern does to the fault that was picked, in words and values.
/* exported describeDefect, describeTrial, valueItem */

/** @type {Record<string, string>} */
const STATUS_SENTENCES = {
  untestable: "Proved untestable: no pattern detects it.",
  redundant: "Proved untestable: it is redundant, so the logic computes the same with it.",
  tied: "Proved untestable: a tied value hides it.",
  unused: "Proved untestable: its line is unused, with no path to an output.",
  blocked: "Proved untestable: it is blocked by a set or held input, or a masked output.",
  "black-box": "Proved untestable: every test needs a value from a black box, or ends in one.",
  unsure: "Proved untestable: it shows only by an unsure level, or under an illegal vector.",
  uncertain: "Uncertain: no pattern surely detects it, but some leave its cell unsure.",
  aborted: "Aborted: a limit ended the search before a test or a proof was found.",
  undetected: "None of these patterns detects it.",
};

const CHAIN_SENTENCE =
  "It also spoils the digits that are shifted past it, which the values here leave out.";

/** So many failing outputs are named in the sentence. */
const NAMED_OUTPUTS = 3;

/** So many rows of a fault's table are spelt out. */
const SHOWN_ROWS = 6;

/**
 * As in `always 0`, `1→2, 2→0`, or `f→1 if a=0, b=2`.
 * @param {Fault} fault
 */
function changesOf({ terminals, table }) {
  const { earlier, written, rows } = data.tables[table];
  /** @type {(terminal: number) => (value: number) => string} */
  const textAt = (terminal) => (value) => valueText(value, radixOf(terminals[terminal]));
  if (terminals.length === 1) {
    const pairs = rows.flatMap(([[mask], [to]]) =>
      valuesIn(mask).map((from) => [from, to ?? from]),
    );
    if (rows.length === 1) return `always ${textAt(0)(pairs[0][1])}`;
    const moved = pairs.filter(([from, to]) => from !== to);
    return moved.map((pair) => pair.map(textAt(0)).join("→")).join(", ");
  }
  if (terminals.length === 2 && earlier === 1 && terminals[0] === terminals[1]) {
    const text = (/** @type {number} */ mask) => valuesIn(mask).map(textAt(0)).join("|");
    const changes = rows.flatMap(([[before, now], [to]]) =>
      to === null ? [] : `${text(now)}→${textAt(0)(to)} if it was ${text(before)}`,
    );
    return changes.join("; ");
  }
  const names = terminals.map((line) => data.lines.names[line]);
  const shown = rows.slice(0, SHOWN_ROWS).map(([when, then]) => {
    const changes = then.flatMap((to, index) => {
      const at = names.length - written + index;
      return to === null ? [] : `${names[at]}→${textAt(at)(to)}`;
    });
    const guards = when.flatMap((mask, at) => {
      const values = valuesIn(mask).map(textAt(at));
      if (values.length === radixOf(terminals[at])) return [];
      return `${names[at]}${at < earlier ? " was " : "="}${values.join("|")}`;
    });
    return [changes.join(", "), guards.join(", ")].filter(Boolean).join(" if ");
  });
  if (rows.length > SHOWN_ROWS) shown.push(counted(rows.length - SHOWN_ROWS, "more row"));
  return shown.join("; ");
}

/** @param {string} pattern */
function patternDigits(pattern) {
  return Array.from(pattern, (digit, column) => digitText(digit, radixOf(columnInput(column))));
}

/**
 * @param {Defect | undefined} defect
 * @param {string | undefined} currentTest
 */
function describeDefect(defect, currentTest) {
  byId("picked", HTMLElement).replaceChildren(nameElement(defect?.name ?? "No fault is picked"));
  byId("picked-map", HTMLElement).textContent = defect?.faults.map(changesOf).join(" and ") ?? "";
  const pins = faultyLines(defect?.faults ?? []).flatMap((line) => data.lines.pins[line] ?? []);
  const remarks = [
    pins.length && `On ${pins.join(" and ")}`,
    currentTest && `It joins the rails under ${patternDigits(currentTest).join("")}`,
  ].filter(Boolean);
  byId("picked-pins", HTMLElement).textContent = remarks.join(". ");
  byId("picked-pins", HTMLElement).hidden = !remarks.length;
}

/**
 * @param {string | undefined} status That of the fault or its reason, if it is a listed one.
 * @param {{pattern: number, trial: Trial} | undefined} shown
 * @param {boolean} isOnChain The fault is a candidate that spoils the shifts too.
 * @param {(net: number) => void} onStep
 */
function describeTrial(status, shown, isOnChain, onStep) {
  const sentences = [STATUS_SENTENCES[status ?? ""] ?? ""];
  byId("trial", HTMLElement).hidden = !shown;
  if (shown) {
    const { pattern, trial } = shown;
    const path = trial.path();
    sentences.push(effectSentence(pattern, trial, path), launchSentence(trial, path));
    if (data.patterns[pattern].includes("x")) sentences.push("Each x is applied as 0.");
    sentences.push(isOnChain ? CHAIN_SENTENCE : observationSentence(pattern, trial));
    const inputs = patternDigits(data.patterns[pattern]).map((digit, column) =>
      valueItem(columnName(column), digit, false),
    );
    byId("inputs", HTMLElement).replaceChildren(gathered(inputs));
    byId("outputs", HTMLElement).replaceChildren(gathered(outputItems(pattern, trial)));
    byId("path", HTMLElement).replaceChildren(gathered(pathItems(trial, path, onStep)));
  }
  byId("verdict", HTMLElement).textContent = sentences.filter(Boolean).join(" ");
}

/**
 * @param {Trial} trial
 * @param {number[]} path
 */
function launchSentence({ first }, path) {
  const start = path.at(0);
  if (!first) return "";
  const before =
    start === undefined
      ? ""
      : `; in the first, ${data.lines.names[start]} is ${valueText(first[start], radixOf(start))}`;
  return `The values are those of the second cycle${before}.`;
}

/**
 * More elements than a call can take as arguments.
 * @param {HTMLElement[]} items
 */
function gathered(items) {
  const fragment = document.createDocumentFragment();
  for (const item of items) fragment.append(item);
  return fragment;
}

/**
 * @param {number} pattern
 * @param {Trial} trial
 * @param {number[]} path
 */
function effectSentence(pattern, trial, path) {
  const failing = trial.failingOutputs().map((output) => output.name);
  const end = path.at(-1);
  if (!trial.isLegal) return `Pattern ${pattern + 1} is illegal, so it detects nothing.`;
  if (end === undefined) return `Under pattern ${pattern + 1} no value changes.`;
  if (!failing.length)
    return `Under pattern ${pattern + 1} the effect gets no further than ${data.lines.names[end]}.`;
  const more =
    failing.length > NAMED_OUTPUTS
      ? ` and ${counted(failing.length - NAMED_OUTPUTS, "more output")}`
      : "";
  return `Pattern ${pattern + 1} detects it at ${failing.slice(0, NAMED_OUTPUTS).join(", ")}${more}.`;
}

/**
 * The digit that was observed at an output, unless the faulty circuit gives the same.
 * @param {number} pattern
 * @param {Trial} trial
 * @param {number} output
 */
function unexplained(pattern, trial, output) {
  const { line } = data.outputs[output];
  const [seen, faulty] = [
    valueOfDigit(data.observed?.[pattern][output] ?? "x"),
    trial.faulty[line],
  ];
  const fits = seen === UNKNOWN || faulty === UNKNOWN || seen === faulty;
  return fits ? undefined : valueText(seen, radixOf(line));
}

/**
 * @param {number} pattern
 * @param {Trial} trial
 */
function observationSentence(pattern, trial) {
  if (!data.observed) return "";
  const wrong = range(data.outputs.length).filter((output) =>
    unexplained(pattern, trial, output),
  ).length;
  return wrong
    ? `The observed response differs from that at ${counted(wrong, "output")}.`
    : "That is what was observed.";
}

/**
 * @param {string} name
 * @param {string} value
 * @param {boolean} differs
 */
function valueItem(name, value, differs) {
  return html("li", differs ? { class: "differs" } : {}, [
    html("bdi", {}, [name]),
    " ",
    html("b", {}, [value]),
  ]);
}

/**
 * Those with something to show come first.
 * @param {number} pattern
 * @param {Trial} trial
 */
function outputItems(pattern, trial) {
  const entries = data.outputs.map(({ name, line }, output) => {
    if (!trial.compares(data.outputs[output])) return { name, value: "x", differs: false };
    const seen = unexplained(pattern, trial, output);
    const value = trial.reading(line) + (seen ? `, observed ${seen}` : "");
    return { name, value, differs: trial.differs(line) || seen !== undefined };
  });
  entries.sort((a, b) => Number(b.differs) - Number(a.differs));
  return entries.map(({ name, value, differs }) => valueItem(name, value, differs));
}

/** @param {number} line */
function roleOf(line) {
  if (line >= netCount) return "branch";
  const flipFlop = flipFlopAt(line);
  if (flipFlop) return flipFlop.cell ?? flipFlopKeyword(flipFlop);
  return data.nets.cells[line] ?? functionOf(line).label;
}

/**
 * @param {Trial} trial
 * @param {number[]} path
 * @param {(net: number) => void} onStep
 */
function pathItems(trial, path, onStep) {
  // A branch is a step of its own only where it does not just repeat its stem.
  const steps = path.filter(
    (line, index) => line < netCount || trial.faulty[line] !== trial.faulty[path[index - 1]],
  );
  return steps.map((line) => {
    const parts = [
      html("small", {}, [roleOf(line)]),
      " ",
      html("bdi", {}, [data.lines.names[line]]),
      " ",
      html("b", {}, [trial.reading(line)]),
    ];
    return html("li", {}, [button({}, parts, () => onStep(siteOf(line)))]);
  });
}
