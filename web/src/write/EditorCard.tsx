import { BookMarked, CircleAlert, CircleCheck, Ellipsis, FileCode, Plus, TriangleAlert } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../parts/Button.tsx";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { openDialog } from "../parts/Dialog.tsx";
import { Messages } from "../parts/Messages.tsx";
import { capitalised, countOf } from "../parts/Prose.tsx";
import { draft, file, fileIndex, program } from "../program/current.ts";
import { unstored } from "../program/drafts.ts";
import { applyFix, checking, lastCheck, placeName, showInEditor } from "./checking.ts";
import { Editor } from "./Editor.tsx";
import { AddFileDialog, FileDialog } from "./FileDialogs.tsx";
import { movedMessages } from "./places.ts";

function FileTabs(): JSX.Element {
  const faulty = lastCheck.value?.checked.messages.flatMap((message) => (message.isError ? message.places : []));
  return (
    <div class="card-head">
      <fieldset class="file-tabs" aria-label="Files">
        {program.value.files.map(({ name, isLibrary }, index) => (
          <button
            type="button"
            aria-pressed={index === fileIndex.value}
            class={faulty?.some((place) => place.file === index) ? "faulty" : undefined}
            onClick={() => {
              fileIndex.value = index;
            }}
          >
            {isLibrary ? <BookMarked role="img" aria-label="Library" /> : <FileCode aria-hidden="true" />}
            {name}
          </button>
        ))}
      </fieldset>
      <Button
        label="Add a file"
        icon={Plus}
        look="quiet"
        showsLabel="if-wide"
        onClick={() => openDialog(<AddFileDialog />)}
      />
      <Button
        label="File options"
        icon={Ellipsis}
        look="quiet"
        showsLabel="never"
        onClick={() => openDialog(<FileDialog />)}
      />
    </div>
  );
}

/** An editor that is still empty has made no mistake yet. */
function isBlank(): boolean {
  return program.value.files.every(({ text }) => !/\S/.test(text));
}

function Problems(): JSX.Element | null {
  if (checking.isSlow.value) return <StillWorking stop={() => checking.stop()} />;
  if (checking.failure.value) return <Callout tone="error" text={checking.failure.value} />;
  if (!lastCheck.value?.checked.messages.length || isBlank()) return null;
  const { checked, program: asked } = lastCheck.value;
  const messages = movedMessages(checked.messages, asked, program.value);
  const rest = checked.errors + checked.warnings - checked.messages.length;
  return (
    <section class="problems" aria-label="Errors and warnings">
      <Messages messages={messages} placeName={placeName} show={showInEditor} fix={applyFix} />
      {rest > 0 && <p class="hint">There are {rest.toLocaleString("en")} more.</p>}
    </section>
  );
}

function StatusBar(): JSX.Element {
  const checked = isBlank() ? undefined : lastCheck.value?.checked;
  const isStored = draft.value && !unstored.value.some(({ id }) => id === draft.value?.id);
  const [tone, Icon] = checked?.errors
    ? ["error", CircleAlert]
    : checked?.warnings
      ? ["warning", TriangleAlert]
      : ["good", CircleCheck];
  const counts = [
    checked?.errors && countOf(checked.errors, "error"),
    checked?.warnings && countOf(checked.warnings, "warning"),
  ];
  return (
    <div class="status-bar">
      <span role="status" class={tone}>
        {checked && <Icon aria-hidden="true" />}
        {checked && (counts.filter(Boolean).join(", ") || "No errors")}
      </span>
      <span>{checked ? capitalised(checked.machine) : checking.isSlow.value && "Checking…"}</span>
      <span class="if-roomy">{file.value.encoding}</span>
      {isStored && <span>Draft kept</span>}
    </div>
  );
}

export function EditorCard(): JSX.Element {
  return (
    <section class="card editor-card" aria-label="Program">
      <FileTabs />
      <Editor />
      <Problems />
      <StatusBar />
    </section>
  );
}
