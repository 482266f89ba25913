import { useSignal } from "@preact/signals";
import { CircleHelp, Eraser } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Query } from "../engine/Query.ts";
import type { Attempt, Entry, Exercise, Project, Role } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { openDialog } from "../parts/Dialog.tsx";
import { countOf } from "../parts/Prose.tsx";
import { project as latestProject, opening } from "../program/current.ts";
import { HelpDialog } from "../shell/HelpDialog.tsx";
import { FIRST_ROWS } from "../tables/solution.ts";
import { attemptAt, changeAttempt } from "./answers.ts";
import { Blanks, fieldsNow, Tally, withEntry } from "./Blanks.tsx";
import { marksIn } from "./marks.ts";

interface Question {
  opening: number;
  project: Project;
  table: string;
  attempt: Attempt;
}

const marking = new Query<Question & { exercise: Exercise }>();

/** In this order, an arrow key leaves a column out before it shows its answers. */
const ROLES: [Role, string][] = [
  ["Asked", "Ask"],
  ["LeftOut", "Leave out"],
  ["Given", "Show"],
];

/** `project` is the program as it was at the last pause in typing. */
export function BlankTable({ project, table }: { project: Project; table: string }): JSX.Element | null {
  const isTyping = useSignal(false);
  const attempt = attemptAt(table);
  const result = marking.result.value;
  useEffect(() => {
    const question = { opening: opening.value, project, table, attempt };
    if (isTyping.value && result?.project === project) return;
    marking.ask(async (engine) => ({
      ...question,
      exercise: await engine.exercise(project, table, attempt, FIRST_ROWS),
    }));
  }, [project, attempt, isTyping.value]);

  const stillWorking = marking.isSlow.value && <StillWorking stop={() => marking.stop()} />;
  if (marking.failure.value) return <Callout tone="error" text={marking.failure.value} />;
  if (result?.table !== table || result.opening !== opening.value) return stillWorking || null;
  const { sheet, columns, score } = result.exercise;
  const isCurrent = result.project === latestProject.value && result.attempt.roles === attempt.roles;
  const fields = fieldsNow(result.exercise, attempt.entries, isCurrent);
  const type = (entry: Entry): void => {
    isTyping.value = true;
    changeAttempt(table, { entries: withEntry(attemptAt(table).entries, entry) });
  };
  const handIn = (): void => {
    isTyping.value = false;
  };

  const head = (name: string, column: number): JSX.Element => {
    const { role = "LeftOut", canBeAsked } = columns[column] ?? {};
    const offered = ROLES.filter(([role]) => canBeAsked || role !== "Asked");
    const chosen = offered.find(([role]) => attempt.roles.some((it) => it[0] === name && it[1] === role));
    const choose = (index: number): void => {
      const others = attempt.roles.filter(([own]) => own !== name);
      changeAttempt(table, { roles: [...others, [name, offered[index]?.[0] ?? role]] });
    };
    return (
      <span class="column-role">
        {name}
        <select
          aria-label={`Column ${name}`}
          value={chosen?.[0] ?? role}
          onChange={(event) => choose(event.currentTarget.selectedIndex)}
        >
          {offered.map(([role, label]) => (
            <option value={role}>{label}</option>
          ))}
        </select>
      </span>
    );
  };
  return (
    <>
      <Tally fields={fields}>
        <Button
          label="Explain"
          icon={CircleHelp}
          look="quiet"
          showsLabel="if-wide"
          onClick={() => openDialog(<HelpDialog word={table} />)}
        />
        <Button label="Clear" icon={Eraser} look="quiet" onClick={() => changeAttempt(table, { entries: [] })} />
      </Tally>
      <p class="marks" role="status" aria-label="Marks">
        {isCurrent && marksIn(score)}
      </p>
      <Blanks exercise={result.exercise} showsWorking={isCurrent} {...{ fields, type, handIn, head }} />
      {stillWorking}
      <p class="hint">
        Each cell is marked when you leave it, and each row is worth one mark.
        {sheet.rowCount > sheet.rows.length &&
          ` These are the first ${sheet.rows.length} of ${countOf(sheet.rowCount, "row")}.`}
      </p>
    </>
  );
}
