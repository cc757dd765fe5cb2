// Runs the grammars in VS Code's own tokenizer, beside VS Code's own grammar for Rust.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const FILES: Record<string, string> = {
  "source.ll1gen": "syntaxes/ll1gen.tmLanguage.json",
  "inline.ll1gen": "syntaxes/inline.tmLanguage.json",
  "source.rust": "node_modules/tm-grammars/grammars/rust.json",
};

const registry = new Registry({
  onigLib: loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async (scope) => {
    const file = FILES[scope];
    return file ? parseRawGrammar(readFileSync(file, "utf8"), file) : null;
  },
  getInjections: (scope) => (scope === "source.rust" ? ["inline.ll1gen"] : []),
});

/** The scopes of each character, and whether everything that was opened is closed at the end. */
async function highlight(text: string, language = "source.ll1gen") {
  const grammar = await registry.loadGrammar(language);
  assert(grammar);
  const scopes: string[] = [];
  let state = INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (let column = 0; column <= line.length; column++) {
      scopes.push(tokens.find((token) => column < token.endIndex)?.scopes.join(" ") ?? "");
    }
    state = ruleStack;
  }
  return { scopes, isClosed: state.depth === 1 };
}

/** In `marked`, each `‹scope›` stands before a character that must have that scope. */
async function check(marked: string, language?: string) {
  const { scopes, isClosed } = await highlight(marked.replaceAll(/‹.*?›/g, ""), language);
  let removed = 0;
  for (const mark of marked.matchAll(/‹(.*?)›/g)) {
    const found = scopes[mark.index - removed] ?? "";
    assert.match(found, new RegExp(` ${mark[1]}`), `at ${marked.slice(mark.index, mark.index + 60)}`);
    removed += mark[0].length;
  }
  assert(isClosed, marked);
}

test("declarations", () =>
  check(String.raw`‹keyword›use ‹meta.embedded.block.rust›crate::{a, b};
    ‹keyword.control›%token ‹variable.other.constant›NUM ‹string.quoted›"a; number" = r#"‹string.regexp›";(?&‹string.regexp.* variable›D)"#;
    %token PLUS -> ‹meta.embedded.*›[u8; 2] = ‹meta.embedded.*›Token::Plus(';') %priority ‹constant.numeric›-1;
    %skip ‹string.quoted›"/*" .. "*/" ‹keyword.control›%nested; ‹comment.line›// %skip "
    /* a /* nested */ ‹comment.block›comment */
    %mode ‹entity.name.namespace›inner: ‹entity.name.namespace›main { %token "}" ‹keyword.control›%pop; %token S %push ‹entity.name.namespace›main; }
    %code { ‹meta.embedded.*›struct A { a: u8 } fn f() { g(); } }
    ‹keyword.control.directive›%indent NEWLINE INDENT ‹variable.other.constant›DEDENT ‹keyword.control›%outside "(" ")";
    %class ‹constant.language›lalr1; %context ‹variable.other›out: &‹meta.embedded.* storage›mut Vec<u8>;
    ‹keyword.control›%generics<'a, T: Iterator<Item = u8>> ‹meta.embedded.* keyword›where T: Copy; %input (); ‹keyword.control›%report_all;`));

test("rules", () =>
  check(`‹comment.line.documentation›/// Sums.
    ‹storage.modifier›pub(crate) ‹entity.name.function›sum<‹entity.name.type›X> ‹string›"a sum" -> ‹meta.embedded.* entity.name.type›Box<dyn A<B = u8>>
      = ‹variable.parameter›l:‹entity.name.function›sum ‹string›"{"i ‹storage›mut r:‹variable.other.constant›NUM‹keyword.operator›? ‹keyword.control›%prec NEG
      | ‹variable.parameter›l:@‹keyword.operator›< ‹variable.parameter›at@‹variable.parameter›name:‹support.function›sep0<X, ";"> e:‹keyword.control›%error r:@>
      ;
    ‹entity.name.function›use = ‹entity.name.function›pub;`));

test("an action is Rust, up to its own closing brace", () =>
  check(`a = "x" { ‹meta.embedded.block.rust keyword›if a { ‹meta.embedded.* string›"}" } else { '}' } ‹meta.embedded.* comment›// }
      fn f() { g(|| { 1 }) } ‹meta.embedded.* constant.numeric›2 } | ‹string.quoted.double.ll1gen›"y";
    ‹entity.name.function.ll1gen›b = c;`));

test("a grammar inside Rust", () =>
  check(
    `// grammar! {
    ‹keyword.*rust›use a; ll1gen_macros::grammar! { ‹meta.embedded.block.ll1gen keyword.control›%skip "}";
      pub a = "x" { ‹meta.embedded.block.ll1gen meta.embedded.block.rust›1 }; }
    ‹meta.function.definition.rust›fn main() {}`,
    "source.rust",
  ));

test("every grammar of the project ends with nothing open", async () => {
  const files = execFileSync("git", ["ls-files", "../../*.g"], { encoding: "utf8" }).trim().split("\n");
  assert(files.length > 5);
  for (const file of files) assert((await highlight(readFileSync(file, "utf8"))).isClosed, file);
});
