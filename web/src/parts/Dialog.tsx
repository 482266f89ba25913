import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { notify } from "../shell/Notices.tsx";
import { Button } from "./Button.tsx";
import { classes } from "./Prose.tsx";

/** The dialog that covers the page. */
export const dialog = signal<JSX.Element | undefined>(undefined);

export function openDialog(element: JSX.Element): void {
  dialog.value = element;
}

function invalidField(): HTMLInputElement | null {
  return document.querySelector("dialog input[aria-invalid=true]");
}

export function closeUnlessInvalid(): void {
  const invalid = invalidField();
  if (invalid) invalid.focus();
  else closeDialog();
}

/** The element closes itself first, because then the browser gives the focus back. */
export function closeDialog(): void {
  const refused = invalidField()?.value.trim();
  if (refused) notify("warning", `\`${refused}\` was not taken, so the value from before it still holds.`);
  document.querySelector("dialog")?.close();
  dialog.value = undefined;
}

/** A handler that closes the dialog, and then does something that may need the focus. */
export function closingThen(action: () => unknown): () => void {
  return () => {
    closeDialog();
    action();
  };
}

interface Props {
  title: string;
  isWide?: boolean;
  children: ComponentChildren;
}

export function Dialog({ title, isWide, children }: Props): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => element.current?.showModal(), []);
  return (
    <dialog
      ref={element}
      class={classes(isWide && "wide")}
      aria-labelledby="dialog-title"
      onCancel={closeDialog}
      onMouseDown={(event) => event.target === element.current && closeDialog()}
    >
      <div class="dialog-head">
        <h2 id="dialog-title">{title}</h2>
        <Button label="Close" icon={X} look="quiet" showsLabel="never" keys="Esc" onClick={closeDialog} />
      </div>
      <div class="dialog-body">{children}</div>
    </dialog>
  );
}
