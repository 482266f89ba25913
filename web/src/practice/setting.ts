// The exercise on show. It stands beside the open program, which it replaces only to be stepped through.

import { batch, computed, effect, signal } from "@preact/signals";
import { errands, sentenceOf } from "../engine/EngineWorker.ts";
import type { Practice, Project, Recipe, Slip } from "../engine/types.ts";
import { settingsAfter } from "../program/conventions.ts";
import { course, openProgram, program } from "../program/current.ts";
import { newFile } from "../program/program.ts";
import { notify } from "../shell/Notices.tsx";
import { view } from "../shell/view.ts";
import { beginWith } from "../step/stepping.ts";
import { fragmentOf, newRecipe } from "./link.ts";
import { changeSitting, record } from "./record.ts";

export const recipe = signal<Recipe | undefined>(undefined);

/** An exercise follows the course and the conventions that Settings shows. */
export const rules = computed(
  (): Project => ({
    files: [],
    input: "",
    settings: settingsAfter(program.value.settings),
    course: course.value ?? null,
  }),
);

/** Says whether there is such an exercise. If not, the one on show stays. */
export async function setExercise(wanted: Recipe): Promise<boolean> {
  try {
    const settled = await errands.call((engine) => engine.settle(rules.value, wanted));
    batch(() => {
      changeSitting(settled, {});
      recipe.value = settled;
    });
    return true;
  } catch (error) {
    notify("error", sentenceOf(error));
    return false;
  }
}

/** Goes on with the latest exercise on a topic and a machine, unless that is finished. */
export function turnTo(topic: string, machine: string): void {
  const latest = record.value.sittings.find((it) => it.recipe.topic === topic && it.recipe.machine === machine);
  void setExercise(latest && !latest.isDone ? latest.recipe : newRecipe(topic, machine, []));
}

/** Goes on with the latest exercise, or sets a first one. */
export function resume(): void {
  recipe.value ??= record.value.sittings[0]?.recipe;
  if (!recipe.value) void setExercise(newRecipe("pass1", "", []));
}

export function stepThrough({ files, book }: Practice, { table, line }: Slip): void {
  const settings = { ...settingsAfter(program.value.settings), machine: recipe.value?.machine };
  beginWith({ kind: "place", table, line, book });
  // Back then leads to the exercise again.
  history.pushState(history.state, "", location.href.split("#")[0]);
  batch(() => {
    const opened = files.map(({ name, text }) => newFile(name, text));
    openProgram({ files: opened, input: "", settings, course: program.value.course });
    view.value = "step";
  });
}

/** Another variant gets a place of its own in the history, so that Back finds the one before it. */
function showInAddress(address: string, { seed }: Recipe): void {
  const before = new URLSearchParams(location.hash.slice(1).replace("?", "&")).get("seed");
  history[before === null || before === seed ? "replaceState" : "pushState"](history.state, "", address);
}

/** The address names the exercise for as long as it is on show, so that a reload leads back to it. */
export function keepExerciseInAddress(): void {
  effect(() => {
    const [page, shown] = [location.href.split("#")[0], view.value === "practise" && recipe.value];
    // A change to the program, as in Settings, takes the fragment away.
    void program.value;
    if (shown) queueMicrotask(() => showInAddress(`${page}#${fragmentOf(shown)}`, shown));
    else if (location.hash.startsWith("#exercise=")) history.replaceState(history.state, "", page);
  });
}
