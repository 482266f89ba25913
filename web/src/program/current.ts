// The program that is open. It becomes a draft of its own at its first change, so opening one overwrites nothing.

import { batch, computed, signal } from "@preact/signals";
import { keptCourse } from "../course/kept.ts";
import { catalogue } from "../engine/EngineWorker.ts";
import type { Example } from "../engine/types.ts";
import { dismissAll, dismissProblems, notify } from "../shell/Notices.tsx";
import { view } from "../shell/view.ts";
import { areInherited, settingsAfter } from "./conventions.ts";
import { allDrafts, type Draft, findDraft, newDraftId, storeDraft, unlessRefused } from "./drafts.ts";
import { forEngine, newFile, type Program, type SourceFile } from "./program.ts";

/** It has something to see in each of the three stages. */
const FIRST_EXAMPLE = "macro_parameters";
/** Under this key a tab remembers the id of its draft, or the name of its example. */
const OPEN_IN_THIS_TAB = "toolchain.open";

export const program = signal<Program>({ files: [], input: "", settings: {} });
export const draft = signal<Draft | undefined>(undefined);
/** It counts the programs that have been opened, so that a view can tell another program from an edit. */
export const opening = signal(0);
export const fileIndex = signal(0);
export const file = computed<SourceFile>(() => program.value.files[fileIndex.value] ?? newFile("program.asm", ""));
/** The course that the open program follows. */
export const course = computed(() => {
  const own = program.value.course;
  return own === null ? undefined : (own ?? keptCourse.value);
});
export const project = computed(() => forEngine(program.value, course.value));

// A view tells that its answer is stale by the program, so another course must count as a change to that.
keptCourse.subscribe(() => {
  if (program.peek().course === undefined) program.value = { ...program.peek() };
});

function remember(name: string): void {
  unlessRefused(() => sessionStorage.setItem(OPEN_IN_THIS_TAB, name));
  // Back must find this program again, and a reload must not open the link that it has replaced.
  if (location.hash || history.state !== name) history.replaceState(name, "", location.href.split("#")[0]);
}

export function openProgram(opened: Program, asDraft?: Draft): void {
  batch(() => {
    dismissAll();
    // Practise does not show the open program, so whoever opens one would see nothing happen.
    if (view.value === "practise") view.value = "write";
    program.value = opened;
    draft.value = asDraft;
    fileIndex.value = Math.max(
      0,
      opened.files.findIndex((file) => !file.isLibrary),
    );
    opening.value += 1;
  });
}

export function openDraft(opened: Draft): void {
  openProgram(opened.program, opened);
  remember(opened.id);
}

export function openExample({ name, files: texts, input }: Example): void {
  const files = texts.map((file) => newFile(file.name, file.text));
  const opened = { files, input, settings: settingsAfter(program.value.settings) };
  // Only a draft keeps settings over a reload that the student has not chosen.
  const asDraft = areInherited(opened.settings) ? newDraft(opened) : undefined;
  openProgram(opened, asDraft);
  remember(asDraft?.id ?? name);
}

/** Opens what this tab had at this point of its history, or else the latest draft, or else an example. */
export function openLastProgram(): void {
  const name: string = history.state ?? unlessRefused(() => sessionStorage.getItem(OPEN_IN_THIS_TAB)) ?? "";
  const example = (name: string) => catalogue.examples.find((example) => example.name === name);
  const last = example(name) ? undefined : (findDraft(name) ?? allDrafts().drafts[0]);
  const otherwise = example(name) ?? example(FIRST_EXAMPLE);
  if (last) openDraft(last);
  else if (otherwise) openExample(otherwise);
}

export function newDraft(program: Program): Draft {
  const made = { id: newDraftId(), savedAt: Date.now(), program };
  storeDraft(made);
  return made;
}

/** Changes the open program, and stores it at once. */
export function change(changes: Partial<Program>): void {
  const before = draft.value;
  const latest = before && findDraft(before.id);
  const isChangedElsewhere = latest !== undefined && latest.savedAt !== before?.savedAt;
  if (isChangedElsewhere) notify("note", "Another tab has changed this draft, so yours is now a draft of its own.");
  const id = before && !isChangedElsewhere ? before.id : newDraftId();
  const changed = { id, savedAt: Date.now(), program: { ...program.value, ...changes } };
  batch(() => {
    dismissProblems();
    program.value = changed.program;
    draft.value = changed;
    storeDraft(changed);
  });
  remember(id);
}

/** Changes the file that the editor shows. */
export function changeFile(changes: Partial<SourceFile>): void {
  change({
    files: program.value.files.map((file, index) => (index === fileIndex.value ? { ...file, ...changes } : file)),
  });
}
