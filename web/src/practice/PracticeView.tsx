import { useSignal } from "@preact/signals";
import { CircleHelp, Eraser } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { Blanks, fieldsNow, Tally, withEntry } from "../check/Blanks.tsx";
import { marksIn } from "../check/marks.ts";
import { Query } from "../engine/Query.ts";
import type { Entry, Exercise, Field, Practice, Project, Recipe, Score } from "../engine/types.ts";
import { Button, Link } from "../parts/Button.tsx";
import { Callout } from "../parts/Callout.tsx";
import { openDialog } from "../parts/Dialog.tsx";
import { HelpDialog } from "../shell/HelpDialog.tsx";
import { Another, Chooser, Features, Missed } from "./Chooser.tsx";
import { Caption, QuestionCard } from "./QuestionCard.tsx";
import { changeSitting, isRecordStored, noteMarks, sittingAt } from "./record.ts";
import { recipe as recipeOnShow, resume, rules, stepThrough } from "./setting.ts";

interface Marked {
  recipe: Recipe;
  project: Project;
  practice: Practice;
}

const NOT_STORED = "The browser's storage is full or turned off, so your answers will be lost when this tab closes.";

const marking = new Query<Marked>();
/** A student who comes back from Step finds the wrong cell where it was. */
const scrolled = { seed: "", top: 0 };

function mark(recipe: Recipe, project: Project): void {
  const answers = Object.entries(sittingAt(recipe).answers);
  marking.ask(async (engine) => {
    const practice = await engine.practise(project, { recipe, answers });
    const features = practice.features.filter(({ isChosen }) => isChosen).map(({ name }) => name);
    const isFinished = practice.tables.every(({ fields }) => fields.every(({ mark }) => mark !== "open"));
    noteMarks(
      recipe,
      features,
      practice.slips.flatMap((slip) => slip.features),
      isFinished,
    );
    return { recipe, project, practice };
  });
}

function total(tables: Exercise[]): Score {
  const sum = (part: keyof Score): number => tables.reduce((sum, { score }) => sum + score[part], 0);
  return { marks: sum("marks"), of: sum("of"), following: sum("following") };
}

interface AnswerProps {
  marked: Marked;
  setTyping: (isTyping: boolean) => void;
}

function Answer({ marked: { recipe, project, practice }, setTyping }: AnswerProps): JSX.Element {
  const { answers } = sittingAt(recipe);
  const fieldsOf = (table: Exercise): Field[] =>
    fieldsNow(table, answers[table.sheet.key] ?? [], project === rules.value);
  const figure = (exercise: Exercise): JSX.Element => {
    const { key, name } = exercise.sheet;
    const type = (entry: Entry): void => {
      const latest = sittingAt(recipe).answers;
      setTyping(true);
      changeSitting(recipe, { answers: { ...latest, [key]: withEntry(latest[key] ?? [], entry) } });
    };
    const action = ({ row, column }: Field): JSX.Element | undefined => {
      const slip = practice.slips.find((slip) => slip.table === key && slip.row === row && slip.column === column);
      return slip && <Link label="Step through it" onClick={() => stepThrough(practice, slip)} />;
    };
    return (
      <div key={key}>
        <div class="sheet-head">
          <Caption sheet={exercise.sheet} />
          <Button
            label={`Explain ${name}`}
            icon={CircleHelp}
            look="quiet"
            showsLabel="never"
            onClick={() => openDialog(<HelpDialog word={key} />)}
          />
        </div>
        <Blanks
          {...{ exercise, type, action }}
          fields={fieldsOf(exercise)}
          showsWorking={false}
          handIn={() => setTyping(false)}
        />
      </div>
    );
  };
  return (
    <>
      <Features recipe={recipe} features={practice.features} />
      {practice.tables.map(figure)}
      <Tally fields={practice.tables.flatMap(fieldsOf)}>
        <Button label="Clear" icon={Eraser} look="quiet" onClick={() => changeSitting(recipe, { answers: {} })} />
      </Tally>
      <p class="marks" role="status" aria-label="Marks">
        {marksIn(total(practice.tables))}
      </p>
      <Missed recipe={recipe} features={practice.features} />
      <div class="button-row">
        <Another recipe={recipe} label="Take another" />
        <p class="hint">Each cell is marked when you leave it, and each row is worth one mark.</p>
      </div>
      {!isRecordStored() && <Callout tone="warning" text={NOT_STORED} />}
    </>
  );
}

export function PracticeView(): JSX.Element | null {
  const [recipe, project, isTyping] = [recipeOnShow.value, rules.value, useSignal(false)];
  const body = useRef<HTMLDivElement>(null);
  const answers = recipe && JSON.stringify(sittingAt(recipe).answers);
  const marked = marking.result.value;
  useEffect(resume, []);
  useEffect(() => {
    if (recipe && (!isTyping.value || marked?.recipe !== recipe)) mark(recipe, project);
  }, [recipe, project, answers, isTyping.value]);
  useLayoutEffect(() => {
    body.current?.scrollTo({ top: scrolled.seed === recipe?.seed ? scrolled.top : 0 });
  }, [recipe?.seed]);
  if (!recipe) return null;
  const setTyping = (isNow: boolean): void => {
    isTyping.value = isNow;
  };
  return (
    <>
      {marked && <QuestionCard practice={marked.practice} />}
      <section class="card practice-panel" aria-labelledby="practice-title">
        <Chooser recipe={recipe} />
        <div
          class="card-body"
          ref={body}
          onScroll={(event) => Object.assign(scrolled, { seed: recipe.seed, top: event.currentTarget.scrollTop })}
        >
          {marking.failure.value && <Callout tone="error" text={marking.failure.value} />}
          {marked && <Answer {...{ marked, setTyping }} />}
        </div>
      </section>
    </>
  );
}
