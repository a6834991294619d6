// A parsing table, with its conflicts and the cells that a step has looked up.

import { button, card, element, reveal, scroller, withArrow } from "#replay/dom.js";
import { say } from "#replay/words.js";

/** @import { Grid, Report } from "../requests.js" */

/** A larger table is shown a stretch of rows at a time. */
const MAX_CELLS = 20_000;

export class ParsingTable {
  /** @param {(state: number) => void} chooseState */
  constructor(chooseState) {
    this.chooseState = chooseState;
    /** @type {Grid} */
    this.grid = { columns: [], terminal_count: 0, rows: [] };
    /** @type {Set<string>} */
    this.conflicts = new Set();
    this.hasStates = true;
    this.firstRow = 0;
    this.body = element("tbody");
    this.summary = element("small", { id: "table-summary" });
    this.turn = button("", say("More rows"), () => this.draw(this.firstRow + this.body.rows.length));
    this.turn.hidden = true;
    this.box = scroller("table", say("Table"));
    this.element = card("table", [say("Table"), this.summary, this.turn], this.box);
  }

  /**
   * @param {Grid} grid
   * @param {Report} report
   */
  load(grid, report) {
    this.grid = grid;
    this.hasStates = report.states.length > 0;
    this.conflicts = new Set(report.conflicts.map((it) => `${it.state ?? it.nonterminal} ${it.terminal}`));
    this.summary.textContent = say("conflicts: {count}", { count: report.conflicts.length });
    this.turn.hidden = grid.rows.length <= this.rowsAtOnce();
    this.draw(0);
  }

  /**
   * What a cell holds, if that is a conflict.
   * @param {string} title
   * @param {?string} name
   */
  conflictAt(title, name) {
    if (!this.conflicts.has(`${title} ${name}`)) return null;
    const cells = new Map(this.grid.rows.find((row) => row.title === title)?.cells);
    return withArrow(cells.get(this.grid.columns.indexOf(name ?? "")) ?? "");
  }

  rowsAtOnce() {
    return Math.ceil(MAX_CELLS / this.grid.columns.length);
  }

  /** @param {number} firstRow past the end, it starts again from the top */
  draw(firstRow) {
    const { columns, terminal_count, rows } = this.grid;
    this.firstRow = firstRow < rows.length ? firstRow : 0;
    const shown = rows.slice(this.firstRow, this.firstRow + this.rowsAtOnce());
    this.body = element("tbody", "", ...shown.map((row) => this.row(row)));
    const heading = (/** @type {string} */ name, /** @type {number} */ column) =>
      element("th", column === terminal_count ? "divide" : "", name);
    const head = element("thead", "", element("tr", "", element("th"), ...columns.map(heading)));
    if (this.hasStates) {
      const action = element("th", { colspan: terminal_count }, "ACTION");
      const goto = element("th", { colspan: columns.length - terminal_count, class: "divide" }, "GOTO");
      head.prepend(element("tr", "", element("th"), action, goto));
    }
    this.box.replaceChildren(element("table", "", head, this.body));
  }

  /** @param {Grid["rows"][number]} row */
  row({ title, cells }) {
    const entries = new Map(cells);
    const cell = (/** @type {string} */ name, /** @type {number} */ column) => {
      // In an LL(1) table, each production of a conflict gets a line.
      const lines = (entries.get(column) ?? "").replaceAll(` / ${title} -> `, `\n${title} -> `).split("\n");
      const made = element("td", "", lines.map(withArrow).join("\n"));
      made.classList.toggle("conflict", this.conflicts.has(`${title} ${name}`));
      made.classList.toggle("divide", column === this.grid.terminal_count);
      return made;
    };
    const made = element("tr", "", element("th", "", title), ...this.grid.columns.map(cell));
    if (this.hasStates) made.addEventListener("click", () => this.chooseState(Number(title)));
    return made;
  }

  /** @param {[row: string, column: ?string][]} lookups the first is scrolled to */
  mark(lookups) {
    const { columns, rows } = this.grid;
    const places = lookups
      .map(([title, name]) => [rows.findIndex((row) => row.title === title), columns.indexOf(name ?? "")])
      .filter(([row, column]) => row >= 0 && column >= 0);
    const [firstRow] = places[0] ?? [this.firstRow];
    if (!this.body.rows[firstRow - this.firstRow]) this.draw(firstRow - (firstRow % this.rowsAtOnce()));
    for (const cell of this.body.querySelectorAll(".current")) cell.classList.remove("current");
    const cells = places.map(([row, column]) => this.body.rows[row - this.firstRow]?.cells[column + 1]);
    for (const cell of cells) cell?.classList.add("current");
    reveal(this.box, cells[0]);
  }
}
