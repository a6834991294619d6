// Building blocks of both pages. Text only ever enters a page as text nodes, so it can never be markup.

/** @typedef {Node|string|number} Child */
/** @typedef {string|Record<string, string|number>} Attributes A string is the class. */

/**
 * @template {Element} Made
 * @param {Made} made
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(made, attributes, children) {
  const named = typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(named)) {
    if (value !== "") made.setAttribute(name, String(value));
  }
  made.append(...children.map((child) => (typeof child === "number" ? String(child) : child)));
  return made;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function element(tag, attributes = "", ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function shape(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Attributes} attributes
 * @param {Child} label
 * @param {() => void} act
 */
export function button(attributes, label, act) {
  const made = element("button", attributes, label);
  made.addEventListener("click", act);
  return made;
}

/**
 * A list to choose from.
 * @param {Attributes} attributes
 * @param {[value: string, label: string][]} options
 * @param {(value: string) => void} choose
 */
export function menu(attributes, options, choose = () => {}) {
  const made = element("select", attributes, ...options.map(([value, label]) => new Option(label, value)));
  made.addEventListener("change", () => choose(made.value));
  return made;
}

/**
 * A card with a heading.
 * @param {string} name its class
 * @param {Child[]} heading the title, and what stands after it
 * @param {...Child} content
 */
export function card(name, [title, ...extras], ...content) {
  const head = element("div", "head", element("h2", "", title), ...extras);
  return element("section", `card ${name}`, head, ...content);
}

/**
 * A box that scrolls, also by keyboard.
 * @param {string} id
 * @param {string} label
 * @param {...Child} content
 */
export function scroller(id, label, ...content) {
  return element("div", { id, class: "scroll", tabindex: 0, role: "group", "aria-label": label }, ...content);
}

/**
 * @param {Child[]} headings
 * @param {HTMLTableSectionElement} body
 */
export function table(headings, body) {
  const head = element("tr", "", ...headings.map((heading) => element("th", "", heading)));
  return element("table", "", element("thead", "", head), body);
}

/**
 * @param {Attributes} attributes
 * @param {Child[]} cells
 */
export function tableRow(attributes, cells) {
  return element("tr", attributes, ...cells.map((cell) => element("td", "", cell)));
}

/**
 * Scrolls a box so that something in it can be seen. Unlike `scrollIntoView`, it leaves the page where it is.
 * @param {Element} box
 * @param {?Element|undefined} inner
 */
export function reveal(box, inner) {
  if (!inner) return;
  // A table's headings stay in view, and cover this much.
  const MARGIN = 28;
  const [outside, inside] = [box.getBoundingClientRect(), inner.getBoundingClientRect()];
  if (inside.top < outside.top + MARGIN || inside.bottom > outside.top + box.clientHeight) {
    box.scrollTop += inside.top - outside.top - Math.max(0, box.clientHeight - inside.height) / 2;
  }
  if (inside.left < outside.left + MARGIN || inside.right > outside.left + box.clientWidth) {
    box.scrollLeft += inside.left - outside.left - Math.max(0, box.clientWidth - inside.width) / 2;
  }
}

/**
 * A sentence, with what it has in backquotes set as code.
 * @param {string} sentence
 */
export function withCode(sentence) {
  return sentence.split(/`([^`]+|`)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/** @param {string} production or an item */
export function withArrow(production) {
  return production.replace(" -> ", " → ");
}

/**
 * About how wide a text is in the drawings, whose font has a fixed width. A Chinese character takes two places.
 * @param {string} text
 */
export function textWidth(text) {
  const CHARACTER_WIDTH = 7.9;
  return (text.length + (text.match(/[\u2e80-\uffef]/g)?.length ?? 0)) * CHARACTER_WIDTH;
}
