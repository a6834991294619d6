// Asks the compiler, in a worker. Every request has a limit on its time.

import { currentLocale, say } from "#replay/words.js";

/** @import { Reply, Tasks } from "./requests.js" */

const SECONDS = 30;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

/** Works on one request at a time. A new one ends the last. */
export class Engine {
  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    /** @type {?Worker} */
    this.worker = null;
    /** @type {?((reply: any) => void)} Ends the wait for the request that is under way. */
    this.settle = null;
  }

  /**
   * @template {keyof Tasks} Task
   * @param {Task} task
   * @param {Tasks[Task]["given"]} given
   * @param {(text: string) => void} onOutput
   * @returns {Promise<?Reply<Tasks[Task]["answer"]>>} null if it was stopped
   */
  ask(task, given, onOutput = () => {}) {
    this.stop();
    const worker = this.worker ?? this.startWorker();
    return new Promise((resolve) => {
      const refusal = say("Stopped at the limit of {count} seconds.", { count: SECONDS });
      const timer = setTimeout(() => this.stop({ refusal }), 1000 * SECONDS);
      this.settle = (reply) => {
        clearTimeout(timer);
        this.settle = null;
        resolve(reply);
      };
      worker.onmessage = ({ data }) => (data.reply ? this.settle?.(data.reply) : onOutput(data.output));
      worker.onerror = (event) => {
        event.preventDefault();
        this.stop({ refusal: say("The compiler could not go on: {reason}", { reason: event.message }) });
      };
      worker.postMessage({ task, locale: currentLocale(), ...given });
    });
  }

  startWorker() {
    this.worker = new Worker(workerAddress);
    this.worker.postMessage(this.module);
    return this.worker;
  }

  /**
   * Ends the request that is under way, if one is. Only ending the worker can do that.
   * @param {?{refusal: string}} reply
   */
  stop(reply = null) {
    if (this.settle) this.close(reply);
  }

  /** @param {?{refusal: string}} reply */
  close(reply = null) {
    if (this.worker) {
      this.worker.onmessage = this.worker.onerror = null;
      this.worker.terminate();
      this.worker = null;
    }
    this.settle?.(reply);
  }
}
