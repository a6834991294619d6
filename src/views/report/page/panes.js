// The source and the code, side by side. Choosing a row of either marks the rows that go with it in the other.

import { card, element } from "./dom.js";
import { List } from "./list.js";
import { say } from "./words.js";

/** @import { Place, ReplayData } from "./data.js" */
/** @import { Arrow } from "./list.js" */
/** @import { SourceText } from "./source.js" */

/**
 * @typedef {object} CodeRow
 * @property {number} address
 * @property {string} text
 * @property {string} note
 * @property {Place} place the text that it came from
 * @property {boolean} [isOpen] its operand is not known yet
 * @property {string} [chain] what the chain is for that it is on, or was on
 */

/**
 * What a tab wants shown for its current step.
 * @typedef {object} Scene
 * @property {string} caption
 * @property {string[]} details
 * @property {?Place} place
 * @property {?Place} lookahead
 * @property {CodeRow[]} code
 * @property {number[]} current rows of the code
 * @property {Arrow[]} arrows
 */

export class Panes {
  /**
   * @param {ReplayData} data
   * @param {SourceText} text
   */
  constructor(data, text) {
    this.text = text;
    const machine = data.is_tm ? say("TM code") : say("P-code");
    this.source = new List("source", say("Source"));
    this.code = new List("code", machine);
    this.sourceCard = card("source", [say("Source"), element("small", "", data.language)], this.source.element);
    this.hint = element("p", "hint", say("The code comes once the tree is complete."));
    this.hasTree = data.translation.syntax_tree.length > 0;
    this.codeCard = card(
      "code",
      [machine, element("small", "", say("┅ open, ━ patched"))],
      this.hint,
      this.code.element,
    );
    /** @type {Scene} */
    this.scene = { caption: "", details: [], place: null, lookahead: null, code: [], current: [], arrows: [] };
    /** @type {?{line: number, row: ?number}} The chosen source line, or the chosen instruction with its line. */
    this.link = null;
    this.source.onChoice(
      (row) => this.chooseLine(row),
      () => (this.scene.place?.line ?? 1) - 1,
    );
    this.code.onChoice(
      (row) => this.chooseInstruction(row),
      () => this.scene.current[0] ?? 0,
    );
  }

  /** @param {Scene} scene */
  show(scene) {
    this.scene = scene;
    this.link = null;
    const { place, code, current } = scene;
    this.hint.hidden = !this.hasTree || code.length > 0 || !place;
    // A step that touches no instruction shows the end of the code, where the next will go.
    const codeRows = current.length > 0 ? [current[0], current[current.length - 1]] : [Math.max(0, code.length - 1)];
    this.draw(place ? [place.line - 1, place.end_line - 1] : [0], place ? codeRows : [0]);
    const box = this.source.element;
    const mark = box.querySelector("mark");
    // The line numbers are scrolled away only if the mark would not be seen at all.
    box.scrollLeft = mark && mark.offsetLeft > box.clientWidth - 30 ? mark.offsetLeft - box.clientWidth / 2 : 0;
  }

  /** @param {?number} row */
  chooseLine(row) {
    this.link = row === null ? null : { line: row + 1, row: null };
    const first = this.scene.code.findIndex((_, index) => this.isLinked(index));
    this.draw([], first < 0 ? [] : [first]);
  }

  /** @param {?number} row */
  chooseInstruction(row) {
    this.link = row === null ? null : { line: this.scene.code[row].place.line, row };
    this.draw(this.link ? [this.link.line - 1] : [], []);
  }

  /** @param {number} row */
  isLinked(row) {
    if (!this.link) return false;
    return this.link.row === null ? this.scene.code[row].place.line === this.link.line : row === this.link.row;
  }

  /**
   * @param {number[]} sourceRows
   * @param {number[]} codeRows rows to scroll to
   */
  draw(sourceRows, codeRows) {
    const { code, arrows } = this.scene;
    const count = this.text.lines.length;
    this.source.show({ count, makeRow: (row) => this.sourceRow(row + 1), arrows: [] }, sourceRows);
    this.code.show({ count: code.length, makeRow: (row) => this.codeRow(row), arrows }, codeRows);
  }

  /** @param {number} line */
  sourceRow(line) {
    const { code, place, lookahead } = this.scene;
    const chosen = this.link?.row ?? null;
    const parts = this.text.render(line, chosen === null ? place : code[chosen].place, lookahead);
    const row = element("div", "row", element("span", "margin", line), ...parts);
    row.classList.toggle("linked", this.link?.line === line);
    row.classList.toggle("current", place?.line === line);
    return row;
  }

  /** @param {number} index */
  codeRow(index) {
    const { address, text, note, isOpen = false, chain } = this.scene.code[index];
    const row = element("div", "row", element("span", "margin", address), element("span", "instruction", text));
    if (chain) row.append(element("span", "chain", chain));
    if (note) row.append(element("span", "note", note));
    row.classList.toggle("open", isOpen);
    row.classList.toggle("linked", this.isLinked(index));
    row.classList.toggle("current", this.scene.current.includes(index));
    return row;
  }
}
