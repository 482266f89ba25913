// The editor ends each line with LF. A file's own line endings are kept beside its text, and put back when it is saved.

import type { SourceFile } from "./program.ts";

/** The letters that a file's `endings` has. The `w` is for Windows. */
const ENDINGS: Record<string, string> = { n: "\n", r: "\r", w: "\r\n" };

export function withoutEndings(asItCame: string): Pick<SourceFile, "text" | "usesCrlf" | "endings"> {
  const letters = (asItCame.match(/\r\n?|\n/g) ?? []).map((ending) =>
    ending === "\r\n" ? "w" : ending === "\r" ? "r" : "n",
  );
  const isUsual = letters.every((letter) => letter !== "r" && letter === letters[0]);
  return {
    text: asItCame.replace(/\r\n?/g, "\n"),
    usesCrlf: letters.includes("w"),
    // The last line has no ending yet, but a line may be typed after it.
    endings: isUsual ? undefined : letters.join("") + letters.at(-1),
  };
}

export function withEndings({ text, usesCrlf, endings = "" }: SourceFile): string {
  let [line, last] = [0, ""];
  return text.replace(/\n/g, (_, offset: number) => {
    const ending = ENDINGS[endings.charAt(line++)] ?? (usesCrlf ? "\r\n" : "\n");
    // A CR and then the LF of an empty line would be read as one ending.
    if (last !== "\r" || ending !== "\n" || text[offset - 1] !== "\n") last = ending;
    return last;
  });
}

/** After an edit that puts `added` line breaks in the place of `removed`, in the line with this index. */
export function spliceEndings(endings: string, line: number, removed: number, added: number): string {
  const kept = endings.slice(line, line + Math.min(removed, added));
  return endings.slice(0, line) + kept.padEnd(added, endings.charAt(line + removed)) + endings.slice(line + removed);
}
