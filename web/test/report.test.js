// Drives the page of `pl0 report`, and so the replay that the playground shares.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { jump, sees, stepUntil, texts, visit } from "./browser.js";
import { command } from "./common.js";

const folder = mkdtempSync(join(tmpdir(), "pl0-report-"));
after(() => rmSync(folder, { recursive: true }));

/**
 * @param {string} name
 * @param {string} source
 * @param {{flags?: string[], status?: number, fragment?: string}} settings
 */
function open(name, source, { flags = ["--locale", "en"], status = 0, fragment = "" } = {}) {
  writeFileSync(join(folder, name), source);
  const words = ["report", name, "-o", `${name}.html`, ...flags];
  const done = spawnSync(command("debug"), words, { cwd: folder, input: "", encoding: "utf8" });
  assert.equal(done.status, status, done.stderr);
  return visit(pathToFileURL(join(folder, `${name}.html`)).href + fragment);
}

const COUNT = "var n;\nprocedure p;\n  n := n + 1;\nbegin\n  while n < 2 do call p;\n  write(n)\nend.\n";

test("steps go forward, back, to a number and by themselves, and the address follows", async () => {
  const page = await open("count.pl0", COUNT);
  for (let step = 0; step < 4; step++) await page.click("#forward");
  await sees(
    page,
    "#status",
    /The lookahead is var, and ACTION\[\d+, "var"\] is s(\d+): shift it, and go to state \1\./,
  );
  await page.keyboard.press("ArrowLeft");
  await page.waitForURL(/#translate-3$/);
  await jump(page, 7);
  assert.deepEqual(await texts(page, "#symbols td"), ["n", "variable", "–", "0", "3", "–"]);
  assert.deepEqual(await texts(page, "#source-0 .is-keyword"), ["var"]);
  await page.click("#first");
  assert.deepEqual(await texts(page, "#code .row"), []);
  await page.click("#last");
  await jump(page, Number(await page.inputValue("#number")) - 5);
  await page.selectOption("#speed", "30");
  await page.click("#play");
  await sees(page, "#status", "accept");
  await sees(page, "#play", "Play");
});

test("a reduction shows its lookahead, its item, its two cells and its subtree", async () => {
  const page = await open("why.pl0", "write(1 + 2 * 3).");
  await stepUntil(page, 'reduce by Term → Term "*" Factor');
  assert.deepEqual(await texts(page, "#source mark, #source u"), ["2 * 3", ")"]);
  assert.deepEqual(await texts(page, "#items .current"), ['Term → Term "*" Factor •']);
  const [lookahead, action, left, next] = await texts(page, ".table-rows .current span");
  assert.deepEqual([lookahead, left], ['")"', "Term"]);
  await sees(page, "#status", new RegExp(`is ${action}: .* Term\\] is ${next}\\.`));
  assert.equal((await texts(page, "#parser-stack li")).at(-1), `Term${next}`);
  assert.deepEqual(await texts(page, "#tree .current"), ["Term"]);
  assert.deepEqual((await texts(page, "#tree .note")).slice(-3), ["1", "2", "3"]);
});

test("a syntax error is replayed up to its empty cell", async () => {
  const page = await open("error.pl0", "var a;\nbegin a := 1 + ; end.", { status: 1, fragment: "#translate-999" });
  await sees(page, "#status", /ACTION\[\d+, ";"\] is empty: a syntax error/);
  assert.deepEqual(await texts(page, "#action-row .empty span"), ['";"', ""]);
  await sees(page, "#notice", "error.pl0:2:");
  await page.click("#tab-run");
  await sees(page, "#status", "cannot run");
  const scouted = await open("for.pl0", "var for; begin for := 1 + ; end.", { status: 1, fragment: "#translate-999" });
  await sees(scouted, "#status", "There is a syntax error on line 1.");
});

test("an open chain has a label, becomes an arrow when it is patched, and opens again on the way back", async () => {
  const page = await open("chain.pl0x", "while (1) { break; break; }.");
  await stepUntil(page, "patch 2, 3, 4 (false + break) with address 6");
  assert.equal(await page.locator("#code g.open").count(), 0);
  assert.deepEqual(await texts(page, "#code-3 span"), ["3", "JMP 0 6", "break"]);
  await page.click("#back");
  assert.equal(await page.locator("#code g.open").count(), 3);
  assert.deepEqual(await texts(page, "#code .open .chain"), ["size", "false", "break", "break"]);
  await page.click("#first");
  await page.click("#landmark");
  await sees(page, "#effects", "link 3 to 4");
});

test("the run shows frames, links, names and values", async () => {
  const page = await open("run.pl0", COUNT, { fragment: "#run" });
  await page.click("#landmark");
  assert.deepEqual(await texts(page, "#stack .frame"), ["main", "p"]);
  assert.deepEqual([await page.locator("g.static").count(), await page.locator("g.dynamic").count()], [1, 1]);
  await stepUntil(page, "store 1 in n");
  await page.click("#last");
  assert.deepEqual([await page.textContent("#output"), await page.textContent("#stack-4")], ["2\n", "32n"]);
  await jump(page, 2);
  assert.deepEqual([await page.textContent("#output"), await page.textContent("#stack-4")], ["", "30n"]);
});

test("source and code are linked by pointer and by keyboard, with a mark as well as a colour", async () => {
  const page = await open("link.pl0", COUNT, { fragment: "#run" });
  await page.hover("#source-5");
  assert.deepEqual(await texts(page, "#code .linked .instruction"), ["LOD 0 3", "OPR 0 14", "OPR 0 15"]);
  assert.equal(await page.$eval("#code .linked", (row) => getComputedStyle(row, "::before").content), '"◆"');
  await page.hover("h1");
  await page.focus("#code");
  for (let press = 0; press < 6; press++) await page.keyboard.press("ArrowDown");
  assert.deepEqual([await texts(page, "#code .linked"), await texts(page, "#source mark")], [["5OPR 0 2"], ["n + 1"]]);
});

test("opening at a step scrolls every pane to it", async () => {
  const names = Array.from({ length: 60 }, (_, index) => `v${index}`);
  const lines = Array.from({ length: 330 }, (_, index) => `v0 := v0 + ${index};`);
  const source = `var ${names};\nprocedure p;\nbegin\n${lines.join("\n")}\nend;\nbegin call p; call p; call p end.`;
  const page = await open("long.pl0", source, { fragment: "#translate-2000" });
  /** @param {string} selector */
  const isInView = (selector) =>
    page
      .locator(selector)
      .last()
      .evaluate((found) => {
        const { left, top, height } = found.getBoundingClientRect();
        return found.contains(document.elementFromPoint(left + 8, top + height / 2));
      });
  for (const selector of ["#source mark", "#code .row", "#symbols tr", "#items .current", "#tree .current"]) {
    assert.ok(await isInView(selector), selector);
  }
  assert.ok(Number((await texts(page, "#code .margin"))[0]) > 300);

  await page.goto(page.url().replace(/#.*/, "#run-3000"));
  await sees(page, "#registers", "T = ");
  const top = Number((await page.textContent("#registers"))?.split("T = ")[1]);
  assert.equal((await texts(page, "#stack .margin")).at(-1), String(top - 1));
  for (const selector of ["#source mark", "#code .current", "#stack .row"])
    assert.ok(await isInView(selector), selector);
});

test("markup in a source stays text", async () => {
  const comment = "(* </script><img src=x onerror=alert(1)> <!-- <script> &amp; /* DATA */ 😀 *)";
  const page = await open("a&amp;.pl0", `${comment} write(1).`);
  await stepUntil(page, "The lookahead is 1");
  assert.deepEqual(await texts(page, "h1, #source-0, #source mark"), ["a&amp;.pl0", `1${comment} write(1).`, "1"]);
  assert.equal(await page.locator("img").count(), 0);
});

test("the page says where a long run is cut, and why a faulty one ended", async () => {
  await sees(await open("loop.pl0", "while 0 = 0 do.", { fragment: "#run" }), "#notice", "cut at 20000 steps");
  const page = await open("fault.pl0", "write(12 / 0).", { fragment: "#run-99" });
  await sees(page, "#notice", "division by zero");
  await sees(page, "#status", "12 / 0");
});

const CMINUS = "int g[30];\nint f(int a[]) { if (a[1] < 1) return 7; return 8; }\nvoid main(void) { output(f(g)); }";

test("C-Minus builds its tree, and then emits and runs code for either machine", async () => {
  for (const [target, open_jump] of [
    ["pcode", "JPC 0 ?"],
    ["tm", "JEQ 0,?(7)"],
  ]) {
    const page = await open("a.cm", CMINUS, { flags: ["--locale", "en", "--target", target] });
    await stepUntil(page, 'reduce by Factor → NAME "[" Expression "]"');
    assert.deepEqual(await texts(page, "#tree .current, #tree .root"), ["array g[30]", "parameter a[]", "element a"]);
    assert.deepEqual(await texts(page, "#code .row"), []);
    await stepUntil(page, "emits code for 7");
    assert.deepEqual(await texts(page, "#tree .current"), ["7"]);
    assert.ok((await texts(page, "#code .open .instruction")).includes(open_jump));
    await page.click("#last");
    assert.equal(await page.locator("#code .open").count(), 0);
    await page.click("#tab-run");
    await stepUntil(page, "from g[1]");
    assert.deepEqual((await texts(page, "#stack .frame")).slice(-2), ["main", "f"]);
    await stepUntil(page, "end the program");
    assert.equal(await page.textContent("#output"), "7\n");
  }
});

test("a node is made by its own rule, and a record that is cut has only the nodes so far", async () => {
  const page = await open("empty.cm", "void main(void) { while (0) ; }");
  await stepUntil(page, "make the node empty");
  await sees(page, "#status", 'Simple → ";"');
  await stepUntil(page, "make the node while");
  await sees(page, "#status", '"while" Test');
  const source = `void main(void) { int a; ${"a = a + 1;".repeat(1500)} }`;
  const long = await open("long.cm", source, { fragment: "#translate-20000" });
  await sees(long, "#notice", "cut at");
  assert.deepEqual(new Set((await texts(long, "#tree .root")).slice(0, 50)), new Set(["assign"]));
});

test("a listing with gaps can be run", async () => {
  const page = await open("a.pcode", "5 INT 0 90\n6 LIT 0 0\n7 OPR 0 14\n8 OPR 0 15\n9 OPR 0 0");
  await stepUntil(page, "end the program");
  assert.equal(await page.textContent("#output"), "0\n");
});

test("the page follows --locale", async () => {
  const page = await open("chinese.pl0", COUNT, { flags: ["--locale", "zh"], fragment: "#translate-4" });
  await sees(page, "#status", "移进");
  await page.click("#tab-run");
  await page.click("#landmark");
  await sees(page, "#status", "调用");
});
