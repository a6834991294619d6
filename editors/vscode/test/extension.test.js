// Loads the bundle that is packed, with a stand-in for VS Code. The client library and the server are the real ones.

import assert from "node:assert/strict";
import Module, { createRequire } from "node:module";
import { test } from "node:test";

const PL0 = process.env.PL0 ?? "pl0";

/**
 * Something that can be called, constructed or extended to no effect. Each of its members is another.
 * @returns {any}
 */
function nothing() {
  return new Proxy(function () {}, {
    get: (target, key) => (key === "prototype" ? target.prototype : key === "then" ? undefined : nothing()),
    apply: () => nothing(),
    construct: () => nothing(),
  });
}

/** @param {object} members */
function withOnly(members) {
  return Object.setPrototypeOf(members, nothing());
}

const uri = { fsPath: "/my work/$(a).pl0x", scheme: "file", toString: () => "file:///my%20work/%24%28a%29.pl0x" };
const document = { uri, languageId: "pl0x", version: 1, getText: () => "var total;\r\n/* 😀 */ totl := 1;" };
const settings = new Map(Object.entries({ path: PL0, flags: ["--allow", "E300"] }));
const commands = new Map();

/** What the extension has handed to VS Code, as events. */
const shown = new EventTarget();
/** @param {string} name */
const record = (name) => (/** @type {any[]} */ ...detail) => shown.dispatchEvent(new CustomEvent(name, { detail }));
/** @type {(name: string) => Promise<any[]>} */
const next = (name) =>
  new Promise((resolve) => shown.addEventListener(name, (event) => resolve(Reflect.get(event, "detail"))));

/** Stands for any class whose constructor only keeps its arguments. */
class Kept {
  /** @param {any[]} parts */
  constructor(...parts) {
    this.parts = parts;
  }
}

const vscode = withOnly({
  version: "1.82.0",
  env: { language: "zh-cn", appName: "a test" },
  l10n: { t: (/** @type {string} */ text) => text },
  Uri: { parse: String, joinPath: () => ({ fsPath: "/my work" }) },
  ...Object.fromEntries(["Diagnostic", "Range", "Task", "ProcessExecution"].map((name) => [name, Kept])),
  CancellationTokenSource: function () {
    return withOnly({ token: withOnly({ isCancellationRequested: false }) });
  },
  commands: { registerCommand: commands.set.bind(commands) },
  tasks: { executeTask: record("task") },
  window: withOnly({ activeTextEditor: { document }, showErrorMessage: record("error") }),
  languages: withOnly({ match: () => 1, createDiagnosticCollection: () => withOnly({ set: record("diagnostics") }) }),
  workspace: withOnly({
    textDocuments: [document],
    workspaceFolders: undefined,
    rootPath: undefined,
    getConfiguration: () => settings,
  }),
});

const load = Reflect.get(Module, "_load");
/** @param {any[]} request */
const loadWithStandIn = (...request) => (request[0] === "vscode" ? vscode : load(...request));
Reflect.set(Module, "_load", loadWithStandIn);
const extension = createRequire(import.meta.url)("../out/extension.cjs");

test("an open file gets its errors from the server, in the editor's language", { timeout: 60_000 }, async () => {
  const diagnostics = next("diagnostics");
  await extension.activate({ subscriptions: [] });
  const [where, [first]] = await diagnostics;
  await extension.deactivate();
  const [range, message] = first.parts;
  assert.equal(where, uri.toString());
  assert.deepEqual(range.parts, [1, 9, 1, 13]);
  assert.match(message, /^`totl` 未声明/);
});

test("the command runs the file in its folder, with no shell", async () => {
  const started = next("task");
  await commands.get("pl0.run")();
  const [task] = await started;
  const words = ["run", "--lang", "pl0x", "--allow", "E300", "/my work/$(a).pl0x"];
  assert.deepEqual(task.parts.at(-1).parts, [PL0, words, { cwd: "/my work" }]);
});
