import { useSignal } from "@preact/signals";
import { Download, Footprints, Play, Square } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { errands, sentenceOf } from "../engine/EngineWorker.ts";
import type { Message, Ran } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { offerDownload } from "../parts/bytes.ts";
import { Callout, type Tone } from "../parts/Callout.tsx";
import { Messages } from "../parts/Messages.tsx";
import { countOf } from "../parts/Prose.tsx";
import { Scroller } from "../parts/Scroller.tsx";
import { ValuePrompt } from "../parts/ValuePrompt.tsx";
import { change, opening, program } from "../program/current.ts";
import { stemOf } from "../program/program.ts";
import { view } from "../shell/view.ts";
import { checking, lastCheck, placeName, showInEditor } from "../write/checking.ts";
import { movedMessages } from "../write/places.ts";
import { lastRun, output, type Progress, type Run, run, stopRun } from "./running.ts";

/** A browser is slow to lay out more than this. */
const MOST_CHARACTERS_SHOWN = 10_000;

function summary(progress: Progress): [Tone, string] {
  if (progress.kind === "running") return ["busy", "Running…"];
  if (progress.kind === "stopped") return ["note", "You stopped the run."];
  if (progress.kind === "failed") return ["error", progress.reason];
  const steps = countOf(progress.ran.steps, "step");
  switch (progress.ran.end.kind) {
    case "notBuilt":
      return ["error", "The program has errors, so it cannot run."];
    case "stopped":
      return [progress.ran.messages.length > 0 ? "warning" : "good", `Finished in ${steps}.`];
    case "needsInput":
      return ["note", `Waiting for input after ${steps}.`];
    case "faulted":
      return ["error", `A fault ended the run after ${steps}.`];
    case "stepLimit":
      return ["error", `The run reached its limit of ${steps}, which Settings can raise.`];
    case "outputLimit":
      return ["error", `The output reached the page's limit of 1 MiB after ${steps}. Does a loop never end?`];
  }
}

function MissingValue({ target }: { target: string }): JSX.Element {
  const problem = useSignal("");
  const give = async (input: string): Promise<void> => {
    problem.value = await errands.call((engine) => engine.checkNumbers(input)).then(() => "", sentenceOf);
    if (problem.value) return;
    // A program always does the same with the same input, so to go on is to run it again with one more value.
    change({ input });
    await run();
  };
  return (
    <>
      <ValuePrompt target={target} give={give} />
      {problem.value && (
        <div role="alert">
          <Callout tone="error" text={problem.value} />
        </div>
      )}
    </>
  );
}

function Output(): JSX.Element {
  const text = useRef<HTMLPreElement>(null);
  const isCut = output.value.length > MOST_CHARACTERS_SHOWN;
  useLayoutEffect(() => text.current?.parentElement?.scrollTo({ top: text.current.scrollHeight }));
  return (
    <div>
      <h3>Output</h3>
      <Scroller class="output" label="Output">
        <pre ref={text}>{isCut ? `…${output.value.slice(-MOST_CHARACTERS_SHOWN)}` : output.value}</pre>
      </Scroller>
      {isCut && (
        <div class="button-row">
          <p class="hint">Only the end is shown.</p>
          <Button
            label="Download all"
            icon={Download}
            onClick={() => offerDownload(`${stemOf(program.value)}-output.txt`, output.value)}
          />
        </div>
      )}
    </div>
  );
}

function Variables({ ran }: { ran: Ran }): JSX.Element {
  return (
    <section aria-labelledby="variables-title">
      <h3 id="variables-title">Registers and variables</h3>
      <dl class="variables">
        {ran.variables.map(([name, value]) => (
          <div class={name.length + value.length > 16 ? "long" : undefined}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {ran.variablesLeftOut > 0 && (
        <p class="hint">Step shows the other {ran.variablesLeftOut.toLocaleString("en")}.</p>
      )}
    </section>
  );
}

/** The output of a run is still of use after a change, but the reason why it could not start may be gone. */
function isWorthShowing({ program: asked, opening: itsOpening, progress }: Run): boolean {
  const wasRefused = progress.kind === "failed" || (progress.kind === "ended" && progress.ran.end.kind === "notBuilt");
  return itsOpening === opening.value && (asked === program.value || !wasRefused);
}

export function RunPanel(): JSX.Element {
  const shown = lastRun.value && isWorthShowing(lastRun.value) ? lastRun.value : undefined;
  const ran = shown?.progress.kind === "ended" ? shown.progress.ran : undefined;
  const [tone, sentence] = shown ? summary(shown.progress) : [];
  const isRunning = shown?.progress.kind === "running";
  const { takesInput = true, readsText } = checking.result.value?.checked ?? {};
  const underEditor = lastCheck.value?.checked.messages ?? [];
  const isNew = ({ drawn, places }: Message): boolean =>
    places.length === 0 || underEditor.every((other) => other.drawn !== drawn);
  const messages = shown && ran ? movedMessages(ran.messages.filter(isNew), shown.program, program.value) : [];
  // On a narrow screen the outcome would be below the editor, out of sight.
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (ran) panel.current?.scrollIntoView({ block: "nearest" });
  }, [ran]);
  return (
    <section ref={panel} class="card run-panel" aria-labelledby="run-title">
      <div class="card-head">
        <h2 id="run-title">Run</h2>
        <Button
          label="Step through"
          icon={Footprints}
          onClick={() => {
            view.value = "step";
          }}
        />
        <Button
          label={isRunning ? "Stop" : "Run"}
          icon={isRunning ? Square : Play}
          look={isRunning ? "danger" : "primary"}
          keys={isRunning ? undefined : "Ctrl+Enter"}
          onClick={isRunning ? stopRun : run}
        />
      </div>
      <div class="card-body">
        {takesInput && (
          <label class="stacked">
            Input
            <textarea
              rows={2}
              spellcheck={false}
              placeholder={
                readsText
                  ? "The text to read, with \\n, \\0 or \\xHH for other bytes"
                  : "The numbers to read, such as 48 18"
              }
              value={program.value.input}
              onInput={(event) => change({ input: event.currentTarget.value })}
            />
          </label>
        )}
        <div role="status" aria-label="Outcome">
          {tone && sentence && <Callout tone={tone} text={sentence} />}
        </div>
        {shown && shown.program !== program.value && <p class="hint">You have made changes since this run.</p>}
        {ran?.end.kind === "needsInput" && shown?.program === program.value && (
          <MissingValue key={ran.steps} target={ran.end.target} />
        )}
        {messages.length > 0 && <Messages messages={messages} placeName={placeName} show={showInEditor} />}
        {shown && ran?.end.kind !== "notBuilt" && <Output />}
        {!!ran?.variables.length && <Variables ran={ran} />}
        {!shown && (
          <div class="empty">
            <Play aria-hidden="true" />
            <p>
              Press <b>Run</b> or <kbd>Ctrl+Enter</kbd> to see the output and the variables here.
            </p>
          </div>
        )}
      </div>
    </section>
  );
}
