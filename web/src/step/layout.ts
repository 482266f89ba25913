import type { PaneView } from "../engine/types.ts";

/** A longer pane asks for only a few rows, and then shares the room that is left. */
const MOST_ROWS_IN_FULL = 12;
const ROWS_OF_A_LONG_PANE = 7;
const ROWS_OF_THE_MAIN_PANE = 16;
/** The title and the margins of a pane are about as high as so many rows. */
const ROWS_OF_A_FRAME = 2;

const USUAL_COLUMN = { main: 0, below: 0, beside: 1, right: 2, minor: 2 };

export function isLong(pane: PaneView): boolean {
  return pane.place === "main" || pane.expected > MOST_ROWS_IN_FULL;
}

export function staysWithTheCode(pane: PaneView): boolean {
  return pane.place === "main" || pane.name === "Watches";
}

export function isChanged(pane: PaneView): boolean {
  return pane.rows.some((row) => row.cells.some((cell) => cell.isFresh));
}

/** Of the panes that a step has changed, the one to show. Those beside the code change at most steps, so they come last. */
export function mostTelling(panes: PaneView[]): PaneView | undefined {
  const changedAt = (place: PaneView["place"]): PaneView[] => panes.filter((it) => it.place === place && isChanged(it));
  return changedAt("right")[0] ?? changedAt("minor")[0] ?? changedAt("below")[0] ?? changedAt("beside").at(-1);
}

export function plannedRows(pane: PaneView): number {
  if (pane.place === "main") return ROWS_OF_THE_MAIN_PANE;
  return (isLong(pane) ? ROWS_OF_A_LONG_PANE : Math.max(1, pane.expected)) + Math.min(pane.header.length, 1);
}

/**
 * The panes in three columns. One that may go below another goes where there is most room. `chosen` remembers
 * that, so that a pane does not move while the others fill.
 */
export function inColumns(panes: PaneView[], chosen: Map<string, number>): PaneView[][] {
  const fixed = panes.filter((pane) => pane.place !== "below" || staysWithTheCode(pane));
  const columns = [0, 1, 2].map((column) => fixed.filter((pane) => USUAL_COLUMN[pane.place] === column));
  for (const pane of panes.filter((pane) => !fixed.includes(pane))) {
    const loads = columns.map((column) => column.reduce((sum, other) => sum + plannedRows(other) + ROWS_OF_A_FRAME, 0));
    const column = chosen.get(pane.name) ?? loads.indexOf(Math.min(...loads));
    chosen.set(pane.name, column);
    columns[column]?.push(pane);
  }
  return columns;
}
