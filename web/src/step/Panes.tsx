import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { PaneView } from "../engine/types.ts";
import { classes } from "../parts/Prose.tsx";
import { inColumns, isChanged, staysWithTheCode } from "./layout.ts";
import { Pane } from "./Pane.tsx";
import { PaneTabs } from "./PaneTabs.tsx";
import { focusedPane, hovered, zoomedPane } from "./pointing.ts";
import { frame } from "./stepping.ts";

/** The styles have the same query. */
const SMALL_SCREEN = matchMedia("screen and (max-width: 899px), screen and (max-height: 499px)");
const isSmall = signal(SMALL_SCREEN.matches);
SMALL_SCREEN.addEventListener("change", ({ matches }) => {
  isSmall.value = matches;
});

/** A column that is too short for its panes scrolls to those that a step has changed. */
function PaneColumn({ panes }: { panes: PaneView[] }): JSX.Element {
  const column = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = column.current;
    const changed = [...(box?.querySelectorAll("section") ?? [])].filter((_, at) => panes[at] && isChanged(panes[at]));
    const [first, last] = [changed[0], changed.at(-1)];
    if (!box || !first || !last) return;
    const showingTheLast = last.offsetTop + last.offsetHeight - box.clientHeight;
    box.scrollTop = Math.min(first.offsetTop, Math.max(box.scrollTop, showingTheLast));
  }, [frame.value?.position]);
  return (
    <div class="pane-column" ref={column}>
      {panes.map((view) => (
        <Pane key={view.name} view={view} />
      ))}
    </div>
  );
}

export function Panes({ panes }: { panes: PaneView[] }): JSX.Element {
  useLayoutEffect(() => {
    hovered.value = focusedPane.value = zoomedPane.value = undefined;
  }, []);
  const chosenColumns = useMemo(() => new Map<string, number>(), []);
  const columns = isSmall.value ? [panes.filter(staysWithTheCode)] : inColumns(panes, chosenColumns);
  return (
    <div class={classes("panes", panes.some(({ name }) => name === zoomedPane.value) && "has-zoom")}>
      {columns.map((column) => (
        <PaneColumn panes={column} />
      ))}
      {isSmall.value && <PaneTabs panes={panes.filter((pane) => !staysWithTheCode(pane))} />}
    </div>
  );
}
