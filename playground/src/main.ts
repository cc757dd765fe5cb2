// Puts the page together, and keeps all of it in step with one `State`.

import { EditorView } from "@codemirror/view";
import { Classes } from "./classes";
import { byId, prose } from "./dom";
import { Editor } from "./editor";
import { FIRST } from "./examples";
import { copyLink, fillExamples } from "./header";
import { Overview } from "./panels/overview";
import { type Host, subjectOf } from "./panels/panel";
import { Rust } from "./panels/rust";
import { Steps } from "./panels/steps";
import { makeViews } from "./panels/views";
import type { Ask, Problem, Subject } from "./questions";
import { IfChanged, serially } from "./schedule";
import { BLANK, fromAddress, putBy, type State, takeBack, toAddress } from "./state";
import { Tabs } from "./tabs";
import { Superseded, Workbench } from "./workbench";

/** In milliseconds: the lull in typing after which work starts, and how long outdated work may hold up the new. */
const LULL = 150;
const PATIENCE = 250;

let state = BLANK;
let wantsSample = false;
let timer: number | undefined;

// Colours have a worker of their own, so that they never wait for a large grammar's tables.
const analyst = new Workbench();
const painter = new Workbench();

const grammar = new Editor(byId("grammar-editor"), {
  label: "Grammar",
  hint: "Paste a .g, yacc or EBNF grammar, or write one as a textbook does: S -> a S b | ε",
  dropsMark: true,
  onChange: (text) => {
    if (text === state.grammar) return;
    examples.value = "";
    change({ grammar: text }, LULL);
  },
});
const input = new Editor(byId("input-editor"), {
  label: "Input",
  hint: "Some text to parse",
  dropsMark: false,
  onChange: (text) => text === state.input || change({ input: text }, LULL),
  extensions: EditorView.lineWrapping,
});
const host: Host = { grammar, input, change };
const overview = new Overview(host);
const panels = [new Steps(host), ...makeViews(host, byId("panels")), new Rust()];
const tabs = new Tabs(byId("tabs"), byId("panels"), [overview, ...panels], (tab) => change({ tab }));
const classes = new Classes(byId("classes"), (name) => change({ class: name === state.class ? "" : name }));
const notation = byId<HTMLSelectElement>("notation");
const examples = byId<HTMLSelectElement>("examples");
const main = document.querySelector("main") as HTMLElement;

function change(changes: Partial<State>, delay = 0): void {
  state = { ...state, ...changes };
  grammar.replace(state.grammar);
  input.replace(state.input);
  notation.value = state.notation;
  classes.press(state.class);
  tabs.show(state.tab);
  main.ariaBusy = "true";
  void paint();
  window.clearTimeout(timer);
  timer = window.setTimeout(() => {
    toAddress(state, "same");
    void refresh();
  }, delay);
}

function subject(): Subject {
  return { grammar: state.grammar, notation: state.notation, class: state.class };
}

/** Asks about the state as it is now, for as long as it stays so. */
function asker(): Ask {
  const asked = state;
  return async (kind, details) => {
    const isOutdated = () => asked.grammar !== state.grammar;
    const watch = window.setInterval(() => isOutdated() && analyst.restart(), PATIENCE);
    const reply = await analyst
      .ask({ kind, subject: subject(), ...details })
      .finally(() => window.clearInterval(watch));
    if (asked !== state) throw new Superseded();
    return reply;
  };
}

function setStatus(id: string, verdict: "yes" | "no" | "", text: string): void {
  byId(id).className = `status ${verdict}`;
  byId(id).replaceChildren(...prose(text));
}

function firstError(problems: Problem[]): string {
  const [first, ...others] = problems.filter((problem) => problem.severity === "error");
  return `${first?.message}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
}

function fail(error: unknown): void {
  setStatus("grammar-status", "no", `The playground cannot run: ${error}`);
  main.ariaBusy = "false";
}

const painted = new IfChanged();
const paint = serially(() => painted.run([state.grammar, state.notation], showColours), fail);

async function showColours(): Promise<void> {
  const asked = subject();
  const reply = await painter.ask({ kind: "highlights", subject: asked });
  if (asked.grammar !== grammar.text) throw new Superseded();
  if ("refusal" in reply) return;
  grammar.colour(reply.spans);
  if (notation.length === 1) notation.append(...reply.notations.map((name) => new Option(`.${name}`, name)));
  notation.value = state.notation;
  notation.options[0]?.replaceChildren(state.notation ? "Any notation" : `Looks like .${reply.notation}`);
}

const checked = new IfChanged();
const classified = new IfChanged();
const parsed = new IfChanged();

const refresh = serially(async () => {
  const ask = asker();
  await checked.run(subjectOf(state), () => showCheck(ask));
  if (wantsSample) await makeUpInput(ask);
  await classified.run(subjectOf(state), async () => {
    const reply = await ask("verdicts");
    classes.show("refusal" in reply ? [] : reply.verdicts);
  });
  await parsed.run([...subjectOf(state), state.input], () => showParse(ask));
  await tabs.panel(state.tab).update?.(state, ask);
  main.ariaBusy = "false";
}, fail);

async function showCheck(ask: Ask): Promise<void> {
  const reply = await ask("check");
  overview.showCheck(reply);
  grammar.underline("refusal" in reply ? [] : reply.problems);
  if ("refusal" in reply) setStatus("grammar-status", "no", reply.refusal);
  else if (reply.summary === null) setStatus("grammar-status", "no", firstError(reply.problems));
  else setStatus("grammar-status", "yes", reply.summary);
}

async function showParse(ask: Ask): Promise<void> {
  const reply = await ask("parse", { input: state.input });
  overview.showParse(reply);
  input.underline("refusal" in reply ? [] : reply.problems);
  byId("input-form").hidden = "refusal" in reply || !reply.takesTokenNames;
  if ("refusal" in reply) setStatus("input-status", "", reply.refusal);
  else if (reply.problems.length > 0) setStatus("input-status", "no", firstError(reply.problems));
  else setStatus("input-status", "yes", "Accepted");
}

async function makeUpInput(ask: Ask): Promise<void> {
  const reply = await ask("sample", { seed: Math.floor(Math.random() * 2 ** 32) });
  wantsSample = false;
  if ("refusal" in reply) {
    setStatus("input-status", "", reply.refusal);
    return;
  }
  change({ input: reply.text });
  throw new Superseded();
}

function loadExample(example: State): void {
  // Back then leads to whatever was being worked on.
  toAddress(state, "same");
  toAddress(example, "new");
  wantsSample = example.input === "";
  change(example);
}

const saved = (): State => history.state ?? fromAddress() ?? FIRST.state;

fillExamples(examples, loadExample);
notation.onchange = () => change({ notation: notation.value });
byId("share").onclick = () => copyLink(byId("share"), state);
byId("sample").onclick = () => {
  wantsSample = true;
  change({});
};
window.addEventListener("popstate", () => {
  examples.value = "";
  change(saved());
});
window.addEventListener("pagehide", () => putBy(state));
change(takeBack() ?? saved());
