// Writes dist/playground.html. If PL0_WASM names a module that is built already, Cargo is not run.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";

import { buildSync } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const MAX_BYTES = 3_000_000;

const web = fileURLToPath(new URL(".", import.meta.url));
const project = join(web, "..");

/** Gives the path of the module. */
function buildCompiler() {
  const flags = ["--package", "pl0-playground", "--profile", "playground"];
  const folder = join(project, "target", "cross");
  const sysroot = execFileSync("rustc", ["--print", "sysroot"], { cwd: project, encoding: "utf8" }).trim();
  const mayUseDebian =
    existsSync("/usr/lib/rustlib/src/rust") || (existsSync("/etc/debian_version") && process.getuid?.() === 0);
  if (existsSync(join(sysroot, "lib", "rustlib", TARGET))) {
    const command = ["build", "--locked", "--target", TARGET, "--target-dir", folder, ...flags];
    execFileSync("cargo", command, { cwd: project, stdio: "inherit" });
  } else if (mayUseDebian) {
    console.log(`Rust has no ${TARGET} target here, so Debian's Rust will build it.`);
    const script = 'set -e; source .ci/common; cross_build "$@"';
    execFileSync("bash", ["-c", script, "bash", TARGET, ...flags], { cwd: project, stdio: "inherit" });
  } else {
    console.error(`Rust cannot build for WebAssembly yet. Run: rustup target add ${TARGET}`);
    process.exit(1);
  }
  return join(folder, TARGET, "playground", "pl0_playground.wasm");
}

/**
 * @param {string} entry
 * @param {Record<string, unknown>} constants see src/built-in.d.ts
 */
function bundle(entry, constants = {}) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: web,
    entryPoints: [entry],
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    // The last Chrome for Windows 7.
    target: "chrome109",
    bundle: true,
    minify: true,
    legalComments: "none",
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

function examples() {
  const folder = join(project, "examples");
  const names = readdirSync(folder).filter((name) => /\.(pl0[px]?|cm|in|bnf|txt)$/.test(name));
  const text = (/** @type {string} */ name) => readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n");
  return Object.fromEntries(names.sort().map((name) => [name, text(name)]));
}

/**
 * The page is a copy of the packages in it, so it carries their licences.
 * @param {string[]} inputs
 */
function licences(inputs) {
  const packages = new Set(inputs.flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return ["..", ...packages]
    .map((folder) => {
      const file = readdirSync(join(web, folder)).find((name) => /^licen[cs]e/i.test(name));
      if (!file) throw new Error(`${folder} has no licence`);
      const name = folder === ".." ? "pl0" : folder.replace("node_modules/", "");
      return `\n${name}\n\n${readFileSync(join(web, folder, file), "utf8")}`;
    })
    .join("");
}

const compiler = readFileSync(process.env.PL0_WASM ?? buildCompiler());
const script = bundle("src/main.js", { EXAMPLES: examples(), WORKER_SCRIPT: bundle("src/worker.js").text });
const hash = createHash("sha256").update(script.text).digest("base64");

// No script but this one can run, and nothing can be fetched.
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
];

/** @type {Record<string, string>} */
const parts = {
  POLICY: policy.join("; "),
  STYLE: bundle("src/playground.css").text,
  COMPILER: deflateSync(compiler, { level: 9 }).toString("base64"),
  SCRIPT: script.text,
  LICENCES: licences(script.inputs),
};
const page = readFileSync(join(web, "src/playground.html"), "utf8").replace(
  /\/\* (\w+) \*\//g,
  (_, name) => parts[name],
);
const size = Buffer.byteLength(page);
if (size > MAX_BYTES) throw new Error(`the page has ${size} bytes, and may have ${MAX_BYTES}`);
mkdirSync(join(web, "dist"), { recursive: true });
writeFileSync(join(web, "dist/playground.html"), page);
console.log(`dist/playground.html: ${size} bytes`);
