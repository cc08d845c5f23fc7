// The files of the release that this page belongs to.

export function releaseFile(name: string): URL {
  return new URL(name, import.meta.url);
}

async function download(name: string): Promise<Response> {
  const response = await fetch(releaseFile(name));
  if (!response.ok) throw new Error(`${name}: HTTP status ${String(response.status)}`);
  return response;
}

let engine: Promise<WebAssembly.Module> | undefined;

/** Compiled once and lent to each worker, so that replacing a worker costs next to nothing. */
export function compileEngine(): Promise<WebAssembly.Module> {
  // Not streamed: that needs a MIME type which some hosts do not send.
  engine ??= download("worker_bg.wasm").then(async (file) => WebAssembly.compile(await file.arrayBuffer()));
  return engine;
}

export async function loadReference(): Promise<string> {
  return (await download("reference.html")).text();
}
