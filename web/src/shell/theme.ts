import { effect, signal } from "@preact/signals";
import { unlessRefused } from "../program/drafts.ts";

const KEY = "toolchain.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function chosenOrSystems(): boolean {
  const chosen = unlessRefused(() => localStorage.getItem(KEY));
  return chosen ? chosen === "dark" : systemIsDark.matches;
}

export const isDark = signal(chosenOrSystems());

/** A choice that agrees with the system is not stored, so the page goes back to following the system. */
export function toggleTheme(): void {
  isDark.value = !isDark.value;
  unlessRefused(() => {
    if (isDark.value === systemIsDark.matches) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, isDark.value ? "dark" : "light");
  });
}

systemIsDark.addEventListener("change", () => {
  isDark.value = chosenOrSystems();
});
effect(() => {
  document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
});
