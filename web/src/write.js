// The Write tab: edit a program, and run it.

import { button, card, element, menu, scroller } from "#replay/dom.js";
import { say } from "#replay/words.js";

import { OutputView } from "./editor.js";
import { Engine } from "./engine.js";
import { Tab, enter, examplesMenu, program, remark, showRemarks } from "./tab.js";

/** @import { Remarks } from "./requests.js" */
/** @import { Field, Store } from "./store.js" */
/** @import { Page } from "./tab.js" */

/** @type {Field[]} */
export const PROGRAM_FIELDS = ["source", "input", "language", "flags"];

const ENDLESS_LOOP = "void main(void) { int n; n = 1; while (n) n = 0 - n; }";

/** @returns {[flags: string, label: string][]} */
function languages() {
  return [
    ["", say("Detect the language")],
    ["--lang pl0", "PL/0"],
    ["--lang pl0plus", "PL/0+"],
    ["--lang pl0x", "PL/0x"],
    ["--lang cminus", "C-Minus"],
    ["--lang cminus --target tm", say("C-Minus on the TM")],
    ["--lang pcode", say("P-code")],
    ["--lang tm", say("TM code")],
  ];
}

/** @param {Store} store */
export function writtenProgram(store) {
  const language = languages().find(([flags]) => flags === store.get("language"))?.[0] ?? "";
  // The editor has only one kind of line end, whatever a link may have.
  const text = store.get("source").replace(/\r\n?/g, "\n");
  return program("program", text, store.get("input"), `${language} ${store.get("flags")}`);
}

export class WriteTab extends Tab {
  /** @param {Page} page */
  constructor(page) {
    super(page, PROGRAM_FIELDS);
    this.patience = 60;
    this.runner = new Engine(page.module);
    this.isRunning = false;
    this.isWarm = false;
    /** @type {Remarks} */
    this.remarks = { problems: [], notes: [] };

    const { editor, opener } = this.editorFor("source", say("Program"));
    this.editor = editor;
    this.language = this.bind("language", menu({ id: "language", "aria-label": say("Language") }, languages()));
    this.input = this.bind("input", element("textarea", { id: "input", "aria-label": say("Input") }));
    const flags = {
      id: "flags",
      type: "text",
      "aria-label": say("Flags"),
      placeholder: say("Flags, such as --strict"),
    };
    this.runButton = button({ id: "run", class: "primary", title: "Ctrl+Enter" }, say("▸ Run"), () => this.run());
    this.stopButton = button({ id: "stop", "aria-disabled": "true" }, say("■ Stop"), () => this.stop());
    this.detected = element("small", { id: "detected" });
    this.ending = element("small", { id: "ending", role: "status" });
    this.output = new OutputView(say("Output"));
    this.messages = element("ul", "remarks");

    const examples = examplesMenu(/\.(pl0[px]?|cm)$/, (name) => this.openExample(name));
    const tools = [this.runButton, this.stopButton, examples, opener, this.language];
    const keys = element("small", "keys", say("Ctrl+Enter runs. Esc and then Tab leaves the editor."));
    this.element = element(
      "div",
      "tab write",
      element("div", "tools", ...tools, this.bind("flags", element("input", flags))),
      card("program", [say("Program"), this.detected, keys], editor.element),
      card("input", [say("Input"), element("small", "", say("numbers, with spaces between them"))], this.input),
      card("output", [say("Output"), this.ending], this.output.element),
      card("messages", [say("Messages")], scroller("messages", say("Messages"), this.messages)),
    );
    this.element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.run();
    });
  }

  /** @param {string} name */
  openExample(name) {
    this.stop();
    this.output.clear();
    this.ending.textContent = "";
    const [input, language] = [this.input.value, this.language.value];
    this.replace(this.editor, EXAMPLES[name], () => {
      enter(this.input, input);
      enter(this.language, language);
    });
    enter(this.input, EXAMPLES[name.replace(/\.\w+$/, ".in")] ?? "");
    // A program that is found to be PL/0+ by its content would get advice.
    if (name.endsWith(".pl0p")) enter(this.language, "--lang pl0plus");
    else if (!(name.endsWith(".cm") && language.includes("cminus"))) enter(this.language, "");
  }

  async update() {
    clearTimeout(this.pendingUpdate);
    const reply = await this.engine.ask("check", { program: writtenProgram(this.store) });
    if (!reply) return;
    const isRefused = "refusal" in reply;
    this.remarks = isRefused ? { problems: [], notes: [] } : reply.answer;
    const items = showRemarks(this.editor, this.remarks);
    if (isRefused) {
      items.push(remark("error", reply.refusal));
    } else {
      this.editor.showColours(reply.answer.colours);
      this.detected.textContent = reply.answer.language;
    }
    this.messages.replaceChildren(...(items.length > 0 ? items : [remark("fine", say("No errors."))]));
    this.warmUp();
  }

  /**
   * A browser optimises WebAssembly that has been busy, but a call that is under way goes on in the old code. A whole
   * run is one call, so without a short one before it, the first would take twice as long.
   */
  async warmUp() {
    if (this.isWarm) return;
    this.isWarm = true;
    for (const target of ["pcode", "tm"]) {
      if (this.isRunning) return;
      const flags = `--target ${target} --max-steps 3000000`;
      const reply = await this.runner.ask("run", { program: program("a.cm", ENDLESS_LOOP, "", flags) });
      if (!reply) return;
    }
  }

  async run() {
    const [written, start] = [writtenProgram(this.store), performance.now()];
    const checked = this.update();
    const running = this.runner.ask("run", { program: written }, (text) => this.output.add(text));
    this.output.clear();
    this.showState(say("Running…"), true);
    const reply = await running;
    if (!reply) return;
    this.output.flush();
    if ("refusal" in reply) return this.showState(reply.refusal, false);
    const { ending, problems, can_print } = reply.answer;
    const seconds = ((performance.now() - start) / 1000).toFixed(2);
    const endings = {
      finished: can_print
        ? say("Finished in {seconds} s.", { seconds })
        : say("Finished. Nothing in it prints; the flag --trace-stores shows what it stores."),
      "not compiled": say("The program has errors, so it cannot run."),
      stopped: problems[0]?.message,
    };
    this.showState(endings[ending], false);
    await checked;
    if (problems.length > 0 && this.editor.text() === written.text) {
      const remarks = { ...this.remarks, problems: [...problems, ...this.remarks.problems] };
      this.messages.replaceChildren(...showRemarks(this.editor, remarks));
    }
  }

  stop() {
    if (!this.isRunning) return;
    this.runner.stop();
    this.showState(say("Stopped."), false);
  }

  /**
   * @param {string} state
   * @param {boolean} isRunning
   */
  showState(state, isRunning) {
    this.isRunning = isRunning;
    this.ending.textContent = state;
    this.stopButton.setAttribute("aria-disabled", String(!isRunning));
  }

  close() {
    super.close();
    this.runner.close();
  }
}
