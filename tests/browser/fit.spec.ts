import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./fixtures.ts";

const background = (page: Page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

for (const colorScheme of ["light", "dark"] as const) {
  test(`no view has a serious accessibility fault in the ${colorScheme} theme`, async ({ playground, page }) => {
    await page.emulateMedia({ colorScheme });
    await playground.open();
    await playground.expectOutcome("Attack found");
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await expect(playground.view.locator("[aria-busy=true]")).toHaveCount(0);
      await playground.expectAccessible();
    }
    await playground.typeAtEnd("oops ");
    await expect(playground.heading("Error in the model")).toBeVisible();
    await playground.expectAccessible();
  });
}

test("the theme follows the system until it is chosen, and the choice is kept", async ({ playground, page }) => {
  await playground.open();
  const light = await background(page);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background(page)).not.toBe(light);
  await playground.button("Switch to the light theme").click();
  await page.reload();
  await expect(playground.button("Switch to the dark theme")).toBeVisible();
  expect(await background(page)).toBe(light);
});

test("the keyboard gets through the editor to the views, and back out of a dialog", async ({ playground, page }) => {
  await playground.open();
  await playground.expectOutcome("Attack found");
  await playground.editor.focus();
  await page.keyboard.press("Tab");
  const editorWidth = async () => (await playground.editor.boundingBox())?.width ?? 0;
  const before = await editorWidth();
  await expect(page.getByRole("separator", { name: "Width of the source" })).toBeFocused();
  await page.keyboard.press("ArrowRight");
  await expect.poll(editorWidth).toBeGreaterThan(before);

  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("tab", { name: "Verify" })).toBeFocused();
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { selected: true })).toBeFocused();
  await expect(page.getByRole("tab", { name: "Verify", selected: false })).toBeVisible();

  await playground.button("Documents").press("Enter");
  await page.getByRole("button", { name: "Close" }).press("Enter");
  await expect(playground.button("Documents")).toBeFocused();
});

test("the source can be put away, and comes back to show a place", async ({ playground }) => {
  await playground.open();
  await playground.typeAtEnd("oops ");
  await playground.button("Hide the source").click();
  await expect(playground.editor).toBeHidden();
  await playground.button(/^Go to line/).click();
  await expect(playground.editor).toBeFocused();
});

test("a phone shows one pane at a time, and nothing sticks out", async ({ playground, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await playground.open("#example=oauth2");
  await playground.expectOutcome("Attack found");
  await expect(playground.editor).toBeHidden();
  await expect(playground.button("Share")).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await playground.expectAccessible();

  await playground.button("Source").click();
  await expect(playground.editor).toBeVisible();
  await expect(playground.view).toBeHidden();
});

test("the keyboard follows a button that leads to another view", async ({ playground }) => {
  await playground.open();
  await playground.button("Find secure mappings").press("Enter");
  await playground.expectOutcome("12 secure mappings");
  await expect(playground.view).toBeFocused();
});

test("the splitter, the tabs and Undo count every repeat, however fast", async ({ playground, page }) => {
  const thrice = (target: Locator, key = "") =>
    target.evaluate((target, key) => {
      for (let i = 0; i < 3; i++) {
        target.dispatchEvent(key === "" ? new MouseEvent("click", { bubbles: true }) : new KeyboardEvent("keydown", { key, bubbles: true }));
      }
    }, key);
  await playground.open("#example=oauth2");
  const splitter = page.getByRole("separator");
  await thrice(splitter, "ArrowLeft");
  await expect(splitter).toHaveAttribute("aria-valuenow", "32");
  await playground.button("Take over").click();
  await expect(playground.view.locator(".simulation .step")).toHaveCount(5);
  await thrice(playground.button("Undo"));
  await expect(playground.view.locator(".simulation .step")).toHaveCount(2);

  await playground.showView("Machines");
  await playground.button("All together").click();
  await expect(playground.heading("Starting after 2 chosen steps")).toBeVisible();
  await thrice(page.getByRole("tab", { name: "Machines" }), "ArrowRight");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Explore");
});
