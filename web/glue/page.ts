// What the page's Rust code imports.

export { Editor } from "./editor/editor.ts";
export { editorHost } from "./editor/host.ts";
export { EngineWorker } from "./engine-worker.ts";
export { loadReference } from "./release.ts";
