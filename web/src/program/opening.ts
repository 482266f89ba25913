// The ways in for a program or a course from outside: a link, or files from the disk.

import { apartFromKept } from "../course/kept.ts";
import { openAny } from "../course/offering.tsx";
import { catalogue, errands, sentenceOf } from "../engine/EngineWorker.ts";
import type { Links, Recipe } from "../engine/types.ts";
import { closeDialog } from "../parts/Dialog.tsx";
import { recipeIn } from "../practice/link.ts";
import { keepExerciseInAddress, setExercise } from "../practice/setting.ts";
import { lastRun, run } from "../run/running.ts";
import { dismissProblems, notify } from "../shell/Notices.tsx";
import { view } from "../shell/view.ts";
import { showInEditor } from "../write/checking.ts";
import { settingsAfter, tellOfInherited } from "./conventions.ts";
import { change, course, fileIndex, newDraft, openDraft, openLastProgram, openProgram, program } from "./current.ts";
import { allDrafts } from "./drafts.ts";
import { withoutEndings } from "./endings.ts";
import { type Linked, programIn } from "./link.ts";
import { forEngine, freeName, newFile, type SourceFile, titleOf } from "./program.ts";

/** A macro without a program around it is a whole link too, so these signs get a notice and not a refusal. */
async function signOfACut({ program: linked, end }: Linked, running: Promise<void>): Promise<string | undefined> {
  if (end === "whole") return undefined;
  if (end === "cut") return "it ends in the middle of a character or a name";
  const seemsCut = await errands.call((engine) => engine.seemsCut(forEngine(linked))).catch(() => false);
  if (seemsCut) return "its program does not end with a whole `END` statement";
  await running;
  const progress = lastRun.value?.progress;
  const needsInput = progress?.kind === "ended" && progress.ran.end.kind === "needsInput";
  return needsInput && end === "in the input" ? "its program reads more than its input holds" : undefined;
}

function openLinked(linked: Linked): void {
  const opened = { ...linked.program, course: apartFromKept(linked.program.course ?? undefined) };
  openProgram(opened);
  view.value = "write";
  void signOfACut(linked, run()).then((sign) => {
    if (sign && program.value === opened) notify("warning", `This link may be cut short: ${sign}.`);
  });
}

async function openExercise(recipe: Recipe): Promise<void> {
  if (program.value.files.length === 0) openLastProgram();
  dismissProblems();
  if (await setExercise(recipe)) view.value = "practise";
}

async function followAddress(): Promise<void> {
  const fragment = location.hash.slice(1);
  if (!fragment) return openLastProgram();
  const exercise = recipeIn(fragment);
  if (exercise) return openExercise(exercise);
  const linked = await programIn(fragment).catch(sentenceOf);
  const hasProgram = program.value.files.length > 0;
  // The address may have changed again while this one was being read.
  if (hasProgram && fragment !== location.hash.slice(1)) return;
  if (typeof linked !== "string") return openLinked(linked);
  if (!hasProgram) openLastProgram();
  dismissProblems();
  notify("error", `This link cannot be opened: ${linked}. Your drafts are unchanged.`);
}

/** Opens the page's first program, and later that of a pasted link, or the one that Back or Forward leads to. */
export async function followLinks(): Promise<void> {
  addEventListener("popstate", () => {
    closeDialog();
    void followAddress();
  });
  await followAddress();
  keepExerciseInAddress();
}

export function startNewProgram(): void {
  const taken = allDrafts().drafts.map((draft) => titleOf(draft.program));
  const files = [newFile(freeName("program.asm", taken), "")];
  openDraft(newDraft({ files, input: "", settings: settingsAfter(program.value.settings) }));
  tellOfInherited(program.value.settings);
  view.value = "write";
  showInEditor({ file: 0, line: 1 });
}

export interface ReadFile {
  file: SourceFile;
  links: Links;
}

