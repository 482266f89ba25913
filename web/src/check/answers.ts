// What the student has answered. It is kept for each program until the tab closes.

import { batch, effect, signal } from "@preact/signals";
import { errands, sentenceOf } from "../engine/EngineWorker.ts";
import type { Entry, Project } from "../engine/types.ts";
import { opening, program } from "../program/current.ts";
import { type Program, wellFormed } from "../program/program.ts";
import { view } from "../shell/view.ts";

export const way = signal<"fill" | "paste">("fill");
export const filledTable = signal("symtab");
export const pastedTable = signal("symtab");
export const pastedText = signal("");

export interface Answer extends Entry {
  /** There is none until it has been marked. A right answer has no reason. */
  mark?: { reason: string | null };
}

export const answers = signal<Record<string, Answer>>({});

export function idOf(table: string, row: number, column: number): string {
  return `${table}-${row}-${column}`;
}

export function setAnswer(answer: Answer): void {
  answers.value = { ...answers.value, [idOf(answer.table, answer.row, answer.column)]: answer };
}

export function clearAnswers(table: string): void {
  answers.value = Object.fromEntries(Object.entries(answers.value).filter(([, answer]) => answer.table !== table));
}

export async function markAnswer(project: Project, answer: Answer): Promise<void> {
  const { table, row, column, text } = answer;
  const mark = await errands
    .call((engine) => engine.mark(project, { table, row, column, text: wellFormed(text) }))
    .catch((error) => ({ reason: sentenceOf(error) }));
  if (answers.value[idOf(table, row, column)]?.text === text) setAnswer({ ...answer, mark });
}

export function practise(table: string): void {
  batch(() => {
    filledTable.value = table;
    way.value = "fill";
    view.value = "check";
  });
}

/** The answers to programs that are not open, by the text of their files. */
const putAside = new Map<string, Record<string, Answer>>();
let answered = { opening: opening.value, program: program.value };

effect(() => {
  const textOf = ({ files }: Program): string => files.map((file) => file.text).join();
  const before = answered;
  answered = { opening: opening.value, program: program.value };
  if (before.opening === answered.opening) return;
  if (Object.keys(answers.peek()).length > 0) putAside.set(textOf(before.program), answers.peek());
  answers.value = putAside.get(textOf(answered.program)) ?? {};
});
