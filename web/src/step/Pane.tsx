import { Maximize2, Minimize2 } from "lucide-preact";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { PaneView } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { classes } from "../parts/Prose.tsx";
import { type Column, fitted, fittedRow, totalWidth, widened } from "./columns.ts";
import { isLong, plannedRows } from "./layout.ts";
import { PaneRow } from "./PaneRow.tsx";
import { focusedPane, hovered, isLit, pointedRow, zoomedPane } from "./pointing.ts";
import { cursor } from "./stepping.ts";
import { useScrolling } from "./useScrolling.ts";

export function toggleZoom(name: string | undefined): void {
  zoomedPane.value = zoomedPane.value === name ? undefined : name;
}

export function Pane({ view }: { view: PaneView }): JSX.Element {
  const { name, header, rows, first, length } = view;
  const cursorRow = cursor.value?.pane === name ? cursor.value.row : undefined;
  const { scroller, onScroll, height, offset, room } = useScrolling(view, cursorRow);
  // Columns only ever widen, so that they hold still from step to step.
  const widest = useRef<Column[]>([]);
  widest.current = widened(widest.current, view);
  const headerRows = Math.min(header.length, 1);
  const isZoomed = zoomedPane.value === name;
  const columns = fitted(widest.current, view, room, isZoomed);
  const rowId = (index: number): string => `${name.replaceAll(" ", "-")}-${index}`;
  return (
    <section
      class={classes("card pane", isLong(view) && "long", isZoomed && "zoomed")}
      style={{ "--planned": plannedRows(view), "--characters": totalWidth(columns) }}
      data-pane={name}
    >
      <div class="pane-head">
        <h3>{name}</h3>
        <Button
          label={isZoomed ? "Show all panes" : `Enlarge ${name}`}
          icon={isZoomed ? Minimize2 : Maximize2}
          look="quiet"
          showsLabel="never"
          keys="z"
          onClick={() => toggleZoom(name)}
        />
      </div>
      <div class="pane-rows" ref={scroller} onScroll={onScroll} tabIndex={-1}>
        <div style={{ height: `${height}px`, paddingTop: `${offset}px` }}>
          <table
            // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA's grid is a table with a cursor.
            role="grid"
            tabIndex={0}
            aria-label={name}
            aria-rowcount={length + headerRows}
            aria-activedescendant={cursorRow !== undefined && rows[cursorRow - first] ? rowId(cursorRow) : undefined}
            onFocus={() => {
              focusedPane.value = name;
            }}
            onPointerLeave={() => {
              hovered.value = undefined;
            }}
          >
            <colgroup>
              <col class="marks" />
              {columns.map((column) => (
                <col style={{ width: `${column.width}ch` }} />
              ))}
              <col />
            </colgroup>
            {header.length > 0 && (
              <thead>
                <tr aria-rowindex={1}>
                  <td />
                  {columns.map((column, index) =>
                    header[index] ? <th class={classes(column.isNumeric && "right")}>{header[index]}</th> : <td />,
                  )}
                  <td />
                </tr>
              </thead>
            )}
            <tbody>
              {rows.map((row, index) => (
                <PaneRow
                  key={first + index}
                  id={rowId(first + index)}
                  pane={name}
                  gutter={view.gutter}
                  isInMainPane={view.place === "main"}
                  number={first + index + 1 + headerRows}
                  row={fittedRow(row, columns, room)}
                  index={first + index}
                  columns={columns}
                  hasCursor={cursorRow === first + index}
                  isLit={isLit(row, pointedRow.value)}
                />
              ))}
            </tbody>
          </table>
        </div>
      </div>
    </section>
  );
}
