// The table of the pages' words. The type check sees to it that whatever is said is in it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { CHINESE } from "../../src/views/report/page/words.js";
import { PROJECT } from "./common.js";

test("each sentence is said somewhere, and its Chinese has the same holes", () => {
  const scripts = ["src/views/report/page", "web/src"].flatMap((folder) =>
    readdirSync(join(PROJECT, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".js") && name !== "words.js")
      .map((name) => readFileSync(join(PROJECT, folder, name), "utf8")),
  );
  const holes = (/** @type {string} */ sentence) => new Set(sentence.match(/\{\w+\}/g));
  for (const [english, chinese] of Object.entries(CHINESE)) {
    assert.ok(
      scripts.some((script) => script.includes(`"${english}"`)),
      english,
    );
    assert.deepEqual(holes(chinese), holes(english), english);
  }
});
