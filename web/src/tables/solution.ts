import { useEffect } from "preact/hooks";
import { Query } from "../engine/Query.ts";
import type { Project, Worked } from "../engine/types.ts";
import { opening, project } from "../program/current.ts";

/** A table opens with its first rows, because a browser is slow to lay out thousands. */
export const FIRST_ROWS = 200;
export const MOST_ROWS = 2000;
const PAUSE_MILLISECONDS = 200;

export interface Solution {
  project: Project;
  opening: number;
  mostRows: number;
  worked: Worked;
}

export const solving = new Query<Solution>();

/** Keeps the worked solution up to date for as long as a component shows it. */
export function useSolution(mostRows: number): Solution | undefined {
  const asked = { project: project.value, opening: opening.value, mostRows };
  const solution = solving.result.value?.opening === asked.opening ? solving.result.value : undefined;
  useEffect(() => {
    const ask = (): void =>
      solving.ask(async (engine) => ({ ...asked, worked: await engine.tables(asked.project, mostRows) }));
    const timer = setTimeout(ask, solution ? PAUSE_MILLISECONDS : 0);
    return () => clearTimeout(timer);
  }, [asked.project, mostRows]);
  return solution;
}
