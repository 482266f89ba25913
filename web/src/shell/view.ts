import { signal } from "@preact/signals";

export type View = "write" | "step" | "tables" | "check" | "practise";

export const view = signal<View>("write");
