import { signal } from "@preact/signals";

export type View = "write" | "step" | "tables" | "check";

export const view = signal<View>("write");
