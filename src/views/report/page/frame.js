// What both pages have round their content: tabs, a light or dark theme, and an address that names the step.

import { button, element } from "./dom.js";
import { say } from "./words.js";

export class TabBar {
  /**
   * @param {[name: string, label: string][]} tabs
   * @param {(name: string) => void} choose
   */
  constructor(tabs, choose) {
    const tab = (/** @type {[string, string]} */ [name, label]) =>
      button({ id: `tab-${name}`, role: "tab", "aria-controls": "panel" }, label, () => choose(name));
    this.element = element("div", { role: "tablist" }, ...tabs.map(tab));
    this.panel = element("main", { id: "panel", role: "tabpanel" });
  }

  /** @param {string} name */
  select(name) {
    for (const tab of this.element.children) tab.setAttribute("aria-selected", String(tab.id === `tab-${name}`));
    this.panel.setAttribute("aria-labelledby", `tab-${name}`);
  }
}

/**
 * Sets the theme, and gives a button that changes it.
 * @param {string} chosen "light", "dark", or anything else to follow the system
 * @param {(theme: string) => void} onChange
 */
export function themeButton(chosen, onChange) {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = ["light", "dark"].includes(chosen) ? chosen : system;
  const label = say("Light or dark");
  return button({ id: "theme", title: label, "aria-label": label }, "◐", () => {
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
    onChange(dataset.theme);
  });
}

/** `#run-12&rest` has the tab `run` and the step 12. */
export function readAddress() {
  const [, tab = "", step, rest = ""] = /^#([a-z]*)(?:-(\d+))?(?:&(.*))?/s.exec(location.hash) ?? [];
  return { tab, step: Number(step ?? 0), rest };
}

/** @type {ReturnType<typeof setTimeout>|undefined} */
let pendingAddress;

/**
 * Browsers ignore a page that changes its address too often, so this waits for a pause.
 * @param {{tab: string, step: number, rest: string}} address
 */
export function writeAddress(address) {
  const before = location.hash;
  clearTimeout(pendingAddress);
  pendingAddress = setTimeout(() => {
    // The user may have gone to another address meanwhile.
    if (location.hash === before) history.replaceState(null, "", fragmentOf(address));
  }, 100);
}

/** @param {{tab: string, step: number, rest: string}} address */
export function fragmentOf({ tab, step, rest }) {
  return `#${tab}${step > 0 ? `-${step}` : ""}${rest ? `&${rest}` : ""}`;
}
