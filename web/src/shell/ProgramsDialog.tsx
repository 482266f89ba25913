import { useSignal } from "@preact/signals";
import { FilePlus, FolderOpen, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import { catalogue } from "../engine/EngineWorker.ts";
import { Button } from "../parts/Button.tsx";
import { Callout } from "../parts/Callout.tsx";
import { Choice } from "../parts/Choice.tsx";
import { closingThen, Dialog } from "../parts/Dialog.tsx";
import { countOf } from "../parts/Prose.tsx";
import { draft, openDraft, openExample } from "../program/current.ts";
import { allDrafts, type Draft, deleteDraft, storeDraft } from "../program/drafts.ts";
import { chooseFiles, openFiles, startNewProgram } from "../program/opening.ts";
import { mainFileOf, type Program, titleOf } from "../program/program.ts";

const LINES_OF_A_GIST = 8;
const timeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** Many programs have the same name and the same first line, so the list shows the length and several lines. */
function gistOf(program: Program): string {
  const lines = mainFileOf(program)?.text.match(/\S.*/g) ?? [];
  const first = lines.slice(0, LINES_OF_A_GIST).map((line) => line.slice(0, 80).replace(/\s+/g, " "));
  return [countOf(lines.length, "line"), ...first].join(" · ");
}

function Drafts(): JSX.Element {
  const deleted = useSignal<Draft[]>([]);
  const lastDeleted = deleted.value.at(-1);
  const { drafts, unreadable } = allDrafts();
  const remove = (doomed: Draft): void => {
    deleteDraft(doomed.id);
    if (doomed.id === draft.value?.id) draft.value = undefined;
    deleted.value = [...deleted.value, doomed];
  };
  const restore = (restored: Draft): void => {
    storeDraft(restored);
    deleted.value = deleted.value.slice(0, -1);
  };
  return (
    <section>
      <h3>Your drafts</h3>
      <div class="button-row">
        <Button label="New program" icon={FilePlus} onClick={closingThen(startNewProgram)} />
        <Button label="Open files" icon={FolderOpen} onClick={closingThen(() => chooseFiles(openFiles))} />
      </div>
      <div role="status">
        {lastDeleted && (
          <Callout tone="note" text={`\`${titleOf(lastDeleted.program)}\` is deleted.`}>
            <Button label="Undo" onClick={() => restore(lastDeleted)} />
          </Callout>
        )}
      </div>
      <ul class="choices" aria-label="Drafts">
        {drafts.map((listed) => (
          <li key={listed.id}>
            <Choice
              title={titleOf(listed.program)}
              meaning={timeFormat.format(listed.savedAt)}
              isCurrent={listed.id === draft.value?.id}
              choose={() => openDraft(listed)}
            >
              <span class="gist">{gistOf(listed.program)}</span>
            </Choice>
            <Button
              label={`Delete ${titleOf(listed.program)}`}
              icon={Trash2}
              look="quiet"
              showsLabel="never"
              onClick={() => remove(listed)}
            />
          </li>
        ))}
      </ul>
      {unreadable > 0 && (
        <Callout
          tone="warning"
          text={`This page cannot read ${countOf(unreadable, "draft")}, perhaps from a later version. Nothing is deleted.`}
        />
      )}
      <p class="hint">
        Whatever you change is kept here, in this browser. A lab's computer may forget it, and Safari may clear it after
        a week without a visit, so save the files that matter.
      </p>
    </section>
  );
}

export function ProgramsDialog(): JSX.Element {
  return (
    <Dialog title="Examples and drafts" isWide>
      <div class="programs-columns">
        <Drafts />
        <section>
          <h3>Examples</h3>
          <ul class="choices examples" aria-label="Examples">
            {catalogue.examples.map((example) => (
              <li>
                <Choice title={example.name} meaning={example.topic} choose={() => openExample(example)} />
              </li>
            ))}
          </ul>
        </section>
      </div>
    </Dialog>
  );
}
