import { ListChecks } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Query } from "../engine/Query.ts";
import type { Comparable, Compared, Finding, Project, Underline } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { Messages } from "../parts/Messages.tsx";
import { capitalised, Prose } from "../parts/Prose.tsx";
import { project } from "../program/current.ts";
import { wellFormed } from "../program/program.ts";
import { pastedTable, pastedText } from "./answers.ts";

interface Question {
  project: Project;
  table: string;
  text: string;
}

const listing = new Query<Comparable>();
const comparing = new Query<Question & { compared: Compared }>();

function FindingCard({ finding }: { finding: Finding }): JSX.Element {
  return (
    <li>
      <h3>
        <Prose text={capitalised(finding.subject)} /> {finding.line !== null && <small>your line {finding.line}</small>}
      </h3>
      <dl>
        <dt>Yours</dt>
        <dd class="mine">{finding.mine}</dd>
        <dt>Right</dt>
        <dd class="correct">{finding.right}</dd>
        {finding.source && <dt>Source</dt>}
        {finding.source && <dd class="source">{finding.source}</dd>}
        <dt>Why</dt>
        <dd>
          <Prose text={`${capitalised(finding.reason)}.${finding.also ? ` ${capitalised(finding.also)}.` : ""}`} />
        </dd>
      </dl>
    </li>
  );
}

function Findings({ compared, show }: { compared: Compared; show: (place: Underline) => void }): JSX.Element {
  return (
    <>
      {compared.assumptions.map((clause) => (
        <Callout tone="note" text={`This assumes that ${clause}.`} />
      ))}
      {compared.messages.length > 0 && (
        <Messages messages={compared.messages} placeName={({ line }) => `your line ${line}`} show={show} />
      )}
      <ol class="findings">
        {compared.findings.map((finding) => (
          <FindingCard finding={finding} />
        ))}
      </ol>
      {compared.findingsLeftOut > 0 && <p class="hint">There are {compared.findingsLeftOut} more.</p>}
    </>
  );
}

export function Paste(): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  const tables = listing.result.value?.tables ?? [];
  const table = (tables.find(({ key }) => key === pastedTable.value) ?? tables[0])?.key ?? "";
  const question: Question = { project: project.value, table, text: pastedText.value };
  useEffect(() => listing.ask((engine) => engine.comparable(question.project)), [question.project]);
  const compare = (): void =>
    comparing.ask(async (engine) => ({
      ...question,
      compared: await engine.compare(question.project, table, wellFormed(question.text)),
    }));
  const select = ({ from, to }: Underline): void => {
    field.current?.focus();
    field.current?.setSelectionRange(from, to);
  };

  const answer = comparing.result.value;
  const isCurrent = answer?.project === question.project && answer.table === table && answer.text === question.text;
  const failure = listing.failure.value ?? comparing.failure.value;
  return (
    <>
      <label class="stacked">
        Table
        <select
          value={table}
          onChange={(event) => {
            pastedTable.value = event.currentTarget.value;
          }}
        >
          {tables.map(({ key, title }) => (
            <option value={key}>{capitalised(title)}</option>
          ))}
        </select>
      </label>
      <label class="stacked">
        Your table{" "}
        <textarea
          ref={field}
          form="pasted"
          rows={9}
          wrap="off"
          spellcheck={false}
          placeholder="Paste it as you wrote it, or as your own program printed it. Most layouts are read."
          value={question.text}
          onInput={(event) => {
            pastedText.value = event.currentTarget.value;
          }}
        />
      </label>
      <form
        id="pasted"
        class="button-row"
        onSubmit={(event) => {
          event.preventDefault();
          compare();
        }}
      >
        <Button label="Check" icon={ListChecks} look="primary" keys="Ctrl+Enter" disabled={!table} />
        {answer && !isCurrent && <p class="hint">You have made changes since this check.</p>}
      </form>
      <div role="status" aria-label="Verdict">
        {comparing.isSlow.value && <StillWorking stop={() => comparing.stop()} />}
        {failure && <Callout tone="error" text={failure} />}
        {answer?.compared.sentence && (
          <Callout tone={answer.compared.isRight ? "good" : "error"} text={answer.compared.sentence} />
        )}
      </div>
      {answer && <Findings compared={answer.compared} show={select} />}
    </>
  );
}
