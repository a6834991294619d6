// A grammar's verdicts, productions, sets and conflicts.

import { element, table, tableRow, withArrow, withCode } from "#replay/dom.js";
import { say } from "#replay/words.js";

/** @import { Conflict, Description, Report } from "../requests.js" */

export const METHODS = new Map([
  ["ll1", "LL(1)"],
  ["lr0", "LR(0)"],
  ["slr", "SLR(1)"],
  ["lalr", "LALR(1)"],
  ["lr1", "LR(1)"],
]);

const SHOWN_CONFLICTS = 50;
const SHOWN_ROWS = 2000;

/** @param {Report} report */
export function verdicts({ classes }) {
  return [...METHODS].map(([key, name]) => {
    if (classes[key] === null) return element("li", "", `? ${name}`);
    const title = classes[key] ? say("The grammar is {name}.", { name }) : say("The grammar is not {name}.", { name });
    return element("li", { class: classes[key] ? "yes" : "no", title }, `${classes[key] ? "✓" : "✗"} ${name}`);
  });
}

/** @param {Description} description */
export function describeSets({ report: { productions, select, first, follow }, grid, nonterminals }) {
  const rank = new Map([...grid.columns, "ε"].map((name, index) => [name, index]));
  const listed = (/** @type {string[]} */ set) =>
    [...set].sort((a, b) => Number(rank.get(a)) - Number(rank.get(b))).join(" ");
  const body = (/** @type {(string|number)[][]} */ rows) =>
    element("tbody", "", ...rows.slice(0, SHOWN_ROWS).map((cells) => tableRow("", cells)));
  const rules = productions.map((text, number) => [
    number,
    withArrow(text),
    ...(select ? [select[number].join(" ")] : []),
  ]);
  const sets = nonterminals.map((name) => [name, listed(first[name]), listed(follow[name])]);
  return [
    // A top-down parser has no use for the added start symbol.
    table(["", say("Production"), ...(select ? ["SELECT"] : [])], body(select ? rules.slice(1) : rules)),
    table(["", "FIRST", "FOLLOW"], body(sets)),
  ];
}

/** @param {Report} report */
export function describeConflicts({ conflicts, settled }) {
  const paragraph = (/** @type {string} */ sentence) => element("p", "", ...withCode(sentence));
  const items = conflicts.slice(0, SHOWN_CONFLICTS).map((conflict) => {
    const [headline, ...advice] = sentencesAbout(conflict);
    const causes = element("pre", "", conflict.items.map(withArrow).join("\n"));
    return element("li", "error", paragraph(headline), causes, element("div", "", ...withCode(advice.join(" "))));
  });
  const count = conflicts.length - items.length;
  if (count > 0) items.push(element("li", "note", paragraph(say("… {count} more", { count }))));
  for (const { state, terminal, before, after } of settled.slice(0, SHOWN_CONFLICTS)) {
    const holes = { lookup: `ACTION[${state}, ${terminal}]`, before, after: after || "∅" };
    items.push(
      element("li", "note", paragraph(say("Precedence settles `{lookup}`: of `{before}`, `{after}` is left.", holes))),
    );
  }
  return items;
}

/** @param {Conflict} conflict */
function sentencesAbout({ state, nonterminal, terminal, kind, cell, example, free_in }) {
  const lookup = state === undefined ? `M[${nonterminal}, ${terminal}]` : `ACTION[${state}, ${terminal}]`;
  const kinds = new Map([
    ["shift/reduce", say("shift/reduce")],
    ["reduce/reduce", say("reduce/reduce")],
  ]);
  const sentences = [
    say("`{lookup}` is `{cell}`: a {kind} conflict.", { lookup, cell, kind: kinds.get(kind) ?? kind }),
  ];
  if (example) {
    const input = [...(example.input ?? example.symbols), "•", terminal].join(" ");
    sentences.push(say("The parser meets it at `{input}`.", { input }));
  }
  if (free_in) sentences.push(say("{name} does not have it.", { name: METHODS.get(free_in) ?? free_in }));
  return sentences;
}
