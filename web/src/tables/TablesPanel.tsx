import { useSignal } from "@preact/signals";
import { CircleHelp, Download as DownloadIcon, PencilLine, Printer } from "lucide-preact";
import type { JSX } from "preact";
import { flushSync } from "preact/compat";
import { useEffect } from "preact/hooks";
import { fillIn } from "../check/answers.ts";
import { errands, sentenceOf } from "../engine/EngineWorker.ts";
import type { Download, Project, ProjectFile, Sheet } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { offerDownload } from "../parts/bytes.ts";
import { Callout, StillWorking } from "../parts/Callout.tsx";
import { Choice } from "../parts/Choice.tsx";
import { Dialog, openDialog } from "../parts/Dialog.tsx";
import { classes, countOf } from "../parts/Prose.tsx";
import { program } from "../program/current.ts";
import { stemOf, titleOf, withoutEnding } from "../program/program.ts";
import { HelpDialog } from "../shell/HelpDialog.tsx";
import { notify } from "../shell/Notices.tsx";
import { longestIn, SheetTable } from "./SheetTable.tsx";
import { firstRowsOf, solving, useSolution } from "./solution.ts";

const MOST_CHARACTERS_BESIDE_ANOTHER = 44;
const CHARACTERS_OF_PADDING = 3;
const PRINT_EVENTS = ["beforeprint", "afterprint"];

const DOWNLOADS: [Download, label: string, meaning: string, ending: string][] = [
  ["Text", "Text", "In columns, for a terminal or a lab record", "-tables.txt"],
  ["Html", "Page to print", "The source, the tables and each step of the working, for A4", "-working.html"],
  ["Markdown", "Markdown", "For a report or a wiki", "-tables.md"],
  ["Csv", "CSV", "For a spreadsheet", "-tables.csv"],
  ["Json", "JSON", "For a program of your own", "-tables.json"],
  ["Object", "Object file", "The assembled program, which can be opened and run", ".obj"],
];

function DownloadDialog({ project }: { project: Project }): JSX.Element {
  const download = async (format: Download, name: string, source = project): Promise<void> => {
    try {
      offerDownload(name, await errands.call((engine) => engine.download(source, format)));
    } catch (error) {
      notify("error", sentenceOf(error));
    }
  };
  const modules = project.files.filter((file) => !file.isLibrary);
  // The first module alone would have the same name as the object file of them all.
  const stemFor = (format: Download): string =>
    stemOf(program.value) + (format === "Object" && modules.length > 1 ? "-all" : "");
  const downloadAlone = (module: ProjectFile): Promise<void> =>
    download("Object", `${withoutEnding(module.name)}.obj`, {
      ...project,
      files: project.files.filter((file) => file.isLibrary || file === module),
      settings: { ...project.settings, relocatable: true },
    });
  return (
    <Dialog title="Download the tables">
      <ul class="choices">
        {DOWNLOADS.map(([format, label, meaning, ending]) => (
          <li>
            <Choice title={label} meaning={meaning} choose={() => download(format, stemFor(format) + ending)} />
          </li>
        ))}
        {modules.length > 1 &&
          modules.map((module) => (
            <li>
              <Choice
                title={`Object module of ${module.name}`}
                meaning="That file alone, to be linked later"
                choose={() => downloadAlone(module)}
              />
            </li>
          ))}
      </ul>
    </Dialog>
  );
}

/** Narrow tables stand side by side. */
function isWide(sheet: Sheet): boolean {
  const widths = sheet.columns.map(({ name }, column) => Math.max(name.length, longestIn(sheet, column)));
  return widths.reduce((sum, width) => sum + width + CHARACTERS_OF_PADDING, 0) > MOST_CHARACTERS_BESIDE_ANOTHER;
}

