// Hovers and completions, in CodeMirror's terms.

import { autocompletion, type Completion, type CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type HoverTooltipSource, hoverTooltip } from "@codemirror/view";
import { type ComponentChildren, render } from "preact";
import { EngineWorker, type Work } from "../engine/EngineWorker.ts";
import type { Word } from "../engine/types.ts";
import { Prose } from "../parts/Prose.tsx";
import { fileIndex, project } from "../program/current.ts";

const assistant = new EngineWorker();

/** What keeps the engine from answering is already shown under the editor, by the check. */
function ask<Result>(work: Work<Result | undefined>): Promise<Result | undefined> {
  return assistant.call(work).catch(() => undefined);
}

function card(content: ComponentChildren): HTMLElement {
  const element = document.createElement("div");
  element.className = "assistance";
  render(content, element);
  return element;
}

const hover: HoverTooltipSource = async (_, offset, side) => {
  const character = Math.max(0, side < 0 ? offset - 1 : offset);
  const answer = await ask((engine) => engine.hover(project.peek(), fileIndex.peek(), character));
  if (!answer) return null;
  const paragraphs = answer.paragraphs.map(({ text, isCode }) =>
    isCode ? (
      <pre>{text}</pre>
    ) : (
      <p>
        <Prose text={text} />
      </p>
    ),
  );
  return { pos: answer.from, end: answer.to, create: () => ({ dom: card(paragraphs) }) };
};

function option({ label, detail, documentation }: Word): Completion {
  return {
    label,
    detail,
    info: documentation
      ? () =>
          card(
            <p>
              <Prose text={documentation} />
            </p>,
          )
      : undefined,
  };
}

const completions: CompletionSource = async (context) => {
  if (!context.explicit && !context.matchBefore(/[\p{L}\p{M}\d_$&.]$/u)) return null;
  const offer = await ask((engine) => engine.offer(project.peek(), fileIndex.peek(), context.pos));
  if (!offer) return null;
  // After a whole word the list would only be in the way, and would take the arrow keys.
  const words = new Set(offer.words.map(({ label }) => label.toUpperCase()));
  const isWhole = (typed: string): boolean => !context.explicit && words.has(typed.toUpperCase());
  if (isWhole(context.state.sliceDoc(offer.from, context.pos))) return null;
  const validFor = (typed: string): boolean => /^[&.]?[\w$]+$/.test(typed) && !isWhole(typed);
  return { from: offer.from, options: offer.words.map(option), validFor };
};

export const assistance: Extension = [
  hoverTooltip(hover, { hideOnChange: true }),
  // Most lines end in a short name, so Enter must start a new line until a word has been picked with the arrows.
  autocompletion({ override: [completions], selectOnOpen: false, interactionDelay: 0, icons: false }),
];
