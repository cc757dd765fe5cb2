// A parser just before one of its moves: its stack, its input, the cell that it looks up, and the tree so far.

import { element, reveal } from "../dom";
import type { Editor } from "../editor";
import type { StackEntry, Step, Walkthrough } from "../questions";

function figure(className: string, caption: string, ...content: Node[]): HTMLElement {
  return element("figure", { className }, element("figcaption", {}, caption), ...content);
}

function chip({ symbol, isToken, state }: StackEntry): HTMLElement {
  const made = element("li", { className: symbol === "" ? "" : isToken ? "token" : "rule" }, symbol);
  if (state !== null) made.append(element("sub", {}, String(state)));
  return made;
}

export class Machine {
  private readonly narration = element("div", { className: "narration", ariaLive: "polite" });
  private readonly stack = element("ol", { className: "chips stack", ariaLabel: "Stack" });
  private readonly tokens = element("ol", { className: "chips tokens", ariaLabel: "Tokens" });
  private readonly table = element("div");
  private readonly items = element("div", { className: "items" });
  private readonly tree = element("div");
  private readonly isTopDown: boolean;

  constructor(
    stage: HTMLElement,
    private readonly walkthrough: Walkthrough,
    private readonly input: Editor,
  ) {
    this.isTopDown = walkthrough.class === "LL(1)";
    this.tokens.append(...walkthrough.tokens.map(({ symbol }) => chip({ symbol, isToken: true, state: null })));
    this.table.innerHTML = walkthrough.table;
    this.tree.innerHTML = walkthrough.tree;
    const label = (text: string, hint: string) => element("span", {}, text, " ", element("small", {}, hint));
    const stackLabel = label("Stack", this.isTopDown ? "top first" : "top last");
    const items = this.isTopDown ? [] : [figure("", "Items of this state", this.items)];
    stage.replaceChildren(
      this.narration,
      element("div", { className: "tapes" }, stackLabel, this.stack, label("Input", ""), this.tokens),
      element(
        "div",
        { className: this.isTopDown ? "figures wide-table" : "figures" },
        figure("table", `${walkthrough.class} table`, this.table),
        element("div", { className: "beside" }, figure("growing", "Tree so far", this.tree), ...items),
      ),
    );
  }

  show(index: number): void {
    const step = this.walkthrough.steps[index];
    if (!step) return;
    this.narrate(step, index);
    this.showStack(step, index);
    this.showTokens(step);
    this.showCells(step);
    this.showTree(index);
  }

  private narrate(step: Step, index: number): void {
    const { steps, isCutShort } = this.walkthrough;
    const verdict = step.action === "accept" ? "yes" : step.action.startsWith("error") ? "no" : "";
    this.narration.className = `narration ${verdict}`;
    this.narration.replaceChildren(element("b", {}, step.action), element("p", { innerHTML: step.explanation }));
    if (isCutShort && index === steps.length - 1) {
      const note = `The parse goes on, but only its first ${steps.length} steps are shown.`;
      this.narration.append(element("p", { className: "note" }, note));
    }
  }

  private showStack(step: Step, index: number): void {
    const entries = [...this.walkthrough.stack];
    for (const { popped, pushed } of this.walkthrough.steps.slice(0, index)) {
      entries.splice(entries.length - popped, popped, ...pushed);
    }
    const chips = entries.map(chip);
    const top = chips.at(-1);
    for (const taken of chips.slice(chips.length - step.popped)) taken.classList.add("active");
    this.stack.replaceChildren(...(this.isTopDown ? chips.reverse() : chips));
    reveal(top, this.stack);
    this.items.innerHTML = this.walkthrough.items[entries.at(-1)?.state ?? -1] ?? "";
  }

  private showTokens({ lookahead }: Step): void {
    Array.from(this.tokens.children).forEach((token, index) => {
      token.classList.toggle("read", index < lookahead);
      token.classList.toggle("active", index === lookahead);
    });
    reveal(this.tokens.children[lookahead], this.tokens);
    this.input.spotlight(this.walkthrough.tokens[lookahead]?.place);
  }

  private showCells({ cells, action }: Step): void {
    const CLASSES = ["in-use", "then", "in-line", "empty-cell"];
    for (const marked of this.table.querySelectorAll(CLASSES.map((name) => `.${name}`).join())) {
      marked.classList.remove(...CLASSES);
    }
    const rows = this.table.querySelector("table")?.rows;
    // The first row and the first column are headings.
    const [first, second] = cells.map(([row, column]) => rows?.[row + 1]?.cells[column + 1]);
    second?.classList.add("then");
    if (!first) return;
    first.classList.add("in-use");
    first.classList.toggle("empty-cell", action.startsWith("error"));
    first.parentElement?.firstElementChild?.classList.add("in-line");
    rows?.[0]?.cells[first.cellIndex]?.classList.add("in-line");
    reveal(first, this.table.firstElementChild);
  }

  private showTree(index: number): void {
    for (const part of this.tree.querySelectorAll<SVGElement>("[data-made]")) {
      const made = Number(part.dataset.made);
      const taken = Number(part.dataset.taken ?? Infinity);
      part.classList.toggle("unmade", made > index);
      part.classList.toggle("coming", made === index);
      part.classList.toggle("stacked", made < index && index <= taken);
      part.classList.toggle("active", taken === index);
    }
    reveal(
      this.tree.querySelector("g.active, g.coming") ?? this.tree.querySelector("g.stacked"),
      this.tree.firstElementChild,
    );
  }
}
