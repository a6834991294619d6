// What `build.js` puts into the script.

/** The text of each file in `examples/`, by its name. */
declare const EXAMPLES: Record<string, string>;

/** The script of a worker. */
declare const WORKER_SCRIPT: string;
