import { CircleAlert, CircleCheck, Info, LoaderCircle, Square, TriangleAlert } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { Button } from "./Button.tsx";
import { Prose } from "./Prose.tsx";

export type Tone = "good" | "note" | "warning" | "error" | "busy";

const ICONS = { good: CircleCheck, note: Info, warning: TriangleAlert, error: CircleAlert, busy: LoaderCircle };

/** A sentence on a tinted strip, with any buttons after it. */
export function Callout({
  tone,
  text,
  children,
}: {
  tone: Tone;
  text: string;
  children?: ComponentChildren;
}): JSX.Element {
  const Icon = ICONS[tone];
  return (
    <div class={`callout ${tone}`}>
      <Icon aria-hidden="true" />
      <p>
        <Prose text={text} />
      </p>
      {children}
    </div>
  );
}

export function StillWorking({ stop }: { stop: () => void }): JSX.Element {
  return (
    <Callout tone="busy" text="This is taking long. Does a macro never end?">
      <Button label="Stop" icon={Square} onClick={stop} />
    </Callout>
  );
}
