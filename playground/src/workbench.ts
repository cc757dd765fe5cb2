// The page's side of a worker.

import type { Kind, Question, Reply } from "./questions";
import url from "./workbench.wasm?url";

/** Thrown where an answer is no longer wanted. */
export class Superseded extends Error {}

// Not `compileStreaming`, which needs a server that knows the file's type.
const compiled = fetch(url).then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

export class Workbench {
  private worker = this.start();
  /** In the order in which they were asked, which is that of the answers. */
  private waiting: { resolve(reply: unknown): void; reject(reason: Error): void }[] = [];

  async ask<K extends Kind>(question: Question<K>): Promise<Reply<K>> {
    const module = await compiled;
    this.worker.postMessage({ module, question });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Nothing less can stop work that has begun. */
  restart(): void {
    this.worker.terminate();
    this.rejectAll(new Superseded());
    this.worker = this.start();
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => worker === this.worker && this.waiting.shift()?.resolve(data);
    worker.onerror = () => this.rejectAll(new Error("its worker did not start"));
    return worker;
  }

  private rejectAll(reason: Error): void {
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }
}
