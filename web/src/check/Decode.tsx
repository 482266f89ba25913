import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { catalogue } from "../engine/EngineWorker.ts";
import { Query } from "../engine/Query.ts";
import type { DecodedWord, Sheet, TypedWord } from "../engine/types.ts";
import { Callout } from "../parts/Callout.tsx";
import { capitalised } from "../parts/Prose.tsx";
import { project } from "../program/current.ts";
import { wellFormed } from "../program/program.ts";

const FIELDS: [keyof TypedWord, label: string, example: string][] = [
  ["word", "Instruction", "03C300"],
  ["registers", "Registers", "B=6000, PC=3000, X=90"],
  ["memory", "Memory", "6390=00C303"],
];
/** Half a word is no instruction, so it is not judged while it is being typed. */
const PAUSE_MILLISECONDS = 400;

const typed = signal<TypedWord>({ word: "", registers: "", memory: "" });
const machine = signal("");
const decoding = new Query<DecodedWord | undefined>();

function Readings({ sheet: { columns, rows } }: { sheet: Sheet }): JSX.Element {
  const detail = (text: string, column: number): JSX.Element | false =>
    column > 0 &&
    text !== "" && (
      <>
        <dt>{capitalised(columns[column]?.name ?? "")}</dt>
        <dd class="source">
          {text.split(/(?<=\.) /).map((sentence) => (
            <div>{sentence}</div>
          ))}
        </dd>
      </>
    );
  return (
    <ul class="findings">
      {rows.map((row) => (
        <li>
          <b>On {row[0]}</b>
          <dl>{row.map(detail)}</dl>
        </li>
      ))}
    </ul>
  );
}

export function Decode(): JSX.Element {
  const [asked, settings] = [typed.value, { ...project.value.settings, machine: machine.value || undefined }];
  useEffect(() => {
    const withoutFiles = { ...project.value, files: [], settings };
    const ask = (): void =>
      decoding.ask(async (engine) => (asked.word.trim() ? engine.decode(withoutFiles, asked) : undefined));
    const timer = setTimeout(ask, PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [asked, machine.value, project.value]);
  return (
    <>
      <div class="decode-fields">
        {FIELDS.map(([name, label, example]) => (
          <label class="stacked">
            {label}
            <input
              type="text"
              autocomplete="off"
              autocapitalize="characters"
              spellcheck={false}
              placeholder={example}
              value={asked[name]}
              onInput={(event) => {
                typed.value = { ...typed.value, [name]: wellFormed(event.currentTarget.value) };
              }}
            />
          </label>
        ))}
        <label class="stacked">
          Machine
          <select
            value={machine.value}
            onChange={(event) => {
              machine.value = event.currentTarget.value;
            }}
          >
            <option value="">Any that has it</option>
            {catalogue.machines.map((name) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </label>
      </div>
      <div role="status" aria-label="Decoded">
        {decoding.failure.value && <Callout tone="error" text={decoding.failure.value} />}
        {decoding.result.value && <Readings sheet={decoding.result.value.sheet} />}
      </div>
      <p class="hint">
        Registers and addresses are hexadecimal on SIC, and decimal on the other machines unless they start with 0x. PC
        is its value after the fetch. Memory holds hexadecimal bytes, or on Dhamdhere's machine numbers.
      </p>
    </>
  );
}
