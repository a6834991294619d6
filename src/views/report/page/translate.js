// The Translate tab: the parser's moves, why it made them, and what its actions did.

import { DecisionPane, decisionAt, explainDecision } from "./decision.js";
import { card, element, reveal, scroller, table, tableRow } from "./dom.js";
import { Product, nameOfKind, rowsTouchedBy } from "./product.js";
import { TreePane } from "./trees.js";
import { say } from "./words.js";

/** @import { DeclaredName, Effect, Move, ReplayData } from "./data.js" */
/** @import { Scene } from "./panes.js" */
/** @import { SourceText } from "./source.js" */

const SHOWN_SYMBOLS = 500;

export class TranslateTab {
  /**
   * @param {ReplayData} data
   * @param {SourceText} text
   */
  constructor(data, text) {
    this.data = data;
    this.text = text;
    this.steps = data.translation.steps;
    this.position = 0;
    this.landmark = say("Next backpatch");
    const count = this.steps.length;
    this.notice = data.translation.is_cut ? say("This record is cut at {count} steps.", { count }) : "";

    this.decision = new DecisionPane(data.translation.states);
    this.trees = new TreePane(data.translation, text);
    this.symbols = element("tbody", { id: "symbols" });
    const headings = [say("Name"), say("Kind"), say("Value"), say("Level"), say("Address"), say("Size")];
    this.symbolBox = scroller("symbol-table", say("Symbols in scope"), table(headings, this.symbols));
    const parser = element("div", "column parser", this.decision.element, this.trees.element);
    // A listing is not translated.
    this.cards = count === 0 ? [] : [parser, card("symbols", [say("Symbols in scope")], this.symbolBox)];
  }

  /** @param {number} index */
  isLandmark(index) {
    return this.steps[index].effects.some(({ effect }) => effect === "patch" || effect === "chain");
  }

  /** @returns {Scene} */
  draw() {
    const move = this.position > 0 ? this.steps[this.position - 1] : null;
    const effects = move?.effects ?? [];
    const product = new Product(this.data, this.position);
    const stack = this.trees.stackAt(this.position);
    const isParsing = move?.action !== "check" && move?.action !== "generate" && !this.isAheadOfParser(move);
    const uncovered = stack.length > 1 ? this.steps[stack[stack.length - 2].step].state : 0;
    const decision = move && isParsing ? decisionAt(this.data.translation, this.position - 1, uncovered) : null;

    this.decision.element.hidden = this.trees.stack.hidden = !isParsing;
    if (isParsing && this.steps.length > 0) this.decision.show(decision);
    this.trees.show(this.position, stack);
    this.showSymbols(this.symbolsInScope(product, move), product.code, effects);

    const current = effects.flatMap(rowsTouchedBy);
    const arrows = product.code
      .filter((row) => row.isJump)
      .map(({ address, target, isOpen }) => {
        return { from: address, to: target, kind: isOpen ? "open" : current.includes(address) ? "new" : "patched" };
      });
    return {
      caption: decision ? explainDecision(decision, this.text) : this.captionWithoutParser(move),
      details: [
        ...this.trees.madeAt(this.position - 1).map((label) => say("make the node `{label}`", { label })),
        ...effects.flatMap((effect) => product.describe(effect)),
      ],
      place: move,
      lookahead: decision && decision.read !== move ? decision.read : null,
      code: product.code,
      current,
      arrows,
    };
  }

  /**
   * A program that declares a keyword as a name is first read by a scout, which finds an error before the parser has
   * come to it. No cell of the parser's state is then to blame.
   * @param {?Move} move
   */
  isAheadOfParser(move) {
    if (move?.action !== "error") return false;
    const shifts = this.steps.filter(({ action }) => action === "shift").length;
    const hasMove = this.data.translation.states[move.state].action[move.symbol ?? ""] !== undefined;
    return hasMove || shifts < this.text.countTokensBefore(move);
  }

  /** @param {?Move} move */
  captionWithoutParser(move) {
    if (this.steps.length === 0) return say("There is nothing to translate.");
    if (!move) return say("Press Play or →, and watch the parser shift and reduce.");
    const text = this.text.excerpt(move, 40);
    if (move.action === "error") return say("There is a syntax error on line {line}.", { line: move.line });
    if (move.action === "check") return say("The checker walks the tree, and meets `{text}`.", { text });
    if (!text) return say("The back end emits code that stands for no text of its own.");
    return say("The back end walks the tree, and emits code for `{text}`.", { text });
  }

  /**
   * C-Minus's checker has closed every scope by the time that the back end comes to a function.
   * @param {Product} product
   * @param {?Move} move
   */
  symbolsInScope({ symbols, everySymbol }, move) {
    if (move?.action !== "generate") return [...symbols];
    return [...everySymbol].filter(([, { level, line, column }]) => {
      return level === 0 || this.trees.areTogether(move, { line, column, end_line: line, end_column: column });
    });
  }

  /**
   * @param {[id: number, symbol: DeclaredName][]} symbols
   * @param {Product["code"]} code
   * @param {Effect[]} effects
   */
  showSymbols(symbols, code, effects) {
    const rows = symbols.slice(-SHOWN_SYMBOLS).map(([id, { name, kind, value, level, address, size }]) => {
      // A procedure's address and size are those of its first instruction, and are not known before that is.
      const hasCode = kind === "procedure" || (kind === "function" && (address ?? -1) >= 0);
      const entry = code[address ?? -1];
      const place = hasCode
        ? [entry ? address : "?", size === null || entry?.isOpen === false ? size : "?"]
        : [address, size];
      const isNew = effects.some((effect) => effect.effect === "declare" && effect.id === id);
      return tableRow(
        isNew ? "current" : "",
        [name, nameOfKind(kind), value, level, ...place].map((it) => it ?? "–"),
      );
    });
    this.symbols.replaceChildren(...rows);
    reveal(this.symbolBox, rows.at(-1)?.firstElementChild);
  }
}
