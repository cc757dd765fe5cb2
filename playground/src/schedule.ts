// Keeps the page in step with what is typed, without doing anything twice.

import { Superseded } from "./workbench";

/** Returns a function that asks for `work`. It runs once at a time, and once more if it was asked for meanwhile. */
export function serially(work: () => Promise<void>, onFailure: (error: unknown) => void): () => Promise<void> {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await work().catch((error) => error instanceof Superseded || onFailure(error));
    }
    isRunning = false;
  };
}

/** Runs work only if what it depends on differs from when it last finished. */
export class IfChanged {
  private last: unknown[] = [];

  async run(dependencies: unknown[], work: () => Promise<void>): Promise<void> {
    if (dependencies.every((value, index) => value === this.last[index])) return;
    this.last = [];
    await work();
    this.last = dependencies;
  }
}
