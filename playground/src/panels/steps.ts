// The tab that steps through a parse: its controls, and the choice of parser.

import { button, element, notice } from "../dom";
import type { Ask, Reply } from "../questions";
import { IfChanged } from "../schedule";
import type { State } from "../state";
import { Machine } from "./machine";
import { type Host, type Panel, subjectOf } from "./panel";

const MILLISECONDS_A_STEP = 900;

type Parser = "ll" | "lr";

export class Steps implements Panel {
  readonly name = "steps";
  readonly title = "Steps";
  readonly root = element("div");
  private readonly parsers: Record<Parser, HTMLButtonElement>;
  private readonly play = button("Play", () => (this.timer ? this.pause() : this.start()), { className: "play" });
  private readonly slider = element("input", { type: "range", min: "0", ariaLabel: "Step" });
  private readonly counter = element("span", { className: "counter" });
  private readonly controls = element("div", { className: "controls" });
  private readonly stage = element("div", { className: "stage" });
  private readonly drawn = new IfChanged();
  private machine?: Machine;
  private step = 0;
  private timer?: number;

  constructor(private readonly host: Host) {
    this.parsers = {
      ll: button("Top down (LL)", () => host.change({ parser: "ll" })),
      lr: button("Bottom up (LR)", () => host.change({ parser: "lr" })),
    };
    const choice = element(
      "div",
      { className: "choice", role: "group", ariaLabel: "Parser" },
      ...Object.values(this.parsers),
    );
    const back = button("‹ Back", () => this.moveTo(this.step - 1));
    const next = button("Next ›", () => this.moveTo(this.step + 1), { className: "primary" });
    this.controls.append(back, next, this.play, this.slider, this.counter);
    this.root.append(element("div", { className: "toolbar" }, choice, this.controls), this.stage);
    this.slider.oninput = () => this.moveTo(this.slider.valueAsNumber);
    this.root.onkeydown = (event) => {
      // The slider, the table and the tree have their own uses for these keys.
      const isFree = event.target === this.root || event.target instanceof HTMLButtonElement;
      const step = { ArrowLeft: this.step - 1, ArrowRight: this.step + 1, Home: 0, End: Infinity }[event.key];
      if (step === undefined || !isFree || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.moveTo(step);
    };
  }

  update(state: State, ask: Ask): Promise<void> {
    return this.drawn.run([...subjectOf(state), state.input, state.parser], async () => {
      const walk = (parser: Parser) => ask(`${parser}-steps`, { input: state.input });
      const isChosen = state.parser === "ll" || state.parser === "lr";
      const prefersLr = isChosen ? state.parser === "lr" : !["", "ll1"].includes(state.class);
      let parser: Parser = prefersLr ? "lr" : "ll";
      let reply = await walk(parser);
      if ("refusal" in reply && !isChosen && parser === "ll") {
        parser = "lr";
        reply = await walk(parser);
      }
      this.show(parser, reply);
    });
  }

  leave(): void {
    this.pause();
    this.host.input.spotlight(undefined);
  }

  private show(parser: Parser, reply: Reply<"ll-steps">): void {
    for (const [name, choice] of Object.entries(this.parsers)) choice.ariaPressed = String(name === parser);
    this.leave();
    this.controls.hidden = "refusal" in reply;
    if ("refusal" in reply) {
      this.machine = undefined;
      this.stage.replaceChildren(notice(reply.refusal, ...this.offers(parser)));
      return;
    }
    this.machine = new Machine(this.stage, reply, this.host.input);
    this.slider.max = String(reply.steps.length - 1);
    this.showStep(0);
  }

  /** What can be done about a grammar that has no such parser. */
  private offers(parser: Parser): HTMLElement[] {
    const why = () => this.host.change(parser === "ll" ? { tab: "overview", class: "ll1" } : { tab: "overview" });
    const rewrite = button("Rewrite it", () => this.host.change({ tab: "rewrite" }));
    return parser === "ll" ? [button("See why", why), rewrite] : [button("See why", why)];
  }

  private get lastStep(): number {
    return Number(this.slider.max);
  }

  private moveTo(step: number): void {
    this.pause();
    this.showStep(step);
  }

  private showStep(step: number): void {
    this.step = Math.max(0, Math.min(step, this.lastStep));
    this.slider.valueAsNumber = this.step;
    this.counter.textContent = `${this.step + 1} of ${this.lastStep + 1}`;
    this.slider.ariaValueText = this.counter.textContent;
    this.machine?.show(this.step);
  }

  private start(): void {
    this.showStep(this.step === this.lastStep ? 0 : this.step + 1);
    this.play.textContent = "Pause";
    this.timer = window.setInterval(() => {
      this.showStep(this.step + 1);
      if (this.step === this.lastStep) this.pause();
    }, MILLISECONDS_A_STEP);
  }

  private pause(): void {
    window.clearInterval(this.timer);
    this.timer = undefined;
    this.play.textContent = "Play";
  }
}
