// The lines of a source, and stretches of them.

import { element } from "./dom.js";

/** @import { Place, ReplayData } from "./data.js" */

export class SourceText {
  /** @param {ReplayData["lines"]} lines */
  constructor(lines) {
    this.lines = lines;
    /** Columns count characters, not the UTF-16 units of a string. */
    this.characters = lines.map((pieces) => Array.from(pieces.map(([, text]) => text).join("")));
  }

  /**
   * The start of the text at a place.
   * @param {Place} place
   * @param {number} most characters
   */
  excerpt({ line, column, end_line, end_column }, most) {
    const characters = this.characters[line - 1] ?? [];
    const end = line === end_line ? end_column - 1 : characters.length;
    const shown = characters.slice(column - 1, Math.min(end, column - 1 + most)).join("");
    return line < end_line || end > column - 1 + most ? `${shown.trimEnd()}…` : shown;
  }

  /** @param {Place} place */
  countTokensBefore({ line, column }) {
    const before = this.lines.slice(0, line - 1).flat();
    let start = 1;
    for (const piece of this.lines[line - 1] ?? []) {
      if (start < column) before.push(piece);
      start += Array.from(piece[1]).length;
    }
    return before.filter(([colour]) => colour !== "" && colour !== "comment").length;
  }

  /**
   * A line in colours, with the part of it that is in `place` marked, and the part in `ahead` boxed.
   * @param {number} line
   * @param {?Place} place
   * @param {?Place} ahead it comes after `place`
   */
  render(line, place, ahead) {
    const parts = [];
    let done = 0;
    for (const [tag, stretch] of /** @type {const} */ ([
      ["mark", place],
      ["u", ahead],
    ])) {
      const columns = stretch && this.columnsOf(stretch, line);
      if (!columns || columns.start < done) continue;
      parts.push(...this.coloured(line, done, columns.start));
      parts.push(element(tag, "", ...this.coloured(line, columns.start, columns.end)));
      done = columns.end;
    }
    return [...parts, ...this.coloured(line, done, Infinity)];
  }

  /**
   * The characters of a line that a place covers, without the indentation.
   * @param {Place} place
   * @param {number} line
   */
  columnsOf(place, line) {
    if (line < place.line || line > place.end_line) return null;
    const characters = this.characters[line - 1];
    const start = line === place.line ? place.column - 1 : characters.findIndex((it) => it.trim() !== "");
    const end = line === place.end_line ? place.end_column - 1 : characters.length;
    return place.line === place.end_line || (start >= 0 && start < end) ? { start, end } : null;
  }

  /**
   * @param {number} line
   * @param {number} from
   * @param {number} to
   */
  coloured(line, from, to) {
    // A line that a program has written may be megabytes long.
    const MAX_PIECES = 2000;
    const spans = [];
    let start = 0;
    for (const [colour, text] of this.lines[line - 1].slice(0, MAX_PIECES)) {
      const characters = Array.from(text);
      const shown = characters.slice(Math.max(0, from - start), Math.max(0, to - start)).join("");
      if (shown) spans.push(element("span", colour && `is-${colour}`, shown));
      start += characters.length;
    }
    return spans;
  }
}
