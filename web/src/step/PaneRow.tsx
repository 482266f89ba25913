import { Eye } from "lucide-preact";
import type { JSX } from "preact";
import { memo } from "preact/compat";
import type { CellView, RowView } from "../engine/types.ts";
import { classes, Prose } from "../parts/Prose.tsx";
import { type Column, isAcross, textOf } from "./columns.ts";
import { focusedPane, hovered } from "./pointing.ts";
import { cursor, request } from "./stepping.ts";

interface Props {
  id: string;
  pane: string;
  /** How many columns only say which row it is, and whether those are the main pane's. */
  gutter: number;
  isInMainPane: boolean;
  /** Its place for a screen reader, which counts the header too. */
  number: number;
  row: RowView;
  index: number;
  columns: Column[];
  hasCursor: boolean;
  isLit: boolean;
}

function Text({ cell }: { cell: CellView | undefined }): JSX.Element {
  return <>{cell?.parts.map(([text, colour]) => (colour ? <span class={`token-${colour}`}>{text}</span> : text))}</>;
}

/** The keyboard reaches these through the cursor, so they are no stops for Tab. */
function GutterButton({ pane, row, index }: { pane: string; row: RowView; index: number }): JSX.Element | null {
  const { breakpoint, name, origin } = row;
  if (breakpoint !== null) {
    return (
      <button
        type="button"
        class="breakpoint"
        tabIndex={-1}
        aria-pressed={breakpoint}
        title={origin[0] ? `Breakpoint on line ${origin[0].line}` : "Breakpoint"}
        onClick={() => request({ kind: "breakpoint", pane, row: index })}
      />
    );
  }
  if (name === null) return null;
  const title = pane === "Watches" ? `Stop watching ${name}` : `Watch ${name}`;
  return (
    <button type="button" class="watch" tabIndex={-1} title={title} onClick={() => request({ kind: "watch", name })}>
      <Eye aria-hidden="true" />
    </button>
  );
}

function Row({ id, pane, gutter, isInMainPane, number, row, index, columns, hasCursor, isLit }: Props): JSX.Element {
  const position = { pane, row: index };
  const isAllFresh = row.cells.length > 0 && row.cells.every((cell) => cell.isFresh);
  return (
    <tr
      id={id}
      class={classes(row.tone, isAllFresh && "fresh", isLit && "lit")}
      aria-rowindex={number}
      aria-current={row.tone === "current" ? "step" : undefined}
      aria-selected={hasCursor}
      onPointerMove={(event) => {
        const isNew = hovered.value?.pane !== pane || hovered.value.row !== index;
        if (isNew && event.pointerType !== "touch") hovered.value = position;
      }}
      onClick={(event) => {
        event.currentTarget.closest("table")?.focus({ preventScroll: true });
        focusedPane.value = pane;
        cursor.value = position;
      }}
      onDblClick={() => request({ kind: "origin", ...position })}
    >
      <td class="marks" onDblClick={(event) => event.stopPropagation()}>
        <GutterButton pane={pane} row={row} index={index} />
      </td>
      {isAcross(row) ? (
        <td colSpan={columns.length}>
          <Prose text={textOf(row.cells[0])} />
        </td>
      ) : (
        columns.map((column, at) => {
          const cell = row.cells[at];
          const isRight = column.isNumeric || cell?.isRightAligned;
          const isFaint = at < gutter && (isInMainPane || column.isNumeric);
          return (
            <td class={classes(isRight && "right", isFaint && "faint")}>
              {cell?.isFresh && !isAllFresh && cell.parts.length > 0 ? (
                <mark>
                  <Text cell={cell} />
                </mark>
              ) : (
                <Text cell={cell} />
              )}
            </td>
          );
        })
      )}
      <td />
    </tr>
  );
}

/** A step changes few rows, and comparing one is much quicker than drawing it again. */
export const PaneRow = memo(Row, (before, after) => JSON.stringify(before) === JSON.stringify(after));
