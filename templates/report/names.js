// Fitting the user's names, which may be long paths such as `add/digit1/carry`, into little room.
/* exported nameElement, shortened, nameLines, wordsIn */

/** So many letters fit on the lower line of a caption, and on the upper in a smaller type. */
const CAPTION_LETTERS = { tail: 17, head: 22 };

/**
 * The whole name, which wraps between its parts.
 * @param {string} name
 */
function nameElement(name) {
  const parts = name.split(/(?=[/@]|\.\D)/).map((part) => html("span", { class: "part" }, [part]));
  return html("bdi", {}, parts);
}

/**
 * The end of a name says the most, so it is the start that is cut.
 * @param {string} name
 * @param {number} room In letters.
 */
function shortened(name, room) {
  const letters = [...name];
  return letters.length > room ? `…${letters.slice(1 - room).join("")}` : name;
}

/**
 * A caption in one line, or else in two that part after a level of the hierarchy if they can.
 * @param {string} name
 */
function nameLines(name) {
  const letters = [...name];
  const earliest = letters.length - CAPTION_LETTERS.tail;
  if (earliest <= 0) return [name];
  const level = ["/", "."]
    .map((mark) => letters.indexOf(mark, earliest - 1) + 1)
    .find((start) => start > 0 && start < letters.length);
  const [head, tail] = [letters.slice(0, level ?? earliest), letters.slice(level ?? earliest)];
  return [shortened(head.join(""), CAPTION_LETTERS.head), tail.join("")];
}

/**
 * The words of a search.
 * @param {string} text
 */
function wordsIn(text) {
  return text.toLowerCase().split(/\s+/).filter(Boolean);
}
