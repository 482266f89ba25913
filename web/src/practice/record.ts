// What a student has done in Practise: the answers to the latest exercises, and the features that were missed.

import { signal } from "@preact/signals";
import * as v from "valibot";
import { entriesSchema } from "../check/answers.ts";
import type { Recipe } from "../engine/types.ts";
import { Shelf } from "../program/Shelf.ts";
import { fragmentOf } from "./link.ts";

const KEY = "toolchain.practice";
const MOST_KEPT = 30;

const names = v.array(v.string());
const sittingSchema = v.object({
  recipe: v.object({
    version: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0xffff)),
    topic: v.string(),
    machine: v.string(),
    features: names,
    seed: v.string(),
  }),
  answers: v.optional(v.record(v.string(), entriesSchema), {}),
  /** The features that were missed here. Correcting a cell does not undo that, since its mark gives the answer away. */
  slips: v.optional(names, []),
  isDone: v.optional(v.boolean(), false),
});
const shelf = new Shelf(
  1,
  v.object({
    /** The latest comes first. */
    sittings: v.optional(v.array(sittingSchema), []),
    /** For each machine and topic, with a blank between them. */
    missed: v.optional(v.record(v.string(), names), {}),
  }),
);

/** The work on one variant. */
export type Sitting = v.InferOutput<typeof sittingSchema>;

export const record = signal(shelf.load(KEY));

addEventListener("storage", ({ key }) => {
  if (key === KEY) record.value = shelf.load(KEY);
});

export function isRecordStored(): boolean {
  return shelf.isStored(KEY);
}

function subjectOf({ machine, topic }: Recipe): string {
  return `${machine} ${topic}`;
}

export function missedIn(recipe: Recipe): string[] {
  return record.value.missed[subjectOf(recipe)] ?? [];
}

export function sittingAt(recipe: Recipe): Sitting {
  const found = record.value.sittings.find((sitting) => fragmentOf(sitting.recipe) === fragmentOf(recipe));
  return found ?? v.parse(sittingSchema, { recipe });
}

/** Makes it the latest too. A variant that was only looked at gives way, so that it pushes no answers out. */
export function changeSitting(recipe: Recipe, changes: Partial<Sitting>, missed = missedIn(recipe)): void {
  const isKept = (other: Sitting): boolean =>
    fragmentOf(other.recipe) !== fragmentOf(recipe) && Object.values(other.answers).some((it) => it.length > 0);
  record.value = {
    sittings: [{ ...sittingAt(recipe), ...changes }, ...record.value.sittings.filter(isKept)].slice(0, MOST_KEPT),
    missed: { ...record.value.missed, [subjectOf(recipe)]: missed },
  };
  shelf.store(KEY, record.value);
}

/** A feature counts as missed until an exercise that has it is finished without a slip in it. */
export function noteMarks(recipe: Recipe, features: string[], slipsNow: string[], isFinished: boolean): void {
  const before = sittingAt(recipe);
  const news = slipsNow.filter((feature) => !before.slips.includes(feature));
  const endsNow = isFinished && !before.isDone;
  if (news.length === 0 && !endsNow) return;
  const slips = [...new Set([...before.slips, ...news])];
  const isLearnt = (feature: string): boolean => endsNow && features.includes(feature) && !slips.includes(feature);
  const missed = [...new Set([...missedIn(recipe), ...news])].filter((feature) => !isLearnt(feature));
  changeSitting(recipe, { slips, isDone: before.isDone || isFinished }, missed);
}
