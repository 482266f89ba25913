// The link that names an exercise. The same text is the key to its answers.

import { catalogue } from "../engine/EngineWorker.ts";
import type { Recipe } from "../engine/types.ts";

/** A seed that is picked has at most so many values, so that it is easy to type again. */
const SEEDS = 1_000_000;

export function newRecipe(topic: string, machine: string, features: string[]): Recipe {
  const seed = String(Math.floor(Math.random() * SEEDS));
  return { version: catalogue.generatorVersion, topic, machine, features, seed };
}

export function fragmentOf({ version, topic, machine, features, seed }: Recipe): string {
  const chosen = features.length > 0 ? `&with=${features.join(",")}` : "";
  return `exercise=${topic}&machine=${machine}${chosen}&seed=${seed}&version=${version}`;
}

/** There is none in the link of a program. What a link leaves out is as usual, and without a seed any will do. */
export function recipeIn(fragment: string): Recipe | undefined {
  if (!fragment.startsWith("exercise=")) return undefined;
  // A mail program may add its own fields after a question mark.
  const fields = new URLSearchParams(fragment.replace("?", "&"));
  const features = (fields.get("with") ?? "").split(",").filter(Boolean);
  const recipe = newRecipe(fields.get("exercise") ?? "", fields.get("machine") ?? "", features);
  const version = Number.parseInt(fields.get("version") ?? "", 10);
  return { ...recipe, seed: fields.get("seed") ?? recipe.seed, version: version >= 0 ? Math.min(version, 0xffff) : 1 };
}
