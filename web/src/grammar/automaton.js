// The sets of items, drawn as an automaton.

import { card, element, reveal, scroller, shape, textWidth, withArrow } from "#replay/dom.js";
import { say } from "#replay/words.js";

import { arrange } from "./arrange.js";

/** @import { Room } from "./arrange.js" */
/** @import { Report, State } from "../requests.js" */

/** Of a larger automaton, the part round one state is drawn. More could not be read, and takes long to lay out. */
const MAX_STATES = 40;
const MAX_EDGES = 120;
const MAX_ITEMS = 12;
const MAX_ITEM_LENGTH = 60;
const SMALLEST_SCALE = 0.7;
const LINE_HEIGHT = 17;
const PADDING = 8;

export class Automaton {
  constructor() {
    /** @type {State[]} */
    this.states = [];
    /** @type {Set<number|undefined>} */
    this.inConflict = new Set();
    /** @type {Map<number, SVGElement>} */
    this.drawn = new Map();
    this.summary = element("small");
    this.box = scroller("automaton", say("Automaton"));
    const chooser = element("input", { id: "chosen-state", type: "number", min: 0 });
    chooser.addEventListener(
      "input",
      () => this.states[chooser.valueAsNumber] && this.focus(chooser.valueAsNumber, null),
    );
    const heading = [say("Automaton"), this.summary, element("label", "", say("Go to state"), chooser)];
    this.element = card("automaton", heading, this.box);
  }

  /** @param {Report} report */
  load({ states, conflicts }) {
    this.states = states;
    this.inConflict = new Set(conflicts.map(({ state }) => state));
    this.element.hidden = states.length === 0;
    if (states.length > 0) this.draw(0);
  }

  /**
   * @param {number} state
   * @param {?number} next the state that an edge is being taken to
   */
  focus(state, next) {
    if (this.states.length === 0) return;
    if (!this.drawn.has(state)) this.draw(state);
    for (const marked of this.box.querySelectorAll(".current")) marked.classList.remove("current");
    this.drawn.get(state)?.classList.add("current");
    this.box.querySelector(`[data-edge="${state} ${next}"]`)?.classList.add("current");
    reveal(this.box, this.drawn.get(state));
  }

  /** @param {number} centre */
  draw(centre) {
    const chosen = statesNear(this.states, centre);
    const count = this.states.length;
    this.summary.textContent =
      chosen.length === count
        ? say("states: {count}", { count })
        : say("{shown} of {count} states, from state {centre} on", {
            shown: chosen.length,
            count,
            centre,
          });
    const sizes = new Map(chosen.map((state) => [state, sizeOf(linesOf(this.states[state], state))]));
    const { width, height, rooms, routes } = arrange(sizes, edgesAmong(this.states, chosen));
    this.drawn = new Map([...rooms].map(([state, room]) => [state, this.drawState(state, room)]));
    const edges = routes.map(({ from, to, label, path, x, y }) => {
      const parts = [shape("path", { d: path }), shape("text", { x, y: y + 4 }, label)];
      return shape("g", { class: "edge", "data-edge": `${from} ${to}` }, ...parts);
    });
    const tip = { id: "tip", viewBox: "0 0 10 10", refX: 9, refY: 5, orient: "auto", markerWidth: 9, markerHeight: 9 };
    const marker = shape(
      "marker",
      { ...tip, markerUnits: "userSpaceOnUse" },
      shape("path", { d: "M0 0 L10 5 L0 10 z" }),
    );
    // It shrinks to fit, but only while it can still be read.
    const size = { width, height, style: `min-width: ${SMALLEST_SCALE * width}px`, viewBox: `0 0 ${width} ${height}` };
    this.box.replaceChildren(shape("svg", size, marker, ...edges, ...this.drawn.values()));
  }

  /**
   * @param {number} number
   * @param {Room} room
   */
  drawState(number, { x, y, width, height }) {
    const lines = linesOf(this.states[number], number).map(({ text, kind }, index) =>
      shape("text", { class: kind, x: PADDING, y: (index + 1) * LINE_HEIGHT }, text),
    );
    const attributes = {
      class: this.inConflict.has(number) ? "state conflict" : "state",
      transform: `translate(${x - width / 2} ${y - height / 2})`,
    };
    return shape("g", attributes, shape("rect", { width, height, rx: 6 }), ...lines);
  }
}

/**
 * Every state if they fit, or else the nearest that can be reached from one.
 * @param {State[]} states
 * @param {number} centre
 */
function statesNear(states, centre) {
  const fits = (/** @type {number[]} */ some) =>
    some.length <= MAX_STATES && edgesAmong(states, some).length <= MAX_EDGES;
  const all = [...states.keys()];
  if (fits(all)) return all;
  const chosen = [centre];
  for (const from of chosen) {
    for (const [, to] of states[from].transitions) {
      if (chosen.includes(to)) continue;
      if (chosen.length >= MAX_STATES / 2 || !fits([...chosen, to])) return chosen;
      chosen.push(to);
    }
  }
  return chosen;
}

/**
 * @param {State} state
 * @param {number} number
 */
function linesOf({ kernel, closure, lookaheads }, number) {
  const items = [...kernel, ...closure].map((item, index) => {
    const whole = withArrow(item) + (lookaheads ? `, ${lookaheads[index].join("/")}` : "");
    const text = whole.length > MAX_ITEM_LENGTH ? `${whole.slice(0, MAX_ITEM_LENGTH)}…` : whole;
    return { text, kind: index < kernel.length ? "kernel" : "closure" };
  });
  const count = items.length - MAX_ITEMS;
  if (count > 1) items.splice(MAX_ITEMS, count, { text: say("… {count} more", { count }), kind: "closure" });
  return [{ text: `I${number}`, kind: "name" }, ...items];
}

/** @param {{text: string}[]} lines */
function sizeOf(lines) {
  const width = Math.max(...lines.map(({ text }) => textWidth(text))) + 2 * PADDING;
  return { width, height: lines.length * LINE_HEIGHT + PADDING };
}

/**
 * @param {State[]} states
 * @param {number[]} chosen
 */
function edgesAmong(states, chosen) {
  const edges = chosen.flatMap((from) => states[from].transitions.map(([label, to]) => ({ from, to, label })));
  return edges.filter(({ to }) => chosen.includes(to));
}
