import compressedModule from "virtual:engine";
import { type Remote, wrap } from "comlink";
import { fromBase64, transformed } from "../parts/bytes.ts";
import type { Engine } from "./types.ts";
import InlineWorker from "./worker.ts?worker&inline";

// The module is compiled once and shared, so a worker that has been stopped is replaced in a moment.
const module = await WebAssembly.compile(
  await transformed(fromBase64(compressedModule), new DecompressionStream("gzip")),
);

export type Work<Result> = (engine: Remote<Engine>) => Promise<Result>;

/** What a call fails with when its worker is stopped. */
export class Stopped extends Error {}

const BROKE_DOWN =
  "The work broke off, probably for lack of memory. Your program is unchanged. " +
  "If a macro never ends, lower the limit of an expansion in Settings.";

export function sentenceOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An engine on a thread of its own. Endless work cannot hold up the page, and ends when the thread is stopped. */
export class EngineWorker {
  #thread: { worker: Worker; engine: Remote<Engine> } | undefined;
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #showOutput: (text: string) => void;

  constructor(showOutput: (text: string) => void = () => {}) {
    this.#showOutput = showOutput;
  }

  call<Result>(work: Work<Result>): Promise<Result> {
    this.#thread ??= this.#start();
    const { engine } = this.#thread;
    return new Promise<Result>((resolve, reject) => {
      this.#waiting.add(reject);
      work(engine)
        // The engine refuses with a plain Error. Any other kind is a trap, after which its memory cannot be trusted.
        .then(resolve, (error: Error) => (error.name === "Error" ? reject(error) : this.stop(new Error(BROKE_DOWN))))
        .finally(() => this.#waiting.delete(reject));
    });
  }

  stop(reason: Error = new Stopped("Stopped.")): void {
    this.#thread?.worker.terminate();
    this.#thread = undefined;
    for (const reject of this.#waiting) reject(reason);
    this.#waiting.clear();
  }

  #start(): { worker: Worker; engine: Remote<Engine> } {
    const worker = new InlineWorker();
    worker.addEventListener("message", (event: MessageEvent<{ output?: string }>) => {
      if (event.data.output && worker === this.#thread?.worker) this.#showOutput(event.data.output);
    });
    worker.addEventListener("error", () => this.stop(new Error(BROKE_DOWN)));
    worker.postMessage(module);
    return { worker, engine: wrap<Engine>(worker) };
  }
}

/** For work that always ends soon, such as opening and saving files. */
export const errands = new EngineWorker();

export const catalogue = await errands.call((engine) => engine.catalogue());
