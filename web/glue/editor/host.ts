// What passes between the editor and Rust (web/src/editor). All offsets count UTF-16 units.

import type { Diagnostic } from "@codemirror/lint";

export interface Stretch {
  from: number;
  to: number;
}

/** Whole lines of an exercise that may not be changed. */
export interface LockedPart {
  title: string;
  text: string;
}

export interface Highlight extends Stretch {
  class: string;
}

export interface Marks {
  highlights: Highlight[];
  problems: (Pick<Diagnostic, "from" | "to" | "severity" | "message"> & { help?: string })[];
}

export interface Completion {
  text: string;
  class: string;
  detail: string;
}

export interface Hover {
  from: number;
  to: number;
  signature: string;
  description: string;
  defined: boolean;
}

/** The questions give `undefined` when there is no answer. */
export interface Host {
  changed: (text: string) => void;
  complete: (text: string, offset: number) => Promise<Completion[] | undefined>;
  describe: (text: string, offset: number) => Promise<Hover | undefined>;
  goToDefinition: (text: string, offset: number) => void;
}

/** Rust can pass functions, but has no short way to write an object of them. */
export function editorHost(
  changed: Host["changed"],
  complete: Host["complete"],
  describe: Host["describe"],
  goToDefinition: Host["goToDefinition"],
): Host {
  return { changed, complete, describe, goToDefinition };
}
