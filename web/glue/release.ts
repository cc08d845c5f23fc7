// The files of the release that this page belongs to.

export function releaseFile(name: string): URL {
  return new URL(name, import.meta.url);
}

async function download(name: string): Promise<Response> {
  const response = await fetch(releaseFile(name));
  if (!response.ok) throw new Error(`${name}: HTTP status ${String(response.status)}`);
  return response;
}

const compiled = new Map<string, Promise<WebAssembly.Module>>();

/** Compiled once and lent to each worker, so that replacing a worker costs next to nothing. */
function compile(name: string): Promise<WebAssembly.Module> {
  // Not streamed: that needs a MIME type which some hosts do not send.
  const module = compiled.get(name) ?? download(name).then(async (file) => WebAssembly.compile(await file.arrayBuffer()));
  compiled.set(name, module);
  // The connection may be back at the next try.
  module.catch(() => compiled.delete(name));
  return module;
}

/** The part of the engine that checks and verifies a model. */
export function compileEngine(): Promise<WebAssembly.Module> {
  return compile("worker_bg.wasm");
}

export function compileRestOfEngine(): Promise<WebAssembly.Module> {
  return compile("split_rest.wasm");
}

/** The article of a page of the manual. */
export async function loadManual(page: string): Promise<string> {
  const html = await (await download(`manual-${page}.html`)).text();
  const article = new DOMParser().parseFromString(html, "text/html").querySelector("article");
  // They are relative to the release's folder, and the playground is not in it.
  article?.querySelectorAll("a").forEach((link) => {
    link.href = releaseFile(link.getAttribute("href") ?? "").href;
  });
  return article?.innerHTML ?? "";
}
