// Uses the built site as a visitor would. The last test needs LL1GEN_CORPUS, for PostgreSQL's grammar.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { chooseExample, FOLDER, press, settled, startSite } from "./site";

const TOP_DOWN = "S -> a S b | ε";
const BOTTOM_UP = "E -> E + n | n";

const site = await startSite();
after(() => site.stop());
afterEach(async () => {
  await Promise.all(site.browser.contexts().map((context) => context.close()));
  assert.deepEqual(site.faults.splice(0), []);
});

const editor = (page: Page, name: "Grammar" | "Input") => page.getByRole("textbox", { name, exact: true });
const texts = (page: Page, selector: string) => page.locator(selector).allTextContents();
const joined = async (page: Page, selector: string) =>
  (await texts(page, selector)).map((text) => text.trim()).join(" ");
const lines = async (page: Page, id: string) => (await texts(page, `#${id}-editor .cm-line`)).join("\n");

async function retype(page: Page, name: "Grammar" | "Input", text: string): Promise<void> {
  await editor(page, name).fill(text);
  await settled(page);
}

async function eachTab(page: Page, look: (tab: string) => Promise<void>): Promise<void> {
  for (const tab of await texts(page, '[role="tab"]')) {
    await press(page, tab, "tab");
    await look(tab);
  }
}

/** The stack, the next token, the cell in use, and the nodes of the tree so far. */
async function machine(page: Page): Promise<string> {
  const parts = [".stack li", ".tokens .active", "td.in-use", ".growing g:not(.unmade, .coming) text"];
  return (await Promise.all(parts.map((selector) => joined(page, selector)))).join(" | ");
}

test("it is under 1.5 MB compressed", (context) => {
  const files = readdirSync(FOLDER, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const size = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(file.parentPath, file.name))).length, 0);
  context.diagnostic(`${size} bytes`);
  assert(size < 1_500_000);
});

test("verdicts and errors follow the typing", async () => {
  const page = await site.open({ grammar: BOTTOM_UP, input: "n + n" });
  assert.equal(await joined(page, "#classes strong"), "no yes yes yes yes");
  await retype(page, "Grammar", "E -> L = R | R\nL -> * R | i\nR -> L");
  assert.equal(await joined(page, "#classes strong"), "no no no yes yes");
  await retype(page, "Grammar", '/* 😀é */ pub a = "😀" missing;');
  assert.equal(await joined(page, "#grammar-editor .cm-lintRange-error"), "missing");
  await retype(page, "Grammar", '%skip " "; pub a = "😀" "x" "y";');
  await retype(page, "Input", "😀 x x y");
  assert.equal(await joined(page, "#input-editor .cm-lintRange-error"), "x");
});

test("a conflict has two trees, and a button that fixes it", async () => {
  const page = await site.open({ grammar: '\uFEFF// é😀\r\npub e = e "+" e | "n";', input: "n+n+n" });
  assert.equal(await page.locator(".diagnostic svg.tree").count(), 2);
  await press(page, "Apply this fix");
  await page.locator("#input-status.yes").waitFor();
  assert.match(await lines(page, "grammar"), /😀\n+%left "\+";\n+pub e|%left "\+";\n+\/\/ é😀\npub e/);
  assert.equal(await page.locator(".diagnostic").count(), 0);
  await editor(page, "Grammar").press("Control+z");
  await page.locator(".diagnostic").waitFor();
});

test("pressing a class shows why the grammar is not in it", async () => {
  const page = await site.open({ grammar: BOTTOM_UP });
  await press(page, /^LL\(1\)/);
  assert.match(await joined(page, ".diagnostic h3"), /left.recurs/);
});

test("the tree and the input point at each other", async () => {
  const page = await site.open({ grammar: "S -> é P\nP -> ( 😀 )", input: "é ( 😀 )" });
  await page.locator(".input-tree g", { hasText: "P" }).hover();
  assert.equal(await joined(page, "#input-editor .spotlight"), "( 😀 )");
  await page.locator(".input-tree g", { hasText: "😀" }).click();
  assert.equal(await page.evaluate(() => String(getSelection())), "😀");
  assert.equal(await joined(page, ".input-tree .active"), "S P 😀");
});

test("an LL parse goes forwards and back", async () => {
  const page = await site.open({ grammar: TOP_DOWN, input: "a b", tab: "steps" });
  const expected = [
    "S $end | a | a S b | S",
    "a S b $end | a |  | S a S b",
    "S b $end | b | ε | S a S b",
    "b $end | b |  | S a S ε b",
    "$end | $end |  | S a S ε b",
  ];
  for (const state of expected) {
    assert.equal(await machine(page), state);
    await press(page, "Next ›");
  }
  assert.equal(await joined(page, ".narration b"), "accept");
  for (const state of expected.toReversed()) {
    assert.equal(await machine(page), state);
    await press(page, "‹ Back");
  }
});

