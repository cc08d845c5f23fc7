// The locked parts of an exercise: folded until they are opened, and proof against edits.
// A part is known by its text. So an edit, even one that replaces everything, stands if each part is still there.

import { EditorState, type Extension, type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, showPanel, WidgetType } from "@codemirror/view";
import type { LockedPart } from "./host.ts";

interface Lock extends LockedPart {
  from: number;
  to: number;
  isOpen: boolean;
}

export const setLocks = StateEffect.define<LockedPart[]>();
/** Opens the parts that hold these offsets. */
export const unfoldAt = StateEffect.define<number[]>();
const toggle = StateEffect.define<number>();
const refuse = StateEffect.define();

/** The parts that are in the text as whole lines, in order. */
function locate(parts: (LockedPart & { isOpen?: boolean })[], doc: Text): Lock[] {
  const text = `\n${doc.toString()}\n`;
  let searched = 0;
  return parts.flatMap((part) => {
    const from = text.indexOf(`\n${part.text}\n`, searched);
    if (from < 0) return [];
    searched = from + part.text.length + 1;
    return [{ isOpen: false, ...part, from, to: from + part.text.length }];
  });
}

class Heading extends WidgetType {
  constructor(
    readonly index: number,
    readonly title: string,
    readonly isOpen: boolean,
  ) {
    super();
  }

  override eq(other: Heading): boolean {
    return other.index === this.index && other.title === this.title && other.isOpen === this.isOpen;
  }

  toDOM(view: EditorView): HTMLElement {
    const button = document.createElement("button");
    Object.assign(button, { className: "locked-heading", ariaExpanded: String(this.isOpen) });
    button.dataset.index = String(this.index);
    button.appendChild(document.createElement("span")).textContent = this.title;
    button.appendChild(document.createElement("small")).textContent = "locked";
    button.onclick = () => {
      view.dispatch({ effects: toggle.of(this.index) });
      view.dom.querySelector<HTMLElement>(`.locked-heading[data-index="${String(this.index)}"]`)?.focus();
    };
    return button;
  }
}

function decorate(locks: Lock[], doc: Text): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  for (const [index, { from, to, title, isOpen }] of locks.entries()) {
    const widget = new Heading(index, title, isOpen);
    if (!isOpen) {
      ranges.push(Decoration.replace({ widget, block: true }).range(from, to));
      continue;
    }
    ranges.push(Decoration.widget({ widget, block: true, side: -1 }).range(from));
    for (let line = doc.lineAt(from).number; line <= doc.lineAt(to).number; line++) {
      ranges.push(Decoration.line({ class: "locked-line" }).range(doc.line(line).from));
    }
  }
  return Decoration.set(ranges, true);
}

const locks = StateField.define<Lock[]>({
  create: () => [],
  update(before, { docChanged, effects, newDoc, selection }) {
    let locks = docChanged ? locate(before, newDoc) : before;
    const open = (offsets: number[]) => {
      const holdsOne = ({ from, to }: Lock) => offsets.some((offset) => from <= offset && offset < to);
      locks = locks.map((lock) => ({ ...lock, isOpen: lock.isOpen || holdsOne(lock) }));
    };
    for (const effect of effects) {
      if (effect.is(setLocks)) locks = locate(effect.value, newDoc);
      if (effect.is(unfoldAt)) open(effect.value);
      if (effect.is(toggle)) locks = locks.map((lock, index) => ({ ...lock, isOpen: lock.isOpen !== (index === effect.value) }));
    }
    // What a search finds has to be seen. A cursor that only passes a part stays at its edges.
    const head = selection?.main.head;
    if (head !== undefined && locks.some(({ from, to, isOpen }) => !isOpen && from < head && head < to)) open([head]);
    return locks;
  },
  provide: (field) => EditorView.decorations.compute([field], (state) => decorate(state.field(field), state.doc)),
});

function refusalPanel(): { dom: HTMLElement; top: boolean } {
  const dom = document.createElement("p");
  Object.assign(dom, { className: "locked-refusal", role: "status", textContent: "That part is locked: the task is to change the rest." });
  return { dom, top: false };
}

const hasRefused = StateField.define<boolean>({
  create: () => false,
  update: (was, { effects, docChanged, selection }) => effects.some((it) => it.is(refuse)) || (was && !docChanged && !selection),
  provide: (field) => showPanel.from(field, (hasRefused) => (hasRefused ? refusalPanel : null)),
});

/** The end of the first line that can be edited and is neither blank nor a comment, or else of the text. */
export function firstFreeOffset(state: EditorState): number {
  for (let number = 1; number <= state.doc.lines; number++) {
    const line = state.doc.line(number);
    const isLocked = state.field(locks).some(({ from, to }) => from <= line.from && line.from <= to);
    if (!isLocked && !/^\s*(?:\/\/|$)/.test(line.text)) return line.to;
  }
  return state.doc.length;
}

export const locking: Extension = [
  locks,
  hasRefused,
  // Left to the browser, several lines at once, as from dictation, can be read back as a change to a locked part.
  EditorView.domEventHandlers({
    beforeinput({ inputType, data }, view) {
      if (inputType !== "insertText" || !data?.includes("\n") || view.state.field(locks).length === 0) return false;
      view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
      return true;
    },
  }),
  EditorState.transactionFilter.of((transaction) => {
    const before = transaction.startState.field(locks);
    const breaksOne = transaction.docChanged && locate(before, transaction.newDoc).length < before.length;
    return breaksOne ? { effects: refuse.of(null) } : transaction;
  }),
];
