// Many people double-click on buttons. By the second click, another button may be under the pointer.

/** The button on which the latest run of clicks began, and what it said then. */
let first: { button: HTMLButtonElement; label: string | null } | undefined;

function guard(event: MouseEvent): void {
  const button = event.target instanceof Element ? event.target.closest("button") : null;
  if (event.detail <= 1) {
    if (event.type === "mousedown") first = button ? { button, label: button.textContent } : undefined;
    return;
  }
  const mayRepeat =
    button === first?.button && button?.textContent === first?.label && button?.closest("[data-repeats]");
  if (!first || mayRepeat) return;
  event.preventDefault();
  event.stopPropagation();
}

/** A double click on a button counts as one click, except within an element that has `data-repeats`. */
export function guardAgainstDoubleClicks(): void {
  for (const type of ["mousedown", "click", "dblclick"] as const) addEventListener(type, guard, { capture: true });
}
