import { useEffect } from "preact/hooks";
import { Query } from "../engine/Query.ts";
import type { Project, Sheet, Worked } from "../engine/types.ts";
import { opening, project } from "../program/current.ts";

/** A table opens with its first rows, because a browser is slow to lay out thousands. */
export const FIRST_ROWS = 200;
/** The others are fetched all the same, since a browser that starts to print does not wait for them. */
const MOST_ROWS = 2000;
const PAUSE_MILLISECONDS = 200;

export interface Solution {
  project: Project;
  opening: number;
  worked: Worked;
}

export const solving = new Query<Solution>();

export function firstRowsOf(sheet: Sheet): Sheet {
  return { ...sheet, rows: sheet.rows.slice(0, FIRST_ROWS) };
}

/** Keeps the worked solution up to date for as long as a component shows it. */
export function useSolution(): Solution | undefined {
  const asked = { project: project.value, opening: opening.value };
  const solution = solving.result.value?.opening === asked.opening ? solving.result.value : undefined;
  useEffect(() => {
    const ask = (): void =>
      solving.ask(async (engine) => ({ ...asked, worked: await engine.tables(asked.project, MOST_ROWS) }));
    const timer = setTimeout(ask, solution ? PAUSE_MILLISECONDS : 0);
    return () => clearTimeout(timer);
  }, [asked.project]);
  return solution;
}
