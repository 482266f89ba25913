import { useSignal } from "@preact/signals";
import { Check, CircleHelp, CornerDownRight, Eraser, X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Query } from "../engine/Query.ts";
import type { Attempt, Exercise, Field, Project, Role } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { openDialog } from "../parts/Dialog.tsx";
import { countOf } from "../parts/Prose.tsx";
import { project as latestProject, opening } from "../program/current.ts";
import { wellFormed } from "../program/program.ts";
import { HelpDialog } from "../shell/HelpDialog.tsx";
import { folded, type Remark, SheetTable } from "../tables/SheetTable.tsx";
import { FIRST_ROWS } from "../tables/solution.ts";
import { attemptAt, changeAttempt } from "./answers.ts";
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

const ICONS = {
  open: null,
  right: <Check role="img" aria-label="Right" />,
  follows: <CornerDownRight role="img" aria-label="Follows" />,
  wrong: <X role="img" aria-label="Wrong" />,
};

function focusNext(input: HTMLInputElement): void {
  const inputs = [...(input.closest("table")?.querySelectorAll<HTMLInputElement>("tbody input") ?? [])];
  inputs[inputs.indexOf(input) + 1]?.focus();
}

function reasonId({ row, column }: Field): string {
  return `reason-${row}-${column}`;
}

interface BlankProps {
  field: Field;
  name: string;
  width: number;
  type: (text: string) => void;
  handIn: () => void;
}

function Blank({ field, name, width, type, handIn }: BlankProps): JSX.Element {
  return (
    <span class={`blank is-${field.mark}`}>
      <input
        type="text"
        style={{ width: `calc(${Math.max(5, width)}ch + 2.4rem)` }}
        aria-label={`${name}, row ${field.row + 1}`}
        aria-invalid={field.mark === "wrong"}
        aria-describedby={field.reason ? reasonId(field) : undefined}
        autocomplete="off"
        autocapitalize="characters"
        spellcheck={false}
        value={field.text}
        onInput={(event) => type(wellFormed(event.currentTarget.value))}
        onBlur={handIn}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          handIn();
          focusNext(event.currentTarget);
        }}
      />
      {ICONS[field.mark]}
    </span>
  );
}

function Tally({ fields, table }: { fields: Field[]; table: string }): JSX.Element {
  const count = (mark: Field["mark"]): number => fields.filter((field) => field.mark === mark).length;
  const [right, following, wrong] = [count("right"), count("follows"), count("wrong")];
  return (
    <div class="score">
      <progress max={Math.max(1, fields.length)} value={right} aria-label="Right cells" />
      <p role="status" aria-label="Score">
        {right === fields.length && right > 0 ? `All ${right} right. Well done!` : `${right} of ${fields.length} right`}
        {wrong > 0 && `, ${wrong} wrong`}
        {following > 0 && `, ${following} following`}
      </p>
      <Button
        label="Explain"
        icon={CircleHelp}
        look="quiet"
        showsLabel="if-wide"
        onClick={() => openDialog(<HelpDialog word={table} />)}
      />
      <Button label="Clear" icon={Eraser} look="quiet" onClick={() => changeAttempt(table, { entries: [] })} />
    </div>
  );
}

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
  const { sheet, columns, rowKeys, score } = result.exercise;
  const isCurrent = result.project === latestProject.value && result.attempt.roles === attempt.roles;
  const nameOf = (column: number): string => sheet.columns[column]?.name ?? "";
  const typed = new Map(attempt.entries.map(({ row, column, text }) => [`${column} ${row}`, text]));
  const fields = result.exercise.fields.map((field): Field => {
    const text = typed.get(`${nameOf(field.column)} ${rowKeys[field.row]}`) ?? "";
    return isCurrent && text === field.text ? field : { ...field, text, mark: "open", reason: "" };
  });
  const fieldsOfRows = sheet.rows.map((_, row) => fields.filter((field) => field.row === row));
  const type = (field: Field, text: string): void => {
    const [row, column] = [rowKeys[field.row] ?? "", nameOf(field.column)];
    const others = attemptAt(table).entries.filter((entry) => entry.row !== row || entry.column !== column);
    isTyping.value = true;
    changeAttempt(table, { entries: text ? [...others, { row, column, text }] : others });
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
  const cell = (text: string, row: number, column: number): JSX.Element | string => {
    const field = fieldsOfRows[row]?.find((field) => field.column === column);
    // One long constant must not push the columns after it out of view.
    const width = Math.min(columns[column]?.width ?? 0, column === columns.length - 1 ? 48 : 18);
    if (!field) return folded(text);
    return <Blank {...{ field, width, handIn }} name={nameOf(column)} type={(text) => type(field, text)} />;
  };
  const remarks = (row: number): Remark[] => {
    const reasons = (fieldsOfRows[row] ?? [])
      .filter((field) => field.reason)
      .map((field) => ({ id: reasonId(field), text: `${nameOf(field.column)}: ${field.reason}`, look: field.mark }));
    const working = isCurrent && sheet.rows[row]?.[columns.length];
    return working ? [...reasons, { text: `working: ${working}`, look: "working" }] : reasons;
  };
  return (
    <>
      <Tally fields={fields} table={table} />
      <p class="marks" role="status" aria-label="Marks">
        {isCurrent && marksIn(score)}
      </p>
      <SheetTable {...{ sheet, head, cell, remarks }} />
      {stillWorking}
      <p class="hint">
        Each cell is marked when you leave it, and each row is worth one mark.
        {sheet.rowCount > sheet.rows.length &&
          ` These are the first ${sheet.rows.length} of ${countOf(sheet.rowCount, "row")}.`}
      </p>
    </>
  );
}
