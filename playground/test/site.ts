// Serves the built site on localhost, and opens it in Chromium.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join, resolve } from "node:path";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import type { State } from "../src/state";

export const FOLDER = resolve(import.meta.dirname, "../dist");

/** The site is served from below the root, as it is on most hosts. */
const BASE = "/some/folder/";

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string {
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? places.find((path) => existsSync(path));
  if (!found) throw new Error("put chromium on the PATH, or set CHROMIUM");
  return found;
}

export async function startSite() {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname.slice(BASE.length) || "index.html";
    const body = await readFile(join(FOLDER, path)).catch(() => undefined);
    response
      .writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" })
      .end(body);
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`;
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  /** Errors of any page, and requests to anywhere else. */
  const faults: string[] = [];

  async function open(state: Partial<State> | string, options: BrowserContextOptions = {}): Promise<Page> {
    const page = await browser.newPage({ viewport: { width: 1360, height: 820 }, reducedMotion: "reduce", ...options });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    const pairs = Object.entries(state).map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
    await page.goto(`${url}#${typeof state === "string" ? state : pairs.join("&")}`);
    await settled(page);
    return page;
  }

  async function stop(): Promise<void> {
    await browser.close();
    server.close();
  }

  return { open, stop, faults, browser };
}

/** Waits until the page shows what follows from the latest change. */
export async function settled(page: Page): Promise<void> {
  await page.locator('main[aria-busy="false"]').waitFor();
}

export async function press(page: Page, name: string | RegExp, role: "button" | "tab" = "button"): Promise<void> {
  await page.getByRole(role, { name, exact: true }).first().click();
  await settled(page);
}

export async function chooseExample(page: Page, label: string): Promise<void> {
  await page.getByLabel("Examples").selectOption({ label });
  await settled(page);
}