function SheetFigure({ sheet, showAll }: { sheet: Sheet; showAll?: () => void }): JSX.Element {
  const rest = sheet.rowCount - sheet.rows.length;
  const quiet = { look: "quiet", showsLabel: "never" } as const;
  return (
    <article class={classes("sheet-figure", isWide(sheet) && "wide")} id={`table-${sheet.key}`} tabIndex={-1}>
      <div class="sheet-head">
        <h4>
          {sheet.name} <small>{sheet.subtitle}</small>
        </h4>
        <Button
          {...quiet}
          label={`Explain ${sheet.name}`}
          icon={CircleHelp}
          onClick={() => openDialog(<HelpDialog word={sheet.key} />)}
        />
        <Button {...quiet} label={`Fill in ${sheet.name} myself`} icon={PencilLine} onClick={() => fillIn(sheet.key)} />
      </div>
      <SheetTable sheet={sheet} />
      {rest > 0 && (
        <div class="button-row">
          <p class="hint">A download has the other {countOf(rest, "row")} too.</p>
          {showAll && <Button label="Show more" onClick={showAll} />}
        </div>
      )}
    </article>
  );
}

function goTo({ key }: Sheet): void {
  const figure = document.getElementById(`table-${key}`);
  figure?.focus({ preventScroll: true });
  figure?.scrollIntoView({ block: "start" });
}

export function TablesPanel(): JSX.Element {
  const wantsAll = useSignal(false);
  const isPrinting = useSignal(false);
  const solution = useSolution();
  const sections = solution?.worked.sections ?? [];
  const sheets = sections.flatMap((section) => section.tables);
  const showAll = (): void => {
    wantsAll.value = true;
  };

  // The browser lays out its pages as soon as the listener returns, so the rows must be drawn by then.
  useEffect(() => {
    const follow = ({ type }: Event): void =>
      flushSync(() => {
        isPrinting.value = type === "beforeprint";
      });
    for (const type of PRINT_EVENTS) addEventListener(type, follow);
    return () => {
      for (const type of PRINT_EVENTS) removeEventListener(type, follow);
    };
  }, []);

  return (
    <section class="card tables-panel" aria-labelledby="tables-title">
      <div class="card-head">
        <h2 id="tables-title">
          Worked solution <small>{titleOf(program.value)}</small>
        </h2>
        <Button label="Print" icon={Printer} disabled={sheets.length === 0} onClick={() => print()} />
        <Button
          label="Download"
          icon={DownloadIcon}
          disabled={sheets.length === 0}
          onClick={() => solution && openDialog(<DownloadDialog project={solution.project} />)}
        />
      </div>
      {sheets.length > 0 && (
        <nav class="contents" aria-label="Tables">
          {sheets.map((sheet) => (
            <button type="button" onClick={() => goTo(sheet)}>
              {sheet.name}
            </button>
          ))}
        </nav>
      )}
      <div class="card-body">
        {solving.isSlow.value && <StillWorking stop={() => solving.stop()} />}
        {solving.failure.value && <Callout tone="error" text={solving.failure.value} />}
        {solution && sheets.length === 0 && (
          <Callout tone="note" text="The tables appear here once there is a program." />
        )}
        {!!solution?.worked.errors && sheets.length > 0 && (
          <Callout
            tone="warning"
            text={`The program has ${countOf(solution.worked.errors, "error")}, so some tables may be incomplete.`}
          />
        )}
        {solution?.worked.shortfall && <Callout tone="warning" text={solution.worked.shortfall} />}
        {sections.map(({ heading, tables, empty }) => (
          <section class="phase" key={heading}>
            <h3>{heading}</h3>
            {tables.map((sheet) => (
              <SheetFigure
                key={sheet.key}
                {...(wantsAll.value || isPrinting.value ? { sheet } : { sheet: firstRowsOf(sheet), showAll })}
              />
            ))}
            {empty.length > 0 && <p class="hint">Empty: {empty.join(", ")}</p>}
          </section>
        ))}
      </div>
    </section>
  );
}
