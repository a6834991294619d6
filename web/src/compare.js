// The Compare tab: is another compiler's listing a correct translation of its source?

import { button, card, element, scroller } from "#replay/dom.js";
import { say } from "#replay/words.js";

import { Engine } from "./engine.js";
import { Tab, program, remark, showRemarks } from "./tab.js";

/** @import { Program } from "./requests.js" */
/** @import { Page } from "./tab.js" */

export class CompareTab extends Tab {
  /** @param {Page} page */
  constructor(page) {
    super(page, ["comparedSource", "listing", "comparedInput", "comparedFlags"]);
    // Colours should not wait for a comparison, which may run the programs for seconds.
    this.colourer = new Engine(page.module);
    const source = this.editorFor("comparedSource", say("Source"));
    const listing = this.editorFor("listing", say("Your compiler's listing"));
    this.source = source.editor;
    this.listing = listing.editor;
    const fetch = button({ id: "fetch" }, say("Take it from Write"), () =>
      this.replace(this.source, this.store.get("source")),
    );

    const field = (/** @type {string} */ label, /** @type {string} */ placeholder) =>
      element("input", { type: "text", "aria-label": label, placeholder });
    const input = this.bind("comparedInput", field(say("Input"), say("Input (leave empty to try random ones)")));
    const flags = this.bind("comparedFlags", field(say("Flags"), say("Flags, such as --machine pm0")));
    this.state = element("small", { role: "status" });
    this.diagnosis = element("div", { id: "diagnosis", "aria-live": "polite" });
    this.messages = element("ul", "remarks");
    this.element = element(
      "div",
      "tab compare",
      card("compared", [say("Source"), source.opener, fetch], this.source.element),
      card("listing", [say("Your compiler's listing"), listing.opener], this.listing.element),
      card(
        "diagnosis",
        [say("Diagnosis"), this.state, input, flags],
        scroller("findings", say("Diagnosis"), this.diagnosis, this.messages),
      ),
    );
  }

  edited() {
    this.colourer.stop();
    super.edited();
  }

  async update() {
    const source = program(
      say("source"),
      this.source.text(),
      this.store.get("comparedInput"),
      this.store.get("comparedFlags"),
    );
    this.colour(source);
    this.state.textContent = say("Comparing…");
    const reply = await this.engine.ask("compare", {
      program: source,
      listing_name: say("listing"),
      listing: this.listing.text(),
    });
    if (!reply) return;
    this.state.textContent = "";
    if ("refusal" in reply) {
      this.diagnosis.replaceChildren();
      return this.messages.replaceChildren(remark("error", reply.refusal));
    }
    const { verdict, text, source: inSource, listing: inListing } = reply.answer;
    const [headline, ...rest] = text.trimEnd().split("\n");
    this.diagnosis.className = verdict;
    this.diagnosis.replaceChildren(element("p", "", headline), element("pre", "", rest.join("\n").replace(/^\n/, "")));
    this.source.showFaultyLine(inSource.line);
    this.listing.showFaultyLine(inListing.line);
    this.messages.replaceChildren(...showRemarks(this.source, inSource), ...showRemarks(this.listing, inListing));
  }

  /** @param {Program} source */
  async colour(source) {
    const reply = await this.colourer.ask("check", { program: source });
    if (reply && "answer" in reply) this.source.showColours(reply.answer.colours);
  }

  close() {
    super.close();
    this.colourer.close();
  }
}
