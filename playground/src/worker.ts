// Runs the WebAssembly module, away from the page's own thread.

import type { Question, Refusal } from "./questions";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): number;
  length(): number;
}

let instance: Exports | undefined;

function answer(module: WebAssembly.Module, question: Question): unknown {
  instance ??= new WebAssembly.Instance(module).exports as unknown as Exports;
  const json = JSON.stringify(question, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  const bytes = new TextEncoder().encode(json);
  // Addresses are unsigned, and each call may replace the memory's buffer.
  const questionAddress = instance.reserve(bytes.length) >>> 0;
  new Uint8Array(instance.memory.buffer).set(bytes, questionAddress);
  const answerAddress = instance.answer() >>> 0;
  return JSON.parse(new TextDecoder().decode(new Uint8Array(instance.memory.buffer, answerAddress, instance.length())));
}

self.onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; question: Question }>) => {
  try {
    self.postMessage(answer(data.module, data.question));
  } catch (error) {
    // After a trap, the module's memory cannot be trusted.
    instance = undefined;
    self.postMessage({ refusal: `ll1gen could not finish this in the browser (${error}).` } satisfies Refusal);
  }
};
