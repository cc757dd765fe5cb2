// A tab that shows one of the report's views. Of a large grammar it shows some rows at a time.

import { button, element, notice } from "../dom";
import type { Ask, Fragment, ViewKind } from "../questions";
import { IfChanged } from "../schedule";
import type { State } from "../state";
import { type Host, type Panel, subjectOf } from "./panel";

export class View implements Panel {
  private readonly content = element("div");
  private readonly pager = element("div", { className: "pager" });
  readonly root = element("div");
  private readonly drawn = new IfChanged();
  private around = 0;
  /** The id of the element that a link has asked for. */
  private target?: string;

  constructor(
    private readonly host: Host,
    readonly name: ViewKind,
    readonly title: string,
    /** What a learner needs to read it. */
    lesson: string,
  ) {
    this.root.append(element("p", { className: "lesson" }, lesson), this.pager, this.content);
  }

  /** `row` is the rule or the state that the element is for, if it is for one. */
  goTo(id: string, row = this.around): void {
    this.target = id;
    if (!this.content.querySelector(`#${CSS.escape(id)}`)) this.around = row;
    this.host.change({ tab: this.name });
  }

  async update(state: State, ask: Ask): Promise<void> {
    await this.drawn.run([...subjectOf(state), this.around], async () => {
      const reply = await ask(this.name, { around: this.around });
      this.showPager("refusal" in reply ? null : reply.part);
      if ("refusal" in reply) this.content.replaceChildren(notice(reply.refusal));
      else this.show(reply);
    });
    if (this.target) this.showTarget(this.target);
    this.target = undefined;
  }

  private show({ html, grammar }: Fragment): void {
    this.content.innerHTML = html;
    if (!grammar) return;
    const adopt = () => {
      this.host.change({ grammar });
      this.root.focus({ preventScroll: true });
    };
    this.content.querySelector("p")?.after(button("Use the new grammar", adopt, { className: "primary" }));
  }

  private showPager(part: Fragment["part"]): void {
    const focused = Array.from(this.pager.children).findIndex((child) => child.matches(":focus"));
    this.pager.replaceChildren();
    if (!part) return;
    const turn = (label: string, row: number) => {
      const go = () => {
        this.around = (row + part.total) % part.total;
        this.host.change({});
      };
      return button(label, go);
    };
    const range = element("span", {}, `${part.start + 1} to ${part.end} of ${part.total}`);
    this.pager.append(turn("Previous", part.start - 1), turn("Next", part.end), range);
    (this.pager.children[focused] as HTMLElement | undefined)?.focus();
  }

  private showTarget(id: string): void {
    this.content.querySelector(".target")?.classList.remove("target");
    const target = this.content.querySelector<HTMLElement>(`#${CSS.escape(id)}`);
    if (!target) return;
    target.classList.add("target");
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView({ block: "center" });
  }
}
