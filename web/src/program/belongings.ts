// What belongs to a program but does not go with its link: a student's answers, breakpoints and watches.

import { effect, type ReadonlySignal, signal } from "@preact/signals";
import { draft, opening, program } from "./current.ts";
import { isDraftStored, unlessRefused } from "./drafts.ts";
import type { Program } from "./program.ts";
import type { Shelf } from "./Shelf.ts";

/** An example or a link's program has no id, so it is known by a hash (FNV-1a) of its text. */
function keyOf({ files }: Program, draftId: string | undefined): string {
  if (draftId) return `draft.${draftId}`;
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(files.map(({ text }) => text).join("\0")))
    hash = Math.imul(hash ^ byte, 0x01000193);
  return `text.${hash >>> 0}`;
}

function dropThoseOfDeletedDrafts(prefix: string): void {
  unlessRefused(() => {
    for (const key of Object.keys(localStorage))
      if (key.startsWith(prefix) && !isDraftStored(key.slice(prefix.length))) localStorage.removeItem(key);
  });
}

/** Gives the value that belongs to the open program, and the way to change and store it. */
export function belonging<Value>(prefix: string, shelf: Shelf<Value>): [ReadonlySignal<Value>, (value: Value) => void] {
  const current = signal(shelf.empty);
  let owner = { opening: -1, key: "" };

  // Another program has a value of its own. One that becomes a new draft takes its value along.
  effect(() => {
    const before = owner;
    owner = { opening: opening.value, key: prefix + keyOf(program.value, draft.value?.id) };
    if (owner.opening !== before.opening) current.value = shelf.load(owner.key);
    else if (owner.key !== before.key) shelf.store(owner.key, current.peek());
  });

  // Two tabs with one program would otherwise overwrite each other's changes.
  addEventListener("storage", ({ key }) => {
    if (key === owner.key) current.value = shelf.load(key);
  });

  // A deletion can be undone for a while, so a draft's belongings go only when the page is next opened.
  dropThoseOfDeletedDrafts(`${prefix}draft.`);

  const set = (value: Value): void => {
    current.value = value;
    shelf.store(owner.key, value);
  };
  return [current, set];
}
