// Completion, hover and go to definition, each answered by the host.

import { autocompletion, type Completion, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Host } from "./host.ts";

const WORD = /[\p{L}\p{M}\p{N}_]*/u;
const WHOLE_WORD = new RegExp(`^${WORD.source}$`, "u");

/** The options that have the typed word in them, those that begin with it first, and otherwise in the host's order. */
function matching(all: Completion[], from: number, typed: string): CompletionResult | null {
  // The word is whole, so Enter should start a new line.
  if (!WHOLE_WORD.test(typed) || all.some(({ label }) => label === typed)) return null;
  const at = ({ label }: Completion) => label.toLowerCase().indexOf(typed.toLowerCase());
  // One or two letters are inside too many words.
  const inside = typed.length < 3 ? [] : all.filter((option) => at(option) > 0);
  return {
    from,
    options: [...all.filter((option) => at(option) === 0), ...inside],
    filter: false,
    getMatch: (option) => [at(option), at(option) + typed.length],
    update: (_, from, to, { state }) => matching(all, from, state.sliceDoc(from, to)),
  };
}

function completion(host: Host): Extension {
  return autocompletion({
    icons: false,
    optionClass: (option) => `token-${option.type ?? "name"}`,
    override: [
      async (context) => {
        const from = context.matchBefore(WORD)?.from ?? context.pos;
        const afterDot = context.state.sliceDoc(from - 1, from) === ".";
        if (from === context.pos && !afterDot && !context.explicit) return null;
        const found = (await host.complete(context.state.doc.toString(), context.pos)) ?? [];
        const options = found.map((item) => ({ label: item.text, type: item.class, detail: item.detail }));
        return matching(options, from, context.state.sliceDoc(from, context.pos));
      },
    ],
  });
}

function hover(host: Host): Extension {
  return hoverTooltip(
    async (view, offset) => {
      const word = await host.describe(view.state.doc.toString(), offset);
      if (word === undefined) return null;
      const dom = document.createElement("div");
      dom.className = "hover";
      dom.role = "tooltip";
      const hint = word.defined ? "F12, or Ctrl or ⌘ with a click, goes to the definition." : "";
      for (const [tag, text] of [["code", word.signature], ["p", word.description], ["small", hint]] as const) {
        if (text !== "") dom.appendChild(document.createElement(tag)).textContent = text;
      }
      return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
}

function definition(host: Host): Extension {
  const go = (view: EditorView, offset: number) => {
    host.goToDefinition(view.state.doc.toString(), offset);
    return true;
  };
  return [
    keymap.of([{ key: "F12", run: (view) => go(view, view.state.selection.main.head) }]),
    EditorView.domEventHandlers({
      mousedown(event, view) {
        const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        return offset !== null && go(view, offset);
      },
    }),
  ];
}

export function assistance(host: Host): Extension {
  return [completion(host), hover(host), definition(host)];
}
