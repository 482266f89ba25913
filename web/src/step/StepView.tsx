import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { PaneView } from "../engine/types.ts";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { classes } from "../parts/Prose.tsx";
import { program } from "../program/current.ts";
import { Controls } from "./Controls.tsx";
import { activeGrid, takeKey } from "./keys.tsx";
import { inColumns } from "./layout.ts";
import { OriginBar } from "./OriginBar.tsx";
import { Pane } from "./Pane.tsx";
import { focusedPane, hovered, zoomedPane } from "./pointing.ts";
import { StageBar } from "./StageBar.tsx";
import { failure, frame, isSlow, load, request, stopLoading } from "./stepping.ts";

function Panes({ panes }: { panes: PaneView[] }): JSX.Element {
  useLayoutEffect(() => {
    hovered.value = focusedPane.value = zoomedPane.value = undefined;
  }, []);
  const columns = inColumns(
    panes,
    useMemo(() => new Map(), []),
  );
  return (
    <div class={classes("panes", panes.some(({ name }) => name === zoomedPane.value) && "has-zoom")}>
      {columns.map((column) => (
        <div class="pane-column">
          {column.map((view) => (
            <Pane key={view.name} view={view} />
          ))}
        </div>
      ))}
    </div>
  );
}

export function StepView(): JSX.Element {
  const shown = frame.value;
  useLayoutEffect(() => void load(), [program.value]);
  useLayoutEffect(() => {
    addEventListener("keydown", takeKey);
    return () => {
      removeEventListener("keydown", takeKey);
      if (frame.value?.isMoving) request({ kind: "pause" });
    };
  }, []);
  // The focus goes to the panes at first, so that Space sets a breakpoint and does not press the button that led here.
  useEffect(() => {
    if (!document.activeElement?.closest(".step, dialog")) activeGrid()?.focus({ preventScroll: true });
  }, [shown?.stage, shown?.awaited]);

  return (
    <section class="step" aria-labelledby="step-title">
      <h2 id="step-title" class="visually-hidden">
        Step
      </h2>
      {failure.value && <Callout tone="error" text={failure.value} />}
      {!shown && !failure.value && isSlow.value && <StillWorking stop={stopLoading} />}
      {shown && (
        <>
          <StageBar frame={shown} />
          <Controls frame={shown} />
          <Panes key={shown.stage} panes={shown.panes} />
          <OriginBar />
        </>
      )}
    </section>
  );
}
