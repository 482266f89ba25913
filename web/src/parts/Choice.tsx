import type { ComponentChildren, JSX } from "preact";
import { closingThen } from "./Dialog.tsx";

interface Props {
  title: string;
  meaning: string;
  choose: () => unknown;
  isCurrent?: boolean;
  children?: ComponentChildren;
}

/** One of the entries that a dialog lists. Choosing it closes the dialog. */
export function Choice({ title, meaning, choose, isCurrent, children }: Props): JSX.Element {
  return (
    <button type="button" aria-current={isCurrent} onClick={closingThen(choose)}>
      <b>{title}</b>
      <span>{meaning}</span>
      {children}
    </button>
  );
}
