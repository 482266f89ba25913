import { MessageSquareWarning } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Frame } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { LineForm } from "../parts/LineForm.tsx";
import { Segments } from "../parts/Segments.tsx";
import { change, program } from "../program/current.ts";
import { BOOKS, wellFormed } from "../program/program.ts";
import { activeGrid, showMessages } from "./keys.tsx";
import { request } from "./stepping.ts";

const PLAIN_TEXT = { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;

function backToPanes(): void {
  activeGrid()?.focus({ preventScroll: true });
}

/** A name that cannot be watched stays in the field, so that it can be corrected. */
function WatchField({ watches }: { watches: string[] }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  // A name that is taken leaves the field, so one that is still there has been refused.
  const [isHandedIn, setHandedIn] = useState(false);
  useLayoutEffect(() => {
    setHandedIn(false);
    if (field.current !== document.activeElement) field.current?.form?.reset();
  }, [watches.join()]);
  const toggle = (name: string): void => {
    if (!name.trim()) return;
    setHandedIn(true);
    request({ kind: "watch", name: wellFormed(name) });
  };
  return (
    <LineForm
      enter={({ value }) => {
        toggle(value);
        backToPanes();
      }}
      leave={({ value, form }) => {
        if (watches.some((name) => name.toUpperCase() === value.trim().toUpperCase())) form?.reset();
        else toggle(value);
      }}
    >
      <label>
        Watch
        <input
          {...PLAIN_TEXT}
          ref={field}
          id="watch-field"
          placeholder="a name"
          aria-invalid={isHandedIn}
          onFocus={() => setHandedIn(false)}
        />
      </label>
    </LineForm>
  );
}

/** It has the same input as the field beside Run, but on one line. */
function InputField({ readsText }: { readsText: boolean }): JSX.Element {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        backToPanes();
      }}
    >
      <label>
        Input
        <input
          {...PLAIN_TEXT}
          id="input-field"
          placeholder="ask me"
          value={program.value.input.replaceAll("\n", readsText ? "\\n" : " ")}
          onInput={(event) => change({ input: event.currentTarget.value })}
        />
      </label>
    </form>
  );
}

export function StageBar({ frame }: { frame: Frame }): JSX.Element {
  const stages = frame.stages.map(({ title, obstacle }, index) => ({
    content: (
      <>
        <span class="stage-number">{index + 1}</span> {title}
      </>
    ),
    isChosen: index === frame.stage,
    obstacle,
    choose: () => request({ kind: "stage", index }),
  }));
  return (
    <div class="stage-bar">
      <Segments label="Stage" segments={stages} />
      <div class="stage-fields">
        {frame.stage === 0 && (
          <label>
            Book
            <select
              value={frame.book}
              onChange={(event) =>
                request({ kind: "book", book: BOOKS[event.currentTarget.selectedIndex] ?? frame.book })
              }
            >
              {BOOKS.map((book) => (
                <option>{book}</option>
              ))}
            </select>
          </label>
        )}
        <WatchField watches={frame.stops.watches} />
        {frame.takesInput && <InputField readsText={frame.readsText} />}
        <Button
          label="Messages"
          icon={MessageSquareWarning}
          look="quiet"
          showsLabel="if-wide"
          keys="m"
          onClick={showMessages}
        />
      </div>
    </div>
  );
}
