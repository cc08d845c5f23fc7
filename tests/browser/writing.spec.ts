// What helps with writing a model, and what is kept out of the way meanwhile.

import { expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { task } from "./teaching.ts";

test("a new model is whole, on each library, and shows only the library that it uses", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Documents").click();
  const names = await playground.button(/^New model/).allTextContents();
  expect(names).toEqual(expect.arrayContaining(["New model", "New model on http", "New model on web"]));
  await playground.button("Close").click();
  for (const name of names) {
    await playground.button("Documents").click();
    await playground.button(name).click();
    await expect(playground.button(/ library$/)).toHaveText(name.split(" on ").slice(1).map((it) => `${it} library`));
    await expect(page.locator(".cm-line").first()).toContainText("A whole small model");
    await playground.expectOutcome("Attack found");
  }
});

test("completion offers what fits, Enter accepts it, and after a whole word Enter starts a line", async ({ playground, page }) => {
  await playground.open("#example=channel");
  await playground.typeAtEnd("deploy Carol = Bob on ");
  await page.keyboard.press("Control+Space");
  const options = page.locator(".cm-tooltip-autocomplete .cm-completionLabel");
  await expect(options).toHaveText(["Sender", "Receiver"]);
  await page.keyboard.type("re");
  await expect(options).toHaveText(["Receiver"]);
  // CodeMirror takes no Enter in the moment that the list opens.
  await page.waitForTimeout(200);
  await page.keyboard.press("Enter");
  await page.keyboard.type("(k");
  await expect(options).toHaveText(["kX", "kY", "key"]);
  await page.keyboard.type("X");
  await expect(options).toHaveCount(0);
  await page.keyboard.press("Enter");
  expect(await playground.source()).toMatch(/deploy Carol = Bob on Receiver\(kX\n/);
});

test("syntax help covers neither the editor nor the results, and lists no developers' chapter", async ({ playground, page }) => {
  await playground.open("#lesson=state");
  await playground.button("Syntax").click();
  const parts = ["Manual", "Source", "Results"].map((name) => page.getByRole("region", { name, exact: true }));
  for (const width of [1366, 1000]) {
    await page.setViewportSize({ width, height: 768 });
    for (const part of parts) await part.click({ trial: true });
  }
  const pages = page.getByRole("navigation", { name: "Pages" }).getByRole("link");
  await expect(pages.filter({ hasText: "Glossary" })).toHaveCount(1);
  await expect(pages.filter({ hasText: /Architecture|Developing|Testing/ })).toHaveCount(0);
  const language = await pages.filter({ hasText: "model language" }).getAttribute("href");
  await page.goto(String(language).replace("manual-language", "manual-architecture"));
  await expect(playground.heading("Architecture")).toBeVisible();
});

test("tabs and examples that are of no use are hidden, and links still open them", async ({ playground, page }) => {
  const [tabs, picker] = [page.getByRole("tab"), page.getByRole("combobox", { name: "Open model" })];
  await playground.open("#lesson=synthesize");
  await expect(tabs).toHaveText(["Verify", "Synthesize"]);
  await tabs.first().press("ArrowRight");
  await expect(tabs.last()).toBeFocused();
  await expect(picker).not.toContainText(/bare question|every field open/);

  await playground.open(linkTo({ source: "design { process Alone { state Idle } }", focus: { view: "explore" } }));
  await expect(playground.heading("Nothing to synthesize yet")).toBeVisible();
  await expect(page.getByRole("tab", { name: /Synthesize|Explore|Algorithm/ })).toHaveText(["Explore"]);

  await playground.open("#example=oauth2_open");
  await playground.expectOutcome("Attack found");
  await expect(picker).toHaveValue("example oauth2_open");
});

test("on a phone a lesson's task is in sight, beside the results and beside the source", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  for (const name of ["traces", "break", "state"]) {
    await playground.open(`#lesson=${name}`);
    for (const pane of ["Results", "Source"]) {
      await playground.button(pane).click();
      await expect(task(playground).locator("p", { hasText: "Task." })).toBeInViewport({ ratio: 0.9 });
    }
  }
});

test.describe("while the engine is on its way", () => {
  test.use({ serviceWorkers: "block" });

  test("no view is blank", async ({ playground, page, context }) => {
    for (const [file, views] of [["worker.js", ["Verify"]], ["split_rest.wasm", ["Machines", "Simulate", "Synthesize", "Explore"]]] as const) {
      await context.route(`**/${file}`, () => undefined);
      await page.goto("about:blank");
      await playground.open("#example=channel");
      for (const view of views) {
        await playground.showView(view);
        await expect(playground.view.locator(".spinner").first()).toBeVisible();
      }
      await context.unrouteAll({ behavior: "ignoreErrors" });
    }
  });
});
