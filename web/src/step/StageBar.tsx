import { MessageSquareWarning } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Frame } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { Segments } from "../parts/Segments.tsx";
import { BOOKS } from "../program/program.ts";
import { activeGrid, showMessages } from "./keys.tsx";
import { request } from "./stepping.ts";

interface FieldProps {
  id: string;
  label: string;
  placeholder: string;
  /** What the field shows until something is typed. */
  value: string;
  take: (text: string) => void;
}

/** Enter hands the text over, and gives the keys back to the panes. */
function Field({ id, label, placeholder, value, take }: FieldProps): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const reset = (): void => {
    if (field.current) field.current.value = value;
  };
  useLayoutEffect(reset, [value]);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        take(field.current?.value ?? "");
        activeGrid()?.focus({ preventScroll: true });
      }}
    >
      <label>
        {label}
        <input
          ref={field}
          id={id}
          type="text"
          placeholder={placeholder}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onBlur={reset}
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
        <Field
          id="watch-field"
          label="Watch"
          placeholder="name, Enter"
          value=""
          take={(name) => name.trim() && request({ kind: "watch", name })}
        />
        {frame.takesInput && (
          <Field
            id="input-field"
            label="Input"
            placeholder="ask me"
            value={frame.waitingInput}
            take={(text) => request({ kind: "input", text })}
          />
        )}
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
