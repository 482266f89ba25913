import type { JSX } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { program } from "../program/current.ts";
import { Controls } from "./Controls.tsx";
import { activeGrid, takeKey } from "./keys.tsx";
import { OriginBar } from "./OriginBar.tsx";
import { Panes } from "./Panes.tsx";
import { StageBar } from "./StageBar.tsx";
import { failure, frame, isSlow, load, request, stopLoading } from "./stepping.ts";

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
