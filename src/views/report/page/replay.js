// A replay of a translation and a run, as both pages show it.

import { button, element, withCode } from "./dom.js";
import { Panes } from "./panes.js";
import { RunTab } from "./run.js";
import { SourceText } from "./source.js";
import { Stepper } from "./stepper.js";
import { TranslateTab } from "./translate.js";

/** @import { ReplayData } from "./data.js" */

export class Replay {
  /**
   * @param {ReplayData} data
   * @param {(position: number) => void} onMove
   */
  constructor(data, onMove) {
    const text = new SourceText(data.lines);
    this.diagnostics = data.diagnostics;
    this.tabs = { translate: new TranslateTab(data, text), run: new RunTab(data) };
    /** @type {TranslateTab|RunTab} */
    this.tab = this.tabs.translate;
    this.panes = new Panes(data, text);
    this.stepper = new Stepper((position) => {
      this.draw(position);
      onMove(position);
    });
    this.landmark = button({ id: "landmark" }, "", () => this.stepper.moveTo(this.nextLandmark()));
    this.stepper.slider.before(this.landmark);
    this.status = element("p", { id: "status" });
    this.effects = element("ul", { id: "effects" });
    this.notice = element("p", { id: "notice", class: "notice", tabindex: 0 });
    this.grid = element("div");
    const caption = element("div", { class: "caption", "aria-live": "polite" }, this.status, this.effects);
    const top = element("div", "controls", this.stepper.element, caption);
    this.element = element("div", data.is_tm ? "replay tm" : "replay", top, this.notice, this.grid);
  }

  /**
   * The replay must be in the page by now, or its panes could not scroll.
   * @param {"translate"|"run"} name
   * @param {number} position
   */
  show(name, position = this.tabs[name].position) {
    this.tab = this.tabs[name];
    this.grid.className = `panes ${name}`;
    this.grid.replaceChildren(this.panes.sourceCard, this.panes.codeCard, ...this.tab.cards);
    this.landmark.textContent = this.tab.landmark;
    this.notice.replaceChildren(...withCode([...this.diagnostics, this.tab.notice].join("").trim()));
    this.notice.hidden = this.notice.textContent === "";
    this.stepper.load(this.tab.steps.length, position);
  }

  /** @param {number} position */
  draw(position) {
    this.tab.position = position;
    const scene = this.tab.draw();
    this.status.replaceChildren(...withCode(scene.caption));
    this.effects.replaceChildren(...scene.details.map((detail) => element("li", "", ...withCode(detail))));
    this.panes.show(scene);
  }

  nextLandmark() {
    const { steps, position } = this.tab;
    const found = steps.findIndex((_, index) => index >= position && this.tab.isLandmark(index));
    return found < 0 ? steps.length : found + 1;
  }
}
