// What the student has answered for the open program. Marks are not kept, so none can outlive what it was given for.

import { batch, effect, signal } from "@preact/signals";
import type { Attempt } from "../engine/types.ts";
import { draft, opening, program } from "../program/current.ts";
import { view } from "../shell/view.ts";
import { type Answers, dropAnswersOfDeletedDrafts, keyOf, loadAnswers, NO_ANSWERS, storeAnswers } from "./stored.ts";

const NO_ATTEMPT: Attempt = { roles: [], entries: [] };

export const way = signal<"fill" | "paste">("fill");
export const answers = signal(NO_ANSWERS);
let owner = { opening: -1, key: "" };

export function changeAnswers(changes: Partial<Answers>): void {
  answers.value = { ...answers.value, ...changes };
  storeAnswers(owner.key, answers.value);
}

export function attemptAt(table: string): Attempt {
  return answers.value.attempts[table] ?? NO_ATTEMPT;
}

export function changeAttempt(table: string, changes: Partial<Attempt>): void {
  changeAnswers({ attempts: { ...answers.value.attempts, [table]: { ...attemptAt(table), ...changes } } });
}

export function practise(table: string): void {
  batch(() => {
    changeAnswers({ filledTable: table });
    way.value = "fill";
    view.value = "check";
  });
}

// Another program has answers of its own. One that becomes a new draft takes its answers along.
effect(() => {
  const before = owner;
  owner = { opening: opening.value, key: keyOf(program.value, draft.value?.id) };
  if (owner.opening !== before.opening) answers.value = loadAnswers(owner.key);
  else if (owner.key !== before.key && answers.peek() !== NO_ANSWERS) storeAnswers(owner.key, answers.peek());
});

// Two tabs with one program would otherwise overwrite each other's answers.
addEventListener("storage", ({ key }) => {
  if (key === owner.key) answers.value = loadAnswers(key);
});

// A deletion can be undone for a while, so its answers go only when the page is next opened.
dropAnswersOfDeletedDrafts();
