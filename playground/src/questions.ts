// What can be asked of the workbench, and what it answers. The other side is in wasm/src/answers.rs.
// Places are bytes of UTF-8. HTML comes from the report's views, which escape all text of the user's.

/** Empty strings leave the notation to the text, and the class to the grammar. */
export interface Subject {
  grammar: string;
  notation: string;
  class: string;
}

export interface Place {
  start: number;
  end: number;
}

export interface Fix {
  title: string;
  edits: (Place & { text: string })[];
}

export interface Problem extends Place {
  severity: "error" | "warning" | "note";
  message: string;
  fixes: Fix[];
}

export interface Verdict {
  class: string;
  /** Null if a limit was met. */
  fits: boolean | null;
  detail: string;
}

export interface Fragment {
  html: string;
  /** The rows that it has, if it does not have them all. */
  part: (Place & { total: number }) | null;
  /** The result of a rewrite. */
  grammar?: string | null;
}

export interface StackEntry {
  symbol: string;
  isToken: boolean;
  state: number | null;
}

export interface Step {
  action: string;
  explanation: string;
  cells: [row: number, column: number][];
  lookahead: number;
  popped: number;
  pushed: StackEntry[];
}

export interface Walkthrough {
  class: string;
  tokens: { symbol: string; place: Place | null }[];
  stack: StackEntry[];
  steps: Step[];
  isCutShort: boolean;
  table: string;
  tree: string;
  items: Record<number, string>;
}

export type ViewKind = "sets" | "ll-table" | "lr-table" | "automaton" | "diagrams" | "rewrite";

export interface Answers extends Record<ViewKind, Fragment> {
  highlights: { notation: string; notations: string[]; spans: [start: number, end: number, classes: string][] };
  check: { summary: string | null; problems: Problem[]; html: string };
  verdicts: { verdicts: Verdict[] };
  parse: { problems: Problem[]; tree: string | null; takesTokenNames: boolean };
  "ll-steps": Walkthrough;
  "lr-steps": Walkthrough;
  rust: { code: string };
  sample: { text: string };
}

export type Kind = keyof Answers;

/** A sentence that says why there is no answer. */
export interface Refusal {
  refusal: string;
}

export type Reply<K extends Kind> = Answers[K] | Refusal;

export interface Details {
  input?: string;
  /** A row that a fragment must have. */
  around?: number;
  seed?: number;
}

export type Question<K extends Kind = Kind> = Details & { kind: K; subject: Subject };

/** Asks about the grammar in hand. If that changes meanwhile, it throws rather than answer. */
export type Ask = <K extends Kind>(kind: K, details?: Details) => Promise<Reply<K>>;
