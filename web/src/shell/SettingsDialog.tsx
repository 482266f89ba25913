import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { catalogue } from "../engine/EngineWorker.ts";
import { Button } from "../parts/Button.tsx";
import { CheckedField } from "../parts/CheckedField.tsx";
import { closeUnlessInvalid, Dialog } from "../parts/Dialog.tsx";
import { changeCourse, forgetCourse, withChanges } from "../program/course.ts";
import { change, program } from "../program/current.ts";
import { BOOKS, SEPARATORS, type Settings } from "../program/program.ts";

type NamesOf<Value> = {
  [Name in keyof Settings]-?: Settings[Name] extends Value | undefined ? Name : never;
}[keyof Settings];

interface Described<Value> {
  name: NamesOf<Value>;
  label: string;
  /** Messages name a setting by its flag on the command line. */
  flag: string;
}

function set(name: keyof Settings, value: Settings[keyof Settings]): void {
  const changes = { [name]: value === catalogue.defaults[name] ? undefined : value };
  changeCourse(changes);
  change({ settings: withChanges(program.value.settings, changes) });
}

function Switch({ name, label, flag }: Described<boolean>): JSX.Element {
  return (
    <label class="setting">
      <span>
        {label} <code>{flag}</code>
      </span>
      <input
        type="checkbox"
        checked={program.value.settings[name] ?? false}
        onChange={(event) => set(name, event.currentTarget.checked)}
      />
    </label>
  );
}

function Choice({
  name,
  label,
  flag,
  unset,
  options,
}: Described<string> & { unset: string; options: string[] }): JSX.Element {
  const value = program.value.settings[name] ?? "";
  // A link may name a machine in a spelling that is not on the list.
  const listed = value === "" || options.includes(value) ? options : [...options, value];
  return (
    <label class="setting">
      <span>
        {label} <code>{flag}</code>
      </span>
      <select value={value} onChange={(event) => set(name, event.currentTarget.value || undefined)}>
        <option value="">{unset}</option>
        {listed.map((option) => (
          <option value={option}>{option.trim() || "a blank"}</option>
        ))}
      </select>
    </label>
  );
}

const NUMBER_FORMS = {
  10: { pattern: /^\d{0,15}$/, rule: "Write a whole number; 0 is no limit." },
  16: { pattern: /^[\da-f]{0,5}$/i, rule: "Write up to five hexadecimal digits." },
};

function NumberField({ name, label, flag, base }: Described<number> & { base: 10 | 16 }): JSX.Element {
  const { pattern, rule } = NUMBER_FORMS[base];
  const digits = (text: string): string => text.replace(/[\s,]/g, "");
  return (
    <CheckedField
      initial={program.value.settings[name]?.toString(base).toUpperCase() ?? ""}
      placeholder={catalogue.defaults[name]?.toLocaleString("en") ?? "its own start"}
      rule={rule}
      isValid={(text) => pattern.test(digits(text))}
      take={(text) => set(name, digits(text) ? Number.parseInt(digits(text), base) : undefined)}
    >
      {label} <code>{flag}</code>
    </CheckedField>
  );
}

export function SettingsDialog(): JSX.Element {
  const resets = useSignal(0);
  const reset = (): void => {
    forgetCourse();
    change({ settings: {} });
    resets.value += 1;
  };
  return (
    <Dialog title="Settings" isWide>
      <div class="settings" key={resets.value}>
        <fieldset>
          <legend>Your course</legend>
          <Choice name="machine" label="Machine" flag="--machine" unset="By the program" options={catalogue.machines} />
          <Choice name="book" label="Whose macro tables" flag="--book" unset="By the notation" options={BOOKS} />
          <Switch name="singlePass" label="Assemble in one pass" flag="--single-pass" />
          <Switch name="twoMacroPasses" label="A macro may be called above its definition" flag="--macro-passes 2" />
          <Switch name="rowsFromZero" label="Rows of tables count from 0" flag="--index-base 0" />
          <Switch name="strict" label="Warnings are errors" flag="--strict" />
        </fieldset>
        <fieldset>
          <legend>With a linking loader</legend>
          <NumberField name="loadAddress" label="Load address, in hexadecimal" flag="--at" base={16} />
          <Choice
            name="separator"
            label="Between the fields of a record"
            flag="--separator"
            unset="Nothing"
            options={SEPARATORS}
          />
          <Switch name="directFallback" label="Use a direct address if no other reaches" flag="--direct-fallback" />
          <Switch name="ignoreLengths" label="Load a record whose length is wrong" flag="--ignore-lengths" />
        </fieldset>
        <fieldset>
          <legend>Conditions and codes</legend>
          <Switch name="onlyCompSetsCc" label="Only COMP sets the condition code" flag="--cc comp-only" />
          <Switch name="conditionsFromZero" label="Conditions count from 0" flag="--condition-base 0" />
          <Switch name="swapDl" label="In my answers, DS is (DL,01)" flag="--swap-dl" />
        </fieldset>
        <fieldset>
          <legend>Limits (0 for none)</legend>
          <NumberField name="maxSteps" label="Steps of a run" flag="--max-steps" base={10} />
          <NumberField name="maxExpansion" label="Steps of an expansion" flag="--max-expansion" base={10} />
        </fieldset>
      </div>
      <div class="button-row dialog-foot">
        <p class="hint">
          Settings go with this program's link. Your next program gets them too, but for the machine, address and
          limits.
        </p>
        <Button label="Reset all" onClick={reset} />
        <Button label="Done" look="primary" onClick={closeUnlessInvalid} />
      </div>
    </Dialog>
  );
}
