import { compileEngine, compileRestOfEngine, releaseFile } from "./release.ts";

/** A worker that can be called at once, though the engine may still be on its way to it. */
export class EngineWorker {
  readonly #worker: Worker;
  readonly #ready: Promise<void>;

  /** `onCrash` gets no reason if a file could not be downloaded. */
  constructor(laysOut: boolean, onMessage: (message: Uint8Array) => void, onCrash: (reason?: string) => void) {
    this.#worker = new Worker(releaseFile("worker.js"), { type: "module", name: laysOut ? "layout" : "engine" });
    this.#worker.onmessage = ({ data }: MessageEvent<Uint8Array | null>) => {
      if (data !== null) onMessage(data);
      else void this.#sendRest(onCrash);
    };
    this.#worker.onerror = (event: Event) => {
      event.preventDefault();
      onCrash(event instanceof ErrorEvent ? event.message : undefined);
    };
    this.#ready = compileEngine().then((engine) => {
      this.#worker.postMessage(engine);
    });
  }

  async #sendRest(onFailure: () => void): Promise<void> {
    const rest = await compileRestOfEngine().catch(() => undefined);
    if (rest !== undefined) this.#worker.postMessage(rest);
    else if (this.#worker.onmessage !== null) onFailure();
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