test("an LR parse builds its tree from the leaves", async () => {
  const page = await site.open({ grammar: BOTTOM_UP, input: "n + n", tab: "steps" });
  const seen = [];
  for (let step = 0; step < 6; step++) {
    seen.push(await machine(page));
    await press(page, "Next ›");
  }
  assert.deepEqual(seen, [
    "0 | n | s2 | ",
    "0 n2 | + | r2 | n",
    "0 E1 | + | s3 | E n",
    "0 E1 +3 | n | s4 | E n +",
    "0 E1 +3 n4 | $end | r1 | E n + n",
    "0 E1 | $end | acc | E E n + n",
  ]);
  await press(page, "Top down (LL)");
  assert.match(await joined(page, "#panel-steps .notice"), /no LL\(1\) parser/);
});

test("on an error, both parsers stop at the empty cell", async () => {
  const page = await site.open({ grammar: "S -> a S | b", input: "a a", tab: "steps" });
  for (const [parser, headings] of [
    ["Top down (LL)", /^\$end S$/],
    ["Bottom up (LR)", /^\$end \d$/],
  ] as const) {
    await press(page, parser);
    await page.keyboard.press("End");
    assert.deepEqual(
      (await texts(page, "td.empty-cell")).map((text) => text.trim()),
      [""],
    );
    assert.match(await joined(page, "th.in-line"), headings);
  }
});

test("the tabs show the report's views, and their links leave the address alone", async () => {
  const page = await site.open({ grammar: BOTTOM_UP, input: "n", tab: "sets" });
  assert.match(await joined(page, "#rounds"), /Round 1\s*Eadd n.*Round 1\s*Eadd \+ \$end/s);
  await press(page, "LL table", "tab");
  assert.equal(await joined(page, "#ll1 td.conflict"), "E + n | n");
  await press(page, "LR table", "tab");
  await page.getByRole("link", { name: "s3" }).click();
  await page.locator("#panel-automaton #s3.target:focus").waitFor();
  await press(page, "Diagrams", "tab");
  await page.locator("#rules svg a").click();
  await page.locator("#r0.target").waitFor();
  assert.match(page.url(), /#grammar=E/);
  await press(page, "Rust", "tab");
  assert.match(await joined(page, "#panel-rust .cm-line"), /@generated/);
  await press(page, "Rewrite", "tab");
  await press(page, "Use the new grammar");
  assert.match(await lines(page, "grammar"), /E' -> \+ n E' \| ε/);
  assert.match(await joined(page, "#classes strong"), /^yes/);
});

test("every example loads, and the real ones accept their inputs in every tab", async () => {
  const page = await site.open({});
  for (const example of await texts(page, "#examples optgroup option")) {
    await chooseExample(page, example);
    assert.equal((await texts(page, "#classes strong")).filter(Boolean).length, 5, example);
  }
  for (const example of await texts(page, 'optgroup:is([label="Real grammars"], [label="Other notations"]) option')) {
    await chooseExample(page, example);
    assert.equal(await joined(page, "#input-status"), "Accepted", example);
    await eachTab(page, async (tab) => assert.doesNotMatch(await joined(page, ".notice"), /could not finish/, tab));
    await press(page, "Make one up");
    assert.equal(await joined(page, "#input-status"), "Accepted", example);
  }
});

test("a link shares everything, and a reload or Back loses nothing", async () => {
  const page = await site.open("grammar=E%20-%3E%20E+n%20|%20n%20|%20%&input=n+n%E2");
  assert.equal(await lines(page, "grammar"), "E -> E+n | n | %");
  const grammar = 'S -> "#" "&" = é+ %20';
  await retype(page, "Grammar", grammar);
  await press(page, "Sets", "tab");
  const shared = await site.open(new URL(page.url()).hash.slice(1));
  assert.equal(await lines(shared, "grammar"), grammar);
  assert.equal(await joined(shared, '[aria-selected="true"]'), "Sets");

  await editor(page, "Input").fill("typed just now");
  await page.reload();
  await settled(page);
  assert.equal(await lines(page, "input"), "typed just now");
  await chooseExample(page, "JSON");
  await page.goBack();
  await page.locator("#input-editor", { hasText: "typed just now" }).waitFor();
  assert.equal(await lines(page, "grammar"), grammar);
});

test("text from a grammar, an input or the address stays text", async () => {
  const markup = "</text></svg></pre><img src=x onerror=alert(1)><script>alert(1)</script>";
  const rule = `/// ${markup}\npub e = e "${markup}" e | "<img src=y>" | "\\" onclick=\\"alert(1)";`;
  const grammars = [rule, `%left "${markup}";\n${rule}`, `<img src> -> "${markup}" <img src> | "<img src=y>"`];
  for (const grammar of grammars) {
    const input = `<img src=y>${markup}<img src=y>`;
    // With the page's policy off, only the escaping is tested.
    const page = await site.open({ grammar, input, notation: markup, class: markup, tab: markup }, { bypassCSP: true });
    await eachTab(page, async (tab) => {
      assert.equal(await page.locator("body :is(img[src], script, [onerror], [onclick])").count(), 0, tab);
    });
    assert.match(await joined(page, "#panel-diagrams"), /<img src=y>/);
  }
});

test("it works by keyboard alone", async () => {
  const page = await site.open({ grammar: 'pub e = e "+" e | "n";', input: "n+n" });
  const tabTo = async (selector: string, key = "Tab") => {
    for (let presses = 0; presses < 30 && !(await page.locator(`${selector}:focus`).count()); presses++) {
      await page.keyboard.press(key);
    }
    assert.equal(await page.locator(`${selector}:focus`).count(), 1, selector);
  };
  await tabTo("[data-fix]");
  await page.keyboard.press("Enter");
  await page.locator("#input-status.yes").waitFor();
  await tabTo("#tab-overview", "Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await settled(page);
  await tabTo("#panel-steps");
  await page.keyboard.press("ArrowRight");
  assert.match(await joined(page, ".counter"), /^2 of/);
});

test("it is dark when asked, and nothing is wider than a phone", async () => {
  const page = await site.open({}, { viewport: { width: 340, height: 640 }, colorScheme: "dark" });
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 23, 29)");
  for (const example of ["An ambiguity and its fix", "Calculator"]) {
    await chooseExample(page, example);
    await eachTab(page, async (tab) => {
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340, tab);
    });
  }
});

