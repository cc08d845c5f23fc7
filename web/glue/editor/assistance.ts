// Completion, hover and go to definition, each answered by the host.

import { autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Host } from "./host.ts";

const WORD = /[\p{L}\p{M}\p{N}_]*/u;
const WHOLE_WORD = new RegExp(`^${WORD.source}$`, "u");

function completion(host: Host): Extension {
  return autocompletion({
    icons: false,
    // Enter at the end of a line should start a new one, unless a suggestion was picked.
    selectOnOpen: false,
    optionClass: (option) => `token-${option.type ?? "name"}`,
    override: [
      async (context) => {
        const from = context.matchBefore(WORD)?.from ?? context.pos;
        const afterDot = context.state.sliceDoc(from - 1, from) === ".";
        if (from === context.pos && !afterDot && !context.explicit) return null;
        const found = (await host.complete(context.state.doc.toString(), context.pos)) ?? [];
        const options = found.map((item) => ({ label: item.text, type: item.class, detail: item.detail }));
        return { from, options, validFor: WHOLE_WORD };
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
