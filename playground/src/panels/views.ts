// The tabs that come from the report, and the links between them.

import type { Host } from "./panel";
import { View } from "./view";

export function makeViews(host: Host, holder: HTMLElement): View[] {
  const sets = new View(
    host,
    "sets",
    "Sets",
    "A rule is nullable if it can match nothing. FIRST has the tokens that it can start with, and FOLLOW those that can come just after it.",
  );
  const llTable = new View(
    host,
    "ll-table",
    "LL table",
    "Each alternative goes under the tokens of its FIRST. If it can match nothing, it also goes under its rule's FOLLOW. A grammar is LL(1) if no cell gets two.",
  );
  const lrTable = new View(
    host,
    "lr-table",
    "LR table",
    "Each row is a state of the automaton. The classes differ in the tokens under which a state reduces: SLR(1) takes the rule's whole FOLLOW, and the others only what can follow there.",
  );
  const automaton = new View(
    host,
    "automaton",
    "Automaton",
    "A state lists the alternatives that the parser may be in the middle of, with • at how far it has got. It can reduce where • is at the end.",
  );
  const diagrams = new View(
    host,
    "diagrams",
    "Diagrams",
    "Each path from left to right is a way to match the rule. Round boxes are tokens, and square ones lead to their rules.",
  );
  const rewrite = new View(
    host,
    "rewrite",
    "Rewrite",
    "Left recursion and common prefixes keep a grammar from being LL(1). Often the rules can be changed to do without them.",
  );
  const views = [sets, llTable, lrTable, automaton, diagrams, rewrite];

  // A link such as #s4 would replace the address, which holds the grammar.
  holder.addEventListener("click", (event) => {
    const link = (event.target as Element).closest("a");
    const id = (link?.getAttribute("href") ?? link?.getAttribute("xlink:href"))?.slice(1);
    if (!id) return;
    event.preventDefault();
    const row = Number(id.slice(1));
    if (id.startsWith("r")) diagrams.goTo(id, row);
    else if (id.startsWith("s")) automaton.goTo(id, row);
    else if (id.startsWith("p")) lrTable.goTo(id);
    else views.find((view) => view.root.contains(link))?.goTo(id);
  });
  return views;
}
