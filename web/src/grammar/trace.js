// A sentence's way through a table, step by step.

import { card, element, reveal, scroller, table, tableRow, withArrow, withCode } from "#replay/dom.js";
import { Forest, pushTree } from "#replay/forest.js";
import { Stepper } from "#replay/stepper.js";
import { say } from "#replay/words.js";

/** @import { TreeNode } from "#replay/forest.js" */
/** @import { Trace, TraceStep } from "../requests.js" */
/** @import { Automaton } from "./automaton.js" */
/** @import { ParsingTable } from "./table.js" */

const SHOWN_TOKENS = 12;

export class TraceView {
  /**
   * @param {ParsingTable} parsingTable
   * @param {Automaton} automaton
   * @param {(position: number) => void} onMove
   */
  constructor(parsingTable, automaton, onMove) {
    this.table = parsingTable;
    this.automaton = automaton;
    /** @type {?Trace} */
    this.trace = null;
    this.stepper = new Stepper((position) => {
      if (this.trace) this.draw(this.trace, position);
      onMove(position);
    });
    this.caption = element("p", { id: "status", class: "caption", "aria-live": "polite" });
    this.outcome = element("small", { id: "outcome" });
    this.rows = element("tbody");
    this.box = scroller("steps", say("Steps"), table(["", say("Stack"), say("Input"), say("Action")], this.rows));
    this.stepsCard = card("steps", [say("Steps"), this.outcome], this.box);
    this.forest = new Forest("tree", say("Parse tree"));
    this.treeCard = card("tree", [say("Parse tree")], this.forest.element);
  }

  /**
   * @param {Trace} trace
   * @param {number} [position] if none is given, a parse that has not changed stays where it is
   */
  load(trace, position) {
    const isSame = JSON.stringify(trace) === JSON.stringify(this.trace);
    this.trace = trace;
    const rows = trace.steps.map((step, index) => {
      const row = tableRow("", [index + 1, stackText(step), inputText(trace, step), withArrow(step.action)]);
      row.addEventListener("click", () => this.stepper.moveTo(index + 1));
      return row;
    });
    this.rows.replaceChildren(...rows);
    const verdict = trace.error === null ? say("accepted") : say("rejected");
    const cut = trace.is_cut && say("This record is cut at {count} steps.", { count: rows.length });
    this.outcome.textContent = [verdict, trace.note, cut].filter(Boolean).join(" · ");
    this.stepper.load(rows.length, position ?? (isSame ? this.stepper.position : 0));
  }

  /**
   * @param {Trace} trace
   * @param {number} position
   */
  draw(trace, position) {
    this.rows.querySelector(".current")?.classList.remove("current");
    const row = this.rows.rows.item(position - 1);
    row?.classList.add("current");
    reveal(this.box, (row ?? this.rows.rows[0]).firstElementChild);
    const { roots, newest } = trace.is_top_down ? growDownward(trace, position) : growUpward(trace, position);
    this.forest.show(roots, newest, () => true);
    this.caption.replaceChildren(...withCode(this.explain(trace, position)));
  }

  /**
   * Marks what a step has looked up, and says so.
   * @param {Trace} trace
   * @param {number} position
   */
  explain({ steps, terminals, is_top_down, is_cut, error }, position) {
    if (position === 0) {
      this.table.mark([]);
      this.automaton.focus(0, null);
      return say("Press Play or →, and watch the sentence go through the table.");
    }
    const [step, next] = [steps[position - 1], steps.at(position)];
    const [terminal, action] = [terminals[step.position], withArrow(step.action)];
    const row = String(is_top_down ? step.symbols.at(-1) : step.states.at(-1));
    const lookup = `${is_top_down ? "M" : "ACTION"}[${row}, ${terminal}]`;
    const conflict = this.table.conflictAt(row, terminal);
    const choice =
      conflict === null
        ? ""
        : ` ${say("The cell holds a conflict, `{conflict}`, and this is the default choice.", { conflict })}`;
    const readsToken = next?.position !== step.position;
    if (next && !readsToken && !is_top_down) {
      const [uncovered, state] = next.states.slice(-2);
      const left = next.symbols[next.symbols.length - 1];
      this.table.mark([
        [row, terminal],
        [String(uncovered), left],
      ]);
      this.automaton.focus(Number(row), null);
      const goto = `GOTO[${uncovered}, ${left}]`;
      return say("`{lookup}` says: {action}. Then `{goto}` is {state}.", { lookup, action, goto, state }) + choice;
    }
    this.table.mark([[row, terminal]]);
    if (!is_top_down) this.automaton.focus(Number(row), next?.states.at(-1) ?? null);
    if (!next && !is_cut && error !== null) return error;
    if (is_top_down && readsToken)
      return say("The top of the stack is the lookahead `{row}`: {action}.", { row, action });
    return say("`{lookup}` says: {action}.", { lookup, action }) + choice;
  }
}

/**
 * `0 E 1 + 6` for an LR parser, and `$ E' T` for an LL parser.
 * @param {TraceStep} step
 */
function stackText({ symbols, states, height }) {
  const entries = symbols.flatMap((symbol, index) => [symbol, ...states.slice(index + 1, index + 2)]);
  return [...(height > symbols.length ? ["…"] : []), ...states.slice(0, 1), ...entries].join(" ");
}

/**
 * @param {Trace} trace
 * @param {TraceStep} step
 */
function inputText({ input }, { position }) {
  const shown = input.slice(position, position + SHOWN_TOKENS).join(" ");
  return position + SHOWN_TOKENS < input.length ? `${shown} …` : shown;
}

/**
 * The trees on an LR parser's stack. What a step has made is on top of the stack of the next.
 * @param {Trace} trace
 * @param {number} position
 */
function growUpward({ steps }, position) {
  /** @type {TreeNode[]} */
  const roots = [];
  steps.slice(1, position + 1).forEach((after, step) => {
    const isEmpty = after.position === steps[step].position && after.height > steps[step].height;
    pushTree(roots, { label: after.symbols.at(-1) ?? "", text: isEmpty ? "ε" : "", step }, after.height);
  });
  return { roots, newest: roots.at(-1) };
}

/**
 * An LL parser's tree. Its stack holds the leaves that are still to be expanded or matched.
 * @param {Trace} trace
 * @param {number} position
 */
function growDownward({ steps }, position) {
  /** @type {(label: string, step: number) => TreeNode} */
  const leaf = (label, step) => ({ label, text: "", children: [], step });
  const stack = steps[0].symbols.map((symbol) => leaf(symbol, 0));
  const roots = stack.slice(-1);
  let newest = stack.at(-1);
  steps.slice(1, position + 1).forEach((after, step) => {
    newest = stack.pop();
    if (!newest || after.position > steps[step].position) return;
    // A step records only the top of a deep stack.
    const symbolAt = (/** @type {number} */ fromTop) => after.symbols.at(-1 - fromTop) ?? "…";
    newest.children = Array.from({ length: after.height - stack.length }, (_, index) => leaf(symbolAt(index), step));
    newest.text = newest.children.length === 0 ? "ε" : "";
    stack.push(...[...newest.children].reverse());
  });
  return { roots, newest };
}
