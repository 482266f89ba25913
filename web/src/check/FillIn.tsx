import { useSignal } from "@preact/signals";
import { Check, CircleHelp, Eraser, X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Project, Sheet } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { openDialog } from "../parts/Dialog.tsx";
import { countOf } from "../parts/Prose.tsx";
import { HelpDialog } from "../shell/HelpDialog.tsx";
import { longestIn, SheetTable } from "../tables/SheetTable.tsx";
import { FIRST_ROWS, solving, useSolution } from "../tables/solution.ts";
import { answers, clearAnswers, filledTable, idOf, markAnswer, setAnswer } from "./answers.ts";

/** These columns only say which row it is, or repeat the program, so they are given at first. */
const GIVEN_COLUMNS = [
  "index",
  "line",
  "call",
  "macro",
  "section",
  "symbol",
  "literal",
  "name",
  "source",
  "label",
  "operation",
  "operand",
  "mnemonic",
];

function blankAtFirst({ columns }: Sheet): boolean[] {
  // A statement is the answer in a table of two columns, and the question in a wider one.
  const isGiven = (name: string): boolean =>
    GIVEN_COLUMNS.includes(name) || (name === "statement" && columns.length > 2);
  const blank = columns.map(({ name }) => !isGiven(name));
  return blank.includes(true) ? blank : columns.map((_, index) => index === columns.length - 1);
}

function focusNext(field: HTMLInputElement): void {
  const fields = [...(field.closest("table")?.querySelectorAll<HTMLInputElement>("tbody input") ?? [])];
  fields[fields.indexOf(field) + 1]?.focus();
}

interface BlankProps {
  project: Project;
  sheet: Sheet;
  row: number;
  column: number;
  width: number;
}

function Blank({ project, sheet, row, column, width }: BlankProps): JSX.Element {
  const id = idOf(sheet.key, row, column);
  const answer = answers.value[id];
  const verdict = answer?.mark && (answer.mark.reason === null ? "right" : "wrong");
  const hand = (): void => {
    const latest = answers.value[id];
    if (latest?.text.trim() && !latest.mark) void markAnswer(project, latest);
  };
  return (
    <span class={`blank is-${verdict ?? "open"}`}>
      <input
        type="text"
        style={{ width: `calc(${width}ch + 2.4rem)` }}
        aria-label={`${sheet.columns[column]?.name}, row ${row + 1}`}
        aria-invalid={verdict === "wrong"}
        aria-describedby={verdict === "wrong" ? `reason-${id}` : undefined}
        autocomplete="off"
        autocapitalize="characters"
        spellcheck={false}
        value={answer?.text ?? ""}
        onInput={(event) => setAnswer({ table: sheet.key, row, column, text: event.currentTarget.value })}
        onBlur={hand}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          focusNext(event.currentTarget);
          // The last field has no next one, so it is not left.
          if (event.currentTarget === document.activeElement) hand();
        }}
      />
      {verdict === "right" && <Check role="img" aria-label="Right" />}
      {verdict === "wrong" && <X role="img" aria-label="Wrong" />}
    </span>
  );
}

function Exercise({ project, sheet }: { project: Project; sheet: Sheet }): JSX.Element {
  const isBlank = useSignal(blankAtFirst(sheet));
  const isAsked = (row: number, column: number): boolean => !!isBlank.value[column] && !!sheet.rows[row]?.[column];
  const answersOf = (row: number) =>
    sheet.columns.flatMap((_, column) => (isAsked(row, column) ? [answers.value[idOf(sheet.key, row, column)]] : []));
  const asked = sheet.rows.flatMap((_, row) => answersOf(row));
  const right = asked.filter((answer) => answer?.mark?.reason === null).length;
  const wrong = asked.filter((answer) => answer?.mark?.reason).length;
  // All fields of a column have one width, so that none gives its answer's length away.
  const widths = sheet.columns.map((_, column) => Math.min(48, Math.max(5, longestIn(sheet, column))));

  // A change to the program may change what is right.
  useEffect(() => {
    for (const answer of asked) if (answer?.mark) void markAnswer(project, answer);
  }, [project]);

  return (
    <>
      <div class="score">
        <progress max={Math.max(1, asked.length)} value={right} aria-label="Right cells" />
        <p role="status" aria-label="Score">
          {right === asked.length && right > 0 ? `All ${right} right. Well done!` : `${right} of ${asked.length} right`}
          {wrong > 0 && `, ${wrong} wrong`}
        </p>
        <Button
          label="Explain"
          icon={CircleHelp}
          look="quiet"
          showsLabel="if-wide"
          onClick={() => openDialog(<HelpDialog word={sheet.key} />)}
        />
        <Button label="Clear" icon={Eraser} look="quiet" onClick={() => clearAnswers(sheet.key)} />
      </div>
      <SheetTable
        sheet={sheet}
        head={(name, column) => (
          <label>
            <input
              type="checkbox"
              aria-label={`Blank the column ${name}`}
              checked={isBlank.value[column]}
              onChange={() => {
                isBlank.value = isBlank.value.map((blank, index) => blank !== (index === column));
              }}
            />
            {name}
          </label>
        )}
        cell={(text, row, column) =>
          isAsked(row, column) ? <Blank {...{ project, sheet, row, column }} width={widths[column] ?? 0} /> : text
        }
        remarks={(row) =>
          answersOf(row).flatMap((answer) =>
            answer?.mark?.reason
              ? {
                  id: `reason-${idOf(sheet.key, row, answer.column)}`,
                  text: `${sheet.columns[answer.column]?.name}: ${answer.mark.reason}`,
                }
              : [],
          )
        }
      />
      <p class="hint">
        Each cell is marked when you leave it. Untick a column to see it.
        {sheet.rowCount > sheet.rows.length &&
          ` These are the first ${sheet.rows.length} of ${countOf(sheet.rowCount, "row")}.`}
      </p>
    </>
  );
}

export function FillIn(): JSX.Element {
  const solution = useSolution(FIRST_ROWS);
  const sections = solution?.mostRows === FIRST_ROWS ? solution.worked.sections : [];
  const sheets = sections.flatMap((section) => section.tables);
  const sheet = sheets.find(({ key }) => key === filledTable.value) ?? sheets[0];
  const expanded = sheets.find(({ key }) => key === "expanded");
  if (solving.isSlow.value) return <StillWorking stop={() => solving.stop()} />;
  if (solving.failure.value) return <Callout tone="error" text={solving.failure.value} />;
  if (!solution || !sheet)
    return <Callout tone="note" text="Once there is a program, its tables can be filled in here." />;
  return (
    <>
      {solution.worked.errors > 0 && (
        <Callout tone="warning" text="The program has errors, so its tables may be incomplete. Correct it first." />
      )}
      <label class="stacked">
        Table
        <select
          value={sheet.key}
          onChange={(event) => {
            filledTable.value = event.currentTarget.value;
          }}
        >
          {sections.map(({ heading, tables }) => (
            <optgroup label={heading}>
              {tables.map(({ key, name, subtitle }) => (
                <option value={key}>
                  {name}: {subtitle}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
      {expanded && sheets.indexOf(sheet) > sheets.indexOf(expanded) && (
        <details>
          <summary>The expanded program, which the assembler reads</summary>
          <SheetTable sheet={expanded} />
        </details>
      )}
      <Exercise
        key={sheet.key + sheet.columns.map(({ name }) => name).join()}
        project={solution.project}
        sheet={sheet}
      />
    </>
  );
}
