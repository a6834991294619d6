// Drives the playground.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";

import { jump, sees, stepUntil, texts, visit } from "./browser.js";
import { PLAYGROUND } from "./common.js";

/** @import { Page } from "playwright-core" */

const MARKUP = "</script><img src=x onerror=alert(1)>";

/**
 * @param {string} tab
 * @param {unknown} content
 */
function link(tab, content) {
  return `${PLAYGROUND}#${tab}&text=${deflateSync(JSON.stringify(content)).toString("base64url")}`;
}

/**
 * Replaces the text of an editor.
 * @param {Page} page
 * @param {string} field
 * @param {string} text
 */
async function type(page, field, text) {
  await page.focus(`#${field}-editor .cm-content`);
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText(text);
}

test("Write marks an error as one types, repairs it, runs the program, and keeps it over a reload", async () => {
  const page = await visit(PLAYGROUND.href);
  await sees(page, "#messages", "No errors.");
  await type(page, "source", "(* 😀 *) var total; begin read(total); write(totl * 2) end.");
  await sees(page, "#messages", "error[E011]");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["totl"]);
  assert.deepEqual(await texts(page, ".cm-line .is-keyword"), ["var", "begin", "read", "write", "end"]);
  await page.click("#run");
  await sees(page, "#ending", "cannot run");
  await page.click("#messages .repair");
  await sees(page, "#messages", "No errors.");
  await page.keyboard.press("Control+Enter");
  await sees(page, "#messages", "error[E204]");
  await page.fill("#input", "21");
  await page.reload();
  await page.click("#run");
  await sees(page, "#printed .cm-line", /^42$/);
  await page.fill("#flags", "--nonsense");
  await sees(page, "#messages", "--nonsense");
});

test("an example comes with its input, a file may be in any encoding, and undo brings the old text back", async () => {
  const page = await visit(PLAYGROUND.href);
  await page.selectOption("#examples", "gcd.pl0");
  await page.click("#run");
  await sees(page, "#printed .cm-line", /^\d+$/);
  const choose = (/** @type {Buffer} */ buffer) =>
    page.setInputFiles("#source-file", { name: "a.pl0", mimeType: "text/plain", buffer });
  const gbk = Buffer.from("c7f3d7eeb4f3b9abd4bccafd", "hex");
  await choose(Buffer.concat([Buffer.from("(* "), gbk, Buffer.from(" *)\r\nwrite(1).")]));
  await sees(page, ".is-comment", "求最大公约数");
  await choose(Buffer.from("\uFEFFvar 和; write(和).", "utf16le"));
  await sees(page, "#source-editor .cm-line", /^var 和; write\(和\)\.$/);
  await choose(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0, 3, 0, 0x3e, 0, 1, 0, 0, 0, 0]));
  await sees(page, "#alert", "binary");
  await choose(Buffer.alloc(2 << 20, " "));
  await sees(page, "#alert", "larger than 1 MiB");
  await page.press("#source-editor .cm-content", "Control+Z");
  await sees(page, "#source-editor", "求最大公约数");
  await page.fill("#input", "99");
  await page.selectOption("#examples", "hanoi.cm");
  await sees(page, "#detected", "C-Minus");
  await page.selectOption("#examples", "calendar.pl0p");
  await sees(page, "#detected", "PL/0+");
  await sees(page, "#messages", "No errors.");
  await page.click("#restore");
  assert.deepEqual([await page.inputValue("#input"), await page.inputValue("#language")], ["99", ""]);
  await sees(page, "#source-editor", "求最大公约数");
  const dataTransfer = await page.evaluateHandle(() => {
    const carried = new DataTransfer();
    carried.items.add(new File(["write(99)."], "b.pl0"));
    return carried;
  });
  await page.dispatchEvent("#source-editor .cm-content", "drop", { dataTransfer });
  await sees(page, "#source-editor .cm-content", /^write\(99\)\.$/);
});

