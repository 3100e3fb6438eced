// Building elements. Strings only ever become text nodes or attribute values, never markup.
/* exported byId, html, svg, button, sign, classList, range, counted */

/** @typedef {Record<string, string | number | boolean>} Attributes */

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function html(tag, attributes = {}, children = []) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes = {}, children = []) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @param {() => void} action
 */
function button(attributes, children, action) {
  const element = html("button", { type: "button", ...attributes }, children);
  element.addEventListener("click", action);
  return element;
}

/**
 * A sign before a word that says the same, so that it is not read out.
 * @param {string} symbol
 */
function sign(symbol) {
  return html("span", { "aria-hidden": true }, [`${symbol} `]);
}

/** @param {Record<string, boolean>} classes Whether each applies. */
function classList(classes) {
  return Object.keys(classes)
    .filter((name) => classes[name])
    .join(" ");
}

/** @param {number} length */
function range(length) {
  return Array.from({ length }, (_, index) => index);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
