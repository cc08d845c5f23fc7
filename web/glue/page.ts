// What the page's Rust code imports.

export { createEditor, loadEditor } from "./editor/loading.ts";
export { editorHost } from "./editor/host.ts";
export { EngineWorker } from "./engine-worker.ts";
export { loadManual } from "./release.ts";

/** Asks the browser not to clear the drafts by itself. It may refuse, and over plain HTTP it cannot be asked. */
export function askToKeepStorage(): void {
  if (isSecureContext) navigator.storage.persist().catch(() => undefined);
}
