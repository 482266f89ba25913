import type { CellView, PaneView, RowView } from "../engine/types.ts";

export interface Column {
  /** In characters, with the gap after it. */
  width: number;
  /** Whether it has held nothing but numbers, which line up on the right. */
  isNumeric: boolean;
}

const GAP = 2;
const ROOM_FOR_A_SPARE_COLUMN = 60;
/** One long literal must not push the columns after it out of view. */
const WIDEST_INNER_COLUMN = 24;

/** A title or a message is written across all columns. */
export function isAcross(row: RowView): boolean {
  return row.tone === "heading" || row.tone === "warning" || row.tone === "error";
}

export function textOf(cell: CellView | undefined): string {
  return cell?.parts.map(([text]) => text).join("") ?? "";
}

function widthOf(text: string): number {
  return text.split("\t").reduce((width, part) => width - (width % 8) + 8 + part.length, -8);
}

/** Columns that hold all that `before` did, and the rows of `view` too. */
export function widened(before: Column[], { header, rows }: PaneView): Column[] {
  const inColumns = rows.filter((row) => !isAcross(row));
  const count = Math.max(1, before.length, header.length, ...inColumns.map((row) => row.cells.length));
  return Array.from({ length: count }, (_, index) => {
    const texts = inColumns.map((row) => textOf(row.cells[index]));
    const widths = [header[index] ?? "", ...texts].map((text) => (text ? widthOf(text) + GAP : 0));
    return {
      width: Math.max(before[index]?.width ?? 0, ...widths),
      isNumeric: (before[index]?.isNumeric ?? true) && texts.every((text) => /^(-?\d*|\?)$/.test(text)),
    };
  });
}

/** The columns of a pane that has room for so many characters. The last one may run past the edge. */
export function fitted(columns: Column[], { spareColumn }: PaneView, room: number, isZoomed: boolean): Column[] {
  return columns.map((column, index) => {
    if (index === spareColumn && room < ROOM_FOR_A_SPARE_COLUMN) return { ...column, width: 0 };
    const isWhole = isZoomed || index === columns.length - 1;
    return isWhole ? column : { ...column, width: Math.min(column.width, WIDEST_INNER_COLUMN) };
  });
}

/** A statement whose operands would run past the edge gives up the blanks that line its fields up. */
function squeezed(cell: CellView, room: number): CellView {
  const isSource = cell.parts.some(([, colour]) => colour);
  const code = textOf({ ...cell, parts: cell.parts.filter(([, colour]) => colour !== "comment") }).trimEnd();
  if (!isSource || widthOf(code) <= room) return cell;
  return { ...cell, parts: cell.parts.map(([text, colour]) => [colour ? text : text.replace(/\s+/g, " "), colour]) };
}

/** The row as it is drawn in columns that have been `fitted`. */
export function fittedRow(row: RowView, columns: Column[], room: number): RowView {
  if (isAcross(row)) return row;
  const inner = columns.slice(0, -1);
  const cells = row.cells.map((cell, index): CellView => {
    const [width, text] = [inner[index]?.width, textOf(cell)];
    if (width === undefined) return squeezed(cell, room - totalWidth(inner));
    if (text.length + GAP <= width) return cell;
    return { ...cell, parts: width === 0 ? [] : [[`${text.slice(0, width - GAP - 1)}…`, null]] };
  });
  return { ...row, cells };
}

export function totalWidth(columns: Column[]): number {
  return columns.reduce((sum, column) => sum + column.width, 0);
}
