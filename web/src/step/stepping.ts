// The connection to the stepper. Requests wait in one queue, so their answers are drawn in order.

import { batch, signal } from "@preact/signals";
import { EngineWorker, Stopped, sentenceOf } from "../engine/EngineWorker.ts";
import { SLOW_MILLISECONDS } from "../engine/Query.ts";
import type { Action, CourseFiles, Frame, Move, PaneView, Viewport } from "../engine/types.ts";
import { change, course, opening, program, project } from "../program/current.ts";
import type { Program } from "../program/program.ts";
import { setStops, stops } from "./stops.ts";

export const frame = signal<Frame | undefined>(undefined);
/** Why there is no frame. */
export const failure = signal<string | undefined>(undefined);
export const isSlow = signal(false);
/** The step that the slider has asked for, until the stepper is there. */
export const wantedStep = signal<number | undefined>(undefined);
/** The row that the user has chosen. Without one, the cursor follows the steps. */
export const cursor = signal<{ pane: string; row: number } | undefined>(undefined);

/** Each pane on the page tells here which of its rows are in view. */
export const viewports = new Map<string, () => Viewport>();
/** The views whose pane must scroll to their `top`. The others answer the user's own scrolling. */
export const followingViews = new WeakSet<PaneView>();

type Request = Action | { kind: "scroll"; pane: string };

const worker = new EngineWorker();
let queue: Request[] = [];
let isSending = false;
let loaded: { program: Program; opening: number; course: CourseFiles | undefined } | undefined;
/** What the stepper does first with the next program that it is given. */
let firstAction: Action | undefined;

export function beginWith(action: Action): void {
  firstAction = action;
}

function fail(error: unknown): void {
  [queue, loaded] = [[], undefined];
  frame.value = undefined;
  failure.value = error instanceof Stopped ? "You stopped the expansion." : sentenceOf(error);
}

export function stopLoading(): void {
  worker.stop();
}

/** Gives the stepper the program, unless it has that already. */
export async function load(): Promise<void> {
  const wanted = { program: program.value, opening: opening.value, course: course.value };
  const { files, settings } = wanted.program;
  const hasSameRules = loaded?.program.settings === settings && loaded.course === wanted.course;
  if (loaded?.opening === wanted.opening && loaded.program.files === files && hasSameRules) {
    // A change of the input alone need not start the stepping over.
    if (loaded.program.input !== wanted.program.input) request({ kind: "input", text: project.value.input });
    loaded.program = wanted.program;
    return;
  }
  const isEdit = loaded?.opening === wanted.opening && frame.value !== undefined;
  // An expansion that has not ended would hold the new one up.
  if (loaded && !frame.value) worker.stop();
  [queue, loaded] = [[], wanted];
  batch(() => {
    frame.value = failure.value = cursor.value = undefined;
    isSlow.value = false;
  });
  const timer = setTimeout(() => {
    isSlow.value = loaded === wanted;
  }, SLOW_MILLISECONDS);
  try {
    await worker.call((engine) => engine.load(project.value, stops.value, isEdit));
    request(firstAction ?? { kind: "look" });
    firstAction = undefined;
  } catch (error) {
    if (loaded === wanted) fail(error);
  }
  clearTimeout(timer);
}

/** Only the latest of several drags, scrolls, inputs or changes of size needs an answer. */
function replaces(newer: Request, older: Request): boolean {
  if (newer.kind === "scroll") return older.kind === "scroll" && older.pane === newer.pane;
  return newer.kind === older.kind && ["goTo", "look", "input"].includes(newer.kind);
}

export function request(next: Request): void {
  queue = [...queue.filter((older) => !replaces(next, older)), next];
  if (!isSending) void sendAll();
}

export function move(motion: Move): void {
  request({ kind: "move", motion });
}

async function sendAll(): Promise<void> {
  isSending = true;
  for (let next = queue.shift(); next; next = queue.shift()) {
    const asked = loaded;
    await (next.kind === "scroll" ? scroll(next.pane) : act(next)).catch((error) => loaded === asked && fail(error));
    if (queue.length > 0 || !frame.value?.isMoving) continue;
    // The page draws and takes keys between the slices of a long motion.
    await new Promise(requestAnimationFrame);
    if (queue.length === 0) queue.push({ kind: "goOn" });
  }
  wantedStep.value = undefined;
  isSending = false;
}

async function act(action: Action): Promise<void> {
  const [asked, follows] = [loaded, action.kind !== "breakpoint" && action.kind !== "watch"];
  const changesStage = action.kind === "stage" || action.kind === "origin";
  const inView = [...viewports.values()].map((viewport) => (changesStage ? { ...viewport(), top: null } : viewport()));
  const answer = await worker.call((engine) => engine.act(action, inView, follows));
  if (loaded !== asked) return;
  if (follows) for (const pane of answer.panes) followingViews.add(pane);
  batch(() => {
    if (follows && action.kind !== "look") cursor.value = undefined;
    frame.value = answer;
    if (loaded?.opening !== opening.value) return;
    setStops(answer.stops);
    if (action.kind !== "answer" || answer.input !== action.input) return;
    change({ input: answer.input });
    // The stepper has this input already, and would pause if it were given it again.
    loaded.program = { ...loaded.program, input: answer.input };
  });
}

async function scroll(name: string): Promise<void> {
  const viewport = viewports.get(name)?.();
  const view = viewport && (await worker.call((engine) => engine.pane(viewport)));
  if (!view || !frame.value) return;
  frame.value = { ...frame.value, panes: frame.value.panes.map((pane) => (pane.name === name ? view : pane)) };
}

export function allMessages(): Promise<string> {
  return worker.call((engine) => engine.messages());
}
