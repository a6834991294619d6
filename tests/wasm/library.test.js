// Runs programs through the library, built for WebAssembly. `.ci/webassembly` builds it and names it in PL0_WASM.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";

/** @typedef {{ push_byte(byte: number): void, byte_at(index: number): number, run(length: number): number }} Library */

const module = new WebAssembly.Module(readFileSync(process.env.PL0_WASM ?? ""));
const examples = new URL("../../examples/", import.meta.url);

/**
 * @param {string} source
 * @returns {{ printed: string, symbols: { name: string }[] }} the output and the messages, and the symbol table
 */
function run(source, input = "") {
  const library = /** @type {Library} */ (new WebAssembly.Instance(module).exports);
  const encoder = new TextEncoder();
  for (const byte of encoder.encode(source + input)) {
    library.push_byte(byte);
  }
  const length = library.run(encoder.encode(source).length);
  const answer = Uint8Array.from({ length }, (_, index) => library.byte_at(index));
  const [printed, symbols] = new TextDecoder().decode(answer).split("\f");
  return { printed, symbols: JSON.parse(symbols) };
}

/** @param {string} name */
function example(name) {
  const file = new URL(name, examples);
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

test("the module needs nothing of its host", () => {
  assert.deepEqual(WebAssembly.Module.imports(module), []);
});

test("each example prints what the command prints", () => {
  const sources = readdirSync(examples).filter((name) => /\.(pl0|pl0x|cm)$/.test(name));
  assert.ok(sources.length > 0);
  for (const name of sources) {
    const stem = name.split(".")[0];
    assert.equal(run(example(name), example(`${stem}.in`)).printed, example(`${stem}.out`), name);
  }
});

test("errors, faults and views work too", () => {
  assert.equal(run("begin write(1 end.").printed, "program:1:14: error[E022]: expected `)` after `1`\n");
  const { printed, symbols } = run("var 零; write(1 / 零).");
  assert.match(printed, /error\[E200\]/);
  assert.equal(symbols[0].name, "零");
});

test("nesting that the stack cannot hold is an error, and not a crash", () => {
  /** @param {number} depth */
  const nested = (depth) => `void main(void) { output(${"-".repeat(depth)}1); }`;
  assert.equal(run(nested(20)).printed, "1\n");
  assert.match(run(nested(9000)).printed, /error\[E111\]/);
});
