import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../parts/Button.tsx";
import { Callout, type Tone } from "../parts/Callout.tsx";

const MOST_SHOWN = 4;
const NOTE_MILLISECONDS = 15_000;

interface Notice {
  tone: Tone;
  text: string;
}

const notices = signal<Notice[]>([]);

function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function dismissAll(): void {
  notices.value = [];
}

/** A problem is told of the program as it was, so a change or a second try is the end of its notice. */
export function dismissProblems(): void {
  notices.value = notices.value.filter(({ tone }) => tone === "note");
}

/** A note goes away by itself. */
export function notify(tone: Tone, text: string): void {
  const notice = { tone, text };
  notices.value = [...notices.value.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN);
  if (tone === "note") setTimeout(() => dismiss(notice), NOTE_MILLISECONDS);
}

export function Notices(): JSX.Element {
  return (
    <div class="notices" role="alert">
      {notices.value.map((notice) => (
        <Callout key={notice.text} tone={notice.tone} text={notice.text}>
          <Button label="Dismiss" icon={X} look="quiet" showsLabel="never" onClick={() => dismiss(notice)} />
        </Callout>
      ))}
    </div>
  );
}
