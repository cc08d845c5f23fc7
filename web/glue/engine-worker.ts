import { compileEngine, releaseFile } from "./release.ts";

/** A worker that can be called at once, though the engine may still be on its way to it. */
export class EngineWorker {
  readonly #worker: Worker;
  readonly #ready: Promise<void>;

  constructor(laysOut: boolean, onMessage: (message: Uint8Array) => void, onCrash: (reason: string) => void) {
    this.#worker = new Worker(releaseFile("worker.js"), { type: "module", name: laysOut ? "layout" : "engine" });
    this.#worker.onmessage = ({ data }: MessageEvent<Uint8Array>) => {
      onMessage(data);
    };
    this.#worker.onerror = (event: Event) => {
      event.preventDefault();
      onCrash(event instanceof ErrorEvent ? event.message : "it could not be loaded; reload the page");
    };
    this.#ready = compileEngine().then((engine) => {
      this.#worker.postMessage(engine);
    });
  }

  post(call: Uint8Array<ArrayBuffer>): void {
    void this.#ready.then(() => {
      this.#worker.postMessage(call, [call.buffer]);
    });
  }

  terminate(): void {
    this.#worker.onmessage = null;
    this.#worker.onerror = null;
    this.#worker.terminate();
  }
}
