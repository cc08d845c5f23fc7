import { basename } from "node:path";
import { asOnAFirstVisit } from "../../playwright.config.ts";
import { gzippedSizes, LOADED_LATER } from "../../scripts/site/sizes.ts";
import { expect, test } from "./fixtures.ts";

test.use(asOnAFirstVisit);

test("the first result waits for no file that can load later", async ({ playground, page, context }) => {
  const [asked, sizes] = [new Set<string>(), gzippedSizes("dist")];
  // The page waits on each request, so it cannot get to its result between asking and being looked at.
  await context.route("**/*", async (route) => {
    const name = basename(new URL(route.request().url()).pathname);
    if (!sizes.has(name) || (await page.getByText("Attack found").count()) === 0) asked.add(sizes.has(name) ? name : "index.html");
    if (name !== "worker.js") return route.continue();
    // The editor does not wait for a verification that is slow. With its clock stopped, none is.
    const response = await route.fetch();
    return route.fulfill({ response, body: `performance.now = () => 0;\n${await response.text()}` });
  });
  await playground.open();
  await playground.expectOutcome("Attack found");
  await expect(playground.editor).toBeVisible();
  await context.unrouteAll({ behavior: "wait" });

  expect([...asked]).toEqual(expect.arrayContaining(["index.html", "app_bg.wasm", "worker_bg.wasm"]));
  expect([...asked].filter((name) => LOADED_LATER.test(name))).toEqual([]);
});

test.describe("when the rest of the engine cannot be downloaded", () => {
  test.use({ expectedErrors: /Failed to load resource/, serviceWorkers: "block" });

  test("verifying works, a synthesis says why it does not, and it can be run again", async ({ playground, context }) => {
    await context.route("**/split_rest.wasm", (route) => route.abort());
    await playground.open("#example=channel");
    await playground.expectOutcome("Attack found");
    await playground.showView("Synthesize");
    await playground.expectOutcome("Not loaded");
    await expect(playground.view).toContainText("Check the connection");

    await context.unrouteAll();
    await playground.button("Run again").click();
    await playground.expectOutcome("12 secure mappings");
  });
});
