// The page round the tabs: which is shown, in what language, and the address that leads back to it.

import { button, element } from "#replay/dom.js";
import { TabBar, fragmentOf, readAddress, themeButton, writeAddress } from "#replay/frame.js";
import { currentLocale, say, setLocale } from "#replay/words.js";

import { CompareTab } from "./compare.js";
import { GrammarTab } from "./grammar/tab.js";
import { ReplayTab } from "./replay.js";
import { Store } from "./store.js";
import { WriteTab } from "./write.js";

/** @import { Tab } from "./tab.js" */

const TABS = new Map(
  Object.entries({ write: WriteTab, translate: ReplayTab, run: ReplayTab, grammar: GrammarTab, compare: CompareTab }),
);

export class Playground {
  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    this.alert = element("div", { id: "alert", class: "notice banner", role: "alert", hidden: "hidden" });
    this.store = new Store((problem) => this.complain(problem));
    this.store.onLinkChange = () => writeAddress(this.address());
    setLocale(this.store.get("locale"));
    /** @type {Map<unknown, Tab>} Each is made when it is first shown. */
    this.made = new Map();
    /** @type {?Tab} */
    this.tab = null;
    this.tabBar = new TabBar([], () => {});
    this.name = "write";
    this.step = 0;
    document.addEventListener("keydown", (event) => this.tab?.stepper?.handleKey(event));
    window.addEventListener("hashchange", () => this.followAddress());
  }

  address() {
    return { tab: this.name, step: this.step, rest: this.store.link };
  }

  async followAddress() {
    const { tab, step, rest } = readAddress();
    if (!this.tab || rest !== this.store.link) {
      this.announce();
      await this.store.openLink(rest);
      this.build();
    }
    // The step of a damaged link is one of some other program.
    await this.show(tab, rest === this.store.link ? step : 0);
  }

  /** Makes the page anew, for another language or another text. */
  build() {
    for (const tab of this.made.values()) tab.close();
    this.made.clear();
    /** @type {[string, string][]} */
    const names = [
      ["write", say("Write")],
      ["translate", say("Translate")],
      ["run", say("Run")],
      ["grammar", say("Grammar")],
      ["compare", say("Compare")],
    ];
    this.tabBar = new TabBar(names, (name) => this.show(name));
    const other = currentLocale() === "zh" ? { lang: "en", name: "English" } : { lang: "zh", name: "中文" };
    const tools = element(
      "div",
      "tools",
      button({ id: "share" }, say("Share"), () => this.share()),
      button({ id: "locale", lang: other.lang }, other.name, () => this.speak(other.lang)),
      themeButton(this.store.get("theme"), (theme) => this.store.set("theme", theme)),
    );
    document.title = say("pl0 playground");
    const header = element("header", "", element("h1", "", document.title), this.tabBar.element, tools);
    document.body.replaceChildren(header, this.alert, ...this.linkBanner(), this.tabBar.panel);
  }

  linkBanner() {
    if (this.store.link === "") return [];
    const text = element("span", "", say("This text came in a link. Your own is untouched."));
    const leave = button({ id: "leave-link" }, say("Back to my own"), () => (location.hash = this.name));
    const adopt = button({ id: "adopt-link" }, say("Replace my own with it"), () => {
      this.store.adoptLink();
      banner.remove();
      writeAddress(this.address());
    });
    const banner = element("div", { id: "from-link", class: "caption banner" }, text, leave, adopt);
    return [banner];
  }

  /**
   * @param {string} wanted
   * @param {number} [step]
   */
  async show(wanted, step) {
    this.tab?.hide();
    this.name = TABS.has(wanted) ? wanted : "write";
    const Kind = TABS.get(this.name) ?? WriteTab;
    const tab = this.made.get(Kind) ?? new Kind(this);
    this.made.set(Kind, tab);
    if (tab instanceof ReplayTab) tab.half = this.name === "run" ? "run" : "translate";
    this.tab = tab;
    this.tabBar.select(this.name);
    this.tabBar.panel.replaceChildren(tab.element);
    this.onMove(step ?? 0);
    await tab.update(step);
  }

  onMove = (/** @type {number} */ step) => {
    // A link on show is to the tab and the step that it was made at.
    if (this.alert.querySelector("#link")) this.announce();
    this.step = step;
    writeAddress(this.address());
  };

  /** @param {string} locale */
  speak(locale) {
    this.store.set("locale", locale);
    setLocale(locale);
    this.announce();
    this.build();
    this.show(this.name, this.step);
    document.getElementById("locale")?.focus();
  }

  async share() {
    const rest = await this.store.linkTo(this.tab?.fields ?? []);
    if (rest === null) return;
    const link = element("input", { id: "link", type: "text", readonly: "readonly", "aria-label": say("Link") });
    link.value = location.href.split("#")[0] + fragmentOf({ ...this.address(), rest });
    // A browser may have no clipboard for a page, or refuse it.
    const isCopied = await navigator.clipboard?.writeText(link.value).then(
      () => true,
      () => false,
    );
    this.announce(element("span", "", isCopied ? say("The link has been copied.") : say("Copy this link.")), link);
    link.select();
  }

  /** @param {string} problem */
  complain(problem) {
    this.announce(element("span", "", problem));
  }

  /** @param {...HTMLElement} content none closes the banner */
  announce(...content) {
    this.alert.replaceChildren(
      ...content,
      button("", say("Close"), () => this.announce()),
    );
    this.alert.hidden = content.length === 0;
  }
}
