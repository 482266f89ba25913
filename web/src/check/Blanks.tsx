import { Check, CornerDownRight, X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import type { Entry, Exercise, Field } from "../engine/types.ts";
import { wellFormed } from "../program/program.ts";
import { folded, type Remark, SheetTable } from "../tables/SheetTable.tsx";

const ICONS = {
  open: null,
  right: <Check role="img" aria-label="Right" />,
  follows: <CornerDownRight role="img" aria-label="Follows" />,
  wrong: <X role="img" aria-label="Wrong" />,
};

function focusNext(input: HTMLInputElement): void {
  const inputs = [...(input.closest(".card-body")?.querySelectorAll<HTMLInputElement>("tbody input") ?? [])];
  inputs[inputs.indexOf(input) + 1]?.focus();
}

interface BlankProps {
  field: Field;
  name: string;
  reasonId: string;
  width: number;
  type: (text: string) => void;
  handIn: () => void;
}

function Blank({ field, name, reasonId, width, type, handIn }: BlankProps): JSX.Element {
  return (
    <span class={`blank is-${field.mark}`}>
      <input
        type="text"
        style={{ width: `calc(${Math.max(5, width)}ch + 2.4rem)` }}
        aria-label={`${name}, row ${field.row + 1}`}
        aria-invalid={field.mark === "wrong"}
        aria-describedby={field.reason ? reasonId : undefined}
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

/** The fields with what is typed now. A mark holds only for the text, and the question, that it was given for. */
export function fieldsNow({ sheet, rowKeys, fields }: Exercise, entries: Entry[], isCurrent: boolean): Field[] {
  const typed = new Map(entries.map(({ row, column, text }) => [`${column} ${row}`, text]));
  return fields.map((field): Field => {
    const text = typed.get(`${sheet.columns[field.column]?.name} ${rowKeys[field.row]}`) ?? "";
    return isCurrent && text === field.text ? field : { ...field, text, mark: "open", reason: "" };
  });
}

/** The entries with this one in the place of any for its cell. */
export function withEntry(entries: Entry[], entry: Entry): Entry[] {
  const others = entries.filter(({ row, column }) => row !== entry.row || column !== entry.column);
  return entry.text ? [...others, entry] : others;
}

export function Tally({ fields, children }: { fields: Field[]; children?: ComponentChildren }): JSX.Element {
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
      {children}
    </div>
  );
}

interface Props {
  exercise: Exercise;
  fields: Field[];
  showsWorking: boolean;
  type: (entry: Entry) => void;
  /** Called when a field is left. */
  handIn: () => void;
  head?: (name: string, column: number) => ComponentChildren;
  /** What stands after the reason for a cell's mark. */
  action?: (field: Field) => ComponentChildren;
}

/** A table with a field in each cell that is asked for, and the reasons under their rows. */
export function Blanks({ exercise, fields, showsWorking, type, handIn, head, action }: Props): JSX.Element {
  const { sheet, columns, rowKeys } = exercise;
  const nameOf = (column: number): string => sheet.columns[column]?.name ?? "";
  const reasonId = ({ row, column }: Field): string => `reason-${sheet.key}-${row}-${column}`;
  const fieldsOfRows = sheet.rows.map((_, row) => fields.filter((field) => field.row === row));
  const cell = (text: string, row: number, column: number): JSX.Element | string => {
    const field = fieldsOfRows[row]?.find((field) => field.column === column);
    // One long constant must not push the columns after it out of view.
    const width = Math.min(columns[column]?.width ?? 0, column === columns.length - 1 ? 48 : 18);
    if (!field) return folded(text);
    const name = nameOf(column);
    const typeHere = (text: string): void => type({ row: rowKeys[row] ?? "", column: name, text });
    return <Blank {...{ field, name, width, handIn }} reasonId={reasonId(field)} type={typeHere} />;
  };
  const reason = (field: Field): Remark => ({
    id: reasonId(field),
    text: `${nameOf(field.column)}: ${field.reason}`,
    look: field.mark,
    action: action?.(field),
  });
  const remarks = (row: number): Remark[] => {
    const reasons = (fieldsOfRows[row] ?? []).filter((field) => field.reason).map(reason);
    const working = showsWorking && sheet.rows[row]?.[columns.length];
    return working ? [...reasons, { text: `working: ${working}`, look: "working" }] : reasons;
  };
  return <SheetTable {...{ sheet, head, cell, remarks }} />;
}
