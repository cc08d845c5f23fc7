// The two budgets hold for the release build, and not for `scripts/build --quick`.

import { basename } from "node:path";
import { gzippedSizes, LOADED_LATER, total } from "../../scripts/site/sizes.ts";
import { expect, test } from "./fixtures.ts";

function bytesBeforeTheFirstResult() {
  return total([...gzippedSizes("dist")].flatMap(([name, size]) => (LOADED_LATER.test(name) ? [] : [size])));
}

// The two WebAssembly modules alone are larger than this budget. Remove `.fail` once they fit.
test.fail("what loads before the first result is within 1 MB gzipped", () => {
  expect(bytesBeforeTheFirstResult()).toBeLessThan(1_000_000);
});

test("the first result waits for no file that can load later, and the others do not grow", async ({ playground, page, context }) => {
  const [asked, sizes] = [new Set<string>(), gzippedSizes("dist")];
  // The page waits on each request, so it cannot get to its result between asking and being looked at.
  await context.route("**/*", async (route) => {
    const name = basename(new URL(route.request().url()).pathname);
    if (!sizes.has(name) || (await page.getByText("Attack found").count()) === 0) asked.add(sizes.has(name) ? name : "index.html");
    await route.continue();
  });
  await playground.open();
  await playground.expectOutcome("Attack found");
  await expect(playground.editor).toBeVisible();
  await context.unrouteAll({ behavior: "wait" });

  expect([...asked]).toEqual(expect.arrayContaining(["index.html", "app_bg.wasm", "worker_bg.wasm"]));
  expect([...asked].filter((name) => LOADED_LATER.test(name))).toEqual([]);
  expect(bytesBeforeTheFirstResult()).toBeLessThan(1_250_000);
});

test("the whole site is within 1.5 MB gzipped", () => {
  expect(total(gzippedSizes("dist").values())).toBeLessThan(1_500_000);
});
