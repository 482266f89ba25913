import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { change, program } from "../program/current.ts";
import { wellFormed } from "../program/program.ts";
import { Button } from "./Button.tsx";
import { LineForm } from "./LineForm.tsx";

interface Props {
  /** The place that a value is needed for. */
  target: string;
  readsText?: boolean;
  /** Takes the program's whole input, with the new value at its end. */
  give: (input: string) => void;
}

/** Asks for what a program wants to read. It takes the focus, because nothing goes on without it. */
export function ValuePrompt({ target, readsText, give }: Props): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const inputWith = (text: string): string => {
    const { input } = program.value;
    // A program that reads text takes a zero for the end of its input.
    return wellFormed(readsText ? input + (text || "\\0") : `${input.trimEnd()} ${text}`.trim());
  };
  return (
    <LineForm
      class="field-row value-prompt"
      enter={(field) => {
        give(inputWith(field.value));
        field.select();
      }}
      leave={(field) => change({ input: inputWith(field.value) })}
    >
      <label>
        {readsText ? `Text for ${target} (none ends the input)` : `A value for ${target}`}
        <input ref={field} type="text" autocomplete="off" autocapitalize="off" spellcheck={false} />
      </label>
      <Button label="Go on" look="primary" />
    </LineForm>
  );
}
