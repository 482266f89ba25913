// Only the rows near the view are on the page. Padding stands in for the others, so the scroll bar is still true.

import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { PaneView } from "../engine/types.ts";
import { followingViews, request, viewports } from "./stepping.ts";

/** Browsers cannot make a box much taller. A longer pane scrolls by more than a pixel for each pixel. */
const MOST_PIXELS = 8_000_000;
/** More rows are fetched when the view comes this near to the last that are on the page. */
const ROWS_IN_RESERVE = 12;
/** A step brings few rows to spare. They are fetched once no step has come for so long. */
const PAUSE_MILLISECONDS = 250;
/** The widths of a character and of the margin for breakpoints, in ems. */
const CHARACTER_WIDTH = 0.6;
const MARGIN_WIDTH = 2.35;

interface Scrolling {
  scroller: RefObject<HTMLDivElement | null>;
  onScroll: () => void;
  /** The height of all rows, and of those above the first that is on the page. */
  height: number;
  offset: number;
  /** How many characters fit beside the margin. */
  room: number;
}

export function useScrolling(view: PaneView, cursorRow: number | undefined): Scrolling {
  const scroller = useRef<HTMLDivElement>(null);
  const [[rowHeight, boxHeight, room], setSizes] = useState([22, 0, Number.POSITIVE_INFINITY]);
  const headerRows = Math.min(view.header.length, 1);
  const fullHeight = (view.length + headerRows) * rowHeight;
  const height = Math.min(fullHeight, MOST_PIXELS);
  const scale = fullHeight > height ? (fullHeight - boxHeight) / (height - boxHeight) : 1;
  const rowsInView = Math.max(1, Math.floor(boxHeight / rowHeight) - headerRows);

  const top = (): number => Math.round(((scroller.current?.scrollTop ?? 0) * scale) / rowHeight);
  const scrollTo = (row: number): void => {
    if (scroller.current && row !== top()) scroller.current.scrollTop = (row * rowHeight) / scale;
  };
  const isPlaced = useRef(false);

  useLayoutEffect(() => {
    viewports.set(view.name, () => ({ pane: view.name, top: isPlaced.current ? top() : null, height: rowsInView }));
    return () => void viewports.delete(view.name);
  });

  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box) return;
    const observer = new ResizeObserver(() => {
      const { lineHeight, fontSize } = getComputedStyle(box);
      const width = box.clientWidth - Number.parseFloat(fontSize) * MARGIN_WIDTH;
      const room = Math.floor(width / (Number.parseFloat(fontSize) * CHARACTER_WIDTH));
      setSizes([Number.parseFloat(lineHeight), box.clientHeight, room]);
    });
    observer.observe(box);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (boxHeight > 0) request({ kind: "look" });
  }, [rowsInView, boxHeight > 0]);

  useLayoutEffect(() => {
    if (followingViews.has(view)) scrollTo(view.top);
    isPlaced.current = boxHeight > 0;
  }, [view]);

  useLayoutEffect(() => {
    if (cursorRow !== undefined) scrollTo(Math.min(cursorRow, Math.max(top(), cursorRow - rowsInView + 1)));
  }, [cursorRow]);

  const fetchReserve = (): void => {
    const needsEarlier = view.first > Math.max(0, top() - ROWS_IN_RESERVE);
    const needsLater = view.first + view.rows.length < Math.min(view.length, top() + rowsInView + ROWS_IN_RESERVE);
    if (needsEarlier || needsLater) request({ kind: "scroll", pane: view.name });
  };

  useEffect(() => {
    const timer = setTimeout(fetchReserve, PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [view]);

  const onScroll = (): void => {
    // The pane may only have gone where the view told it to.
    if (top() === view.top) return;
    if (scale > 1) request({ kind: "scroll", pane: view.name });
    else fetchReserve();
  };
  const offset = view.first * rowHeight - ((view.top * rowHeight) / scale) * (scale - 1);
  return { scroller, onScroll, height, offset: Math.max(0, offset), room };
}
