import type { CellView, PaneView, RowView } from "../engine/types.ts";

export interface Column {
  /** In characters, with the gap after it. */
  width: number;
  /** Whether it has held nothing but numbers, which line up on the right. */
  isNumeric: boolean;
}

const GAP = 2;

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
