import {
  ArrowUpFromDot,
  ChevronLeft,
  ChevronRight,
  FastForward,
  type LucideIcon,
  Pause,
  RedoDot,
  Rewind,
  SkipBack,
  SkipForward,
} from "lucide-preact";
import type { JSX } from "preact";
import type { Frame, Move } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { classes, Prose } from "../parts/Prose.tsx";
import { ValuePrompt } from "../parts/ValuePrompt.tsx";
import { activeGrid } from "./keys.tsx";
import { move, request, wantedStep } from "./stepping.ts";

function MotionButton(props: { motion: Move; label: string; icon: LucideIcon; keys: string }): JSX.Element {
  return <Button {...props} showsLabel="never" onClick={() => move(props.motion)} />;
}

/** A field hands its text in when it is left, and that must come before the motion. */
function leaveField(): void {
  if (document.activeElement?.matches("input[type=text]")) activeGrid()?.focus({ preventScroll: true });
}

function Slider({ frame }: { frame: Frame }): JSX.Element {
  const step = wantedStep.value ?? frame.position;
  const [taken, all] = [step, frame.stepCount].map((count) => count.toLocaleString("en"));
  return (
    <div class={classes("slider", wantedStep.value === undefined && "arrived")}>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={`Step ${taken} of ${all}`}
        min={0}
        max={frame.stepCount}
        value={step}
        style={{ "--done": `${(100 * step) / Math.max(1, frame.stepCount)}%` }}
        onInput={(event) => {
          wantedStep.value = event.currentTarget.valueAsNumber;
          request({ kind: "goTo", step: wantedStep.value });
        }}
      />
      <span style={{ minWidth: `${2 * (all?.length ?? 0) + 3}ch` }}>
        {taken} / {all}
      </span>
    </div>
  );
}

/** The buttons and the slider, and under them the sentence that says what happened. */
export function Controls({ frame }: { frame: Frame }): JSX.Element {
  const { isMoving, awaited } = frame;
  return (
    <div class="card controls">
      {/* A click leaves the focus in the panes, so that Space and Enter still work on the cursor's row. */}
      <fieldset
        class="motions"
        aria-label="Motions"
        data-repeats
        onMouseDown={(event) => event.preventDefault()}
        onClickCapture={leaveField}
      >
        <MotionButton motion="toStart" label="To the start" icon={SkipBack} keys="Home" />
        <MotionButton motion="continueBack" label="Continue backwards" icon={Rewind} keys="Shift+C" />
        <Button label="Back" icon={ChevronLeft} keys="←" onClick={() => move("back")} />
        <Button label="Next" icon={ChevronRight} keys="→" look="primary" onClick={() => move("step")} />
        <MotionButton motion="over" label="Step over a macro call" icon={RedoDot} keys="n" />
        <MotionButton motion="out" label="Step out of the macro call" icon={ArrowUpFromDot} keys="o" />
        <Button
          label={isMoving ? "Pause" : "Continue"}
          icon={isMoving ? Pause : FastForward}
          look={isMoving ? "danger" : undefined}
          showsLabel="never"
          keys="c"
          onClick={() => (isMoving ? request({ kind: "pause" }) : move("continue"))}
        />
        <MotionButton motion="toEnd" label="To the end" icon={SkipForward} keys="End" />
      </fieldset>
      <Slider frame={frame} />
      <p class="counters">
        {frame.status.split("  ").map((counter) => (
          <span>{counter}</span>
        ))}
      </p>
      <div class="narration">
        {/* A screen reader would never catch up with a long motion, so it hears only how that ends. */}
        <p role="status" aria-label="What happened" aria-busy={isMoving}>
          <span>
            <Prose text={frame.narration} />
          </span>{" "}
          <span class="notice">
            <Prose text={frame.notice} />
          </span>
        </p>
        {awaited !== null && (
          <ValuePrompt
            key={frame.position}
            target={awaited}
            readsText={frame.readsText}
            give={(input) => request({ kind: "answer", input })}
          />
        )}
      </div>
    </div>
  );
}
