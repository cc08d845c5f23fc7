// A worker. Its first message is the compiled engine, and each later one is a call to answer. When a
// call needs the rest of the engine, the worker asks the page for that with a null message.

import start, { receive, receiveFirst } from "wasm:worker";
import { loadLayout } from "./host.ts";
import { linkRest } from "./rest.ts";

declare const self: DedicatedWorkerGlobalScope;

let engine: Promise<WebAssembly.Exports> | undefined;
let answered: Promise<unknown> = Promise.resolve();
let hasRest = false;
let takeRest: ((rest: WebAssembly.Module) => void) | undefined;

async function startEngine(compiled: WebAssembly.Module): Promise<WebAssembly.Exports> {
  const [exports] = await Promise.all([start({ module_or_path: compiled }), self.name === "layout" ? loadLayout() : undefined]);
  return exports;
}

async function answer(call: Uint8Array): Promise<void> {
  const exports = await engine;
  if (exports === undefined) throw new Error("a call came before the engine");
  if (!hasRest) {
    if (receiveFirst(call)) return;
    const rest = await new Promise<WebAssembly.Module>((resolve) => {
      takeRest = resolve;
      self.postMessage(null);
    });
    await linkRest(rest, exports);
    hasRest = true;
  }
  receive(call);
}

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Uint8Array>) => {
  if (data instanceof Uint8Array) {
    // The page hears a worker's uncaught errors, but not its rejected promises.
    answered = answered.then(() => answer(data)).catch((error: unknown) => {
      self.reportError(error);
    });
  } else if (engine === undefined) engine = startEngine(data);
  else takeRest?.(data);
};
