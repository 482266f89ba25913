import { Dices } from "lucide-preact";
import type { JSX } from "preact";
import { catalogue } from "../engine/EngineWorker.ts";
import type { FeatureChoice, Recipe } from "../engine/types.ts";
import { Button } from "../parts/Button.tsx";
import { Callout } from "../parts/Callout.tsx";
import { newRecipe } from "./link.ts";
import { missedIn } from "./record.ts";
import { setExercise, turnTo } from "./setting.ts";

export function Another({
  recipe: { topic, machine, features },
  label,
}: {
  recipe: Recipe;
  label: string;
}): JSX.Element {
  return (
    <Button
      label={label}
      icon={Dices}
      look="primary"
      onClick={() => setExercise(newRecipe(topic, machine, features))}
    />
  );
}

export function Chooser({ recipe }: { recipe: Recipe }): JSX.Element {
  const { topic, machine } = recipe;
  return (
    <div class="card-head">
      <h2 id="practice-title" class="visually-hidden">
        Practise
      </h2>
      <select aria-label="Topic" value={topic} onChange={(event) => turnTo(event.currentTarget.value, machine)}>
        {catalogue.topics.map(([name, title]) => (
          <option value={name}>{title}</option>
        ))}
      </select>
      <select aria-label="Machine" value={machine} onChange={(event) => turnTo(topic, event.currentTarget.value)}>
        {catalogue.machines.map((name) => (
          <option value={name}>{name}</option>
        ))}
      </select>
      <Another recipe={recipe} label="Another" />
    </div>
  );
}

export function Features({ recipe, features }: { recipe: Recipe; features: FeatureChoice[] }): JSX.Element {
  const toggle = (toggled: string): void => {
    const chosen = features.filter(({ name, isChosen }) => isChosen !== (name === toggled));
    void setExercise({ ...recipe, features: chosen.map(({ name }) => name) });
  };
  return (
    <details class="features">
      <summary>
        Features: {features.filter(({ isChosen }) => isChosen).length} of {features.length}
      </summary>
      <fieldset aria-label="Features">
        {features.map(({ name, isChosen, isFixed }) => (
          <label key={name}>
            <input type="checkbox" checked={isChosen} disabled={isFixed} onChange={() => toggle(name)} />
            {name}
          </label>
        ))}
      </fieldset>
    </details>
  );
}

export function Missed({ recipe, features }: { recipe: Recipe; features: FeatureChoice[] }): JSX.Element | null {
  const missed = features.map(({ name }) => name).filter((name) => missedIn(recipe).includes(name));
  if (missed.length === 0) return null;
  return (
    <Callout tone="note" text={`You have missed ${missed.map((name) => `\`${name}\``).join(", ")}.`}>
      <Button label="Practise that" onClick={() => setExercise(newRecipe(recipe.topic, recipe.machine, missed))} />
    </Callout>
  );
}
