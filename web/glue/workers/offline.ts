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
  try {
    await cache.addAll(FILES.map((name) => `${home}${RELEASE}/${name}`));
    // A fresh response, as a browser will not navigate to one that was redirected.
    await cache.put(home, new Response(html, { headers: { "Content-Type": "text/html" } }));
  } catch (error) {
    if (!(await isComplete(cacheName))) await caches.delete(cacheName);
    throw error;
  }
  await self.skipWaiting();
}

/** The page is the last thing to go into a release's cache. */
async function isComplete(cacheName: string): Promise<boolean> {
  return (await caches.match(home, { cacheName })) !== undefined;
}

async function activate(): Promise<void> {
  const newestFirst = (await caches.keys()).reverse();
  let hasKeptOne = false;
  for (const name of newestFirst.filter((name) => name.startsWith(cachePrefix) && name !== cacheName)) {
    // The release before this one stays, for tabs that still run it. An update that was cut off is no release.
    if (!hasKeptOne && (await isComplete(name))) hasKeptOne = true;
    else await caches.delete(name);
  }
  await self.clients.claim();
}

/** The server is there, but cannot answer just now. Any other status is its answer. */
function isOutage({ status }: Response): boolean {
  return status >= 500 || status === 408 || status === 429;
}

/** Once the site is withdrawn, or another has its address, it must not come back with the next outage. */
async function retireIfGone(response: Response): Promise<void> {
  const isAnotherSite = response.ok && !/release-\w+\/page\.js/.test(await response.text());
  if (isAnotherSite || [404, 410].includes(response.status)) await self.registration.unregister();
}

async function loadPage(event: FetchEvent): Promise<Response> {
  const fresh = fetch(event.request, { cache: "no-cache" });
  event.waitUntil(fresh.then((response) => retireIfGone(response.clone())).catch(() => undefined));
  const cached = await caches.match(home, { cacheName });
  if (cached === undefined) return fresh;
  return Promise.race([
    fresh.then(
      (response) => (isOutage(response) ? cached : response),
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
  if (path === home || path === `${home}index.html`) event.respondWith(loadPage(event));
  else if (path.startsWith(`${home}release-`)) event.respondWith(loadFile(event.request));
});

export {};
