// Measures the time from an edit to its diagnostics, beside that of `check`, and the server's memory on Linux.
// It fails if memory grows.
//
//   node editors/measure.mjs LL1GEN GRAMMAR [EDITS]

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [command, grammar, count = "1000"] = process.argv.slice(2);
const edits = Number(count);
const CHECKS = 20;
const MOST_GROWTH = 1.25;

const server = spawn(command, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
let received = Buffer.alloc(0);

/** Sends a message, and waits for the next one back. */
async function exchange(message) {
  const body = JSON.stringify({ jsonrpc: "2.0", ...message });
  server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  for (;;) {
    const header = /^Content-Length: (\d+)\r\n\r\n/.exec(received.subarray(0, 40).toString());
    const end = header ? header[0].length + Number(header[1]) : Infinity;
    if (received.length >= end) {
      received = received.subarray(end);
      return;
    }
    await once(server.stdout, "readable");
    received = Buffer.concat([received, server.stdout.read() ?? Buffer.alloc(0)]);
  }
}

async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** The most that it has used so far. */
const peakMegabytes = () => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1] / 1024;

const uri = pathToFileURL(grammar).href;
const text = readFileSync(grammar, "utf8");
await exchange({ id: 1, method: "initialize", params: { capabilities: {} } });
await exchange({ method: "textDocument/didOpen", params: { textDocument: { uri, languageId: "", version: 0, text } } });

const editTimes = [];
const checkTimes = [];
let early = 0;
for (let version = 1; version <= edits; version++) {
  const params = { textDocument: { uri, version }, contentChanges: [{ text: `// ${version}\n${text}` }] };
  editTimes.push(await milliseconds(() => exchange({ method: "textDocument/didChange", params })));
  await exchange({ id: version, method: "textDocument/semanticTokens/full", params: { textDocument: { uri } } });
  // The two are interleaved, so that a busy machine slows both.
  if (version % Math.ceil(edits / CHECKS) === 0) {
    checkTimes.push(await milliseconds(() => spawnSync(command, ["check", grammar], { stdio: "ignore" })));
  }
  if (version === Math.ceil(edits / 5)) early = peakMegabytes();
}
const late = peakMegabytes();
server.stdin.end();

const edit = median(editTimes);
const check = median(checkTimes);
console.log(`edit to diagnostics ${edit.toFixed(1)} ms, check ${check.toFixed(1)} ms, ratio ${(edit / check).toFixed(2)}`);
console.log(`peak memory ${early.toFixed(1)} MB after ${Math.ceil(edits / 5)} edits, ${late.toFixed(1)} MB after ${edits}`);
process.exitCode = late > early * MOST_GROWTH ? 1 : 0;
