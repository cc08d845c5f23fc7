// A new line is indented as the one before, and one level further after an opening bracket.

import { indentOnInput, indentService } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/** The editor closes each `{` by itself. One who types the `}` all the same gets that one, and no second. */
const stepOverBrace = EditorView.inputHandler.of((view, from, to, text) => {
  const { doc } = view.state;
  const line = doc.lineAt(from);
  if (text !== "}" || from !== to || line.text.trim() !== "" || line.number === doc.lines) return false;
  const [next, all] = [doc.line(line.number + 1), doc.toString()];
  if (next.text.trim() !== "}" || all.split("{").length !== all.split("}").length) return false;
  const anchor = line.from + next.length;
  view.dispatch({ changes: { from: line.from, to: next.from }, selection: { anchor }, userEvent: "input.type" });
  return true;
});

export const indentation: Extension = [
  indentService.of((context, position) => {
    const line = context.lineAt(position);
    let before = context.lineAt(Math.max(line.from - (line.from === context.simulatedBreak ? 0 : 1), 0), -1);
    while (before.text.trim() === "" && before.from > 0) before = context.lineAt(before.from - 1, -1);
    const opens = /[{([]\s*(?:\/\/.*)?$/.test(before.text);
    const closes = /^\s*[})\]]/.test(context.textAfterPos(line.from));
    return Math.max(context.lineIndent(before.from, -1) + (Number(opens) - Number(closes)) * context.unit, 0);
  }),
  EditorState.languageData.of(() => [{ indentOnInput: /^\s*\}$/ }]),
  indentOnInput(),
  stepOverBrace,
];
