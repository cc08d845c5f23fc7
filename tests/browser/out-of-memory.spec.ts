import { endlessModel } from "./endless.ts";
import { expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";

// A browser that grants each worker 64 MiB, far less than the engine's own limit.
test.use({
  launchOptions: { executablePath: process.env.CHROMIUM, args: ["--js-flags=--wasm-max-mem-pages=1024"] },
});

test("a worker that runs out of memory is reported and replaced", async ({ playground }) => {
  await playground.open(linkTo({ source: endlessModel(90) }));
  await playground.expectOutcome("The engine crashed");
  await expect(playground.view).toContainText("out of memory");

  await playground.replaceInSource("item[40]", "item[3]");
  await playground.expectOutcome("Attack found");
});
