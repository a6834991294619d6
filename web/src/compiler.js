// Calls the WebAssembly module. `web/compiler/src/exports.rs` is the other side.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => void} make_room
 * @property {() => number} buffer_start
 * @property {() => number} serve
 */

export class Compiler {
  /**
   * @param {WebAssembly.Module} module
   * @param {(text: string) => void} onOutput is given what a program prints, as it prints it
   */
  constructor(module, onOutput) {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const print = (/** @type {number} */ start, /** @type {number} */ length) =>
      onOutput(decoder.decode(this.bytes(start, length), { stream: true }));
    this.exports = /** @type {Exports} */ (new WebAssembly.Instance(module, { page: { print } }).exports);
  }

  /**
   * The memory moves when it grows, so a view of it must not be kept.
   * @param {number} start
   * @param {number} length
   * @returns {Uint8Array}
   */
  bytes(start, length) {
    // An address above 2 GiB arrives as a negative number.
    return new Uint8Array(this.exports.memory.buffer, start >>> 0, length);
  }

  /** @param {object} request */
  ask(request) {
    // Half of an emoji is a string to JavaScript, but not to Rust.
    const wellFormed = (/** @type {string} */ _, /** @type {unknown} */ value) =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
    const encoded = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    this.exports.make_room(encoded.length);
    this.bytes(this.exports.buffer_start(), encoded.length).set(encoded);
    const length = this.exports.serve();
    return JSON.parse(new TextDecoder().decode(this.bytes(this.exports.buffer_start(), length)));
  }
}
