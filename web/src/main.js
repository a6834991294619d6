// Unpacks the compiler, and opens the playground.

import { element } from "#replay/dom.js";
import { say, setLocale } from "#replay/words.js";

import { unpack } from "./packing.js";
import { Playground } from "./playground.js";

async function start() {
  const bytes = await unpack(document.getElementById("compiler")?.textContent ?? "", Infinity);
  const module = await WebAssembly.compile(await new Response(bytes).arrayBuffer());
  await new Playground(module).followAddress();
  // The benchmark reads this.
  performance.mark("ready");
}

start().catch((reason) => {
  setLocale(navigator.language);
  const sentence = say("The playground cannot start in this browser: {reason}", { reason: String(reason) });
  document.body.replaceChildren(element("p", "notice", sentence));
});
