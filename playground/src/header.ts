// The menu of examples, and the button that copies a link.

import { element } from "./dom";
import { GROUPS } from "./examples";
import { addressOf, type State, toAddress } from "./state";

const MILLISECONDS_SHOWN = 2500;

export function fillExamples(menu: HTMLSelectElement, onChoose: (example: State) => void): void {
  const all = Object.values(GROUPS).flat();
  for (const [label, examples] of Object.entries(GROUPS)) {
    const options = examples.map((example) => new Option(example.title, String(all.indexOf(example))));
    menu.append(element("optgroup", { label }, ...options));
  }
  menu.onchange = () => {
    const example = menu.value === "" ? undefined : all[Number(menu.value)];
    if (example) onChoose(example.state);
  };
}

export async function copyLink(share: HTMLElement, state: State): Promise<void> {
  toAddress(state, "same");
  try {
    if (addressOf(state)) await navigator.clipboard.writeText(location.href);
    share.textContent = addressOf(state) ? "Copied" : "Too long for a link";
  } catch {
    share.textContent = "Copy it from the address bar";
  }
  window.setTimeout(() => share.replaceChildren("Copy link"), MILLISECONDS_SHOWN);
}
