// The Run tab: the registers, the memory and the output after each recorded instruction.

import { card, element } from "./dom.js";
import { stackRows, wordRows } from "./memory.js";
import { List } from "./list.js";
import { say } from "./words.js";

/** @import { ReplayData, RunStep } from "./data.js" */
/** @import { Frame, MemoryRow } from "./memory.js" */
/** @import { Scene } from "./panes.js" */

const [BASE, TOP] = [0, 1];
const [FP, GP] = [5, 6];

export class RunTab {
  /** @param {ReplayData} data */
  constructor(data) {
    this.data = data;
    this.steps = data.run.steps;
    this.position = 0;
    this.landmark = say("Next call or return");
    const count = this.steps.length;
    this.notice = data.run.is_cut ? say("This record is cut at {count} steps.", { count }) : (data.run.error ?? "");
    this.code = data.code.map((it) => ({ address: it.address, text: it.instruction, note: it.note, place: it }));
    // A listing may have gaps, so a row's number need not be its address.
    this.rowOf = new Map(data.code.map(({ address }, row) => [address, row]));

    const title = data.is_tm ? say("Data memory") : say("Stack");
    const legend = data.is_tm ? say("the words written so far") : say("━ static link, ┅ dynamic link");
    this.memory = new List("stack", title);
    this.registers = element("p", { id: "registers" });
    this.output = element("pre", { id: "output", tabindex: 0 });
    this.cards = [
      card("memory", [title, element("small", "", legend)], this.registers, this.memory.element),
      card("printed", [say("Output")], this.output),
    ];
  }

  /** @param {number} index */
  isLandmark(index) {
    const register = this.data.is_tm ? FP : BASE;
    return this.steps[index].registers[register] !== (this.steps[index - 1]?.registers[register] ?? 0);
  }

  /** Applies the recorded changes of the steps so far. */
  replay() {
    /** @type {Map<number, number>} */
    const cells = new Map();
    /** @type {Frame[]} */
    const frames = this.data.is_tm ? [] : [{ base: 0, layout: this.layout(0, "main") }];
    let output = "";
    for (const step of this.steps.slice(0, this.position)) {
      step.cells?.forEach(([address, value]) => cells.set(address, value));
      if (!this.data.is_tm) this.followBase(frames, step);
      else if (this.data.run.procedures.length > 0) this.followFramePointer(frames, step);
      output += step.output ?? "";
    }
    return { cells, frames, output };
  }

  /**
   * @param {number} procedure
   * @param {string} name for a listing, which names no procedure
   */
  layout(procedure, name) {
    return this.data.run.procedures[procedure] ?? { name, slots: [] };
  }

  /**
   * @param {Frame[]} frames
   * @param {RunStep} step
   */
  followBase(frames, { registers, procedure }) {
    const base = registers[BASE];
    while (frames[frames.length - 1].base > base) frames.pop();
    if (frames[frames.length - 1].base < base) frames.push({ base, layout: this.layout(procedure, "?") });
  }

  /**
   * The caller moves fp, so whose frame that is shows only with the jump.
   * @param {Frame[]} frames
   * @param {RunStep} step
   */
  followFramePointer(frames, { registers, address, next, procedure }) {
    const base = registers[FP];
    frames[0] = { base: registers[GP], layout: this.layout(0, "") };
    while (frames.length > 1 && frames[frames.length - 1].base < base) frames.pop();
    const isNew = frames.length === 1 ? procedure > 0 : frames[frames.length - 1].base > base && next !== address + 1;
    if (isNew) frames.push({ base, layout: this.layout(procedure, "?") });
  }

  /** @returns {Scene} */
  draw() {
    const step = this.position > 0 ? this.steps[this.position - 1] : null;
    const { cells, frames, output } = this.replay();
    this.registers.replaceChildren(...this.registerValues(step).map((text) => element("span", "", text)));
    this.output.textContent = output;
    this.output.scrollTop = this.output.scrollHeight;
    const rows = this.data.is_tm ? wordRows(frames, [...cells.keys()]) : stackRows(frames, step?.registers[TOP] ?? 0);
    this.showMemory(rows, cells, step?.cells?.map(([address]) => address) ?? []);

    const scene = { details: [], place: null, lookahead: null, code: this.code, current: [], arrows: [] };
    if (this.code.length === 0) return { ...scene, caption: say("The program has errors, so it cannot run.") };
    if (!step) return { ...scene, caption: say("Press Play or →, and watch the machine run.") };
    const [from, to] = [this.rowOf.get(step.address), this.rowOf.get(step.next)];
    if (from === undefined) return { ...scene, caption: step.explanation };
    const arrows = to !== undefined && step.next !== step.address + 1 ? [{ from, to, kind: "new" }] : [];
    const { text, place } = this.code[from];
    return { ...scene, caption: `\`${step.address}: ${text}\` ${step.explanation}`, place, current: [from], arrows };
  }

  /** @param {?RunStep} step */
  registerValues(step) {
    const value = (/** @type {number} */ register) => step?.registers[register] ?? 0;
    if (this.data.is_tm) {
      const general = this.data.run.procedures.length > 0 ? ["ac", "ac1", "", "", "", "fp", "gp"] : [];
      const names = Array.from({ length: 8 }, (_, register) =>
        register < 7 ? (general[register] ?? `r${register}`) : "pc",
      );
      return names.flatMap((name, register) => (name ? `${name} = ${value(register)}` : []));
    }
    const next = step?.next ?? this.data.run.start;
    return [`I = ${step?.address ?? "–"}`, `P = ${next}`, `B = ${value(BASE)}`, `T = ${value(TOP)}`];
  }

  /**
   * @param {MemoryRow[]} rows
   * @param {Map<number, number>} cells
   * @param {number[]} changed addresses
   */
  showMemory(rows, cells, changed) {
    const rowOf = new Map(rows.map(({ address }, row) => [address, row]));
    const arrows = rows.flatMap(({ address = 0, link }, from) =>
      link ? { from, to: rowOf.get(cells.get(address) ?? 0) ?? null, kind: link } : [],
    );
    const makeRow = (/** @type {number} */ index) => {
      const { heading, address, label = "" } = rows[index];
      if (heading !== undefined) return element("div", "row frame", heading);
      const value = address === undefined ? "" : (cells.get(address) ?? 0);
      const parts = [element("span", "margin", address ?? ""), element("span", "value", value), label];
      return element("div", address !== undefined && changed.includes(address) ? "row current" : "row", ...parts);
    };
    const top = Math.max(0, rows.length - 1);
    const written = changed.length > 0 ? (rowOf.get(changed[0]) ?? top) : top;
    // The top of the p-code stack matters most. The Tiny Machine's memory has no top.
    this.memory.show({ count: rows.length, makeRow, arrows }, this.data.is_tm ? [top, written] : [written, top]);
  }
}
