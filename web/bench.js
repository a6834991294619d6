// Times the playground in Chromium: its opening, and its interpreter against the command's.
// It needs `npm run build`, and `cargo build --release`.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

import { PLAYGROUND, PROJECT, command, launch } from "./test/common.js";

const ROUNDS = 5;

/** Each with an input that takes the command some tenths of a second. */
const KERNELS = [
  ["loops.pl0", "15000"],
  ["digits.pl0", "1500000"],
  ["primes.pl0", "500000"],
  ["collatz.pl0", "1"],
  ["gcd.pl0", "700"],
  ["recursion.pl0", "32"],
  ["calls.pl0", "2500000"],
  ["nesting.pl0", "1500"],
  ["sieve.pl0x", "20"],
  ["queens.pl0x", "11"],
  ["fibonacci.cm", "34"],
  ["quicksort.cm", "4"],
];

/** @param {number[]} values */
function median(values) {
  return values.sort((a, b) => a - b)[Math.floor(values.length / 2)];
}

const browser = await launch();

/** From the start of loading until the compiler has checked the first program, in a browser that has cached nothing. */
async function timeOpening() {
  const page = await browser.newPage();
  await page.goto(PLAYGROUND.href);
  const ready = await page.waitForFunction(() => performance.getEntriesByName("ready")[0]?.startTime);
  const milliseconds = await ready.jsonValue();
  await page.close();
  return milliseconds;
}

/**
 * Each run is the first in a new page, from the click until the page says that it has finished.
 * @param {string} path
 * @param {string} input
 */
async function timeInPage(path, input) {
  const page = await browser.newPage({ locale: "en" });
  await page.goto(PLAYGROUND.href);
  await page.setInputFiles("#source-file", path);
  await page.locator("#source-editor", { hasNotText: "Prints the primes below a limit" }).waitFor();
  await page.fill("#input", input);
  // As long as the quickest person would take.
  await page.waitForTimeout(1000);
  await page.click("#run");
  const ending = await page.locator("#ending", { hasText: "Finished" }).innerText();
  const output = await page.locator("#printed .cm-line").allTextContents();
  await page.close();
  return { milliseconds: 1000 * Number(/[\d.]+/.exec(ending)?.[0]), output: output.join("\n") };
}

/**
 * @param {string} path
 * @param {string} input
 */
function timeCommand(path, input) {
  const start = performance.now();
  const output = execFileSync(command("release"), ["run", "--engine", "interp", path], { input, encoding: "utf8" });
  return { milliseconds: performance.now() - start, output };
}

const openings = [];
for (let round = 0; round < ROUNDS; round++) openings.push(await timeOpening());
console.log(`Chromium ${browser.version()}, ${statSync(PLAYGROUND).size} bytes`);
console.log(`ready after ${median(openings).toFixed(0)} ms`);

const ratios = [];
for (const [name, input] of KERNELS) {
  const path = join(PROJECT, "benches", "kernels", name);
  const inPage = [];
  const inCommand = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [ours, theirs] = [await timeInPage(path, input), timeCommand(path, input)];
    assert.equal(ours.output, theirs.output, name);
    inPage.push(ours.milliseconds);
    inCommand.push(theirs.milliseconds);
  }
  const [page, own] = [median(inPage), median(inCommand)];
  ratios.push(page / own);
  console.log(
    `${name.padEnd(16)} page ${page.toFixed(0)} ms   interp ${own.toFixed(0)} ms   ${(page / own).toFixed(2)}`,
  );
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}`);
await browser.close();
