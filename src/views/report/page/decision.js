// Why the parser moved: its state and its lookahead, the items of that state, and the cells that it looked up.

import { card, element, reveal, scroller, withArrow } from "./dom.js";
import { say } from "./words.js";

/** @import { Move, Translation } from "./data.js" */
/** @import { SourceText } from "./source.js" */

/**
 * @typedef {object} Decision
 * @property {Move} move
 * @property {number} state the one that the parser was in
 * @property {Move} read the later step that reads the lookahead, or this one
 * @property {string} cell the entry of ACTION, such as `s7`, or "" if it is empty
 * @property {string} production that of a reduction
 * @property {number} uncovered the state under what a reduction has taken off the stack
 */

/**
 * @param {Translation} translation
 * @param {number} index of a step of the parser
 * @param {number} uncovered
 * @returns {Decision}
 */
export function decisionAt({ steps, states, productions }, index, uncovered) {
  const move = steps[index];
  const state = steps[index - 1]?.state ?? 0;
  // Reductions leave the lookahead where it is.
  const read = steps.find((later, laterIndex) => laterIndex >= index && later.action !== "reduce") ?? move;
  const cell = states[state].action[read.symbol ?? ""] ?? "";
  const production = cell.startsWith("r") ? productions[Number(cell.slice(1))] : "";
  return { move, state, read, cell, production, uncovered };
}

/**
 * @param {Decision} decision
 * @param {SourceText} text
 */
export function explainDecision({ move, state, read, cell, production, uncovered }, text) {
  const written = text.excerpt(read, 24);
  const token = written ? `\`${written}\`` : read.symbol === "$" ? say("the end of the input") : `\`${read.symbol}\``;
  const lookup = `ACTION[${state}, ${read.symbol}]`;
  if (move.action === "shift") {
    return say("The lookahead is {token}, and `{lookup}` is `{cell}`: shift it, and go to state {next}.", {
      token,
      lookup,
      cell,
      next: move.state,
    });
  }
  if (move.action === "reduce") {
    return say(
      "The lookahead is {token}, and `{lookup}` is `{cell}`: reduce by `{production}`. Then `{goto}` is {next}.",
      {
        token,
        lookup,
        cell,
        production: withArrow(production),
        goto: `GOTO[${uncovered}, ${move.symbol}]`,
        next: move.state,
      },
    );
  }
  if (move.action === "accept") return say("The input has ended, and `{lookup}` is `acc`: accept.", { lookup });
  if (move.symbol === null) return say("{token} is no token, so the table has no column for it.", { token });
  return say("The lookahead is {token}, and `{lookup}` is empty: a syntax error.", { token, lookup });
}

export class DecisionPane {
  /** @param {Translation["states"]} states */
  constructor(states) {
    this.states = states;
    this.state = element("small", { id: "state" });
    this.items = scroller("items", say("Items"));
    this.action = scroller("action-row", "ACTION");
    this.goto = scroller("goto-row", "GOTO");
    const rows = element("div", "table-rows", this.action, this.goto);
    this.element = card("decision", [say("Why this move"), this.state], this.items, rows);
  }

  /** @param {?Decision} decision none before the first step */
  show(decision) {
    const state = decision?.state ?? 0;
    const lookahead = decision?.read.symbol ?? null;
    this.state.textContent =
      lookahead === null
        ? say("the items of state {state}", { state })
        : say("the items of state {state}, with the lookahead {lookahead}", { state, lookahead });
    this.showItems(state, decision);
    showTableRow(this.action, `ACTION[${state}]`, this.states[state].action, lookahead);
    const reduction = decision?.move.action === "reduce" ? decision : null;
    const from = reduction?.uncovered ?? state;
    showTableRow(this.goto, `GOTO[${from}]`, this.states[from].goto, reduction?.move.symbol ?? null);
    this.goto.classList.toggle("unused", !reduction);
  }

  /**
   * @param {number} state
   * @param {?Decision} decision
   */
  showItems(state, decision) {
    const { kernel, closure } = this.states[state];
    const line = (/** @type {string} */ item, /** @type {string} */ kind) => {
      const [before, after] = withArrow(item).split("•");
      const made = element("div", kind, before, element("b", "", "•"), after);
      made.classList.toggle("current", decision !== null && asksFor(item, decision));
      return made;
    };
    // A closure can be long, so the items that matter come first.
    const added = closure.map((item) => line(item, "closure"));
    added.sort((a, b) => Number(b.matches(".current")) - Number(a.matches(".current")));
    this.items.replaceChildren(...kernel.map((item) => line(item, "kernel")), ...added);
    this.items.scrollTo(0, 0);
    reveal(this.items, this.items.querySelector(".current"));
    this.items.scrollLeft = 0;
  }
}

/**
 * Whether an item is a reason for a move. A dot before the lookahead asks for a shift, and one at the end a reduction.
 * @param {string} item
 * @param {Decision} decision
 */
function asksFor(item, { move, production }) {
  if (move.action === "shift") return `${item} `.includes(`• ${move.symbol} `);
  if (move.action === "reduce") return item === `${production.replace(/ ε$/, "")} •`;
  return move.action === "accept" && item.endsWith("•");
}

/**
 * Shows the cells of a row that are not empty, and the one that was looked up even if it is.
 * @param {HTMLElement} box
 * @param {string} title
 * @param {Record<string, string|number|undefined>} row
 * @param {?string} chosen
 */
function showTableRow(box, title, row, chosen) {
  const columns = Object.keys(row);
  if (chosen !== null && row[chosen] === undefined) columns.unshift(chosen);
  const cell = (/** @type {string} */ column) => {
    const kind = column !== chosen ? "" : row[column] === undefined ? "current empty" : "current";
    return element("span", `cell ${kind}`, element("span", "", column), element("span", "", row[column] ?? ""));
  };
  box.replaceChildren(element("span", "title", title), ...columns.map(cell));
  box.scrollLeft = 0;
  const current = box.querySelector(".current");
  if (current instanceof HTMLElement) box.scrollLeft = current.offsetLeft + current.offsetWidth + 60 - box.clientWidth;
}
