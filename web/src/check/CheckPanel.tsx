import type { JSX } from "preact";
import { Segments } from "../parts/Segments.tsx";
import { way } from "./answers.ts";
import { Decode } from "./Decode.tsx";
import { FillIn } from "./FillIn.tsx";
import { Paste } from "./Paste.tsx";

const WAYS = [
  ["fill", "Fill in a table"],
  ["paste", "Paste a table"],
  ["decode", "Decode"],
] as const;

const PANELS = { fill: FillIn, paste: Paste, decode: Decode };

export function CheckPanel(): JSX.Element {
  const segments = WAYS.map(([name, content]) => ({
    content,
    isChosen: way.value === name,
    choose: () => {
      way.value = name;
    },
  }));
  const Panel = PANELS[way.value];
  return (
    <section class="card check-panel" aria-labelledby="check-title">
      <div class="card-head">
        <h2 id="check-title">Check my answer</h2>
        <Segments label="How to answer" segments={segments} />
      </div>
      <div class="card-body">
        <Panel />
      </div>
    </section>
  );
}
