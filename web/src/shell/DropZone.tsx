import { useSignal } from "@preact/signals";
import { FileUp } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { openFiles } from "../program/opening.ts";

/** Takes files that are dropped anywhere on the page, before the editor or the browser can. */
export function DropZone(): JSX.Element | null {
  const isDragging = useSignal(false);
  useEffect(() => {
    const take = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      isDragging.value = event.type === "dragover";
      if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, take, { capture: true });
  }, []);
  return isDragging.value ? (
    <div class="drop-zone">
      <FileUp aria-hidden="true" />
      Drop files to open them
    </div>
  ) : null;
}
