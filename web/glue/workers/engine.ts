// A worker. Its first message is the compiled engine, and each later one is a call to answer.

import start, { receive } from "wasm:worker";
import { loadLayout } from "./host.ts";

declare const self: DedicatedWorkerGlobalScope;

let ready: Promise<unknown> = Promise.resolve();

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Uint8Array>) => {
  ready = ready
    .then(async () => {
      if (data instanceof Uint8Array) receive(data);
      else await Promise.all([start({ module_or_path: data }), self.name === "layout" ? loadLayout() : undefined]);
    })
    .catch((error: unknown) => {
      // The page hears a worker's uncaught errors, but not its rejected promises.
      self.reportError(error);
    });
};
