// Building blocks: elements, long lists, and arrows. Text only ever enters the page as text nodes.

const ROW_HEIGHT = 22;
const ARROW_GUTTER = 64;

/** @param {string} id */
function byId(id) {
  return document.getElementById(id);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string|number)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 * @param {...(Node|string)} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

/**
 * An arrow between two rows of a list. One with no `to` ends in a question mark.
 * @typedef {{from: number, to: ?number, kind: string}} Arrow
 * @param {Arrow} arrow
 * @param {number} lane how far out it swings, so that arrows that overlap can be told apart
 */
function drawArrow({ from, to, kind }, lane) {
  const middle = (row) => (row + 0.5) * ROW_HEIGHT;
  const [x, y] = [ARROW_GUTTER, middle(from)];
  if (to === null) {
    const stub = shape("path", { class: "shaft", d: `M${x} ${y} h-24` });
    return shape("g", { class: kind }, stub, shape("text", { x: x - 36, y: y + 5 }, "?"));
  }
  const shaft = shape("path", { class: "shaft", d: `M${x} ${y} H${x - 14 - lane * 8} V${middle(to) - 4} H${x}` });
  const head = shape("path", { d: `M${x - 6} ${middle(to) - 8} l6 4 l-6 4` });
  return shape("g", { class: kind }, shaft, head);
}

/**
 * Draws short arrows nearest the rows, each in the first lane that is free along its length.
 * @param {Arrow[]} arrows
 */
function drawArrows(arrows) {
  const LANES = 6;
  const extent = ({ from, to }) => [Math.min(from, to ?? from), Math.max(from, to ?? from)];
  const length = (arrow) => extent(arrow)[1] - extent(arrow)[0];
  const lanes = Array.from({ length: LANES }, () => []);
  return arrows
    .toSorted((a, b) => length(a) - length(b))
    .map((arrow) => {
      const [low, high] = extent(arrow);
      const free = lanes.findIndex((taken) => taken.every(([start, end]) => end < low || high < start));
      const lane = free < 0 ? LANES - 1 : free;
      lanes[lane].push([low, high]);
      return drawArrow(arrow, lane);
    });
}

/** A list that makes elements only for the rows in view, so that a program of any length opens at once. */
class List {
  /** @param {string} id */
  constructor(id) {
    this.box = byId(id);
    this.rows = element("div", "rows");
    this.arrowLayer = shape("svg", { width: ARROW_GUTTER, height: 1, "aria-hidden": "true" });
    this.box.append(this.rows, this.arrowLayer);
    this.content = { count: 0, makeRow: null, arrows: [] };
    this.box.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.box);
  }

  /**
   * @param {{count: number, makeRow: (index: number) => HTMLElement, arrows: Arrow[]}} content
   * @param {?number} rowToReveal
   */
  show(content, rowToReveal) {
    this.content = content;
    // One row more, for a jump to the instruction that will come next.
    this.rows.style.height = `${(content.count + 1) * ROW_HEIGHT}px`;
    const top = rowToReveal * ROW_HEIGHT;
    const isHidden = top < this.box.scrollTop || top + 2 * ROW_HEIGHT > this.box.scrollTop + this.box.clientHeight;
    if (rowToReveal !== null && isHidden) this.box.scrollTop = top - this.box.clientHeight / 2;
    this.draw();
  }

  draw() {
    const { count, makeRow, arrows } = this.content;
    const first = Math.floor(this.box.scrollTop / ROW_HEIGHT);
    const end = first + Math.ceil(this.box.clientHeight / ROW_HEIGHT) + 1;
    const rows = [];
    for (let index = first; index < Math.min(end, count); index++) {
      const row = makeRow(index);
      row.id = `${this.box.id}-${index}`;
      row.role = "option";
      row.style.top = `${index * ROW_HEIGHT}px`;
      rows.push(row);
    }
    this.rows.replaceChildren(...rows);
    const isInView = (row) => row !== null && first <= row && row < end;
    this.arrowLayer.replaceChildren(...drawArrows(arrows.filter(({ from, to }) => isInView(from) || isInView(to))));
  }

  /**
   * Calls `choose` with the row under the pointer or the keyboard's cursor, and with null when both have left.
   * @param {(index: ?number) => void} choose
   * @param {() => number} startingRow
   */
  onChoice(choose, startingRow) {
    let chosen = null;
    const update = (index) => {
      if (index === chosen) return;
      chosen = index;
      this.box.setAttribute("aria-activedescendant", index === null ? "" : `${this.box.id}-${index}`);
      choose(index);
    };
    this.box.addEventListener("pointermove", (event) => {
      const index = Math.floor((event.clientY - this.rows.getBoundingClientRect().top) / ROW_HEIGHT);
      update(index >= 0 && index < this.content.count ? index : null);
    });
    this.box.addEventListener("pointerleave", () => update(null));
    this.box.addEventListener("blur", () => update(null));
    this.box.addEventListener("keydown", (event) => {
      const move = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!move || this.content.count === 0) return;
      event.preventDefault();
      update(Math.max(0, Math.min(chosen === null ? startingRow() : chosen + move, this.content.count - 1)));
      this.show(this.content, chosen);
    });
  }
}
