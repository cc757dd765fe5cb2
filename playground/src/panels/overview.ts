// The grammar's conflicts with their fixes, and the input's tree, linked to its text.

import { element, notice, prose, reveal } from "../dom";
import type { Answers, Place, Problem, Reply } from "../questions";
import type { Host, Panel } from "./panel";

const MOST_ERRORS_LISTED = 10;

function placeOf(node: SVGElement): Place {
  return { start: Number(node.dataset.start), end: Number(node.dataset.end) };
}

function nodeAt(event: Event): SVGElement | null {
  return (event.target as Element).closest<SVGElement>("[data-start]");
}

export class Overview implements Panel {
  readonly name = "overview";
  readonly title = "Overview";
  private readonly diagnostics = element("div");
  private readonly tree = element("div", { className: "input-tree" });
  readonly root = element("div", {}, this.diagnostics, this.tree);
  private problems: Problem[] = [];
  /** The text that they are about. */
  private checked = "";

  constructor(private readonly host: Host) {
    this.diagnostics.onclick = (event) => this.press((event.target as Element).closest("button"));
    this.tree.onpointerover = (event) => {
      const node = nodeAt(event);
      host.input.spotlight(node && placeOf(node));
    };
    this.tree.onpointerleave = () => host.input.spotlight(undefined);
    this.tree.onclick = (event) => {
      const node = nodeAt(event);
      if (node) host.input.select(placeOf(node));
    };
    host.input.onCaret = (offset) => this.followCaret(offset);
  }

  showCheck(check: Reply<"check">): void {
    this.checked = this.host.grammar.text;
    if ("refusal" in check) {
      this.diagnostics.replaceChildren(notice(check.refusal));
      return;
    }
    this.problems = check.problems;
    this.diagnostics.innerHTML = check.html;
    // Warnings alone should not push the tree out of sight.
    this.root.classList.toggle("tree-first", check.summary !== null);
  }

  showParse(parse: Reply<"parse">): void {
    if ("refusal" in parse) {
      this.tree.replaceChildren();
      return;
    }
    const title = parse.problems.length === 0 ? "The input's tree" : "The input's tree, after recovery";
    const hint = "Point at a node to see its text, or move the caret in the input to find its node.";
    this.tree.replaceChildren(element("h2", {}, title), ...this.errors(parse));
    if (parse.tree === null) return;
    this.tree.insertAdjacentHTML("beforeend", parse.tree);
    if (this.tree.querySelector("svg")) this.tree.append(element("p", { className: "note" }, hint));
  }

  private errors({ problems }: Answers["parse"]): HTMLElement[] {
    return problems.slice(0, MOST_ERRORS_LISTED).map((problem) => {
      const link = element("button", { className: "link", onclick: () => this.host.input.select(problem) }, "Error:");
      return element("p", { className: "no" }, link, " ", ...prose(problem.message));
    });
  }

  private press(pressed: HTMLButtonElement | null): void {
    const problem = this.problems[Number(pressed?.dataset.diagnostic)];
    if (!problem) return;
    const fix = problem.fixes[Number(pressed?.dataset.fix)];
    if (!fix) {
      this.host.grammar.select(problem);
      return;
    }
    this.host.grammar.apply(fix, this.checked);
    // The button is about to go, and the focus must not go with it.
    this.root.focus({ preventScroll: true });
  }

  /** Marks the path from the root to the token at the caret. */
  private followCaret(offset: number | undefined): void {
    let deepest: SVGElement | undefined;
    for (const node of this.tree.querySelectorAll<SVGElement>("[data-start]")) {
      const { from, to } = this.host.input.range(placeOf(node));
      const holdsCaret = offset !== undefined && from <= offset && offset < to;
      node.classList.toggle("active", holdsCaret);
      if (holdsCaret) deepest = node;
    }
    reveal(deepest, this.tree.querySelector(".drawing"));
  }
}
