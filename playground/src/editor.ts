// An editor for the grammar or the input. Everything that it shows besides the text comes from the workbench.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { type Range, rangesIn } from "./offsets";
import type { Answers, Fix, Place, Problem } from "./questions";

/** Decorations that are replaced all at once, and move with the text until then. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (marks, change) => change.effects.find((effect) => effect.is(replace))?.value ?? marks.map(change.changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { replace, field };
}

const colours = layer();
const spotlight = layer();

export interface Options {
  label: string;
  hint: string;
  /** Whether the workbench drops a byte-order mark before it counts, as it does for a grammar. */
  dropsMark: boolean;
  onChange(text: string): void;
  extensions?: Extension;
}

export class Editor {
  text = "";
  onCaret: (offset: number | undefined) => void = () => {};
  private readonly view: EditorView;
  private ranges?: (place: Place) => Range;

  constructor(
    parent: HTMLElement,
    private readonly options: Options,
  ) {
    const listener = EditorView.updateListener.of((update) => {
      if (update.docChanged) {
        this.text = update.state.doc.toString();
        this.ranges = undefined;
        options.onChange(this.text);
      } else if (update.selectionSet || update.focusChanged) {
        this.onCaret(update.view.hasFocus ? update.state.selection.main.head : undefined);
      }
    });
    // Tab is not bound, so that it always leads out of the editor.
    const extensions = [
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      lineNumbers(),
      placeholder(options.hint),
      EditorView.contentAttributes.of({ "aria-label": options.label }),
      spotlight.field,
      colours.field,
      listener,
      options.extensions ?? [],
    ];
    this.view = new EditorView({ parent, extensions });
  }

  range(place: Place): Range {
    this.ranges ??= rangesIn(this.text, this.options.dropsMark ? this.text.search(/[^\uFEFF]|$/) : 0);
    return this.ranges(place);
  }

  /** It can be undone. */
  replace(text: string): void {
    if (text === this.text) return;
    this.view.dispatch({
      changes: { from: 0, to: this.text.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
  }

  /** `text` is what the fix was made for. If that has changed since, nothing is done. */
  apply(fix: Fix, text: string): void {
    if (text !== this.text) return;
    const changes = fix.edits.map((edit) => ({ ...this.range(edit), insert: edit.text }));
    const anchor = changes[0]?.from ?? 0;
    this.view.dispatch({
      changes,
      selection: { anchor },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
  }

  select(place: Place): void {
    const { from, to } = this.range(place);
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    this.view.focus();
  }

  /** Marks one stretch of the text, or none. */
  spotlight(place: Place | null | undefined): void {
    const { from, to } = this.range(place ?? { start: 0, end: 0 });
    const marks = from < to ? [Decoration.mark({ class: "spotlight" }).range(from, to)] : [];
    this.view.dispatch({ effects: spotlight.replace.of(Decoration.set(marks)) });
  }

  colour(spans: Answers["highlights"]["spans"]): void {
    const marks = spans.flatMap(([start, end, classes]) => {
      const { from, to } = this.range({ start, end });
      return from < to ? Decoration.mark({ class: classes.replace(/\b\w/g, "tok-$&") }).range(from, to) : [];
    });
    this.view.dispatch({ effects: colours.replace.of(Decoration.set(marks)) });
  }

  underline(problems: Problem[]): void {
    const text = this.text;
    const diagnostic = (problem: Problem): Diagnostic => ({
      ...this.range(problem),
      severity: problem.severity === "note" ? "info" : problem.severity,
      message: problem.message,
      actions: problem.fixes.map((fix) => ({ name: fix.title, apply: () => this.apply(fix, text) })),
    });
    this.view.dispatch(setDiagnostics(this.view.state, problems.map(diagnostic)));
  }
}
