// The Run tab: the registers, the stack and the output after each recorded instruction.

const LINK_NAMES = ["SL", "DL", "RA"];

/** Of an array, or of a frame with no names, only this many cells are shown. */
const SHOWN_CELLS = 12;

class RunTab {
  constructor(data) {
    this.name = "run";
    this.landmark = "Next call or return";
    this.data = data;
    this.steps = data.run.steps;
    this.position = 0;
    this.notice = data.run.is_cut
      ? `This record of the run is cut at ${this.steps.length} steps.`
      : (data.run.error ?? "");
    this.stack = new List("stack");
    this.code = data.code.map(({ instruction }) => ({ text: instruction, isOpen: false }));
    // A listing may have gaps, so a row's number need not be its address.
    this.rowOf = new Map(data.code.map(({ address }, row) => [address, row]));
  }

  isLandmark(step, earlier) {
    return step.registers[2] !== (earlier?.registers[2] ?? 0);
  }

  /** Applies the recorded changes of the steps so far. */
  replay() {
    const [cells, frames] = [new Map(), [{ base: 0, procedure: 0 }]];
    let output = "";
    for (const step of this.steps.slice(0, this.position)) {
      const base = step.registers[2];
      step.cells?.forEach(([address, value]) => cells.set(address, value));
      while (frames.at(-1).base > base) frames.pop();
      if (frames.at(-1).base < base) frames.push({ base, procedure: step.procedure });
      output += step.output ?? "";
    }
    return { cells, frames, output };
  }

  /** @returns {Scene & {status: string}} */
  draw() {
    const step = this.steps[this.position - 1];
    const [last, next, base, top] = step?.registers ?? ["–", this.data.run.start, 0, 0];
    const { cells, frames, output } = this.replay();
    byId("registers").textContent = `I = ${last}   P = ${next}   B = ${base}   T = ${top}`;
    byId("output").textContent = output;
    byId("output").scrollTop = byId("output").scrollHeight;
    // A call has written its three links above T.
    const end = base > 0 && base === top ? top + LINK_NAMES.length : top;
    this.drawStack(this.stackRows(frames, end), cells, step?.cells?.map(([address]) => address) ?? []);

    const row = this.rowOf.get(last);
    const ran = this.data.code[row];
    const arrows =
      ran && next !== last + 1 && this.rowOf.has(next) ? [{ from: row, to: this.rowOf.get(next), kind: "new" }] : [];
    const status = ran ? `${last}: ${ran.instruction} – ${ran.meaning}` : "Step forward to run one instruction.";
    return { place: ran ?? null, code: this.code, current: ran ? [row] : [], arrows, status };
  }

  /** A heading for each frame, and a row for each of its cells. Its arguments lie below its base. */
  stackRows(frames, end) {
    const layoutOf = (frame) =>
      this.data.run.procedures[frame.procedure] ?? { name: frame.base ? "?" : "main", slots: [] };
    const firstCell = (frame) =>
      frame.base + layoutOf(frame).slots.reduce((lowest, slot) => Math.min(lowest, slot.offset), 0);
    return frames.flatMap((frame, index) => {
      const frameEnd = index + 1 < frames.length ? firstCell(frames[index + 1]) : end;
      const rows = [{ heading: layoutOf(frame).name }];
      for (let address = firstCell(frame); address < frameEnd; address++) {
        const { label, skipped } = labelCell(layoutOf(frame), address - frame.base, frameEnd - address);
        rows.push({ address, label, link: frame.base > 0 ? ["static", "dynamic"][address - frame.base] : undefined });
        if (skipped > 0) rows.push({ label: `… ${skipped} more` });
        address += skipped;
      }
      return rows;
    });
  }

  drawStack(rows, cells, changed) {
    const rowOf = new Map(rows.map(({ address }, row) => [address, row]));
    const valueAt = (address) => (address === undefined ? "" : (cells.get(address) ?? 0));
    const arrows = rows.flatMap(({ address, link }, from) =>
      link ? { from, to: rowOf.get(valueAt(address)) ?? null, kind: link } : [],
    );
    const makeRow = (index) => {
      const { heading, address, label } = rows[index];
      if (heading !== undefined) return element("div", "row frame", heading);
      const parts = [element("span", "margin", address ?? ""), element("span", "value", valueAt(address)), label];
      return element("div", changed.includes(address) ? "row current" : "row", ...parts);
    };
    this.stack.show({ count: rows.length, makeRow, arrows }, rowOf.get(changed[0]) ?? rows.length - 1);
  }
}

/**
 * What a cell is called, and how many after it are left out.
 * @param {number} offset from the base of its frame
 * @param {number} remaining the cells from this one to the end of the frame
 */
function labelCell(layout, offset, remaining) {
  if (LINK_NAMES[offset]) return { label: LINK_NAMES[offset], skipped: 0 };
  const slot = layout.slots.find((slot) => slot.offset <= offset && offset < slot.offset + slot.cells);
  if (!slot) {
    const isLongAndNameless = layout.slots.length === 0 && offset === 4 * SHOWN_CELLS;
    return { label: "", skipped: isLongAndNameless ? Math.max(0, remaining - SHOWN_CELLS) : 0 };
  }
  const index = offset - slot.offset;
  if (offset < 0 && slot.cells === 2) {
    return {
      label: `${slot.name} (${(slot.is_array ? ["address", "length"] : ["static link", "entry"])[index]})`,
      skipped: 0,
    };
  }
  const skipped = index === SHOWN_CELLS - 1 ? slot.cells - SHOWN_CELLS : 0;
  return { label: slot.is_array ? `${slot.name} + ${index}` : slot.name, skipped };
}
