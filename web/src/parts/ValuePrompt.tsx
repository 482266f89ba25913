import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./Button.tsx";

/** Asks for what a program wants to read. It takes the focus, because nothing goes on without it. */
export function ValuePrompt({ question, give }: { question: string; give: (text: string) => void }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  return (
    <form
      class="field-row value-prompt"
      onSubmit={(event) => {
        event.preventDefault();
        give(field.current?.value ?? "");
        field.current?.select();
      }}
    >
      <label>
        {question}
        <input ref={field} type="text" autocomplete="off" autocapitalize="off" spellcheck={false} />
      </label>
      <Button label="Go on" look="primary" />
    </form>
  );
}
