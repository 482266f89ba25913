// The settings that a student's next program starts with, be it new, from the disk or an example.

import * as v from "valibot";
import { type Settings, settingsSchema } from "./program.ts";
import { Shelf } from "./Shelf.ts";

const KEY = "toolchain.settings";
const shelf = new Shelf(1, v.object({ settings: v.optional(settingsSchema, {}) }));

/** These suit one program, and not a whole course. */
const OF_ONE_PROGRAM: (keyof Settings)[] = ["machine", "loadAddress", "maxSteps", "maxExpansion"];

/** A setting whose value is undefined goes back to its default. */
export function withChanges(settings: Settings, changes: Settings): Settings {
  return Object.fromEntries(Object.entries({ ...settings, ...changes }).filter(([, value]) => value !== undefined));
}

/** Takes note of those changes that hold for a whole course, and gives all that do. */
export function changeCourse(changes: Settings): Settings {
  const settings = withChanges(shelf.load(KEY).settings, changes);
  for (const name of OF_ONE_PROGRAM) delete settings[name];
  shelf.store(KEY, { settings });
  return settings;
}

export function forgetCourse(): void {
  shelf.store(KEY, shelf.empty);
}

/** A teacher's link passes on the course's conventions, but only the student can make every program strict. */
export function settingsAfter({ strict: _strict, ...conventions }: Settings): Settings {
  return changeCourse(conventions);
}
