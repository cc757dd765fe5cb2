import type { Editor } from "../editor";
import type { Ask } from "../questions";
import type { State } from "../state";

/** What a panel may use of the page around it. */
export interface Host {
  grammar: Editor;
  input: Editor;
  change(changes: Partial<State>): void;
}

/** What one tab shows. */
export interface Panel {
  readonly name: string;
  readonly title: string;
  readonly root: HTMLElement;
  /** Called while it is shown, whenever anything changes. */
  update?(state: State, ask: Ask): Promise<void>;
  leave?(): void;
}

/** What every answer about the grammar depends on. */
export function subjectOf(state: State): string[] {
  return [state.grammar, state.notation, state.class];
}
