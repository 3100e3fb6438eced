// How values are spelt. The data holds 0 to m − 1 throughout, and only this file knows `- 0 +`.
/* exported valueText, digitText, vectorText, plainName */

const BALANCED_DIGITS = "-0+";

/** What follows `sa` in the balanced name of each stuck-at fault. */
const BALANCED_STUCK = "-z+";

/**
 * @param {number} value
 * @param {number} radix
 */
function valueText(value, radix) {
  if (value === UNKNOWN) return "x";
  return data.isBalanced && radix === 3 ? BALANCED_DIGITS[value] : value.toString(32);
}

/**
 * @param {string} digit One of a pattern or a response.
 * @param {number} radix
 */
function digitText(digit, radix) {
  return valueText(valueOfDigit(digit), radix);
}

/**
 * @param {number[]} values
 * @param {number[]} lines Those that carry them.
 */
function vectorText(values, lines) {
  return values.map((value, at) => valueText(value, radixOf(lines[at]))).join("");
}

/**
 * The name of a fault, or of several at once, with `sa0`, `sa1` and `sa2` for `sa-`, `saz` and `sa+`.
 * @param {string} name
 */
function plainName(name) {
  return name.replace(/\/sa([-z+])(?=$| \+ )/g, (_, sign) => `/sa${BALANCED_STUCK.indexOf(sign)}`);
}
