// A program's answers as the browser's storage holds them. Any change but a field with a default needs a new version.

import * as v from "valibot";
import type { Role } from "../engine/types.ts";
import { isDraftStored, unlessRefused } from "../program/drafts.ts";
import type { Program } from "../program/program.ts";

const PREFIX = "toolchain.answers.";
const OF_A_DRAFT = `${PREFIX}draft.`;
const VERSION = 1;

const attemptSchema = v.object({
  roles: v.array(v.tuple([v.string(), v.picklist(["Asked", "LeftOut", "Given"] satisfies Role[])])),
  entries: v.array(v.object({ row: v.string(), column: v.string(), text: v.string() })),
});

const answersSchema = v.object({
  version: v.literal(VERSION),
  filledTable: v.optional(v.string(), "symtab"),
  attempts: v.optional(v.record(v.string(), attemptSchema), {}),
  pastedTable: v.optional(v.string(), "symtab"),
  pastedText: v.optional(v.string(), ""),
});

export type Answers = v.InferOutput<typeof answersSchema>;
export const NO_ANSWERS = v.parse(answersSchema, { version: VERSION });

/** The answers that the storage has refused. They last only as long as the tab. */
const unstored = new Map<string, Answers>();

/** An example or a link's program has no id, so it is known by a hash (FNV-1a) of its text. */
export function keyOf({ files }: Program, draftId: string | undefined): string {
  if (draftId) return OF_A_DRAFT + draftId;
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(files.map(({ text }) => text).join("\0")))
    hash = Math.imul(hash ^ byte, 0x01000193);
  return `${PREFIX}text.${hash >>> 0}`;
}

function stored(key: string): Answers | undefined {
  return unlessRefused(() => v.parse(answersSchema, JSON.parse(localStorage.getItem(key) ?? "")));
}

export function loadAnswers(key: string): Answers {
  return unstored.get(key) ?? stored(key) ?? NO_ANSWERS;
}

/** What cannot be read, such as the answers of a later version, is left alone. */
export function storeAnswers(key: string, answers: Answers): void {
  unstored.set(key, answers);
  unlessRefused(() => {
    if (localStorage.getItem(key) !== null && !stored(key)) return;
    localStorage.setItem(key, JSON.stringify(answers));
    unstored.delete(key);
  });
}

export function dropAnswersOfDeletedDrafts(): void {
  unlessRefused(() => {
    for (const key of Object.keys(localStorage))
      if (key.startsWith(OF_A_DRAFT) && !isDraftStored(key.slice(OF_A_DRAFT.length))) localStorage.removeItem(key);
  });
}
