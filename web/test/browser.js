// A browser for one file of tests. Any error in a page fails the test, and so does any use of the network.

import assert from "node:assert/strict";
import { after, afterEach } from "node:test";

import { launch } from "./common.js";

/** @import { BrowserContext, BrowserContextOptions, Page } from "playwright-core" */

const browser = await launch();
/** @type {BrowserContext[]} */
const contexts = [];
/** @type {string[]} */
const problems = [];

after(() => browser.close());
afterEach(async () => {
  await Promise.all(contexts.splice(0).map((context) => context.close()));
  assert.deepEqual(problems.splice(0), []);
});

/**
 * @param {string} address
 * @param {BrowserContextOptions} options
 */
export async function visit(address, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, locale: "en-GB", ...options });
  contexts.push(context);
  context.on("request", (request) => /^(file|blob|data):/.test(request.url()) || problems.push(request.url()));
  const page = await context.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  // A request that the page's policy blocks shows only here.
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  await page.goto(address);
  return page;
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

/**
 * Waits until something has a text.
 * @param {Page} page
 * @param {string} selector
 * @param {string|RegExp} text
 */
export async function sees(page, selector, text) {
  try {
    await page.locator(selector, { hasText: text }).first().waitFor();
  } catch {
    assert.fail(`${selector} should have ${text}, but has ${JSON.stringify(await texts(page, selector))}`);
  }
}

/**
 * @param {Page} page
 * @param {number} step
 */
export async function jump(page, step) {
  await page.fill("#number", String(step));
  await page.press("#number", "Enter");
}

/**
 * Steps forward until the caption has a text.
 * @param {Page} page
 * @param {string} text
 */
export async function stepUntil(page, text) {
  const isFound = await page.evaluate((text) => {
    const forward = /** @type {HTMLElement} */ (document.getElementById("forward"));
    const has = () => document.querySelector(".controls .caption")?.textContent?.includes(text);
    while (!has() && forward.ariaDisabled !== "true") forward.click();
    return has();
  }, text);
  assert.ok(isFound, `no step says ${text}`);
}
