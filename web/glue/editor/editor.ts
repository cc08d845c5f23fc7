// CodeMirror behind the few calls that Rust makes. It knows nothing of the language but its
// comment mark. Tab is left to the browser, so that the keyboard is never trapped.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { assistance } from "./assistance.ts";
import { highlights, setHighlights } from "./highlights.ts";
import type { Host, Marks } from "./host.ts";
import { wrapping } from "./wrapping.ts";

export class Editor {
  readonly #view: EditorView;
  readonly #host: Host;

  constructor(parent: Element, text: string, label: string, readOnly: boolean, host: Host) {
    this.#host = host;
    this.#view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lineNumbers(),
        lintGutter(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        highlights,
        bracketMatching(),
        closeBrackets(),
        history(),
        search({ top: true }),
        assistance(host),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
        EditorState.readOnly.of(readOnly),
        EditorState.languageData.of(() => [
          { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", "{"] } },
        ]),
        wrapping,
        // Room for the list of problems, which would else open over the line being typed.
        EditorView.cursorScrollMargin.of({ x: 5, y: 100 }),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        // A dropped file opens as a document, which the page sees to.
        EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) host.changed(update.state.doc.toString());
        }),
      ],
    });
  }

  text(): string {
    return this.#view.state.doc.toString();
  }

  /** Shows colours and problems, unless the text that they were found in has since changed. */
  mark(text: string, marks: Marks): void {
    const { state } = this.#view;
    if (text !== this.text()) return;
    const problems = marks.problems.map(({ help, message, ...place }) => ({
      ...place,
      message: help === undefined ? message : `${message}\n${help}`,
    }));
    this.#view.dispatch(setDiagnostics(state, problems), { effects: setHighlights.of(marks.highlights) });
  }

  select(from: number, to: number): void {
    const { length } = this.#view.state.doc;
    const [head, anchor] = [Math.min(from, length), Math.min(to, length)];
    this.#view.dispatch({
      selection: { anchor, head },
      effects: EditorView.scrollIntoView(head, { y: "center" }),
    });
    this.#view.focus();
  }

  /** One edit, which one undo takes back. */
  replace(from: number, to: number, insert: string): void {
    this.#view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
      annotations: isolateHistory.of("full"),
    });
  }

  destroy(): void {
    this.#view.destroy();
    // Rust frees its functions now, but one of CodeMirror's timers may yet ask a question.
    this.#host.complete = this.#host.describe = () => Promise.resolve(undefined);
  }
}
