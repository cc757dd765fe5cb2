// Small helpers for the document.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

/** Strings among the children become text, never markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void, properties: Partial<HTMLButtonElement> = {}) {
  return element("button", { onclick, ...properties }, label);
}

/** A message, with what it has between backticks set as code. */
export function prose(text: string): (Node | string)[] {
  const parts = text.split("`");
  return parts.length % 2 === 0 ? [text] : parts.map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

/** Stands where there is nothing to show. */
export function notice(text: string, ...offers: Node[]): HTMLElement {
  return element("div", { className: "notice" }, element("p", {}, ...prose(text)), ...offers);
}

/** Scrolls `box`, and nothing around it, until `target` is in sight and clear of any sticky headings. */
export function reveal(target: Element | null | undefined, box: Element | null | undefined): void {
  if (!target || !box) return;
  const inner = target.getBoundingClientRect();
  const outer = box.getBoundingClientRect();
  const MARGIN = 48;
  if (inner.left < outer.left + MARGIN || inner.right > outer.right) {
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
  if (inner.top < outer.top + MARGIN || inner.bottom > outer.bottom) {
    box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
}
