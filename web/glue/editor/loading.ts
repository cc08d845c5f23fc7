// The editor is an eighth of the site and the first result does not need it, so it is a file of its own.

import { releaseFile } from "../release.ts";
import type { Editor } from "./editor.ts";

let loaded: { Editor: typeof Editor } | undefined;
let announce: () => void;

export const editorHasLoaded = new Promise<void>((resolve) => {
  announce = resolve;
});

export async function loadEditor(): Promise<void> {
  loaded ??= (await import(releaseFile("editor.js").href)) as typeof loaded;
  announce();
}

export function createEditor(...parameters: ConstructorParameters<typeof Editor>): Editor | undefined {
  return loaded && new loaded.Editor(...parameters);
}
