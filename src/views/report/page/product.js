// What the translator's actions have made so far: the code with its chains, and the symbol table.

import { say } from "./words.js";

/** @import { DeclaredName, Effect, Move, Purpose, ReplayData } from "./data.js" */
/** @import { CodeRow } from "./panes.js" */

/**
 * An open jump's target is the next on its chain.
 * @typedef {CodeRow & {isJump: boolean, target: ?number}} EmittedRow
 */

/** @param {Purpose} purpose */
function nameOfChain(purpose) {
  // The others are keywords.
  /** @type {Partial<Record<Purpose, string>>} */
  const words = {
    true: say("true"),
    false: say("false"),
    next: say("next"),
    body: say("body"),
    call: say("call"),
    size: say("size"),
  };
  return words[purpose] ?? purpose;
}

/** @param {DeclaredName["kind"]} kind */
export function nameOfKind(kind) {
  const words = {
    constant: say("constant"),
    variable: say("variable"),
    parameter: say("parameter"),
    reference: say("reference"),
    array: say("array"),
    procedure: say("procedure"),
    function: say("function"),
  };
  return words[kind] ?? kind;
}

export class Product {
  /**
   * Applies the recorded effects of the first steps.
   * @param {ReplayData} data
   * @param {number} position
   */
  constructor(data, position) {
    this.finished = data.code;
    /** @type {EmittedRow[]} */
    this.code = [];
    /** @type {Map<number, DeclaredName>} */
    this.symbols = new Map();
    /** @type {Map<number, DeclaredName>} Also those whose scope has ended. */
    this.everySymbol = new Map();
    for (const move of data.translation.steps.slice(0, position)) {
      for (const effect of move.effects) this.apply(effect, move);
    }
  }

  /**
   * @param {Effect} effect
   * @param {Move} move
   */
  apply(effect, move) {
    if (effect.effect === "emit") {
      const { address, instruction, open, target } = effect;
      // A program with errors has no finished code.
      const finished = this.finished.at(address);
      const [place, note, isJump] = [finished ?? move, finished?.note ?? "", open || target !== null];
      this.code[address] = { address, text: instruction, note, place, isOpen: open, isJump, target };
    } else if (effect.effect === "purpose") {
      for (const address of effect.addresses) {
        this.code[address].chain = nameOfChain(effect.purpose);
        this.code[address].isJump = effect.purpose !== "size";
      }
    } else if (effect.effect === "chain") {
      this.code[effect.from].target = effect.to;
    } else if (effect.effect === "patch") {
      for (const row of effect.addresses.map((address) => this.code[address])) {
        // The Tiny Machine's operand is not the address, but the distance to it.
        row.text = this.finished.at(row.address)?.instruction ?? row.text.replace("?", String(effect.operand));
        row.isOpen = false;
        row.target = effect.operand;
      }
    } else if (effect.effect === "declare") {
      this.symbols.set(effect.id, effect.symbol);
      this.everySymbol.set(effect.id, effect.symbol);
    } else {
      this.symbols.delete(effect.id);
    }
  }

  /**
   * @param {Effect} effect one that has been applied
   * @returns {string[]} a phrase, or none
   */
  describe(effect) {
    if (effect.effect === "emit") {
      const { address, instruction, open } = effect;
      const { chain = "", note } = this.code[address];
      if (open) return [say("emit `{address}: {instruction}` on the {chain} chain", { address, instruction, chain })];
      if (note) return [say("emit `{address}: {instruction}` ({note})", { address, instruction, note })];
      return [say("emit `{address}: {instruction}`", { address, instruction })];
    }
    if (effect.effect === "chain") return [say("link {from} to {to}", { from: effect.from, to: effect.to })];
    if (effect.effect === "patch") {
      const holes = { addresses: effect.addresses.join(", "), operand: effect.operand };
      if (!effect.is_address) return [say("patch {addresses} with size {operand}", holes)];
      const chain = [...new Set(effect.addresses.map((address) => this.code[address].chain))].join(" + ");
      return [say("patch {addresses} ({chain}) with address {operand}", { ...holes, chain })];
    }
    if (effect.effect !== "declare") return [];
    return [say("declare {kind} `{name}`", { kind: nameOfKind(effect.symbol.kind), name: effect.symbol.name })];
  }
}

/**
 * The instructions that an effect changes.
 * @param {Effect} effect
 */
export function rowsTouchedBy(effect) {
  if (effect.effect === "emit") return [effect.address];
  if (effect.effect === "chain") return [effect.from];
  return "addresses" in effect ? effect.addresses : [];
}
