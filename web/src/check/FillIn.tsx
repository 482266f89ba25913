import type { JSX } from "preact";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { SheetTable } from "../tables/SheetTable.tsx";
import { firstRowsOf, solving, useSolution } from "../tables/solution.ts";
import { answers, changeAnswers } from "./answers.ts";
import { BlankTable } from "./BlankTable.tsx";

export function FillIn(): JSX.Element {
  const solution = useSolution();
  const sections = solution?.worked.sections ?? [];
  const sheets = sections.flatMap((section) => section.tables);
  const sheet = sheets.find(({ key }) => key === answers.value.filledTable) ?? sheets[0];
  const expanded = sheets.find(({ key }) => key === "expanded");
  if (solving.isSlow.value) return <StillWorking stop={() => solving.stop()} />;
  if (solving.failure.value) return <Callout tone="error" text={solving.failure.value} />;
  if (!solution || !sheet)
    return <Callout tone="note" text="Once there is a program, its tables can be filled in here." />;
  return (
    <>
      <label class="stacked">
        Table
        <select value={sheet.key} onChange={(event) => changeAnswers({ filledTable: event.currentTarget.value })}>
          {sections.map(({ heading, tables }) => (
            <optgroup label={heading}>
              {tables.map(({ key, name, subtitle }) => (
                <option value={key}>
                  {name}: {subtitle}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
      {expanded && sheets.indexOf(sheet) > sheets.indexOf(expanded) && (
        <details>
          <summary>The expanded program, which the assembler reads</summary>
          <SheetTable sheet={firstRowsOf(expanded)} />
        </details>
      )}
      <BlankTable key={sheet.key} project={solution.project} table={sheet.key} />
    </>
  );
}
