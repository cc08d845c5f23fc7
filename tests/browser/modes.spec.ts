import type { Page } from "@playwright/test";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, shutDown, siteUrl, test } from "./fixtures.ts";
import { contentsOf, linkTo } from "./links.ts";

const typeSize = (page: Page) => page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));

test("a presentation has large type and no clutter, and the arrow keys step through the trace", async ({ playground, page }) => {
  await playground.open("?mode=present#example=oauth2&mapping=plain&property=Authenticity&position=1");
  await playground.expectOutcome("Attack found");
  await expect(playground.editor).toBeHidden();
  await expect(playground.button("Share")).toBeHidden();
  expect(await typeSize(page)).toBeGreaterThan(20);
  await playground.expectAccessible();

  for (const [key, position] of [["ArrowRight", 2], ["ArrowRight", 3], ["ArrowLeft", 2]] as const) {
    await page.keyboard.press(key);
    await expect(page).toHaveURL(new RegExp(`\\?mode=present#.*position=${String(position)}`));
  }
  await page.keyboard.press("Escape");
  await expect(playground.editor).toBeVisible();
  await expect(page).toHaveURL(/\/#example=oauth2.*position=2/);
  expect(await typeSize(page)).toBe(16);
});

test("a presentation starts from the Teach dialog, keeps the edits, and ends with Back", async ({ playground, page }) => {
  await playground.open();
  await playground.typeAtEnd("// Mine");
  await playground.button("Teach").click();
  await playground.button("Present").click();
  await expect(playground.editor).toBeHidden();
  await playground.button("Show the source").click();
  expect(await playground.source()).toContain("// Mine");
  await page.goBack();
  await expect(playground.button("Share")).toBeVisible();
});

test("the snippet from Share shows the results in course notes", async ({ playground, page }) => {
  const title = '"><b>Week 1</b> &amp;';
  const source = "design { event go()  process P { state On { send go() } } }  property Still: never go()";
  await playground.open(linkTo({ title, source }));
  await playground.button("Share").click();
  const snippet = await page.getByRole("textbox", { name: "Embed" }).inputValue();

  const notes = new URL("/notes.html", playground.site).href;
  const body = `<!doctype html><html lang="en"><title>Notes</title>${snippet}`;
  await page.route(notes, (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(notes);
  await expect(page.locator("iframe")).toHaveAttribute("title", title);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByRole("heading", { name: "Attack found" })).toBeVisible();
  await expect(frame.getByRole("button", { name: "Share" })).toBeHidden();
  await playground.expectAccessible();

  const entries = () => page.evaluate(() => history.length);
  const before = await entries();
  await frame.getByRole("tab").nth(1).click();
  await expect(frame.getByRole("tab").nth(1)).toHaveAttribute("aria-selected", "true");
  expect(await entries()).toBe(before);

  const full = (await frame.getByRole("link", { name: "Open in mapsynth" }).getAttribute("href")) ?? "";
  expect(full).not.toContain("mode=embed");
  expect(contentsOf(full)).toMatchObject({ title, source });
});

test("a presentation starts at step 1, and a clicker moves it wherever the focus is", async ({ playground, page }) => {
  await playground.open("#example=oauth2&position=4");
  await playground.button("Teach").click();
  await playground.button("Present").click();
  await expect(playground.view.getByText("Step 1 of 5")).toBeVisible();
  await page.getByRole("tab", { name: "Verify" }).focus();
  for (const [key, step] of [["PageDown", 2], ["PageDown", 3], ["PageDown", 4], ["PageUp", 3]] as const) {
    await page.keyboard.press(key);
    await expect(playground.view.getByText(`Step ${String(step)} of 5`)).toBeVisible();
    await expect(playground.view.locator(".chart .names")).toBeInViewport({ ratio: 0.9 });
  }
});

test("Copy works in a frame from another origin", async ({ playground, browser }) => {
  await playground.open("#lesson=labels");
  await playground.button("Teach").click();
  await playground.button("Make the link").click();
  const exercise = await playground.newTab(await playground.page.getByRole("textbox", { name: "Exercise link" }).inputValue());
  await exercise.button("Share").click();
  const snippet = await exercise.page.getByRole("textbox", { name: "Embed" }).inputValue();

  // Another port is another origin.
  const notes = createServer((_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(snippet));
  await once(notes.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  await page.goto(siteUrl(notes));
  const frame = page.frameLocator("iframe");
  await frame.getByRole("button", { name: "Hand in" }).click();
  await frame.getByRole("button", { name: "Copy" }).click();
  await expect(frame.getByText("Copied to the clipboard")).toBeVisible();
  await page.close();
  shutDown(notes);
});
