// The controls that move through a record, by hand or by themselves. Position 0 is before the first step.

import { button, element, menu } from "./dom.js";
import { say } from "./words.js";

export class Stepper {
  /** @param {(position: number) => void} draw */
  constructor(draw) {
    this.draw = draw;
    this.position = 0;
    this.count = 0;
    /** @type {ReturnType<typeof setTimeout>|undefined} */
    this.timer = undefined;

    const named = (/** @type {string} */ id, /** @type {string} */ title) => ({ id, title, "aria-label": title });
    this.moves = {
      Home: button(named("first", say("First step (Home)")), "|◂", () => this.moveTo(0)),
      ArrowLeft: button(named("back", say("Back (←)")), "◂", () => this.moveTo(this.position - 1)),
      ArrowRight: button(named("forward", say("Forward (→)")), "▸", () => this.moveTo(this.position + 1)),
      End: button(named("last", say("Last step (End)")), "▸|", () => this.moveTo(this.count)),
    };
    this.playButton = button({ id: "play", class: "primary" }, say("Play"), () => this.togglePlay());
    const speeds = ["1", "3", "10", "30"];
    this.speed = menu(
      named("speed", say("Speed")),
      speeds.map((count) => [count, say("{count}/s", { count })]),
    );
    this.speed.value = "3";
    this.number = element("input", { id: "number", type: "number", min: 0, "aria-label": say("Step") });
    this.total = element("span", { id: "total" });
    this.slider = element("input", { id: "slider", type: "range", min: 0, "aria-label": say("Step") });
    this.number.addEventListener("change", () => this.moveTo(this.number.valueAsNumber));
    this.slider.addEventListener("input", () => this.moveTo(this.slider.valueAsNumber));
    this.element = element(
      "nav",
      { class: "stepper", "aria-label": say("Steps") },
      element("span", "group", ...Object.values(this.moves)),
      element("span", "group", this.playButton, this.speed),
      element("span", "counter", this.number, " / ", this.total),
      this.slider,
    );
  }

  /**
   * Starts on another record.
   * @param {number} count
   * @param {number} position
   */
  load(count, position) {
    this.count = count;
    this.moveTo(position);
  }

  /**
   * A move by hand ends the playing.
   * @param {number} position
   */
  moveTo(position) {
    this.pause();
    this.show(position);
  }

  /** @param {number} position */
  show(position) {
    this.position = Math.max(0, Math.min(Math.trunc(position) || 0, this.count));
    for (const input of [this.number, this.slider]) {
      input.max = String(this.count);
      input.value = String(this.position);
    }
    this.total.textContent = String(this.count);
    // These stay focusable at the ends, so that the keyboard does not lose its place.
    const { Home, ArrowLeft, ArrowRight, End } = this.moves;
    for (const move of [Home, ArrowLeft]) move.setAttribute("aria-disabled", String(this.position === 0));
    for (const move of [ArrowRight, End]) move.setAttribute("aria-disabled", String(this.position === this.count));
    this.draw(this.position);
  }

  togglePlay() {
    if (this.timer !== undefined) return this.pause();
    this.playButton.textContent = say("Pause");
    this.playFrom(this.position === this.count ? 0 : this.position + 1);
  }

  /** @param {number} position */
  playFrom(position) {
    this.show(position);
    if (this.position === this.count) return this.pause();
    this.timer = setTimeout(() => this.playFrom(this.position + 1), 1000 / Number(this.speed.value));
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.playButton.textContent = say("Play");
  }

  /** @param {KeyboardEvent} event */
  handleKey(event) {
    const move = Object.entries(this.moves).find(([key]) => key === event.key)?.[1];
    const isTyping = event.target instanceof Element && event.target.closest("input, select, [contenteditable]");
    // Shift is left to the browser, which then scrolls sideways.
    if (!move || isTyping || event.altKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    move.click();
  }
}
