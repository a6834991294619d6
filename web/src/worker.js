// A thread for the compiler, so that the page stays alive while it works, and can end it.
// The first message is the compiled module, and each later one is a request.

import { Compiler } from "./compiler.js";

// A running program cannot be asked for its output, so that is sent as it comes. Only a flood is sent in batches.
const UNBATCHED_WRITES = 4000;
const BATCH_MILLISECONDS = 30;

/** @type {Compiler|undefined} */
let compiler;
let unsent = "";
let writes = 0;
let sentAt = 0;

function sendOutput() {
  if (unsent) postMessage({ output: unsent });
  unsent = "";
  sentAt = performance.now();
}

/** @param {string} text */
function print(text) {
  unsent += text;
  writes++;
  if (writes <= UNBATCHED_WRITES || performance.now() - sentAt > BATCH_MILLISECONDS) sendOutput();
}

addEventListener("message", ({ data }) => {
  if (!compiler) {
    compiler = new Compiler(data, print);
    return;
  }
  writes = 0;
  const reply = compiler.ask(data);
  sendOutput();
  postMessage({ reply });
});
