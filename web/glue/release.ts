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
