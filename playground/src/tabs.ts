// The row of tabs, with the keys that people expect of one.

import { button, reveal } from "./dom";
import type { Panel } from "./panels/panel";

export class Tabs {
  private readonly tabs: HTMLButtonElement[];

  constructor(
    private readonly list: HTMLElement,
    holder: HTMLElement,
    private readonly panels: [Panel, ...Panel[]],
    onChoose: (name: string) => void,
  ) {
    this.tabs = panels.map(({ name, title, root }) => {
      const tab = button(title, () => onChoose(name), { id: `tab-${name}`, role: "tab" });
      Object.assign(root, { id: `panel-${name}`, role: "tabpanel", tabIndex: 0, hidden: true });
      tab.setAttribute("aria-controls", root.id);
      root.setAttribute("aria-labelledby", tab.id);
      list.append(tab);
      holder.append(root);
      return tab;
    });
    list.onkeydown = (event) => {
      const current = this.tabs.indexOf(event.target as HTMLButtonElement);
      const next = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const tab = this.tabs.at(next % this.tabs.length);
      tab?.focus();
      tab?.click();
    };
  }

  /** The first panel stands in for a name that no panel has. */
  panel(name: string): Panel {
    return this.panels.find((panel) => panel.name === name) ?? this.panels[0];
  }

  show(name: string): void {
    this.tabs.forEach((tab, index) => {
      const panel = this.panels[index];
      const isShown = panel === this.panel(name);
      if (!panel || tab.ariaSelected === String(isShown)) return;
      tab.ariaSelected = String(isShown);
      tab.tabIndex = isShown ? 0 : -1;
      panel.root.hidden = !isShown;
      if (isShown) reveal(tab, this.list);
      else panel.leave?.();
    });
  }
}
