// Colours. The engine classifies the tokens; between its answers the marks move with the text.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Highlight } from "./host.ts";

export const setHighlights = StateEffect.define<Highlight[]>();

function decorate(tokens: Highlight[]): DecorationSet {
  const ranges = tokens
    .filter(({ from, to }) => from < to)
    .map((token) => Decoration.mark({ class: `token-${token.class}` }).range(token.from, token.to));
  return Decoration.set(ranges, true);
}

export const highlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const fresh = transaction.effects.find((effect) => effect.is(setHighlights));
    return fresh ? decorate(fresh.value) : marks.map(transaction.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
