import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  class?: string;
  /** Takes the field when Enter or the form's button is pressed. */
  enter: (field: HTMLInputElement) => void;
  /** Takes the field when it is left with text that has not been entered. */
  leave: (field: HTMLInputElement) => void;
  children: ComponentChildren;
}

/** A form around one field. Only Escape throws away what has been typed there. */
export function LineForm({ class: name, enter, leave, children }: Props): JSX.Element {
  const typedInto = useRef<HTMLInputElement | null>(null);
  const handIn = (field: HTMLInputElement | null, take: Props["enter"]): void => {
    typedInto.current = null;
    if (field) take(field);
  };
  return (
    <form
      class={name}
      onInput={(event) => {
        typedInto.current = event.currentTarget.querySelector("input");
      }}
      onKeyDown={(event) => event.key === "Escape" && event.currentTarget.reset()}
      // Safari gives a button no focus, so a click on the form's own would look like leaving the form.
      onMouseDown={(event) => event.target instanceof HTMLInputElement || event.preventDefault()}
      onSubmit={(event) => {
        event.preventDefault();
        handIn(event.currentTarget.querySelector("input"), enter);
      }}
      onFocusOut={({ currentTarget: form, relatedTarget }) => {
        // A look at another window leaves the field active.
        const staysWithin = form.contains(relatedTarget instanceof Node ? relatedTarget : document.activeElement);
        if (!staysWithin && typedInto.current?.value) handIn(typedInto.current, leave);
      }}
    >
      {children}
    </form>
  );
}
