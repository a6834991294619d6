// Drives the page of `pl0 report` in Chromium. PL0 names the binary, and CHROMIUM the browser if it is not on PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const pl0 = process.env.PL0 ?? "../../target/debug/pl0";
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
const folder = mkdtempSync(join(tmpdir(), "pl0-report-"));
const problems = [];

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(problems, []);
});

async function open(name, source) {
  writeFileSync(join(folder, name), source);
  execFileSync(pl0, ["report", join(folder, name), "-o", join(folder, `${name}.html`)], { input: "" });
  const page = await browser.newPage({ viewport: { width: 1300, height: 900 } });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.url().startsWith("file:") || problems.push(request.url()));
  await page.goto(pathToFileURL(join(folder, `${name}.html`)).href);
  return page;
}

const texts = (page, selector) => page.locator(selector).allTextContents();

async function jump(page, step) {
  await page.fill("#number", String(step));
  await page.press("#number", "Enter");
}

const COUNT = "var n;\nprocedure p;\n  n := n + 1;\nbegin\n  while n < 2 do call p;\n  write(n)\nend.\n";

test("steps go forward, back and straight to a number", async () => {
  const page = await open("count.pl0", COUNT);
  for (let step = 0; step < 4; step++) await page.click("#forward");
  assert.equal(await page.textContent("#status"), 'shift "var"');
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.inputValue("#number"), "3");
  await jump(page, 7);
  assert.deepEqual(await texts(page, "#symbols td"), ["n", "variable", "–", "0", "3", "–"]);
  await jump(page, 100000);
  assert.match(await page.textContent("#status"), /^accept/);
  await page.click("#first");
  assert.deepEqual(await texts(page, "#code .row"), []);
});

test("an open chain becomes an arrow when it is patched, and opens again on the way back", async () => {
  const page = await open("chain.pl0x", "while (1) { break; break; }.");
  do await page.click("#landmark");
  while (!(await page.textContent("#effects")).includes("patch 2, 3, 4 with address 6"));
  assert.equal(await page.locator("#code g.open").count(), 0);
  assert.equal(await page.textContent("#code-3"), "3JMP 0 6");
  await page.click("#back");
  assert.equal(await page.locator("#code g.open").count(), 3);
  assert.equal(await page.textContent("#code-3"), "3JMP 0 ?");
});

test("the run shows frames, links and the output so far", async () => {
  const page = await open("run.pl0", COUNT);
  await page.click("#tab-run");
  await page.click("#landmark");
  assert.deepEqual(await texts(page, "#stack .frame"), ["main", "p"]);
  assert.deepEqual([await page.locator("g.static").count(), await page.locator("g.dynamic").count()], [1, 1]);
  await page.click("#last");
  assert.equal(await page.textContent("#output"), "2\n");
  assert.equal(await page.textContent("#stack-4"), "32n");
  await jump(page, 2);
  assert.deepEqual([await page.textContent("#output"), await page.textContent("#stack-4")], ["", "30n"]);
});

test("source and code are linked by pointer and by keyboard, with a mark as well as a colour", async () => {
  const page = await open("link.pl0", COUNT);
  await page.click("#tab-run");
  await page.hover("#source-5");
  assert.deepEqual(await texts(page, "#code .linked"), ["15LOD 0 3", "16OPR 0 14", "17OPR 0 15"]);
  assert.equal(await page.$eval("#code .linked", (row) => getComputedStyle(row, "::before").content), '"◆"');
  await page.hover("h1");
  await page.focus("#code");
  for (let press = 0; press < 6; press++) await page.keyboard.press("ArrowDown");
  assert.deepEqual([await texts(page, "#code .linked"), await texts(page, "#source mark")], [["5OPR 0 2"], ["n + 1"]]);
});

test("markup in a source stays text", async () => {
  const comment = "(* </script><img src=x onerror=alert(1)> <!-- <script> &amp; /* DATA */ *)";
  const page = await open("<b>.pl0", `${comment}\nwrite(1).`);
  assert.equal(await page.textContent("#source-0"), `1${comment}`);
  assert.equal(await page.locator("img, b").count(), 0);
});

test("the page says where a long run is cut, and why a faulty one ended", async () => {
  for (const [source, notice] of [
    ["while 0 = 0 do.", /cut at 20000 steps/],
    ["write(1 / 0).", /division by zero/],
  ]) {
    const page = await open("ending.pl0", source);
    await page.click("#tab-run");
    await page.click("#last");
    assert.match(await page.textContent("#notice"), notice);
  }
});

test("every step of C-Minus and of a listing with gaps can be drawn", async () => {
  const cminus = "int g[30]; int f(int a[]) { return a[1]; } void main(void) { output(f(g)); }";
  for (const [name, source] of [
    ["a.cm", cminus],
    ["a.pcode", "5 INT 0 90\n6 LIT 0 0\n7 OPR 0 14\n8 OPR 0 15\n9 OPR 0 0"],
  ]) {
    const page = await open(name, source);
    for (const tab of ["#tab-translate", "#tab-run"]) {
      await page.click(tab);
      await page.$eval("#forward", (button) => {
        while (button.ariaDisabled !== "true") button.click();
      });
    }
    assert.equal(await page.textContent("#output"), "0\n");
  }
});
