import type { Page } from "@playwright/test";
import { example, expect, test } from "./fixtures.ts";

const selection = (page: Page) => page.evaluate(() => getSelection()?.toString());

test("an error is underlined in its place, even after an emoji", async ({ playground, page }) => {
  await playground.open();
  await playground.setSource(`// 🙂🙂 é ∧\n${example("channel").replace("Alice knows public", "Alice knows pubic")}`);
  await playground.editor.press("ControlOrMeta+Home");
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["pubic"]);
  await expect(page.locator(".token-keyword").first()).toHaveText("data");

  const problem = page.getByRole("region", { name: "Problems" }).getByRole("button").first();
  await expect(problem).toContainText("public");
  await problem.click();
  await expect.poll(() => selection(page)).toBe("pubic");
});

test("the list of problems does not cover the line being typed", async ({ playground, page }) => {
  await playground.open();
  await playground.typeAtEnd("property Odd: never writeBobb(secret)");
  await expect(page.getByRole("region", { name: "Problems" })).toContainText("did you mean writeBob?");
  await expect(page.locator(".cm-lintRange-error")).toBeInViewport({ ratio: 1 });
});

test("text pasted from slides gives the same result", async ({ playground }) => {
  await playground.open("#example=channel&view=synthesize");
  const pasted = example("channel")
    .replace("m != secret", "m\u00a0≠\u2009secret ∧ m = m")
    .replaceAll(") -> enc", ") ↦ enc")
    .replaceAll("\n", "\r\n");
  await playground.expectOutcome("12 secure mappings");
  await playground.setSource(pasted);
  await expect(playground.view.getByText("Out of date").first()).toBeVisible();
  await playground.button("Synthesize").click();
  await playground.expectOutcome("12 secure mappings");
});

test("names complete from the model", async ({ playground, page }) => {
  await playground.open();
  await playground.typeAtEnd("property Quiet: never writeB");
  await page.getByRole("option", { name: /^writeBob/ }).click();
  expect(await playground.source()).toMatch(/never writeBob$/);
});

test("hovering explains a name, and F12 goes to its definition", async ({ playground, page }) => {
  await playground.open();
  const use = page.locator(".cm-line", { hasText: "event writeBob" }).getByText("Msg", { exact: true });
  await use.hover();
  await expect(page.getByRole("tooltip")).toContainText("cannot be guessed");
  await use.click();
  await page.keyboard.press("F12");
  await expect(page.locator(".cm-activeLine")).toContainText("data Msg");
});

test("search finds text that is out of sight", async ({ playground, page }) => {
  await playground.open();
  await playground.editor.press("ControlOrMeta+f");
  await page.keyboard.type("secret_only");
  await page.keyboard.press("Enter");
  await expect(page.locator(".cm-searchMatch-selected")).toBeInViewport();
});

test("the syntax reference opens beside the editor", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Syntax").click();
  const reference = page.getByRole("region", { name: "Manual" });
  await expect(reference.getByRole("heading").first()).toBeVisible();
  await expect(playground.editor).toBeVisible();
  await playground.expectAccessible();
  await page.keyboard.press("Escape");
  await playground.expectOutcome("Attack found");
});

test("a library can be read, and copied into the model with the same meaning", async ({ playground, page }) => {
  await playground.open("#example=oauth2&mapping=state");
  await playground.button("http library").click();
  const library = page.getByRole("textbox", { name: "Library http" });
  await expect(library).toContainText("record Url");
  await expect(library).toHaveAttribute("aria-readonly", "true");

  await playground.button("Copy into the model").click();
  expect(await playground.source()).toBe(example("oauth2").replace("use http", example("http").trimEnd()));
  await playground.expectOutcome("All properties hold");
  await playground.editor.press("ControlOrMeta+z");
  expect(await playground.source()).toBe(example("oauth2"));
});

test("a definition in a library opens the library", async ({ playground, page }) => {
  await playground.open("#example=oauth2");
  await page.locator(".cm-line", { hasText: "extend Host" }).getByText("Host", { exact: true }).click();
  await page.keyboard.press("F12");
  const library = page.getByRole("textbox", { name: "Library http" });
  await expect(library.locator(".cm-activeLine")).toContainText("open type Host");
});

test("a new line is indented after a bracket, and a closing one goes back", async ({ playground, page }) => {
  await playground.open();
  await playground.setSource("");
  await page.keyboard.type("design {\nprocess P {\nstate A\nstate B");
  expect(await playground.source()).toBe("design {\n  process P {\n    state A\n    state B\n  }\n}");
  await page.keyboard.press("Delete");
  await page.keyboard.type("design {\nprocess P {\nstate A\n}\n}");
  expect(await playground.source()).toBe("design {\n  process P {\n    state A\n  }\n}");
  await playground.setSource("design {\n  event go()");
  await playground.typeAtEnd("\n}");
  expect(await playground.source()).toBe("design {\n  event go()\n}");
});