test("a limit gives its usual message, and the page lives on", async () => {
  const page = await site.open({ grammar: `pub a = ${"(".repeat(5000)}"x"${")".repeat(5000)};` });
  assert.match(await joined(page, "#grammar-status"), /nest more than 64 deep/);
  await retype(page, "Grammar", '%token T = r"[ab]*a[ab]{30}"; pub a = T;');
  assert.match(await joined(page, ".diagnostic h3"), /G003/);
  await retype(page, "Grammar", "S -> ( S ) | x");
  await retype(page, "Input", "(".repeat(5000));
  assert.match(await joined(page, "#input-status"), /nest/);
  await retype(page, "Input", `${"(".repeat(900)}x${")".repeat(900)}`);
  await eachTab(page, async () => assert.equal(await joined(page, "#input-status"), "Accepted"));
});

test("PostgreSQL's grammar can be typed in while it is worked on", async (context) => {
  assert(process.env.LL1GEN_CORPUS, "LL1GEN_CORPUS names the corpus");
  const grammar = readFileSync(join(process.env.LL1GEN_CORPUS, "yacc/pg-sql.y"), "utf8");
  const start = performance.now();
  const page = await site.open({ grammar, input: "SELECT ICONST '+' ICONST" });
  context.diagnostic(`verdicts and tree after ${Math.round(performance.now() - start)} ms`);
  assert.match(await joined(page, "#classes span"), /6091 states/);
  assert.equal(await joined(page, "#input-status"), "Accepted");
  await page.evaluate(() => {
    new PerformanceObserver((list) => {
      const times = list.getEntries().map((entry) => entry.duration);
      document.body.dataset.longest = String(Math.max(Number(document.body.dataset.longest ?? 0), ...times));
    }).observe({ type: "longtask" });
  });

  await press(page, "Automaton", "tab");
  await press(page, "Previous");
  assert.equal(await page.locator("#s6090").count(), 1);
  await press(page, "Steps", "tab");
  assert.equal(await page.locator("td.in-use").count(), 1);

  await editor(page, "Grammar").press("Control+Home");
  await page.keyboard.type("/* typed while it works */", { delay: 200 });
  assert.match(await lines(page, "grammar"), /^\/\* typed while it works \*\//);
  assert.equal(await page.locator("main").getAttribute("aria-busy"), "true");
  await page.locator("#grammar-status.yes").waitFor();
  context.diagnostic(`longest pause ${(await page.locator("body").getAttribute("data-longest")) ?? "under 50"} ms`);
});
