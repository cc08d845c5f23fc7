import { endlessModel, orderedEndlessModel, partlyEndlessModel } from "./endless.ts";
import { example, expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";

test("a long synthesis shows progress, leaves the editor working, and stops", async ({ playground, page }) => {
  await playground.open(linkTo({ source: endlessModel(), focus: { view: "synthesize" } }));
  const progress = playground.view.getByText(/Synthesizing… [\d,]+ states/);
  await expect(progress).not.toHaveText((await progress.textContent()) ?? "");

  await playground.typeAtEnd("oops ");
  await expect(playground.heading("Error in the model")).toBeVisible();
  await expect(progress).toBeVisible();

  const workers = page.workers();
  await playground.button("Stop").click();
  await playground.expectOutcome("Stopped");
  await expect.poll(() => workers.some((worker) => !page.workers().includes(worker))).toBe(true);

  await playground.setSource(example("channel"));
  await playground.button("Synthesize").click();
  await playground.expectOutcome("12 secure mappings");
});

test("a saved model that never finishes does not hang the next visit", async ({ playground, page }) => {
  await playground.open("#example=channel&design=alone");
  await playground.setSource(endlessModel());
  await page.reload();
  await playground.button("Stop").click();
  await playground.expectOutcome("Stopped");
  await playground.button("Run again").click();
  await expect(playground.button("Stop")).toBeVisible();

  // An edit takes over from the search that is running.
  await playground.replaceInSource("item[40]", "item[3]");
  await playground.expectOutcome("Attack found");
});

test("a search that outgrows its memory limit gives no verdict", async ({ playground }) => {
  test.slow();
  await playground.open(linkTo({ source: orderedEndlessModel(90) }));
  await expect(playground.heading("Stopped at a limit")).toBeVisible({ timeout: 300_000 });
  await expect(playground.view).toContainText("no verdict");
});

test("a search shows what it has decided while it runs, and after Stop, until the text changes", async ({ playground }) => {
  const source = partlyEndlessModel().replace("never put(_, broken)", "never put(_, broken), never put(_, short)");
  await playground.open(linkTo({ source, focus: { view: "synthesize", subject: { candidate: [0] } } }));
  const known = playground.view.getByRole("region", { name: "What is known so far" });
  await expect(known).toContainText(/(33\.3|66\.6)% of the space is decided/);
  await playground.button("Stop").click();
  await playground.expectOutcome("Stopped");
  await expect(known).toContainText(/That is [12] of 3 candidates/);
  await playground.typeAtEnd("// edited");
  await expect(known).toHaveCount(0);
});

test("a count that a limit ends leaves the best mapping, and says that it is not counted", async ({ playground }) => {
  test.slow();
  await playground.open(linkTo({ source: partlyEndlessModel(90), focus: { view: "synthesize", subject: { candidate: [0] } } }));
  await expect(playground.view).toContainText("Of 3 candidates, the secure ones could not be counted.", { timeout: 300_000 });
  await expect(playground.view.locator(".best pre")).toContainText("short");
});

test("a worker that crashes is reported and replaced, and the text is kept", async ({ playground, page }) => {
  await playground.open();
  await playground.expectOutcome("Attack found");
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      self.postMessage = () => {
        throw new Error("a planted fault");
      };
    });
  }
  await playground.chooseMapping("keyed");
  await playground.expectOutcome("The engine crashed");
  await expect(playground.view).toContainText("a planted fault");
  await playground.button("Run again").click();
  await playground.expectOutcome("All properties hold");

  // The editor's worker has the same fault in store.
  await playground.editor.press("ControlOrMeta+End");
  await page.keyboard.press("Enter");
  await expect(playground.heading("The model could not be checked")).toBeVisible();
  await playground.typeAtEnd("// mine");
  await playground.expectOutcome("All properties hold");
  expect(await playground.source()).toBe(`${example("channel")}\n// mine`);
});

test.describe("a trap in the page itself", () => {
  test.use({ expectedErrors: /a planted trap/ });

  test("is reported, and the text stays in reach", async ({ playground, page }) => {
    await playground.open();
    await page.evaluate(() => {
      reportError(new WebAssembly.RuntimeError("a planted trap"));
    });
    await expect(page.getByRole("alert")).toContainText("internal error");
    expect(await playground.source()).toBe(example("channel"));
  });
});
