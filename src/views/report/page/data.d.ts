// The records that a page replays. The Rust files in the folder above make them.

/** Lines and columns count from 1, and columns count characters. */
export interface Place {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

export interface ReplayData {
  file: string;
  language: string;
  locale: string;
  is_tm: boolean;
  /** Each line is cut into pieces of one colour. */
  lines: [colour: string, text: string][][];
  diagnostics: string[];
  /** Empty if the file has errors. */
  code: Instruction[];
  translation: Translation;
  run: Recording;
}

export interface Instruction extends Place {
  address: number;
  instruction: string;
  /** The name that it uses, or a remark. */
  note: string;
}

export interface Translation {
  steps: Move[];
  is_cut: boolean;
  productions: string[];
  /** Those that the parser was in. */
  states: Record<number, ParserState>;
  /** For C-Minus. Each node comes before its children. */
  syntax_tree: { depth: number; kind: string; text: string; made_at: number }[];
}

export interface ParserState {
  kernel: string[];
  closure: string[];
  action: Record<string, string | undefined>;
  goto: Record<string, number>;
}

export interface Move extends Place {
  action: "shift" | "reduce" | "accept" | "error" | "check" | "generate";
  /** What went on the stack, or the terminal that had no move. Text that is no token has none. */
  symbol: string | null;
  /** The state on top of the stack after the move, and how many symbols that stack has. */
  state: number;
  depth: number;
  effects: Effect[];
}

export type Purpose =
  "true" | "false" | "next" | "break" | "continue" | "return" | "goto" | "case" | "body" | "call" | "size";

export type Effect =
  | { effect: "emit"; address: number; instruction: string; open: boolean; target: number | null }
  | { effect: "purpose"; addresses: number[]; purpose: Purpose }
  | { effect: "chain"; from: number; to: number }
  | { effect: "patch"; addresses: number[]; operand: number; is_address: boolean }
  | { effect: "declare"; id: number; symbol: DeclaredName }
  | { effect: "forget"; id: number };

export interface DeclaredName {
  name: string;
  kind: "constant" | "variable" | "parameter" | "reference" | "array" | "procedure" | "function";
  value: number | null;
  level: number;
  line: number;
  column: number;
  address: number | null;
  size: number | null;
}

export interface Recording {
  start: number;
  procedures: Layout[];
  steps: RunStep[];
  is_cut: boolean;
  error: string | null;
}

export interface Layout {
  name: string;
  slots: { name: string; offset: number; cells: number; is_array: boolean }[];
}

export interface RunStep {
  /** Of the instruction that ran, and of the one to run next. */
  address: number;
  next: number;
  /** Afterwards: B and T, or all the registers of the Tiny Machine. */
  registers: number[];
  /** The procedure that the next instruction is in. */
  procedure: number;
  explanation: string;
  cells?: [address: number, value: number][];
  output?: string;
}
