// Writes pictures of the built site to screenshots/, to look at after a change. `conflict.png` is the README's.

import type { BrowserContextOptions } from "playwright-core";
import { chooseExample, press, startSite } from "./site";

const PHONE = { viewport: { width: 375, height: 700 }, isMobile: true };
const DARK = { colorScheme: "dark" } as const;

interface Shot {
  example: string;
  tab?: string;
  steps?: number;
  options?: BrowserContextOptions;
}

const SHOTS: Record<string, Shot> = {
  tree: { example: "A grammar and its tree" },
  conflict: { example: "An ambiguity and its fix" },
  "steps-ll": { example: "Top down, step by step", steps: 8 },
  "steps-lr": { example: "Bottom up, step by step", steps: 11 },
  "steps-error-dark": { example: "Where a parser stops", steps: 20, options: DARK },
  sets: { example: "Top down, step by step", tab: "Sets" },
  table: { example: "LALR(1), but not SLR(1)" },
  automaton: { example: "LR(1), but not LALR(1)" },
  "diagrams-dark": { example: "JSON", tab: "Diagrams", options: DARK },
  rewrite: { example: "Removing left recursion" },
  rust: { example: "Calculator", tab: "Rust" },
  "phone-conflict": { example: "An ambiguity and its fix", options: PHONE },
  "phone-steps": { example: "Bottom up, step by step", steps: 11, options: { ...PHONE, ...DARK } },
};

const site = await startSite();
for (const [name, { example, tab, steps = 0, options }] of Object.entries(SHOTS)) {
  const page = await site.open({}, options);
  await chooseExample(page, example);
  if (tab) await press(page, tab, "tab");
  for (let step = 0; step < steps; step++) await press(page, "Next ›");
  await page.screenshot({ path: `screenshots/${name}.png`, fullPage: true });
  await page.close();
}
await site.stop();
console.log(site.faults.join("\n"));
