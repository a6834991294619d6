// What the tests and the benchmark share. PL0 names the command, and CHROMIUM the browser if it is not on PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const PLAYGROUND = new URL("../dist/playground.html", import.meta.url);

/** @param {"debug"|"release"} profile */
export function command(profile) {
  const path = process.env.PL0 ?? join(PROJECT, "target", profile, process.platform === "win32" ? "pl0.exe" : "pl0");
  if (!existsSync(path)) throw new Error(`${path} is missing: build it with Cargo, or name another in PL0`);
  return path;
}

/** Without Chromium, it is Chrome that is started. */
export function launch() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  return chromium.launch(executablePath ? { executablePath } : { channel: "chrome" });
}
