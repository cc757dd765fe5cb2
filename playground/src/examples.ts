// The menu of examples. The textbook's grammars and the programs are the project's own files.

import calculator from "../../examples/calc/expr.g?raw";
import jsonCrate from "../../examples/json/src/lib.rs?raw";
import lua from "../../examples/lua/lua.g?raw";
import template from "../../examples/template/template.g?raw";
import danglingElse from "../examples/dangling-else.g?raw";
import lists from "../examples/lists.ebnf?raw";
import operators from "../examples/operators.g?raw";
import sums from "../examples/sums.y?raw";
import { BLANK, type State } from "./state";

export interface Example {
  title: string;
  /** If it has no input, one is made up. */
  state: State;
}

const files = import.meta.glob<string>("../../ll1gen/tests/textbook/*.bnf", {
  query: "?raw",
  import: "default",
  eager: true,
});
const textbook = new Map(Object.entries(files).map(([path, text]) => [path.replace(/.*\/|\.bnf$/g, ""), text]));

function example(title: string, grammar: string, input: string, rest: Partial<State> = {}): Example {
  return { title, state: { ...BLANK, grammar, input, ...rest } };
}

/** A textbook grammar, under a comment that says what to look at. */
function lesson(file: string, advice: string): string {
  return `${advice.replace(/(.{1,48})(?: |$)/g, "// $1\n")}\n${textbook.get(file)}`;
}

function macroBody(rust: string): string {
  return (/grammar! \{\r?\n(.*?\n)\}/s.exec(rust)?.[1] ?? "").replace(/^ {4}/gm, "");
}

export const FIRST = example(
  "A grammar and its tree",
  lesson(
    "arithmetic-lr",
    "Change the grammar or the input, and all else follows. A symbol with no rule of its own is a token. The tab Steps shows how a parser builds the tree.",
  ),
  "i + i * ( i + i )",
);

const TOUR = [
  FIRST,
  example(
    "Top down, step by step",
    lesson(
      "arithmetic-ll",
      "An LL(1) parser starts from the first rule. The next token tells it which alternative to take.",
    ),
    "num + num * num",
    { tab: "steps", parser: "ll" },
  ),
  example(
    "Bottom up, step by step",
    lesson(
      "arithmetic-lr",
      "An LR parser shifts tokens onto a stack, and reduces them to a rule once a whole alternative is there.",
    ),
    "i + i * i",
    { tab: "steps", parser: "lr" },
  ),
  example(
    "Where a parser stops",
    lesson(
      "arithmetic-ll",
      "This input is wrong. Go to the last step to see the empty cell at which the parser finds out.",
    ),
    "num + * num",
    { tab: "steps", parser: "ll" },
  ),
  example("An ambiguity and its fix", operators, "1 + 2 * 3"),
  example("The dangling else", danglingElse, "if a then if b then x else y"),
  example(
    "Removing left recursion",
    lesson(
      "arithmetic-lr",
      "No LL(1) parser can take a rule that starts with itself, but another grammar has the same language.",
    ),
    "i + i * i",
    { tab: "rewrite" },
  ),
  example(
    "LALR(1), but not SLR(1)",
    lesson("assignment", "FOLLOW(R) has =, so SLR(1) would reduce too early. Press LALR(1), and the conflict goes."),
    "* i = i",
    { class: "slr1", tab: "lr-table" },
  ),
  example(
    "LR(1), but not LALR(1)",
    lesson(
      "lr1-not-lalr",
      "LALR(1) merges the two states after c, and mixes up their lookaheads. Press LR(1) to keep them apart.",
    ),
    "b c e",
    { class: "lalr1", tab: "automaton" },
  ),
];

export const GROUPS: Record<string, Example[]> = {
  "A tour": TOUR,
  "Real grammars": [
    example("Calculator", calculator, "2 * (3 + 4) ^ max(1, 2)"),
    example("JSON", macroBody(jsonCrate), '{"fast": true, "sizes": [1, 2.5]}'),
    example("Templates, with lexer modes", template, "Dear {{ upper(name) }}!"),
    example("Lua 5.4", lua, "if NAME < NUMERAL then return NAME end"),
  ],
  "Other notations": [example("yacc", sums, "NUM - NUM + NUM"), example("EBNF", lists, "[1, [2, 3], []]")],
  "From the textbooks": Array.from(textbook, ([name, grammar]) => example(name, grammar, "")),
};
