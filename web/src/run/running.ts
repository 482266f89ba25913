import { signal } from "@preact/signals";
import { EngineWorker, Stopped, sentenceOf } from "../engine/EngineWorker.ts";
import type { Ran } from "../engine/types.ts";
import { opening, program, project } from "../program/current.ts";
import type { Program } from "../program/program.ts";

export type Progress =
  { kind: "running" } | { kind: "stopped" } | { kind: "failed"; reason: string } | { kind: "ended"; ran: Ran };

export interface Run {
  /** What was run, and which opening of a program that was. */
  program: Program;
  opening: number;
  progress: Progress;
}

export const lastRun = signal<Run | undefined>(undefined);
export const output = signal("");

/** Output is gathered and drawn once a frame, because laying it out for each line would freeze the page. */
let undrawn = "";

function drawOutput(): void {
  output.value += undrawn;
  undrawn = "";
}

const worker = new EngineWorker((text) => {
  if (!undrawn) requestAnimationFrame(drawOutput);
  undrawn += text;
});

export function stopRun(): void {
  if (lastRun.value?.progress.kind === "running") worker.stop();
}

export async function run(): Promise<void> {
  stopRun();
  const started: Run = { program: program.value, opening: opening.value, progress: { kind: "running" } };
  lastRun.value = started;
  output.value = undrawn = "";
  const progress = await worker
    .call((engine) => engine.run(project.value))
    .then(
      (ran): Progress => ({ kind: "ended", ran }),
      (error): Progress =>
        error instanceof Stopped ? { kind: "stopped" } : { kind: "failed", reason: sentenceOf(error) },
    );
  if (lastRun.value !== started) return;
  drawOutput();
  if (progress.kind === "ended") output.value = progress.ran.output;
  lastRun.value = { ...started, progress };
}

// Nothing would show the run of a program that is no longer open, so it could not be stopped.
opening.subscribe(stopRun);
