// The Translate and Run tabs: the replay of `pl0 report`, for the program in the Write tab.

import { element } from "#replay/dom.js";
import { Replay } from "#replay/replay.js";
import { say } from "#replay/words.js";

import { Tab } from "./tab.js";
import { PROGRAM_FIELDS, writtenProgram } from "./write.js";

/** @import { Page } from "./tab.js" */

export class ReplayTab extends Tab {
  /** @param {Page} page */
  constructor(page) {
    super(page, PROGRAM_FIELDS);
    this.element.className = "replaying";
    /** @type {"translate"|"run"} */
    this.half = "translate";
    /** @type {?Replay} */
    this.replay = null;
    /** The program that `replay` is of, as JSON. */
    this.recorded = "";
  }

  /** @param {number} [step] */
  async update(step) {
    const program = writtenProgram(this.store);
    if (JSON.stringify(program) !== this.recorded) {
      [this.replay, this.stepper, this.recorded] = [null, null, ""];
      this.element.replaceChildren(element("p", "caption", say("Recording…")));
      const reply = await this.engine.ask("replay", { program });
      if (!reply) return;
      if ("refusal" in reply) return this.element.replaceChildren(element("p", "notice", reply.refusal));
      this.replay = new Replay(reply.answer, this.page.onMove);
      [this.stepper, this.recorded] = [this.replay.stepper, JSON.stringify(program)];
      this.element.replaceChildren(this.replay.element);
    }
    this.replay?.show(this.half, step);
  }
}
