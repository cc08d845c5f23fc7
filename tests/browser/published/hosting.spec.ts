import * as fs from "node:fs";
import type { Server } from "node:http";
import { join } from "node:path";
import { serve } from "../../../scripts/site/server.ts";
import { expect, shutDown, SITE_PATH, siteUrl, test, type Playground } from "../fixtures.ts";

test.describe("on a host of its own", () => {
  let folder: string;
  let server: Server;

  test.beforeEach(async ({ playground }, { outputDir }) => {
    folder = join(outputDir, "site");
    fs.cpSync("dist", folder, { recursive: true });
    server = await serve(folder, 0, SITE_PATH);
    playground.site = siteUrl(server);
    await playground.open();
    await expect.poll(() => cachedReleases(playground)).toEqual([release()]);
    await playground.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  });
  test.afterEach(() => {
    shutDown(server);
  });

  const release = () => /release-\w+/.exec(fs.readFileSync(join(folder, "index.html"), "utf8"))?.[0] ?? "";

  /** Gives the release another name, as a new one would have. */
  function publish(next: string, { keepsOld = false } = {}): void {
    const old = release();
    if (keepsOld) fs.cpSync(join(folder, old), join(folder, next), { recursive: true });
    else fs.renameSync(join(folder, old), join(folder, next));
    for (const file of ["index.html", "offline.js"].map((name) => join(folder, name))) {
      fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll(old, next));
    }
  }

  /** The releases that are all in the cache: the page is the last thing to go in. */
  function cachedReleases({ page, site }: Playground): Promise<string[]> {
    return page.evaluate(async (home) => {
      const complete = [];
      for (const cacheName of await caches.keys()) {
        if (await caches.match(home, { cacheName })) complete.push(cacheName.replace(/.* /, ""));
      }
      return complete;
    }, site);
  }

  test("after one visit it works with the server gone", async ({ playground }) => {
    shutDown(server);
    const tab = await playground.newTab("#example=oauth1&view=synthesize");
    await tab.expectOutcome(/secure mappings$/);
    await tab.button("Syntax").click();
    await tab.page.getByRole("link", { name: "Glossary" }).first().click();
    await expect(tab.heading("Glossary")).toBeVisible();
    await tab.typeAtEnd("// offline");
  });

  /** From now on the server answers everything so. */
  function answerWith(status: number): void {
    server.removeAllListeners("request");
    server.on("request", (_, response) => response.writeHead(status, { "Content-Type": "text/html" }).end("<h1>Not mapsynth</h1>"));
  }

  test.describe("when the server answers otherwise", () => {
    test.use({ expectedErrors: /status of [45]\d\d|fetching the script/ });

    test("an outage is bridged", async ({ playground }) => {
      answerWith(503);
      await (await playground.newTab()).expectOutcome("Attack found");
    });

    for (const status of [200, 403, 404, 410]) {
      test(`status ${String(status)} is shown as it is`, async ({ playground, page }) => {
        answerWith(status);
        const tab = await playground.newTab();
        await expect(tab.heading("Not mapsynth")).toBeVisible();
        // Only a refusal may be for a time, such as until one logs in.
        const registrations = () => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length);
        await expect.poll(registrations).toBe(status === 403 ? 1 : 0);
      });
    }

    test("an update that fails does not cost open tabs their release", async ({ playground, page }) => {
      const old = release();
      const update = () =>
        page.evaluate(async () => {
          const { installing } = await (await navigator.serviceWorker.ready).update();
          while (installing && !["activated", "redundant"].includes(installing.state)) {
            await new Promise((resolve) => (installing.onstatechange = resolve));
          }
          return installing?.state;
        });
      publish("release-broken");
      const [file, aside] = [join(folder, "release-broken", "page.css"), join(folder, "aside")];
      fs.renameSync(file, aside);
      expect(await update()).toBe("redundant");
      fs.renameSync(aside, file);
      // As an earlier service worker, or one that was cut off, leaves it.
      await page.evaluate((home) => caches.open(`mapsynth ${home} release-empty`).then(() => undefined), playground.site);
      // Requests of the failed update may still be under way.
      publish("release-next", { keepsOld: true });
      expect(await update()).toBe("activated");

      expect((await page.evaluate(() => caches.keys())).map((name) => name.replace(/.* /, ""))).toEqual([old, "release-next"]);
      await playground.showView("Synthesize");
      await playground.expectOutcome("12 secure mappings");
    });
  });

  test("a new release shows at the next visit and offline, and an open tab keeps working", async ({ playground }) => {
    const [old, next] = [release(), "release-next"];
    publish(next);
    const script = (tab: Playground) => tab.page.locator("script[src]");

    const online = await playground.newTab();
    await expect(script(online)).toHaveAttribute("src", `${next}/page.js`);
    await expect.poll(() => cachedReleases(online)).toEqual([old, next]);
    await online.page.waitForFunction(async () => {
      const registration = await navigator.serviceWorker.ready;
      return !registration.installing && !registration.waiting;
    });

    // This starts a worker, from a folder that the server no longer has.
    await playground.showView("Synthesize");
    await playground.expectOutcome("12 secure mappings");

    shutDown(server);
    const offline = await playground.newTab();
    await expect(script(offline)).toHaveAttribute("src", `${next}/page.js`);
    await offline.expectOutcome("Attack found");
  });
});

test.describe("the Content-Security-Policy", () => {
  test.use({ expectedErrors: /Content Security Policy/ });

  test("stops inline script, and a request to another origin", async ({ playground, page }) => {
    const elsewhere = await serve("dist", 0, SITE_PATH);
    let requests = 0;
    elsewhere.on("request", () => requests++);
    await playground.open();
    const outcome = await page.evaluate(async (url) => {
      document.body.appendChild(document.createElement("script")).append("document.title = 'ran'");
      const fetched = await fetch(url, { mode: "no-cors" }).then(
        () => true,
        () => false,
      );
      return { fetched, ran: document.title === "ran" };
    }, siteUrl(elsewhere));
    shutDown(elsewhere);
    expect({ ...outcome, requests }).toEqual({ fetched: false, ran: false, requests: 0 });
  });
});