test("an endless loop can be stopped, and a link cannot raise the limit on output", async () => {
  const page = await visit(link("write", { source: "begin write(7); while 1 = 1 do end.", flags: "" }));
  await page.click("#run");
  await sees(page, "#printed .cm-line", /^7$/);
  assert.equal(await page.textContent("#ending"), "Running…");
  await page.click("#stop");
  await sees(page, "#ending", "Stopped.");
  await page.click("#tab-run");
  await sees(page, "#notice", "cut at 20000 steps");

  await page.goto(link("write", { source: "while 1 = 1 do write(1000000000).", flags: "--max-output 99999999999" }));
  await sees(page, "#source-editor", "1000000000");
  await page.click("#run");
  await sees(page, "#messages", "error[E209]");
});

test("a run that nobody stops ends at the limit on time", async () => {
  const page = await visit(link("write", { source: "while 1 = 1 do." }));
  await page.locator("#run").waitFor();
  await page.clock.install();
  await page.click("#run");
  await page.clock.fastForward(31_000);
  await sees(page, "#ending", "limit of 30 seconds");
});

test("Translate and Run replay what is written, and a shared link leads to the same step", async () => {
  const page = await visit(PLAYGROUND.href);
  await type(page, "source", "var x; begin read(x); write(x) end.");
  await page.fill("#input", "5");
  await page.click("#tab-translate");
  await sees(page, "#status", "Press Play");
  await stepUntil(page, "declare variable x");
  await page.click("#tab-run");
  await stepUntil(page, "store 5 in x");
  await page.waitForURL(/#run-4$/);
  await page.click("#share");
  const other = await visit(await page.inputValue("#link"));
  await sees(other, "#status", "store 5 in x");
});

test("a link's text is never markup, and never takes the place of one's own", async () => {
  const page = await visit(PLAYGROUND.href);
  await type(page, "source", "write(123).");
  const source = `(* ${MARKUP} *) write(1) ${MARKUP}`;
  const grammar = `S -> '${MARKUP}' | S S`;
  const fields = {
    source,
    input: MARKUP,
    language: MARKUP,
    grammar,
    method: MARKUP,
    sentence: MARKUP,
    listing: MARKUP,
  };
  await page.goto(link("write", { ...fields, comparedFlags: `--${MARKUP}` }));
  for (const [tab, selector] of [
    ["write", "#messages"],
    ["translate", "#source"],
    ["grammar", "#table"],
    ["compare", "#findings"],
  ]) {
    await page.locator("#from-link").waitFor();
    await page.click(`#tab-${tab}`);
    await sees(page, selector, "</script><img");
    assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  }
  await page.click("#tab-write");
  await page.waitForURL(/#write&/);
  const before = page.url();
  await type(page, "source", "write(456).");
  await page.waitForURL((address) => address.href !== before);
  await page.reload();
  await sees(page, "#source-editor", "write(456).");
  await page.click("#leave-link");
  await sees(page, "#source-editor", "write(123).");
  await page.goBack();
  await page.click("#adopt-link");
  await page.waitForURL(/#write$/);
  await page.reload();
  await sees(page, "#source-editor", "write(456).");
});

test("a broken or huge link gets a message", async () => {
  const page = await visit(PLAYGROUND.href);
  for (const [address, message] of [
    [link("write", { source: "write(1)." }).slice(0, -6), "damaged"],
    [link("write", { source: " ".repeat(20_000_000) }), "too much text"],
    [link("run", null), "damaged"],
    [link("write", { source: randomBytes(100_000).toString("hex") }), "too much text"],
    [link("nowhere", { source: ["write(1)."] }), "damaged"],
    [`${PLAYGROUND}#grammar-99999999999999999999&%%%`, "damaged"],
  ]) {
    await page.goto(address);
    await sees(page, "#alert", message);
    await page.click("#alert button");
  }
  await sees(page, "#status", "Press Play");
  await page.goto(`${PLAYGROUND}#grammar-99999999999999999999`);
  await sees(page, "#status", "accept");
});

test("Grammar gives sets, a table, an automaton and conflicts, and steps a sentence", async () => {
  const page = await visit(`${PLAYGROUND}#grammar`);
  await sees(page, "#outcome", "accepted");
  assert.deepEqual(await texts(page, "#verdicts .yes"), ["✓ SLR(1)", "✓ LALR(1)", "✓ LR(1)"]);
  assert.deepEqual((await texts(page, "#sets table + table td")).slice(0, 3), ["E", "( id", "+ ) $"]);
  assert.deepEqual([await page.locator(".state").count(), await page.locator(".edge").count()], [12, 22]);
  await jump(page, 2);
  await sees(page, "#status", "ACTION[5, +] says: reduce 6: F → id. Then GOTO[0, F] is 3.");
  assert.deepEqual(await texts(page, "#table .current, .state.current .name"), ["3", "r6", "I5"]);
  assert.deepEqual(await texts(page, "#tree text"), ["id", "F"]);
  await page.fill("#chosen-state", "9");
  assert.deepEqual(await texts(page, ".state.current .kernel"), ["E → E + T •", "T → T • * F"]);
  await page.fill("#sentence", "id + * id");
  await sees(page, "#outcome", "rejected");
  await page.click("#last");
  await sees(page, "#status", "ACTION[6, *] is empty");

  await page.fill("#sentence", "id + id * id");
  await type(page, "grammar", "E -> E + E | E * E | id");
  await sees(page, "#table-summary", "conflicts: 4");
  await jump(page, 6);
  await sees(page, "#status", "The cell holds a conflict, s4/r1,");

  await type(page, "grammar", "S -> L = R | R\nL -> * R | id\nR -> L");
  await sees(page, "#conflicts", "ACTION[2, =] is s6/r5: a shift/reduce conflict.");
  assert.deepEqual(await texts(page, "#table .conflict"), ["s6/r5"]);
  await page.selectOption("#method", "lalr");
  await sees(page, "#table-summary", "conflicts: 0");

  await page.selectOption("#examples", "sums.bnf");
  await sees(page, "#steps", "expand");
  await page.click("#last");
  assert.deepEqual(await texts(page, "#tree text"), ["id", "+", "id", "R", "ε", "R", "E"]);
  await type(page, "grammar", "T -> x / T | x");
  await sees(page, "#table .conflict", /^T → x \/ T\sT → x$/);
  await page.fill("#flags", "--end #");
  await sees(page, "#table th", "#");
  await type(page, "grammar", "no arrow");
  await sees(page, ".rules .remarks", "error[");
});

test("Compare names the line at fault, and says when a listing is right", async () => {
  const page = await visit(`${PLAYGROUND}#compare`);
  await sees(page, "#diagnosis", "does not behave like");
  assert.deepEqual(
    (await texts(page, ".faulty")).map((line) => line.trim()),
    ["a := b;", "16 sto 0 3"],
  );
  await type(page, "comparedSource", "write(5 - 3).");
  await type(page, "listing", "INT 0 3\nLIT 0 5\nLIT 0 3\nOPR 0 3\nOPR 0 14\nOPR 0 15\nOPR 0 0");
  await sees(page, "#diagnosis.same", "behaves like");
});

test("a Chinese browser on a dark phone gets a page that fits it, and the keyboard alone works", async () => {
  const viewport = { width: 360, height: 740 };
  const page = await visit(PLAYGROUND.href, { locale: "zh-CN", colorScheme: "dark", viewport });
  await sees(page, "#messages", "没有错误");
  assert.equal(await page.getAttribute("html", "data-theme"), "dark");
  for (const [selector, text] of [
    ["#messages", "没有错误"],
    ["#status", "移进和归约"],
    ["#status", "机器"],
    ["#steps", "移进"],
    ["#diagnosis", /\p{Script=Han}/u],
  ]) {
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await sees(page, String(selector), text);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width, String(selector));
  }
  await page.click("#locale");
  await sees(page, "#diagnosis", "does not behave like");
  await page.click("#tab-write");
  await page.focus("#source-editor .cm-content");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement?.id), "input");
});
