// The verdict for each class. Pressing one holds the grammar to it, which shows why it does not fit.

import { element } from "./dom";
import type { Verdict } from "./questions";

const TITLES = { ll1: "LL(1)", lr0: "LR(0)", slr1: "SLR(1)", lalr1: "LALR(1)", lr1: "LR(1)" };

export class Classes {
  private readonly cards = new Map<string, { card: HTMLElement; answer: HTMLElement; detail: HTMLElement }>();

  constructor(parent: HTMLElement, onPress: (name: string) => void) {
    for (const [name, title] of Object.entries(TITLES)) {
      // No parser is built for LR(0), so it has a verdict and nothing more.
      const card =
        name === "lr0"
          ? element("div")
          : element("button", { onclick: () => onPress(name), title: `Hold the grammar to ${title}` });
      const answer = element("strong");
      const detail = element("span");
      card.append(element("b", {}, title), " ", answer, " ", detail);
      parent.append(card);
      this.cards.set(name, { card, answer, detail });
    }
  }

  press(pressed: string): void {
    for (const [name, { card }] of this.cards) {
      if (card instanceof HTMLButtonElement) card.ariaPressed = String(name === pressed);
    }
  }

  show(verdicts: Verdict[]): void {
    for (const [name, { card, answer, detail }] of this.cards) {
      const verdict = verdicts.find((verdict) => verdict.class === name);
      const word = verdict?.fits === null ? "unknown" : verdict?.fits ? "yes" : "no";
      card.className = verdict ? word : "";
      answer.textContent = verdict ? word : "";
      detail.textContent =
        verdict?.detail.replaceAll(", ", ",\n").replace(/ conflicts?(?<=reduce conflicts?)/g, "") ?? "";
    }
  }
}
