// What one pattern does to the fault that was picked, in words and values.
/* exported describeDefect, describeTrial */

/** @type {Record<string, string>} */
const STATUS_SENTENCES = {
  untestable: "Proved untestable: no pattern detects it.",
  redundant: "Proved untestable: it is redundant, so the logic computes the same with it.",
  tied: "Proved untestable: a tied value hides it.",
  unused: "Proved untestable: its line is unused, with no path to an output.",
  blocked: "Proved untestable: it is blocked by a set input or a masked output.",
  aborted: "Aborted: a limit ended the search before a test or a proof was found.",
  undetected: "None of these patterns detects it.",
};

/** So many failing outputs are named in the sentence. */
const NAMED_OUTPUTS = 3;

/** @param {Defect | undefined} defect */
function describeDefect(defect) {
  const changes = (/** @type {Fault} */ { map }) => {
    const moved = range(map.length).filter((value) => map[value] !== value);
    if (new Set(map).size === 1) return `always ${digits([map[0]])}`;
    return moved.map((value) => `${digits([value])}→${digits([map[value]])}`).join(", ");
  };
  byId("picked", HTMLElement).textContent = defect?.name ?? "No fault is picked";
  byId("picked-map", HTMLElement).textContent = defect?.faults.map(changes).join(" and ") ?? "";
  const pins = (defect?.faults ?? []).flatMap(({ line }) => data.lines.pins[line] ?? []);
  byId("picked-pins", HTMLElement).textContent = `On ${pins.join(" and ")}`;
  byId("picked-pins", HTMLElement).hidden = !pins.length;
}

/**
 * @param {string | undefined} status That of the fault or its reason, if it is a listed one.
 * @param {{pattern: number, trial: Trial} | undefined} shown
 * @param {(net: number) => void} onStep
 */
function describeTrial(status, shown, onStep) {
  const sentences = [STATUS_SENTENCES[status ?? ""] ?? ""];
  byId("trial", HTMLElement).hidden = !shown;
  if (shown) {
    const { pattern, trial } = shown;
    const path = trial.path();
    sentences.push(effectSentence(pattern, trial, path), observationSentence(pattern, trial));
    const inputs = [...data.patterns[pattern]].map((digit, input) =>
      valueItem(data.lines.names[input], digit, false),
    );
    byId("inputs", HTMLElement).replaceChildren(gathered(inputs));
    byId("outputs", HTMLElement).replaceChildren(gathered(outputItems(pattern, trial)));
    byId("path", HTMLElement).replaceChildren(gathered(pathItems(trial, path, onStep)));
  }
  byId("verdict", HTMLElement).textContent = sentences.filter(Boolean).join(" ");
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
  const seen = data.observed?.[pattern][output] ?? "x";
  return seen === "x" || parseInt(seen, 32) === trial.faulty[data.outputs[output].line]
    ? undefined
    : seen;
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
  const entries = data.outputs.map(({ name, line, masked }, output) => {
    if (masked) return { name, value: "x", differs: false };
    const seen = unexplained(pattern, trial, output);
    const value = trial.reading(line) + (seen ? `, observed ${seen}` : "");
    return { name, value, differs: trial.differs(line) || seen !== undefined };
  });
  entries.sort((a, b) => Number(b.differs) - Number(a.differs));
  return entries.map(({ name, value, differs }) => valueItem(name, value, differs));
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
    const role =
      line < netCount ? (data.nets.cells[line] ?? functionOf(line).label.split(" ")[0]) : "branch";
    const parts = [
      html("small", {}, [role]),
      " ",
      html("bdi", {}, [data.lines.names[line]]),
      " ",
      html("b", {}, [trial.reading(line)]),
    ];
    return html("li", {}, [button({}, parts, () => onStep(siteOf(line)))]);
  });
}
