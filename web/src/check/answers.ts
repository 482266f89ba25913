// What the student has answered for the open program. Marks are not kept, so none can outlive what it was given for.

import { batch, signal } from "@preact/signals";
import * as v from "valibot";
import type { Attempt, Role } from "../engine/types.ts";
import { belonging } from "../program/belongings.ts";
import { Shelf } from "../program/Shelf.ts";
import { view } from "../shell/view.ts";

export const entriesSchema = v.array(v.object({ row: v.string(), column: v.string(), text: v.string() }));

const attemptSchema = v.object({
  roles: v.array(v.tuple([v.string(), v.picklist(["Asked", "LeftOut", "Given"] satisfies Role[])])),
  entries: entriesSchema,
});

const answersSchema = v.object({
  filledTable: v.optional(v.string(), "symtab"),
  attempts: v.optional(v.record(v.string(), attemptSchema), {}),
  pastedTable: v.optional(v.string(), "symtab"),
  pastedText: v.optional(v.string(), ""),
});

const NO_ATTEMPT: Attempt = { roles: [], entries: [] };

export const way = signal<"fill" | "paste" | "decode">("fill");
export const [answers, setAnswers] = belonging("toolchain.answers.", new Shelf(1, answersSchema));

export function changeAnswers(changes: Partial<typeof answers.value>): void {
  setAnswers({ ...answers.value, ...changes });
}

export function attemptAt(table: string): Attempt {
  return answers.value.attempts[table] ?? NO_ATTEMPT;
}

export function changeAttempt(table: string, changes: Partial<Attempt>): void {
  changeAnswers({ attempts: { ...answers.value.attempts, [table]: { ...attemptAt(table), ...changes } } });
}

export function fillIn(table: string): void {
  batch(() => {
    changeAnswers({ filledTable: table });
    way.value = "fill";
    view.value = "check";
  });
}
