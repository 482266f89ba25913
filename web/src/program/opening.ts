// The ways in for a program from outside: a link, or files from the disk.

import { catalogue, errands, sentenceOf } from "../engine/EngineWorker.ts";
import { run } from "../run/running.ts";
import { notify } from "../shell/Notices.tsx";
import { view } from "../shell/view.ts";
import { showInEditor } from "../write/checking.ts";
import { change, fileIndex, newDraft, openDraft, openLastProgram, openProgram, program } from "./current.ts";
import { programIn } from "./link.ts";
import { newFile, type Settings, type SourceFile } from "./program.ts";

/** Says whether it has opened a program. */
async function followLink(): Promise<boolean> {
  const fragment = location.hash.slice(1);
  if (!fragment) return false;
  try {
    openProgram(await programIn(fragment));
  } catch (error) {
    notify("error", `This link cannot be opened: ${sentenceOf(error)}. Your drafts are unchanged.`);
    return false;
  }
  view.value = "write";
  void run();
  return true;
}

/** Opens the page's first program, and later any link that is pasted into the address bar. */
export async function followLinks(): Promise<void> {
  addEventListener("hashchange", followLink);
  if (!(await followLink())) openLastProgram();
}

/** A course's conventions hold for the student's next program too, but its machine and address may differ. */
function conventions(): Settings {
  const { machine: _machine, loadAddress: _address, ...rest } = program.value.settings;
  return rest;
}

export function startNewProgram(): void {
  openDraft(newDraft({ files: [newFile("program.asm", "")], input: "", settings: conventions() }));
  view.value = "write";
  showInEditor({ file: 0, line: 1 });
}

interface ReadFile {
  file: SourceFile;
  links: boolean;
}

/** A file that cannot be read gets a notice, and the others are still taken. */
async function readAll(files: File[]): Promise<ReadFile[]> {
  const read: ReadFile[] = [];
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
        engine.open(name, new Uint8Array(bytes)),
      );
      if (note) notify("warning", `${note}.`);
      read.push({ file: { name, isLibrary, ...content }, links });
    } catch (error) {
      notify("error", sentenceOf(error));
    }
  }
  return read;
}

/** Files that a loader can link become one program. Otherwise each becomes a draft, with any libraries among them. */
export async function openFiles(files: File[]): Promise<void> {
  const read = await readAll(files);
  if (read.length === 0) return;
  const libraries = read.map(({ file }) => file).filter((file) => file.isLibrary);
  const programs = read.filter(({ file }) => !file.isLibrary);
  let groups = programs.map(({ file }) => [file, ...libraries]);
  if (programs.length === 0) groups = [libraries.map((file, index) => ({ ...file, isLibrary: index > 0 }))];
  else if (programs.every(({ links }) => links)) groups = [[...programs.map(({ file }) => file), ...libraries]];

  const [first, ...others] = groups.map((files) => newDraft({ files, input: "", settings: conventions() }));
  if (first) openDraft(first);
  if (others.length > 0) notify("note", `These are ${groups.length} programs. The others are among your drafts.`);
}

/** Adds a file to the open program, under a name that none of its files has. */
export function addFile(added: SourceFile): void {
  const { files } = program.value;
  let name = added.name;
  for (let number = 2; files.some((file) => file.name === name); number++) {
    name = added.name.replace(/(\.[^.]*)?$/, `-${number}$1`);
  }
  change({ files: [...files, { ...added, name }] });
  fileIndex.value = files.length;
}

export async function addFiles(files: File[]): Promise<void> {
  for (const { file } of await readAll(files)) addFile(file);
}

/** Shows the browser's dialog for choosing files. */
export function chooseFiles(take: (files: File[]) => Promise<void>): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.addEventListener("change", () => take([...(input.files ?? [])]));
  input.click();
}
