// The TextMate grammars, run by the library that VS Code runs them with. PL0 is the path of the command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { extname } from "node:path";
import { test } from "node:test";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

import manifest from "../package.json" with { type: "json" };

const { grammars, languages } = manifest.contributes;

await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => {
    const path = grammars.find((grammar) => grammar.scopeName === scope)?.path;
    return path ? textmate.parseRawGrammar(readFileSync(path, "utf8"), path) : null;
  },
});

/**
 * For each line, the innermost scope of each UTF-16 unit, such as `keyword.control.pl0`. A plain one has "".
 * @param {string} language
 * @param {string} text
 */
async function scopes(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = textmate.INITIAL;
  return text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap((token) => Array(token.endIndex - token.startIndex).fill(token.scopes.slice(1).at(-1) ?? ""));
  });
}

/** @param {string[]} words */
function pl0(...words) {
  return JSON.parse(execFileSync(process.env.PL0 ?? "pl0", words, { encoding: "utf8", maxBuffer: 1 << 26 }));
}

/** @type {Record<string, RegExp>} */
const SCOPE_OF_KIND = {
  keyword: /^(keyword\.(control|other)|storage|constant\.language)/,
  identifier: /^(entity|storage|constant\.language|$)/,
  number: /^constant\.numeric/,
  text: /^string/,
  operator: /^(keyword\.operator|$)/,
  delimiter: /^$/,
};

for (const { id, extensions } of languages) {
  test(`every keyword in the parser of ${id} is coloured, but not inside a name`, async () => {
    const symbols = pl0("grammar", "--lang", id, "--format", "json").productions.join(" ");
    const keywords = new Set([...symbols.matchAll(/"([a-zA-Z]+)"/g)].map((match) => match[1]));
    assert(keywords.size >= 6);
    for (const keyword of keywords) {
      const [[alone], [inName]] = await scopes(id, `${keyword}\n${keyword}_1`);
      assert.match(alone, SCOPE_OF_KIND.keyword, keyword);
      assert.equal(inName, "", keyword);
    }
  });

  test(`the examples in ${id} are coloured as the lexer cuts them`, async () => {
    const names = readdirSync("../../examples").filter((name) => extensions.includes(extname(name)));
    assert(names.length > 0);
    for (const path of names.map((name) => `../../examples/${name}`)) {
      const lines = await scopes(id, readFileSync(path, "utf8"));
      for (const { line, column, kind, text } of pl0("show", "tokens", "--json", path)) {
        assert.match(lines[line - 1][column - 1], SCOPE_OF_KIND[kind], `${path}:${line}:${column}: ${text}`);
      }
    }
  });
}

test("comments are those of the language, and end where they should", async () => {
  // The second line of each has a `c` under what is a comment.
  for (const [language, text, expected] of [
    ["pl0", "(* if\n中 *) a {b} /**/ //", "cccc   ccc cccc cc"],
    ["pl0", "{ a remark\nof two lines } a", "cccccccccccccc  "],
    ["pl0", "\n{ a := 1; } {1, 2}", "                  "],
    ["pl0plus", "\n{ a; } '{' a # b", "cccccc          "],
    ["pl0x", "\n{ a } (*b) /* c */", "           ccccccc"],
    ["cminus", "/* a\n*/ { b } // c", "cc       cccc"],
  ]) {
    const [, second] = await scopes(language, text);
    const found = second.map((scope) => (scope.startsWith("comment") ? "c" : " ")).join("");
    assert.equal(found.slice(0, expected.length), expected, text);
  }
});
