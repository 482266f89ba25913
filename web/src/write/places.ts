// Where the places of earlier messages are, now that the program has been edited.

import type { Message, Underline } from "../engine/types.ts";
import type { Program } from "../program/program.ts";

type Mover = (place: Underline) => Omit<Underline, "file">;

function startsOf(lines: string[]): number[] {
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length + 1);
  return starts;
}

/** A place follows its line. If that line has itself been edited or deleted, the place shrinks to a cursor nearby. */
function moverBetween(oldText: string, newText: string): Mover {
  if (oldText === newText) return (place) => place;
  const [old, now] = [oldText.split("\n"), newText.split("\n")];
  const [oldStarts, newStarts, shorter] = [startsOf(old), startsOf(now), Math.min(old.length, now.length)];
  // So many lines at the top and at the bottom are unchanged.
  let [top, bottom] = [0, 0];
  while (top < shorter && old[top] === now[top]) top++;
  while (top + bottom < shorter && old.at(-1 - bottom) === now.at(-1 - bottom)) bottom++;

  const twinsOf = (text: string | undefined, lines: string[]): number[] =>
    lines.slice(top, lines.length - bottom).flatMap((line, index) => (line === text ? top + index : []));
  const sameLine = (index: number): number | undefined => {
    if (index < top) return index;
    if (index >= old.length - bottom) return index + now.length - old.length;
    return twinsOf(old[index], now)[twinsOf(old[index], old).indexOf(index)];
  };
  return ({ line, from, to }) => {
    const same = sameLine(line - 1);
    const index = same ?? Math.min(line - 1, Math.max(top, now.length - bottom - 1), now.length - 1);
    const start = newStarts[index] ?? 0;
    const moved = (offset: number): number =>
      same === undefined ? start : start + offset - (oldStarts[line - 1] ?? 0);
    return { line: index + 1, from: moved(from), to: moved(to) };
  };
}

/** The places in a file that has left the program are dropped. */
export function movedMessages(messages: Message[], old: Program, now: Program): Message[] {
  if (old.files === now.files || messages.length === 0) return messages;
  const movers = old.files.map(({ name, text }, index) => {
    const named = now.files.findIndex((file) => file.name === name);
    const isRenamed = named < 0 && !old.files.some((file) => file.name === now.files[index]?.name);
    const file = isRenamed ? index : named;
    return now.files[file] && { file, move: moverBetween(text, now.files[file].text) };
  });
  const moved = (place: Underline): Underline[] => {
    const mover = movers[place.file];
    return mover ? [{ ...mover.move(place), file: mover.file }] : [];
  };
  return messages.map((message) => ({ ...message, places: message.places.flatMap(moved) }));
}
