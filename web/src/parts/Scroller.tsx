import type { ComponentChildren, JSX } from "preact";

interface Props {
  label: string;
  class: string;
  children: ComponentChildren;
}

/** A box that may scroll. It takes the focus, so that the arrow keys can scroll it. */
export function Scroller({ label, class: name, children }: Props): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: Without the focus a keyboard could not scroll it.
    <section class={`scroller ${name}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
