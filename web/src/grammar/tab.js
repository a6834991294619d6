// The Grammar tab: the sets, table and automaton of any grammar, and the parse of a sentence.

import { card, element, menu, scroller } from "#replay/dom.js";
import { say } from "#replay/words.js";

import { Tab, enter, examplesMenu, remark, showRemarks, words } from "../tab.js";
import { Automaton } from "./automaton.js";
import { METHODS, describeConflicts, describeSets, verdicts } from "./facts.js";
import { ParsingTable } from "./table.js";
import { TraceView } from "./trace.js";

/** @import { Description } from "../requests.js" */
/** @import { Page } from "../tab.js" */

/** For each example, the method that it has something to say about, and a sentence. */
const STARTING_POINTS = new Map([
  ["ambiguous.bnf", ["slr", "id + id * id"]],
  ["expressions.bnf", ["slr", "id + id * id"]],
  ["merging.bnf", ["lalr", "a x d"]],
  ["pointers.bnf", ["slr", "* id = id"]],
  ["sums.bnf", ["ll1", "id + id"]],
]);

const MAX_GRAMMAR_LENGTH = 50_000;
const MAX_SENTENCE_LENGTH = 5_000;

/**
 * @param {string} text
 * @param {number} count
 */
function tooLong(text, count) {
  return text.length > count
    ? { refusal: say("This is longer than the limit of {count} characters.", { count }) }
    : null;
}

export class GrammarTab extends Tab {
  /** @param {Page} page */
  constructor(page) {
    super(page, ["grammar", "method", "grammarFlags", "sentence"]);
    const { editor, opener } = this.editorFor("grammar", say("Grammar"));
    this.editor = editor;
    this.method = this.bind("method", menu({ id: "method", "aria-label": say("Method") }, [...METHODS]));
    const flags = { type: "text", "aria-label": say("Flags"), placeholder: say("Flags, such as --end #") };
    this.flags = this.bind("grammarFlags", element("input", { id: "flags", ...flags }));
    this.sentence = this.bind("sentence", element("input", { id: "sentence", type: "text" }));
    /** What the table is of, as JSON. */
    this.described = "";

    this.verdicts = element("ul", { id: "verdicts" });
    this.messages = element("ul", "remarks");
    this.sets = scroller("sets", say("Productions and sets"));
    this.conflicts = element("ul", { id: "conflicts", class: "remarks" });
    this.conflictCard = card("conflicts", [say("Conflicts")], scroller("clashes", say("Conflicts"), this.conflicts));
    this.conflictCard.hidden = true;
    this.automaton = new Automaton();
    this.table = new ParsingTable((state) => this.automaton.focus(state, null));
    this.trace = new TraceView(this.table, this.automaton, page.onMove);
    this.stepper = this.trace.stepper;
    this.stepper.element.prepend(element("label", "sentence", say("Sentence"), this.sentence));

    const examples = examplesMenu(/\.bnf$/, (name) => this.openExample(name));
    const method = element("div", "method", this.method, this.flags);
    this.setsCard = card("sets", [say("Productions and sets")], this.sets);
    this.results = element(
      "div",
      "results",
      element("div", "controls", this.stepper.element, this.trace.caption),
      this.conflictCard,
      element("div", "parsing", this.table.element, this.trace.stepsCard, this.trace.treeCard),
      this.automaton.element,
    );
    const writing = card(
      "rules",
      [say("Grammar"), examples, opener],
      editor.element,
      this.messages,
      method,
      this.verdicts,
    );
    this.element = element("div", "tab grammar", element("div", "column", writing, this.setsCard), this.results);
  }

  /** @param {string} name */
  openExample(name) {
    const [method, sentence] = STARTING_POINTS.get(name) ?? ["lalr", ""];
    this.replace(this.editor, EXAMPLES[name]);
    enter(this.flags, "");
    enter(this.method, method);
    enter(this.sentence, sentence);
  }

  /** @param {number} [step] */
  async update(step) {
    const grammar = { text: this.editor.text(), method: this.method.value, flags: words(this.flags.value) };
    if (JSON.stringify(grammar) !== this.described) {
      const reply = tooLong(grammar.text, MAX_GRAMMAR_LENGTH) ?? (await this.engine.ask("grammar", { grammar }));
      if (!reply) return;
      const isRefused = "refusal" in reply;
      const items = isRefused ? [remark("error", reply.refusal)] : showRemarks(this.editor, reply.answer);
      this.messages.replaceChildren(...items);
      // The last table stays in view, greyed, while the grammar is half typed.
      const description = isRefused || !reply.answer.report ? null : reply.answer;
      for (const part of [this.results, this.setsCard, this.verdicts]) part.toggleAttribute("inert", !description);
      this.described = description ? JSON.stringify(grammar) : "";
      if (!description) return;
      this.show(description);
    }
    const sentence = this.sentence.value;
    const reply = tooLong(sentence, MAX_SENTENCE_LENGTH) ?? (await this.engine.ask("trace", { grammar, sentence }));
    if (reply && "refusal" in reply) this.page.complain(reply.refusal);
    if (reply && "answer" in reply && reply.answer) this.trace.load(reply.answer, step);
  }

  /** @param {Description} description */
  show(description) {
    const { report, grid } = description;
    this.verdicts.replaceChildren(...verdicts(report));
    this.sets.replaceChildren(...describeSets(description));
    this.conflicts.replaceChildren(...describeConflicts(report));
    this.conflictCard.hidden = this.conflicts.childElementCount === 0;
    this.sentence.placeholder = report.sentences.at(-1) ?? "";
    this.table.load(grid, report);
    this.automaton.load(report);
  }
}
