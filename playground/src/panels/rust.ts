// The generated parser. An editor shows it, since that draws only the lines in sight.

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { element, notice, prose } from "../dom";
import type { Ask } from "../questions";
import { IfChanged } from "../schedule";
import type { State } from "../state";
import { type Panel, subjectOf } from "./panel";

const LESSON = "This is what `ll1gen generate` writes for the grammar. It needs only the crate `ll1gen-runtime`.";

const extensions = [
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Generated Rust" }),
  lineNumbers(),
  StreamLanguage.define(rust),
  syntaxHighlighting(classHighlighter),
];

export class Rust implements Panel {
  readonly name = "rust";
  readonly title = "Rust";
  private readonly holder = element("div", { className: "editor" });
  readonly root = element("div", {}, element("p", { className: "lesson" }, ...prose(LESSON)), this.holder);
  private readonly view = new EditorView();
  private readonly drawn = new IfChanged();

  update(state: State, ask: Ask): Promise<void> {
    return this.drawn.run(subjectOf(state), async () => {
      const reply = await ask("rust");
      this.holder.replaceChildren("refusal" in reply ? notice(reply.refusal) : this.view.dom);
      this.view.setState(EditorState.create({ doc: "code" in reply ? reply.code : "", extensions }));
    });
  }
}
