// The page that `pl0 report` writes.

import { element } from "./dom.js";
import { TabBar, readAddress, themeButton, writeAddress } from "./frame.js";
import { Replay } from "./replay.js";
import { say, setLocale } from "./words.js";

/** @param {import("./data.js").ReplayData} data */
function openReport(data) {
  setLocale(data.locale);
  let tab = "";
  const replay = new Replay(data, (step) => writeAddress({ tab, step, rest: "" }));
  const tabs = new TabBar(
    [
      ["translate", say("Translate")],
      ["run", say("Run")],
    ],
    show,
  );

  /**
   * @param {string} name
   * @param {number} [step]
   */
  function show(name, step) {
    const opening = data.translation.steps.length > 0 ? "translate" : "run";
    const known = name === "translate" || name === "run" ? name : opening;
    tab = known;
    tabs.select(known);
    replay.show(known, step);
  }

  function followAddress() {
    const address = readAddress();
    show(address.tab, address.step);
  }

  document.title = `${data.file} – pl0 report`;
  const tools = element(
    "div",
    "tools",
    themeButton("", () => {}),
  );
  tabs.panel.append(replay.element);
  document.body.append(element("header", "", element("h1", "", data.file), tabs.element, tools), tabs.panel);
  document.addEventListener("keydown", (event) => replay.stepper.handleKey(event));
  window.addEventListener("hashchange", followAddress);
  followAddress();
}

openReport(JSON.parse(document.getElementById("data")?.textContent ?? ""));
