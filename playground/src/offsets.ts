// The workbench counts bytes of UTF-8, and the editors count units of UTF-16.

import type { Place } from "./questions";

export interface Range {
  from: number;
  to: number;
}

/** Returns a function that finds a place in `text`. The workbench does not count the first `skipped` units. */
export function rangesIn(text: string, skipped = 0): (place: Place) => Range {
  // By byte: the unit at which its character starts.
  const units = new Uint32Array(3 * text.length + 1).fill(text.length);
  let byte = 0;
  for (let unit = skipped; unit < text.length; unit++) {
    const code = text.codePointAt(unit) ?? 0;
    const width = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (const end = byte + width; byte < end; byte++) units[byte] = unit;
    if (width === 4) unit++;
  }
  return ({ start, end }) => ({ from: units[start] ?? text.length, to: units[end] ?? text.length });
}
