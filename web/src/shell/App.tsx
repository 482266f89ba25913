import { useSignalEffect } from "@preact/signals";
import { Download } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { CheckPanel } from "../check/CheckPanel.tsx";
import { CourseBar } from "../course/CourseBar.tsx";
import { Button } from "../parts/Button.tsx";
import { Callout } from "../parts/Callout.tsx";
import { dialog } from "../parts/Dialog.tsx";
import { keyAmong } from "../parts/keyboard.ts";
import { PracticeView } from "../practice/PracticeView.tsx";
import { opening, program } from "../program/current.ts";
import { unstored } from "../program/drafts.ts";
import { chooseFiles, openFiles } from "../program/opening.ts";
import { titleOf } from "../program/program.ts";
import { saveFile } from "../program/saving.ts";
import { RunPanel } from "../run/RunPanel.tsx";
import { run } from "../run/running.ts";
import { StepView } from "../step/StepView.tsx";
import { TablesPanel } from "../tables/TablesPanel.tsx";
import { EditorCard } from "../write/EditorCard.tsx";
import { DropZone } from "./DropZone.tsx";
import { guardAgainstDoubleClicks } from "./doubleClicks.ts";
import { Header } from "./Header.tsx";
import { Notices } from "./Notices.tsx";
import { view } from "./view.ts";

const SHORTCUTS: Record<string, () => unknown> = {
  enter: () => {
    // In the field for a pasted table, the keys check that table.
    const form = document.activeElement?.closest("textarea")?.form;
    if (form) return form.requestSubmit();
    // A field of one line hands its text in when it is left.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    if (view.value === "practise") return;
    view.value = "write";
    return run();
  },
  s: saveFile,
  o: () => chooseFiles(openFiles),
};

function takeShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || dialog.value) return;
  const shortcut = SHORTCUTS[keyAmong(SHORTCUTS, event).toLowerCase()];
  if (!shortcut) return;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) shortcut();
}

function askBeforeLeaving(event: BeforeUnloadEvent): void {
  if (unstored.value.length === 0) return;
  event.preventDefault();
  // Chrome and Edge before 119 ask only if this is set.
  event.returnValue = true;
}

function StorageWarning(): JSX.Element {
  const names = unstored.value.map((draft) => `\`${titleOf(draft.program)}\``).join(", ");
  const text = `The browser's storage is full or turned off, so ${names} will be lost when this tab closes. Save your files, or delete some old drafts.`;
  return (
    <div class="storage-warning" role="alert">
      {names && (
        <Callout tone="error" text={text}>
          <Button label="Save this file" icon={Download} onClick={saveFile} />
        </Callout>
      )}
    </div>
  );
}

export function App(): JSX.Element {
  useEffect(() => {
    addEventListener("keydown", takeShortcut, { capture: true });
    addEventListener("beforeunload", askBeforeLeaving);
    guardAgainstDoubleClicks();
  }, []);
  useSignalEffect(() => {
    document.title = `${view.value === "practise" ? "Practise" : titleOf(program.value)} · toolchain`;
  });
  // On a narrow screen the views share one scrolling box.
  useEffect(() => document.querySelector("main")?.scrollTo({ top: 0 }), [view.value]);
  return (
    <div class="app">
      <Header />
      <StorageWarning />
      <CourseBar />
      <main class={`view-${view.value}`}>
        {/* The editor stays while it is hidden, so that it keeps its place and what can be undone. */}
        <EditorCard key={opening.value} />
        {view.value === "write" && <RunPanel />}
        {view.value === "step" && <StepView />}
        {view.value === "tables" && <TablesPanel />}
        {view.value === "check" && <CheckPanel />}
        {view.value === "practise" && <PracticeView />}
      </main>
      <Notices />
      <DropZone />
      {dialog.value}
    </div>
  );
}
