// What the page asks of the compiler, and what it gets back. `web/compiler` is the other side.

import type { ReplayData } from "#replay/data.js";

export interface Program {
  name: string;
  text: string;
  input: string;
  flags: string[];
}

export interface Grammar {
  text: string;
  method: string;
  flags: string[];
}

/** Offsets count UTF-16 units. */
export interface Problem {
  from: number;
  to: number;
  severity: "error" | "warning";
  message: string;
  /** As the command prints it. */
  text: string;
  repair: { from: number; to: number; insert: string }[];
}

export interface Remarks {
  problems: Problem[];
  notes: string[];
}

export type Colour = [from: number, to: number, colour: string];

export interface State {
  kernel: string[];
  closure: string[];
  lookaheads?: string[][];
  transitions: [symbol: string, state: number][];
}

export interface Conflict {
  state?: number;
  nonterminal?: string;
  terminal: string;
  kind: "shift/reduce" | "reduce/reduce" | (string & {});
  cell: string;
  items: string[];
  example: { symbols: string[]; input: string[] | null } | null;
  free_in: string | null;
}

/** Part of what `pl0 grammar --format json` writes. */
export interface Report {
  method: string;
  productions: string[];
  first: Record<string, string[]>;
  follow: Record<string, string[]>;
  select?: string[][];
  classes: Record<string, boolean | null>;
  sentences: string[];
  states: State[];
  conflicts: Conflict[];
  settled: { state: number; terminal: string; before: string; after: string }[];
}

export interface Grid {
  columns: string[];
  terminal_count: number;
  rows: { title: string; cells: [column: number, entry: string][] }[];
}

export interface Description {
  report: Report;
  grid: Grid;
  nonterminals: string[];
}

/** The stack and the place in the input are those before the action. */
export interface TraceStep {
  symbols: string[];
  states: number[];
  height: number;
  position: number;
  action: string;
}

export interface Trace {
  input: string[];
  /** For each token, and for the end. */
  terminals: (string | null)[];
  steps: TraceStep[];
  is_cut: boolean;
  is_top_down: boolean;
  error: string | null;
  note: string | null;
}

export type Side = Remarks & { line: number | null };

export interface Tasks {
  decode: { given: { name: string; bytes: number[]; is_grammar: boolean }; answer: string };
  check: { given: { program: Program }; answer: Remarks & { language: string; colours: Colour[] } };
  run: {
    given: { program: Program };
    answer: { ending: "finished" | "not compiled" | "stopped"; problems: Problem[]; can_print: boolean };
  };
  replay: { given: { program: Program }; answer: ReplayData };
  grammar: { given: { grammar: Grammar }; answer: Remarks & (Description | { report: null }) };
  trace: { given: { grammar: Grammar; sentence: string }; answer: Trace | null };
  compare: {
    given: { program: Program; listing_name: string; listing: string };
    answer: { verdict: string; text: string; source: Side; listing: Side };
  };
}

export type Reply<Answer> = { answer: Answer } | { refusal: string };
