// What the tabs have in common: fields that keep their text, opening a file, and a list of messages.

import { button, element, menu, withCode } from "#replay/dom.js";
import { say } from "#replay/words.js";

import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { MAX_TEXT_BYTES } from "./store.js";

/** @import { Stepper } from "#replay/stepper.js" */
/** @import { Program, Remarks } from "./requests.js" */
/** @import { Field, Store } from "./store.js" */

/**
 * What the page gives to its tabs.
 * @typedef {object} Page
 * @property {WebAssembly.Module} module
 * @property {Store} store
 * @property {(problem: string) => void} complain
 * @property {(...content: HTMLElement[]) => void} announce
 * @property {(step: number) => void} onMove
 */

export class Tab {
  /**
   * @param {Page} page
   * @param {Field[]} fields those that a link to this tab carries
   */
  constructor(page, fields) {
    this.page = page;
    this.store = page.store;
    this.fields = fields;
    this.engine = new Engine(page.module);
    this.element = element("div");
    /** @type {?Stepper} */
    this.stepper = null;
    /** @type {ReturnType<typeof setTimeout>|undefined} */
    this.pendingUpdate = undefined;
    /** How long typing must pause before the tab is brought up to date, in milliseconds. */
    this.patience = 200;
  }

  /**
   * Brings what is shown up to date with the fields.
   * @param {number} [_step] to open at
   */
  async update(_step) {}

  /** An answer that is on its way would be about the old text, so it is given up. */
  edited() {
    this.engine.stop();
    clearTimeout(this.pendingUpdate);
    this.pendingUpdate = setTimeout(() => this.update(), this.patience);
  }

  hide() {
    clearTimeout(this.pendingUpdate);
    this.engine.stop();
    this.stepper?.pause();
  }

  close() {
    this.hide();
    this.engine.close();
  }

  /**
   * @template {HTMLInputElement|HTMLTextAreaElement|HTMLSelectElement} Control
   * @param {Field} field
   * @param {Control} control
   */
  bind(field, control) {
    control.value = this.store.get(field);
    // A link may name a choice that there is not.
    if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
    control.spellcheck = false;
    control.autocapitalize = "off";
    control.addEventListener("input", () => {
      this.store.set(field, control.value);
      this.edited();
    });
    return control;
  }

  /**
   * An editor for a field, and a button that opens a file in it.
   * @param {Field} field
   * @param {string} label
   */
  editorFor(field, label) {
    const onEdit = (/** @type {string} */ text) => {
      this.store.set(field, text);
      this.edited();
    };
    const onDrop = (/** @type {File} */ file) => this.openFile(file, editor, field === "grammar");
    /** @type {Editor} */
    const editor = new Editor({
      id: `${field}-editor`,
      label,
      text: this.store.get(field),
      wraps: field === "grammar",
      onEdit,
      onDrop,
    });
    const chooser = element("input", { id: `${field}-file`, type: "file", hidden: "hidden" });
    chooser.addEventListener("change", () => {
      if (chooser.files?.[0]) onDrop(chooser.files[0]);
      // Or choosing the same file again would do nothing.
      chooser.value = "";
    });
    return {
      editor,
      opener: element(
        "span",
        "",
        button("", say("Open…"), () => chooser.click()),
        chooser,
      ),
    };
  }

  /**
   * Puts other text in an editor. If what was there may be the user's own work, it is offered back.
   * @param {Editor} editor
   * @param {string} text
   * @param {() => void} [restoreRest] brings back whatever else is replaced with it
   */
  replace(editor, text, restoreRest) {
    const old = editor.text();
    editor.replace(text);
    if (old.trim() === "" || old === text || Object.values(EXAMPLES).includes(old)) return;
    const restore = button({ id: "restore" }, say("Bring it back"), () => {
      editor.replace(old);
      restoreRest?.();
      this.page.announce();
    });
    this.page.announce(element("span", "", say("Your text has been replaced.")), restore);
  }

  /**
   * @param {File} file
   * @param {Editor} editor
   * @param {boolean} isGrammar
   */
  async openFile(file, editor, isGrammar) {
    const refuse = (/** @type {string} */ reason) =>
      this.page.complain(say("{name} cannot be opened: {reason}", { name: file.name, reason }));
    if (file.size > MAX_TEXT_BYTES) return refuse(say("it is larger than 1 MiB"));
    const content = await file.arrayBuffer().catch(() => null);
    if (!content) return refuse(say("it cannot be read"));
    const decoder = new Engine(this.page.module);
    const bytes = Array.from(new Uint8Array(content));
    const reply = await decoder.ask("decode", { name: file.name, bytes, is_grammar: isGrammar });
    decoder.close();
    if (reply && "refusal" in reply) refuse(reply.refusal);
    if (reply && "answer" in reply) this.replace(editor, reply.answer.replace(/^\uFEFF/, ""));
  }
}

/**
 * Gives a control a value, as if the user had.
 * @param {HTMLInputElement|HTMLTextAreaElement|HTMLSelectElement} control
 * @param {string} value
 */
export function enter(control, value) {
  control.value = value;
  control.dispatchEvent(new Event("input"));
}

/**
 * @param {RegExp} names of the files in `examples/` that it offers
 * @param {(name: string) => void} open
 */
export function examplesMenu(names, open) {
  /** @type {[string, string][]} */
  const examples = Object.keys(EXAMPLES)
    .filter((name) => names.test(name))
    .map((name) => [name, name]);
  const made = menu({ id: "examples", "aria-label": say("Examples") }, [["", say("Examples")], ...examples], (name) => {
    if (name) open(name);
  });
  // It keeps its choice while the arrow keys go through the examples.
  made.addEventListener("blur", () => (made.value = ""));
  return made;
}

/**
 * @param {string} name
 * @param {string} text
 * @param {string} input
 * @param {string} flags
 * @returns {Program}
 */
export function program(name, text, input, flags) {
  return { name, text, input, flags: words(flags) };
}

/** @param {string} flags */
export function words(flags) {
  return flags.split(/\s+/).filter(Boolean);
}

/**
 * Marks problems in an editor, and gives the items of a list of them.
 * @param {Editor} editor
 * @param {Remarks} remarks
 */
export function showRemarks(editor, { problems, notes }) {
  editor.showProblems(problems);
  const text = editor.text();
  // Until the next answer comes, an item may be about text that has changed.
  const ifCurrent = (/** @type {() => void} */ act) => () => editor.text() === text && act();
  const items = problems.map((problem) => {
    const actions = element(
      "span",
      "actions",
      button(
        "",
        say("Show"),
        ifCurrent(() => editor.goTo(problem)),
      ),
    );
    if (problem.repair.length > 0)
      actions.append(
        button(
          "repair",
          say("Repair"),
          ifCurrent(() => editor.repair(problem)),
        ),
      );
    const [headline, ...rest] = problem.text.trimEnd().split("\n");
    return element(
      "li",
      problem.severity,
      actions,
      element("p", "", ...withCode(headline)),
      element("pre", "", rest.join("\n")),
    );
  });
  return [...items, ...notes.map((note) => remark("note", note))];
}

/**
 * @param {"error"|"note"|"fine"} kind
 * @param {string} text
 */
export function remark(kind, text) {
  return element("li", kind, element("p", "", ...withCode(text)));
}
