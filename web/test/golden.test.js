// The compiler that is in the playground, against the command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { inflateSync } from "node:zlib";

import { Compiler } from "../src/compiler.js";
import { PLAYGROUND, PROJECT, command } from "./common.js";

/** @import { Problem, Program } from "../src/requests.js" */

const packed = /id="compiler"[^>]*>([^<]*)/.exec(readFileSync(PLAYGROUND, "utf8"))?.[1] ?? "";
const module = new WebAssembly.Module(inflateSync(Buffer.from(packed, "base64")));
let printed = "";
const compiler = new Compiler(module, (text) => (printed += text));

/**
 * @param {string} task
 * @param {object} given
 */
function ask(task, given) {
  const reply = compiler.ask({ task, locale: "en", ...given });
  assert.equal(reply.refusal, undefined);
  return reply.answer;
}

/** @param {Program} program */
function run(program) {
  printed = "";
  /** @type {Problem[]} */
  const problems = [...ask("check", { program }).problems, ...ask("run", { program }).problems];
  // The page gives all the advice of `pl0 check`, and `pl0 run` only some.
  const withoutAdvice = problems.filter(({ text }) => !text.startsWith("warning[E3"));
  return { printed, messages: withoutAdvice.map(({ message }) => message) };
}

/** @param {string} folder */
function sourcesIn(folder) {
  const paths = readdirSync(join(PROJECT, folder), { recursive: true, encoding: "utf8" });
  return paths.filter((path) => /\.(pl0[px]?|cm|pcode|tm)$/.test(path)).map((path) => join(PROJECT, folder, path));
}

test("the module can do nothing outside itself but print", () => {
  assert.deepEqual(WebAssembly.Module.imports(module), [{ module: "page", name: "print", kind: "function" }]);
});

test("every golden program prints what it prints in the command, has the same errors, and can be replayed", () => {
  const paths = [...sourcesIn("tests/golden"), ...sourcesIn("examples")];
  assert.ok(paths.length > 100);
  for (const path of paths) {
    const beside = (/** @type {string} */ extension) => {
      const file = path.replace(/\w+$/, extension);
      return existsSync(file) ? readFileSync(file, "utf8") : "";
    };
    const [name, input, flags] = [basename(path), beside("in"), beside("args").split(/\s+/).filter(Boolean)];
    const text = ask("decode", { name, bytes: [...readFileSync(path)], is_grammar: false });
    const words = ["run", name, "--message-format", "json", ...flags];
    const { stdout, stderr } = spawnSync(command("debug"), words, { cwd: dirname(path), input, encoding: "utf8" });
    const remarks = stderr
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    const messages = remarks.filter(({ code }) => code && !code.startsWith("E3")).map(({ message }) => message);
    assert.deepEqual(run({ name, text, input, flags }), { printed: stdout, messages }, path);

    const replay = ask("replay", { program: { name, text, input, flags } });
    const replayed = replay.run.steps.map((/** @type {{output?: string}} */ step) => step.output ?? "").join("");
    assert.equal(replayed, replay.run.is_cut ? stdout.slice(0, replayed.length) : stdout, path);
  }
});

test("nesting that the stack cannot hold is an error, and not a crash", () => {
  const nested = (/** @type {number} */ depth) => {
    return run({ name: "a.cm", text: `void main(void) { output(${"-".repeat(depth)}1); }`, input: "", flags: [] });
  };
  assert.equal(nested(400).printed, "1\n");
  assert.match(nested(9000).messages[0], /nested/);
});
