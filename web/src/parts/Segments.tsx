import type { ComponentChildren, JSX } from "preact";

interface Segment {
  content: ComponentChildren;
  isChosen: boolean;
  choose: () => void;
  /** Why it does not apply. It can still be pressed, so that the reason can be told. */
  obstacle?: string | null;
}

/** A row of buttons of which one is chosen. */
export function Segments({ label, segments }: { label: string; segments: Segment[] }): JSX.Element {
  return (
    <fieldset class="segments" aria-label={label}>
      {segments.map(({ content, isChosen, choose, obstacle }) => (
        <button
          type="button"
          aria-pressed={isChosen}
          aria-disabled={obstacle ? true : undefined}
          title={obstacle ?? undefined}
          onClick={choose}
        >
          {content}
        </button>
      ))}
    </fieldset>
  );
}
