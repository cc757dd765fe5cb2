// What the user has set, and how the address holds it.

import type { Subject } from "./questions";

export interface State extends Subject {
  input: string;
  tab: string;
  /** `ll`, `lr`, or empty to step through whichever the grammar has. */
  parser: string;
}

export const BLANK: State = { grammar: "", input: "", notation: "", class: "", tab: "", parser: "" };

/** Browsers refuse addresses from about here on. */
const LONGEST_ADDRESS = 1_000_000;

const STORAGE_KEY = "ll1gen-playground";

/** Undefined if it is too long to be an address. */
export function addressOf(state: State): string | undefined {
  const pairs = Object.entries(state).filter(([key, value]) => value || key === "grammar");
  const hash = `#${pairs.map(([key, value]) => `${key}=${encodeURIComponent(value.toWellFormed())}`).join("&")}`;
  return hash.length <= LONGEST_ADDRESS ? hash : undefined;
}

/** A `+` is a plus, and a `%` that starts no escape is itself, since grammars are full of both. */
function decoded(text: string): string {
  const bytes = (escapes: string) => Uint8Array.from(escapes.slice(1).split("%"), (hex) => Number.parseInt(hex, 16));
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => new TextDecoder().decode(bytes(escapes)));
}

/** Undefined if the address has neither a grammar nor an input. */
export function fromAddress(): State | undefined {
  const values = new Map<string, string>();
  for (const pair of location.hash.slice(1).split("&")) {
    const [key = "", ...value] = pair.split("=");
    values.set(key, decoded(value.join("=")));
  }
  if (!values.has("grammar") && !values.has("input")) return undefined;
  const state = { ...BLANK };
  for (const key of Object.keys(state) as (keyof State)[]) state[key] = values.get(key) ?? "";
  return state;
}

export function toAddress(state: State, entry: "new" | "same"): void {
  try {
    // The entry's own state lets Back return to a grammar that is too long for an address.
    history[entry === "new" ? "pushState" : "replaceState"](state, "", addressOf(state) ?? "#");
  } catch {
    // Safari allows only so many changes a second. The next edit makes up for this one.
  }
}

/** The address lags a moment behind the typing, so the very latest is put by for a reload. */
export function putBy(state: State): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ hash: location.hash, state }));
  } catch {
    // Storage may be off or full, and then the address must do.
  }
}

/** What was put by, if the page has only been reloaded since. */
export function takeBack(): State | undefined {
  try {
    const saved = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return saved.hash === location.hash && navigation?.type === "reload" ? { ...BLANK, ...saved.state } : undefined;
  } catch {
    return undefined;
  }
}
