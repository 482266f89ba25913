import type { ComponentChildren, JSX } from "preact";
import type { Sheet } from "../engine/types.ts";
import { classes, Prose } from "../parts/Prose.tsx";
import { Scroller } from "../parts/Scroller.tsx";

const LONGEST_UNFOLDED = 16;

/** A sentence under a row. Unless its look says otherwise, it is about a mistake. */
export interface Remark {
  id?: string;
  text: string;
  look?: string;
  /** What stands after the sentence. */
  action?: ComponentChildren;
}

interface Props {
  sheet: Sheet;
  /** What to put in a cell, or in a column's head, instead of its text. */
  cell?: (text: string, row: number, column: number) => ComponentChildren;
  head?: (name: string, column: number) => ComponentChildren;
  remarks?: (row: number) => Remark[];
}

/** The length of the longest cell of a column. */
export function longestIn({ rows }: Sheet, column: number): number {
  return Math.max(0, ...rows.map((row) => row[column]?.length ?? 0));
}

/** A long text folds, so that it pushes no other column out of view. The digits of a constant fold soonest. */
export function folded(text: string): JSX.Element | string {
  if (/^[0-9A-F]{13,}…?$/.test(text))
    return <div class={classes("folded digits", text.endsWith("…") && "abridged")}>{text}</div>;
  return text.length > LONGEST_UNFOLDED ? <div class="folded">{text}</div> : text;
}

export function SheetTable({ sheet, cell = folded, head = (name) => name, remarks }: Props): JSX.Element {
  const { columns, rows } = sheet;
  const messages = (row: number): Remark[] => {
    const text = rows[row]?.[columns.length];
    return text ? text.split("\n").map((text) => ({ text })) : [];
  };
  const alignment = (column: number): string => classes(columns[column]?.isRightAligned && "right");
  return (
    <Scroller class="sheet-box" label={`The rows of ${sheet.name}`}>
      <table class="sheet" aria-label={sheet.name}>
        <thead>
          <tr>
            {columns.map(({ name }, column) => (
              <th scope="col" class={alignment(column)}>
                {head(name, column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((texts, row) => (
            <>
              <tr>
                {columns.map((_, column) => (
                  <td class={alignment(column)}>{cell(texts[column] ?? "", row, column)}</td>
                ))}
              </tr>
              {(remarks ?? messages)(row).map(({ id, text, look, action }) => (
                <tr class={classes("remark", look && `is-${look}`)}>
                  <td colSpan={columns.length}>
                    <p id={id}>
                      <Prose text={text} /> {action}
                    </p>
                  </td>
                </tr>
              ))}
            </>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
