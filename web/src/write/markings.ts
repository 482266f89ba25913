// The engine's colours and messages, in CodeMirror's terms.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { h, render } from "preact";
import type { Checked } from "../engine/types.ts";
import { capitalised, Prose } from "../parts/Prose.tsx";
import { applyFix } from "./checking.ts";

const recolour = StateEffect.define<DecorationSet>();

/** Until the next answer comes, the old colours move along with the text. */
export const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, transaction) =>
    transaction.effects.find((effect) => effect.is(recolour))?.value ?? old.map(transaction.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function coloursOf(checked: Checked, file: number): DecorationSet {
  const marks = checked.colours.map((colour) => Decoration.mark({ class: `token-${colour}` }));
  const [tokens, builder] = [checked.tokens[file] ?? [], new RangeSetBuilder<Decoration>()];
  for (let at = 0; at < tokens.length; at += 3) {
    const [from = 0, to = 0, colour = 0] = tokens.slice(at, at + 3);
    const mark = marks[colour];
    if (mark && from < to) builder.add(from, to, mark);
  }
  return builder.finish();
}

function underlinesOf(checked: Checked, file: number): Diagnostic[] {
  return checked.messages.flatMap(({ isError, text, help, places, fixes }) => {
    const message = help ? `${text}\n${capitalised(help)}` : text;
    const renderMessage = (): Node => {
      const element = document.createElement("span");
      render(h(Prose, { text: message }), element);
      return element;
    };
    const severity = isError ? "error" : "warning";
    const actions = fixes.map((fix) => ({ name: fix.title.replaceAll("`", ""), apply: () => applyFix(fix) }));
    return places
      .filter((place) => place.file === file)
      .map(({ from, to }) => ({ from, to, severity, message, renderMessage, actions }));
  });
}

/** Without a result the underlines go, since nothing vouches for them any more. */
export function mark(editor: EditorView, checked: Checked | undefined, file: number): void {
  const effects = checked && recolour.of(coloursOf(checked, file));
  editor.dispatch({ effects }, setDiagnostics(editor.state, checked ? underlinesOf(checked, file) : []));
}
