// What the worker's Rust code imports.

import type * as Layout from "./layout.ts";

let layout: typeof Layout | undefined;

/** Only the worker that lays out graphs needs this, and not before the first result. */
export async function loadLayout(): Promise<void> {
  layout = (await import(new URL("layout.js", import.meta.url).href)) as typeof Layout;
}

export function layOut(...parameters: Parameters<typeof Layout.layOut>): Int32Array {
  if (layout === undefined) throw new Error("this worker does not lay out graphs");
  return layout.layOut(...parameters);
}

export function post(message: Uint8Array): void {
  // The argument is a view of the whole wasm memory, all of which would be copied.
  const copy = message.slice();
  self.postMessage(copy, { transfer: [copy.buffer] });
}

export function seconds(): number {
  return performance.now() / 1000;
}
