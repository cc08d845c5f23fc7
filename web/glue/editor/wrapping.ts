// A line that is too long for the pane goes on under its own start, a little further in.

import type { Extension } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const HANG = 3;
const MAX_INDENT = 16;

const hangingIndent = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const marks = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const line = doc.line(number);
    const indent = Math.min(line.text.search(/[^ ]|$/), MAX_INDENT) + HANG;
    marks.push(Decoration.line({ attributes: { style: `--hang: ${String(indent)}ch` } }).range(line.from));
  }
  return Decoration.set(marks);
});

export const wrapping: Extension = [EditorView.lineWrapping, hangingIndent];
