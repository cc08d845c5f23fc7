// A new line is indented as the one before, and one level further after an opening bracket.

import { indentOnInput, indentService } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";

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
];
