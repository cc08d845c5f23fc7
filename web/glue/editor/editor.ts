// CodeMirror behind the few calls that Rust makes. It knows nothing of the language but its
// comment mark. Tab is left to the browser, so that the keyboard is never trapped.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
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
import type { Host, LockedPart, Marks, Stretch } from "./host.ts";
import { indentation } from "./indentation.ts";
import { firstFreeOffset, locking, setLocks, unfoldAt } from "./locks.ts";
import { pointing, setPointed } from "./pointing.ts";
import { wrapping } from "./wrapping.ts";

export class Editor {
  readonly #view: EditorView;
  readonly #host: Host;
  readonly #life = new AbortController();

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
        indentation,
        wrapping,
        locking,
        pointing,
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
    if (!readOnly) addEventListener("keydown", this.#undoFromAnywhere, { signal: this.#life.signal });
  }

  /** Buttons elsewhere in the page edit the text too, and leave the keyboard where it is. */
  readonly #undoFromAnywhere = (event: KeyboardEvent): void => {
    const hasOwnUndo = event.target instanceof Element && event.target.closest("input, textarea, dialog, .cm-editor") !== null;
    const key = event.key.toLowerCase();
    if (hasOwnUndo || event.altKey || !(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key)) return;
    if ((key === "y" || event.shiftKey ? redo : undo)(this.#view)) event.preventDefault();
  };

  /** Folds and locks these parts, and puts the cursor in what is left. */
  lock(parts: LockedPart[]): void {
    this.#view.dispatch({ effects: setLocks.of(parts) });
    if (this.#view.hasFocus) return;
    const anchor = firstFreeOffset(this.#view.state);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  }

  /** Marks stretches and shows the last, but leaves the cursor and the keyboard alone. */
  point(stretches: Stretch[]): void {
    const last = stretches.at(-1);
    this.#view.dispatch({ effects: [setPointed.of(stretches), unfoldAt.of(stretches.map(({ from }) => from))] });
    if (last && !this.#view.hasFocus) this.#view.dispatch({ effects: EditorView.scrollIntoView(last.from, { y: "center" }) });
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
      effects: [unfoldAt.of([head]), EditorView.scrollIntoView(head, { y: "center" })],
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
    this.#life.abort();
    this.#view.destroy();
    // Rust frees its functions now, but one of CodeMirror's timers may yet ask a question.
    this.#host.complete = this.#host.describe = () => Promise.resolve(undefined);
  }
}
