// Long lists, with arrows between their rows.

import { element, shape } from "./dom.js";

const ROW_HEIGHT = 22;
const ARROW_GUTTER = 56;
const LANES = 5;

/**
 * @typedef {{from: number, to: ?number, kind: string}} Arrow One with no `to` ends in a question mark.
 * @typedef {{count: number, makeRow: (index: number) => HTMLElement, arrows: Arrow[]}} Content
 */

/**
 * @param {Arrow} arrow
 * @param {number} lane how far out it swings, so that arrows that overlap can be told apart
 */
function drawArrow({ from, to, kind }, lane) {
  const middle = (/** @type {number} */ row) => (row + 0.5) * ROW_HEIGHT;
  const [x, y] = [ARROW_GUTTER, middle(from)];
  if (to === null) {
    const stub = shape("path", { class: "shaft", d: `M${x} ${y} h-24` });
    return shape("g", kind, stub, shape("text", { x: x - 36, y: y + 5 }, "?"));
  }
  const shaft = shape("path", { class: "shaft", d: `M${x} ${y} H${x - 14 - lane * 8} V${middle(to) - 4} H${x}` });
  const head = shape("path", { d: `M${x - 6} ${middle(to) - 8} l6 4 l-6 4` });
  return shape("g", kind, shaft, head);
}

/**
 * Draws short arrows nearest the rows, each in the first lane that is free along its length.
 * @param {Arrow[]} arrows
 */
function drawArrows(arrows) {
  const measured = arrows.map((arrow) => {
    const ends = [arrow.from, arrow.to ?? arrow.from];
    return { arrow, low: Math.min(...ends), high: Math.max(...ends) };
  });
  measured.sort((a, b) => a.high - a.low - (b.high - b.low));
  /** @type {(typeof measured)[]} */
  const lanes = Array.from({ length: LANES }, () => []);
  return measured.map((next) => {
    const free = lanes.findIndex((taken) => taken.every(({ low, high }) => high < next.low || next.high < low));
    const lane = free < 0 ? LANES - 1 : free;
    lanes[lane].push(next);
    return drawArrow(next.arrow, lane);
  });
}

/** A list that makes elements only for the rows in view, so that a program of any length opens at once. */
export class List {
  /**
   * @param {string} id
   * @param {string} label
   */
  constructor(id, label) {
    this.rows = element("div", "rows");
    this.arrowLayer = shape("svg", { class: "arrows", width: ARROW_GUTTER, height: 1, "aria-hidden": "true" });
    const attributes = { id, class: "list", role: "listbox", "aria-label": label, tabindex: 0 };
    this.element = element("div", attributes, this.rows, this.arrowLayer);
    /** @type {Content} */
    this.content = { count: 0, makeRow: () => element("div"), arrows: [] };
    /** @type {number[]} */
    this.wanted = [];
    this.element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.show(this.content, this.wanted)).observe(this.element);
  }

  /**
   * @param {Content} content
   * @param {number[]} wanted rows to scroll to. If they do not all fit, the last is shown.
   */
  show(content, wanted) {
    [this.content, this.wanted] = [content, wanted];
    // One row more, for a jump to the instruction that will come next.
    this.rows.style.height = `${(content.count + 1) * ROW_HEIGHT}px`;
    if (wanted.length > 0) this.scrollTo(wanted);
    this.draw();
  }

  /** @param {number[]} rows */
  scrollTo(rows) {
    const box = this.element;
    const [top, bottom] = [Math.min(...rows) * ROW_HEIGHT, (Math.max(...rows) + 2) * ROW_HEIGHT];
    if (bottom - top > box.clientHeight && rows.length > 1) {
      this.scrollTo(rows.slice(-1));
    } else if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight) {
      box.scrollTop = (top + bottom - box.clientHeight) / 2;
    }
  }

  draw() {
    const { count, makeRow, arrows } = this.content;
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW_HEIGHT));
    const end = first + Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 1;
    const rows = [];
    for (let index = first; index < Math.min(end, count); index++) {
      const row = makeRow(index);
      row.id = `${this.element.id}-${index}`;
      row.setAttribute("role", "option");
      row.style.top = `${index * ROW_HEIGHT}px`;
      rows.push(row);
    }
    this.rows.replaceChildren(...rows);
    const isInView = (/** @type {?number} */ row) => row !== null && first <= row && row < end;
    this.arrowLayer.replaceChildren(...drawArrows(arrows.filter(({ from, to }) => isInView(from) || isInView(to))));
  }

  /**
   * Calls `choose` with the row under the pointer or the keyboard's cursor, and with null when both have left.
   * @param {(index: ?number) => void} choose
   * @param {() => number} startingRow
   */
  onChoice(choose, startingRow) {
    const box = this.element;
    /** @type {?number} */
    let chosen = null;
    const update = (/** @type {?number} */ index) => {
      if (index === chosen) return;
      chosen = index;
      box.setAttribute("aria-activedescendant", index === null ? "" : `${box.id}-${index}`);
      choose(index);
    };
    box.addEventListener("pointermove", (event) => {
      const index = Math.floor((event.clientY - this.rows.getBoundingClientRect().top) / ROW_HEIGHT);
      update(index >= 0 && index < this.content.count ? index : null);
    });
    box.addEventListener("pointerleave", () => update(null));
    box.addEventListener("blur", () => update(null));
    box.addEventListener("keydown", (event) => {
      const move = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!move || this.content.count === 0) return;
      event.preventDefault();
      const row = Math.max(0, Math.min(chosen === null ? startingRow() : chosen + move, this.content.count - 1));
      update(row);
      this.show(this.content, [row]);
    });
  }
}