/** A file that cannot be read gets a notice, and the others are still taken. */
async function readAll(files: File[], take: (read: ReadFile[]) => Promise<void> | void): Promise<void> {
  const read: ReadFile[] = [];
  const problems: Parameters<typeof notify>[] = [];
  for (const blob of files) {
    const { name } = blob;
    try {
      // Two bytes past the limit are enough for the engine to refuse the file.
      const bytes = await blob
        .slice(0, catalogue.maxFileBytes + 2)
        .arrayBuffer()
        .catch(() => {
          throw new Error(`\`${name}\` cannot be read. If it is a folder, open the files in it.`);
        });
      const { content, note, isLibrary, links } = await errands.call((engine) =>
        engine.open(name, new Uint8Array(bytes), course.value),
      );
      if (note) problems.push(["warning", `${note}.`]);
      read.push({ file: { name, isLibrary, encoding: content.encoding, ...withoutEndings(content.text) }, links });
    } catch (error) {
      problems.push(["error", sentenceOf(error)]);
    }
  }
  dismissProblems();
  try {
    if (read.length > 0) await take(read);
  } catch (error) {
    problems.push(["error", sentenceOf(error)]);
  }
  // These come last, because a change of program dismisses the notices before it.
  for (const problem of problems) notify(...problem);
}

/** Whether the two belong to one program. Object files are opened together only to be loaded together. */
function areLinked({ links: one }: ReadFile, { links: other }: ReadFile): boolean {
  const needs = (user: Links, owner: Links): boolean => user.needed.some((name) => owner.offered.includes(name));
  if (one.machine !== other.machine) return false;
  return needs(one, other) || needs(other, one) || (one.isObjectFile && other.isObjectFile);
}

/** The files of each program. A browser hands them over by name, so one that says where a run starts is put first. */
function byProgram(files: ReadFile[]): ReadFile[][] {
  const [left, groups] = [new Set(files), [] as ReadFile[][]];
  for (const first of left) {
    // A set's loop goes on through what is added to it, and passes over what is deleted.
    const group = new Set([first]);
    for (const member of group) {
      left.delete(member);
      for (const other of left) if (areLinked(member, other)) group.add(other);
    }
    const inOrder = files.filter((file) => group.has(file));
    groups.push(inOrder.sort((one, other) => Number(other.links.namesEntry) - Number(one.links.namesEntry)));
  }
  return groups;
}

/** Each program among the files becomes a draft, with any libraries among them. */
export function openAll(read: ReadFile[]): void {
  const libraries = read.map(({ file }) => file).filter((file) => file.isLibrary);
  const programs = read.filter(({ file }) => !file.isLibrary);
  let groups = byProgram(programs).map((group) => [...group.map(({ file }) => file), ...libraries]);
  if (programs.length === 0) groups = [libraries.map((file, index) => ({ ...file, isLibrary: index > 0 }))];

  const settings = settingsAfter(program.value.settings);
  const [first, ...others] = groups.map((files) => newDraft({ files, input: "", settings }));
  if (first) openDraft(first);
  tellOfInherited(settings);
  if (others.length > 0) notify("note", `These are ${groups.length} programs. The others are among your drafts.`);
}

export function openFiles(files: File[]): Promise<void> {
  return readAll(files, (read) => openAny(read, false));
}

export function openCourse(files: File[]): Promise<void> {
  return readAll(files, (read) => openAny(read, true));
}

/** Adds a file to the open program, under a name that none of its files has. */
export function addFile(added: SourceFile): void {
  const { files } = program.value;
  const name = freeName(
    added.name,
    files.map((file) => file.name),
  );
  change({ files: [...files, { ...added, name }] });
  fileIndex.value = files.length;
}

export function addFiles(files: File[]): Promise<void> {
  return readAll(files, (read) => {
    for (const { file } of read) addFile(file);
  });
}

/** Shows the browser's dialog for choosing files. */
export function chooseFiles(take: (files: File[]) => Promise<void>): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.addEventListener("change", () => take([...(input.files ?? [])]));
  input.click();
}
