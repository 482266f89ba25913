import type { JSX } from "preact";
import type { NamedText, Practice, Sheet } from "../engine/types.ts";
import { classes } from "../parts/Prose.tsx";
import { Scroller } from "../parts/Scroller.tsx";
import { SheetTable } from "../tables/SheetTable.tsx";

/** The number of a line and the gap after it take so many characters. */
const MARGIN = 3;

export function Caption({ sheet }: { sheet: Sheet }): JSX.Element {
  return (
    <h3>
      {sheet.name} <small>{sheet.subtitle}</small>
    </h3>
  );
}

function Source({ file, skipped, isNumbered }: { file: NamedText; skipped: number; isNumbered: boolean }): JSX.Element {
  const lines = file.text.trimEnd().split("\n").slice(skipped);
  const width = Math.max(...lines.map((line) => line.length)) + (isNumbered ? MARGIN : 0);
  return (
    <pre
      class={classes("program", isNumbered && "numbered")}
      style={{ columnWidth: `${width}ch`, counterReset: `line ${skipped}` }}
    >
      {lines.map((line) => (
        <span>{`${line}\n`}</span>
      ))}
    </pre>
  );
}

export function QuestionCard({ practice }: { practice: Practice }): JSX.Element {
  const { task, files, headingLines, codes, given } = practice;
  return (
    <section class="card question-card" aria-label="Question">
      <Scroller class="card-body" label="The program, and what is given">
        <h2>{task}</h2>
        {files.map((file, index) => (
          <div>
            {files.length > 1 && <h3>{file.name}</h3>}
            <Source file={file} skipped={index === 0 ? headingLines : 0} isNumbered={practice.numbersLines} />
          </div>
        ))}
        {codes && <p class="hint">{codes}</p>}
        {given.map((sheet) => (
          <div>
            <Caption sheet={sheet} />
            <SheetTable sheet={sheet} />
          </div>
        ))}
      </Scroller>
    </section>
  );
}
