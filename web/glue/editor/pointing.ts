// The parts of the text that the present step of a trace comes from.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Stretch } from "./host.ts";

export const setPointed = StateEffect.define<Stretch[]>();

export const pointing = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { docChanged, effects }) {
    const fresh = effects.find((effect) => effect.is(setPointed))?.value.filter(({ from, to }) => from < to);
    if (fresh === undefined) return docChanged ? Decoration.none : marks;
    return Decoration.set(fresh.map(({ from, to }) => Decoration.mark({ class: "pointed" }).range(from, to)), true);
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});
