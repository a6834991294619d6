// The source and the p-code, side by side. Choosing a row of either marks the rows that go with it in the other.

/**
 * What a tab wants shown for its current step.
 * @typedef {{line: number, column: number, end_line: number, end_column: number}} Place
 * @typedef {{text: string, isOpen: boolean}} Instruction
 * @typedef {{place: ?Place, code: Instruction[], current: number[], arrows: Arrow[]}} Scene
 */

class Panes {
  constructor(data) {
    this.data = data;
    this.source = new List("source");
    this.code = new List("code");
    /** @type {Scene} */
    this.scene = { place: null, code: [], current: [], arrows: [] };
    /** The chosen source line, or the chosen instruction with its line. */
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
    this.draw(scene.place ? scene.place.line - 1 : null, scene.current.at(-1) ?? null);
  }

  /** @param {?number} row */
  chooseLine(row) {
    this.link = row === null ? null : { line: row + 1, instruction: null };
    const first = this.scene.code.findIndex((_, index) => this.isLinked(index));
    this.draw(null, first < 0 ? null : first);
  }

  /** @param {?number} row */
  chooseInstruction(row) {
    this.link = row === null ? null : { line: this.data.code[row].line, instruction: row };
    this.draw(this.link && this.link.line - 1, null);
  }

  /** @param {number} index */
  isLinked(index) {
    if (!this.link) return false;
    return this.link.instruction === null
      ? this.data.code[index].line === this.link.line
      : index === this.link.instruction;
  }

  /**
   * @param {?number} sourceRow
   * @param {?number} codeRow rows to scroll to
   */
  draw(sourceRow, codeRow) {
    const { code, arrows } = this.scene;
    this.source.show(
      { count: this.data.lines.length, makeRow: (row) => this.sourceRow(row + 1), arrows: [] },
      sourceRow,
    );
    this.code.show({ count: code.length, makeRow: (row) => this.codeRow(row), arrows }, codeRow);
  }

  /** @param {number} line */
  sourceRow(line) {
    const place = this.data.code[this.link?.instruction] ?? this.scene.place;
    const row = element(
      "div",
      "row",
      element("span", "margin", line),
      ...underlined(this.data.lines[line - 1], line, place),
    );
    row.classList.toggle("linked", this.link?.line === line);
    row.classList.toggle("current", this.scene.place?.line === line);
    return row;
  }

  /** @param {number} index */
  codeRow(index) {
    const { text, isOpen } = this.scene.code[index];
    const row = element("div", "row", element("span", "margin", this.data.code[index].address), text);
    row.title = this.data.code[index].meaning;
    row.classList.toggle("open", isOpen);
    row.classList.toggle("linked", this.isLinked(index));
    row.classList.toggle("current", this.scene.current.includes(index));
    return row;
  }
}

/**
 * A line, with the part of it that is in `place` marked. Columns count characters, not UTF-16 units.
 * @param {string} text
 * @param {number} line
 * @param {?Place} place
 */
function underlined(text, line, place) {
  if (!place || line < place.line || line > place.end_line) return [text];
  const characters = Array.from(text);
  const start = line === place.line ? place.column - 1 : text.length - text.trimStart().length;
  const end = line === place.end_line ? place.end_column - 1 : characters.length;
  const part = (from, to) => characters.slice(from, to).join("");
  if (start >= end && place.line !== place.end_line) return [text];
  return [part(0, start), element("mark", "", part(start, end)), part(end)];
}
