// The service worker. The page comes from the network when that answers, so that a new release
// shows at the next visit, and else from the cache. A release's own files never change.

declare const self: ServiceWorkerGlobalScope;
/** The release's folder and the files in it, from scripts/site/assemble.ts. */
declare const RELEASE: string;
declare const FILES: string[];

const PATIENCE_MS = 3000;
const home = self.registration.scope;
// Other copies of the site may share this origin.
const cachePrefix = `mapsynth ${home} `;
const cacheName = cachePrefix + RELEASE;

async function install(): Promise<void> {
  const page = await fetch(`${home}index.html`, { cache: "no-cache" });
  const html = await page.text();
  if (!html.includes(RELEASE)) throw new Error("The site is being updated.");
  const cache = await caches.open(cacheName);
  await cache.addAll(FILES.map((name) => `${home}${RELEASE}/${name}`));
  // A fresh response, as a browser will not navigate to one that was redirected.
  await cache.put(home, new Response(html, { headers: { "Content-Type": "text/html" } }));
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  const names = await caches.keys();
  const older = names.filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  // The release before this one stays, for tabs that still run it.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function loadPage(request: Request): Promise<Response> {
  const fresh = fetch(request, { cache: "no-cache" });
  const cached = await caches.match(home, { cacheName });
  if (cached === undefined) return fresh;
  return Promise.race([
    fresh.then(
      (response) => (response.ok || response.type === "opaqueredirect" ? response : cached),
      () => cached,
    ),
    new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, cached)),
  ]);
}

async function loadFile(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});
self.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const path = origin + pathname;
  if (path === home || path === `${home}index.html`) event.respondWith(loadPage(event.request));
  else if (path.startsWith(`${home}release-`)) event.respondWith(loadFile(event.request));
});

export {};
