// The script of each worker. Its first message brings the compiled module, and the later ones are calls.

import { expose } from "comlink";
import { Engine, initSync } from "../../generated/engine.js";

/** The first pieces of output are sent at once, in case the program then loops in silence. */
const PIECES_SENT_AT_ONCE = 2000;
const MILLISECONDS_BETWEEN_BATCHES = 50;

const output = { waiting: "", pieces: 0, sentAt: 0 };

function showOutput(text: string): void {
  output.waiting += text;
  output.pieces += 1;
  if (output.pieces > PIECES_SENT_AT_ONCE && performance.now() - output.sentAt < MILLISECONDS_BETWEEN_BATCHES) return;
  postMessage({ output: output.waiting });
  Object.assign(output, { waiting: "", sentAt: performance.now() });
}

function start(event: MessageEvent<WebAssembly.Module>): void {
  Object.assign(globalThis, { showOutput });
  initSync({ module: event.data });
  addEventListener("message", () => Object.assign(output, { waiting: "", pieces: 0 }));
  expose(new Engine());
}

addEventListener("message", start, { once: true });
