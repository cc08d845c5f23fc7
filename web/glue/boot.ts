// Starts the page.

import start from "wasm:app";
import { editorHasLoaded } from "./editor/loading.ts";
import { compileEngine, compileRestOfEngine, releaseFile } from "./release.ts";

// After a trap the Rust code cannot be trusted to draw, or to save.
addEventListener("error", ({ error }) => {
  if (!(error instanceof WebAssembly.RuntimeError) || document.getElementById("broken")) return;
  const notice = document.createElement("p");
  Object.assign(notice, { id: "broken", className: "notice problem", role: "alert" });
  notice.textContent = "The page has met an internal error. Copy your latest edits, then reload it.";
  document.body.prepend(notice);
});

const loading = document.getElementById("loading");
try {
  await Promise.all([start({ module_or_path: releaseFile("app_bg.wasm") }), compileEngine()]);
  loading?.remove();
} catch (error) {
  loading?.replaceChildren(
    `mapsynth could not start. Check the connection and reload; your drafts are kept. (${String(error)})`,
  );
}

// Filling the offline cache would compete with the first result, and with the editor that follows it.
await editorHasLoaded;
// Whoever needs it first reports a failure.
await compileRestOfEngine().catch(() => undefined);
// Browsers refuse this over plain HTTP and in some private windows. The page then works online only.
try {
  await navigator.serviceWorker.register("offline.js");
} catch (error) {
  console.info("mapsynth will not work offline:", error);
}
