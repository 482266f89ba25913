import { useSignal } from "@preact/signals";
import { Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Button } from "../parts/Button.tsx";
import { Callout } from "../parts/Callout.tsx";
import { Dialog } from "../parts/Dialog.tsx";
import { countOf } from "../parts/Prose.tsx";
import { fragmentOf } from "../practice/link.ts";
import { recipe } from "../practice/setting.ts";
import { course, program } from "../program/current.ts";
import { fragmentFor } from "../program/link.ts";
import { view } from "./view.ts";

/** Mail and chat programs may cut a longer link. */
const LONG_LINK = 4000;

export function ShareDialog(): JSX.Element {
  const link = useSignal("");
  const outcome = useSignal("");
  const field = useRef<HTMLInputElement>(null);
  const exercise = view.value === "practise" && recipe.value;
  useEffect(() => {
    (exercise ? Promise.resolve(fragmentOf(exercise)) : fragmentFor({ ...program.value, course: course.value })).then(
      (fragment) => {
        link.value = `${location.href.split("#")[0]}#${fragment}`;
      },
      () => {
        outcome.value = "This program is too large for a link. Send its files instead.";
      },
    );
  }, []);
  const copy = async (): Promise<void> => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(link.value);
      outcome.value = "The link is copied.";
    } catch {
      outcome.value = "The link is selected. Press Ctrl+C to copy it.";
    }
  };
  return (
    <Dialog title={exercise ? "Share this exercise" : "Share this program"}>
      {exercise ? (
        <p>The link names the exercise, without your answers. It follows the course of whoever opens it.</p>
      ) : (
        <p>
          The link itself holds the files, the input{course.value && ", the course"} and the settings. Nothing is
          uploaded.
        </p>
      )}
      <div class="field-row">
        <input
          ref={field}
          type="text"
          readOnly
          aria-label="Link"
          value={link.value}
          onFocus={(event) => event.currentTarget.select()}
        />
        <Button label="Copy" icon={Copy} look="primary" disabled={!link.value} onClick={copy} />
      </div>
      <p role="status" class="hint">
        {outcome.value}
      </p>
      {location.protocol === "file:" && (
        <Callout
          tone="note"
          text="This page is a file on your computer. Whoever gets the link opens their own copy of the page, and adds the link's part from `#` to its address."
        />
      )}
      {link.value.length > LONG_LINK && (
        <Callout
          tone="warning"
          text={`The link has ${countOf(link.value.length, "character")}, and may be cut on its way. Sending the files is safer.`}
        />
      )}
      <p class="hint" hidden={!!exercise}>
        You can also write a link by hand: end the page's address with <code>#code=…&amp;input=…</code>, both
        percent-encoded.
      </p>
    </Dialog>
  );
}
