import { useSignal } from "@preact/signals";
import { Pin } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PaneView } from "../engine/types.ts";
import { classes } from "../parts/Prose.tsx";
import { isChanged, mostTelling } from "./layout.ts";
import { Pane } from "./Pane.tsx";
import { focusedPane, zoomedPane } from "./pointing.ts";

/** Panes that share one place on a small screen. It shows what the last step changed, unless the user has pinned one. */
export function PaneTabs({ panes }: { panes: PaneView[] }): JSX.Element {
  const pinned = useSignal<string | undefined>(undefined);
  const lastShown = useRef<string | undefined>(undefined);
  const named = (name: string | undefined): PaneView | undefined => panes.find((pane) => pane.name === name);
  const shown =
    named(zoomedPane.value) ?? named(pinned.value) ?? mostTelling(panes) ?? named(lastShown.current) ?? panes[0];
  lastShown.current = shown?.name;
  const tabs = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => {
    // The keys must not go on working in a pane that is no longer shown.
    if (named(focusedPane.value)) focusedPane.value = undefined;
    const tab = tabs.current?.querySelector<HTMLElement>("[aria-current=true]");
    if (tab) tabs.current?.scrollTo({ left: tab.offsetLeft - (tabs.current.clientWidth - tab.offsetWidth) / 2 });
  }, [shown?.name]);
  return (
    <div class="pane-column tabbed">
      {shown && (
        <>
          <fieldset class="pane-tabs" aria-label="Panes" ref={tabs}>
            {panes.map((pane) => (
              <button
                type="button"
                class={classes(isChanged(pane) && "fresh")}
                title={`Keep ${pane.name} in view`}
                aria-current={pane === shown}
                aria-pressed={pane.name === pinned.value}
                onClick={() => {
                  pinned.value = pinned.value === pane.name ? undefined : pane.name;
                  zoomedPane.value &&= pane.name;
                }}
              >
                {pane.name === pinned.value && <Pin aria-hidden="true" />}
                {pane.name}
              </button>
            ))}
          </fieldset>
          <Pane key={shown.name} view={shown} />
        </>
      )}
    </div>
  );
}
