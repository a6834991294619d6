// The memory of either machine as rows: a heading for each frame, and its cells with their names.

import { say } from "./words.js";

/** @import { Layout } from "./data.js" */

/**
 * @typedef {{base: number, layout: Layout}} Frame
 * @typedef {{heading?: string, address?: number, label?: string, link?: string}} MemoryRow
 */

const LINK_NAMES = ["SL", "DL", "RA"];

/** Of an array, or of a frame with no names, only this many cells are shown. */
const SHOWN_CELLS = 12;

/**
 * The p-code stack, from the bottom up. A frame's arguments lie below its base.
 * @param {Frame[]} frames
 * @param {number} top the register T
 */
export function stackRows(frames, top) {
  const { base } = frames[frames.length - 1];
  // A call has written its three links above T.
  const end = base > 0 && base === top ? top + LINK_NAMES.length : top;
  const firstCell = (/** @type {Frame} */ frame) =>
    frame.base + frame.layout.slots.reduce((lowest, slot) => Math.min(lowest, slot.offset), 0);
  return frames.flatMap((frame, index) => {
    const frameEnd = index + 1 < frames.length ? firstCell(frames[index + 1]) : end;
    /** @type {MemoryRow[]} */
    const rows = [{ heading: frame.layout.name }];
    for (let address = firstCell(frame); address < frameEnd; address++) {
      const { label, skipped } = labelCell(frame.layout, address - frame.base, frameEnd - address);
      rows.push({ address, label, link: frame.base > 0 ? ["static", "dynamic"][address - frame.base] : undefined });
      if (skipped > 0) rows.push({ label: say("… {count} more", { count: skipped }) });
      address += skipped;
    }
    return rows;
  });
}

/**
 * What a cell is called, and how many after it are left out.
 * @param {Layout} layout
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
    const parts = slot.is_array ? [say("address"), say("length")] : [say("static link"), say("entry")];
    return { label: `${slot.name} (${parts[index]})`, skipped: 0 };
  }
  const skipped = index === SHOWN_CELLS - 1 ? slot.cells - SHOWN_CELLS : 0;
  return { label: slot.is_array ? `${slot.name} + ${index}` : slot.name, skipped };
}

/**
 * The words that the Tiny Machine has written, from the top of its memory down, which is the way that frames grow.
 * @param {Frame[]} frames none for a listing, whose frames are not known
 * @param {number[]} addresses
 */
export function wordRows(frames, addresses) {
  /** @type {MemoryRow[]} */
  const rows = [];
  let entered = 0;
  // C-Minus's prelude clears word 0, which is in no frame.
  const shown = addresses.filter((address) => address > 0 || frames.length === 0);
  for (const address of shown.sort((a, b) => b - a)) {
    while (entered < frames.length && frames[entered].base >= address) {
      rows.push({ heading: frames[entered++].layout.name });
    }
    const frame = entered > 0 ? frames[entered - 1] : null;
    const offset = address - (frame?.base ?? 0);
    const label = frame ? labelWord(frame.layout, offset, entered > 1) : "";
    rows.push({ address, label, link: entered > 2 && offset === 0 ? "dynamic" : undefined });
  }
  return rows;
}

/**
 * @param {Layout} layout
 * @param {number} offset from the base of its frame, so 0 or less
 * @param {boolean} isOfCall false for the globals
 */
function labelWord(layout, offset, isOfCall) {
  if (isOfCall && offset > -2) return offset === 0 ? say("old fp") : say("return address");
  const slots = layout.slots.filter((slot) => slot.offset - slot.cells < offset && offset <= slot.offset);
  // Blocks that follow each other use the same words.
  return slots.map((slot) => (slot.is_array ? `${slot.name}[${slot.offset - offset}]` : slot.name)).join(" / ");
}
