// Work of students and teachers that must neither be lost nor look lost.

import { readFileSync } from "node:fs";
import { expect, Playground, test } from "./fixtures.ts";
import { contentsOf, linkTo } from "./links.ts";
import { expectMark, task } from "./teaching.ts";

const EXERCISE = readFileSync("tests/formats/exercise-v1.txt", "utf8").replace(/^[^#]*/, "").trim();
const GIVEN = contentsOf(EXERCISE);
const RIGHT = GIVEN.source.replace("writeBob(m) -> encWrite(m, none)", "writeBob(m) -> encWrite(m, kX)");

test("an exercise's link that is opened again offers the student's answer, and no other does", async ({ playground }) => {
  await playground.open(EXERCISE);
  await playground.setSource(RIGHT);
  await expect(playground.page).toHaveURL(/#draft=/);

  const again = await playground.newTab(EXERCISE);
  await again.button("Hand in").click();
  await expect(again.heading("You have changed nothing")).toBeVisible();
  await again.button("Close").click();
  await again.button("Open my answer").click();
  await expectMark(again, "Passed");
  await expect(again.button("Open my answer")).toHaveCount(0);

  await again.open("#lesson=labels");
  await expect(task(again)).toContainText("Lesson 2");
  await expect(again.button("Open my answer")).toHaveCount(0);
  await again.typeAtEnd("// mine");
  await playground.open("#lesson=labels");
  await playground.button("Open my answer").click();
  await expect(playground.editor).toContainText("// mine");
});

test("a lesson that is reopened with an error keeps its locks, its folds and its library", async ({ playground, page }) => {
  await playground.open("#lesson=state");
  await expect(playground.editor.locator(".locked-heading")).toHaveCount(5);
  await playground.typeAtEnd("oops");
  await expect(playground.heading("Error in the model")).toBeVisible();
  await page.reload();
  await expect(playground.heading("Error in the model")).toBeVisible();
  await expect(playground.editor.locator(".locked-heading")).toHaveCount(5);
  await expect(playground.button(/ library$/)).toHaveText(["http library"]);
  await playground.setSource("");
  await playground.editor.press("Delete");
  await expect(page.getByText("That part is locked")).toBeVisible();
});

test("Start again asks first", async ({ playground }) => {
  await playground.open(EXERCISE);
  await expect(playground.button("Start again")).toBeDisabled();
  await playground.setSource(RIGHT);
  for (const [choice, source] of [["Keep my work", RIGHT], ["Discard my work", GIVEN.source]] as const) {
    await playground.button("Start again").click();
    await playground.button(choice).click();
    await expect.poll(() => playground.source()).toBe(source);
  }
});

test("the table of marks keeps every line, opens an answer's attack, and outlasts Escape and another model", async ({ playground, page, context }) => {
  await playground.open(EXERCISE);
  const mark = async () => {
    await playground.button("Teach").click();
    await playground.button("Mark answers").click();
  };
  await mark();
  const [right, wrong] = [RIGHT, `${GIVEN.source}// Bob's`].map((source) => playground.site + linkTo({ ...GIVEN, source }));
  await page.getByLabel("Answer links").fill(`Ann Lee: ${String(right)}\nCy sent nothing\nBob ${String(wrong)}`);
  await playground.button("Add the links").click();
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("status")).toHaveText("1 pass, 1 fail, 1 unreadable");

  await page.keyboard.press("Escape");
  await playground.chooseModel("OAuth 1.0");
  await mark();
  await expect(dialog.getByRole("rowheader")).toHaveText(["Ann Lee", "Cy sent nothing", "Bob"]);
  await playground.expectAccessible();
  const [tab] = await Promise.all([context.waitForEvent("page"), dialog.getByRole("link", { name: "Bob" }).click()]);
  const bobs = new Playground(tab, playground.site);
  await bobs.expectOutcome("Attack found");
  expect(await bobs.source()).toContain("// Bob's");

  await playground.button("Clear the table").click();
  await expect(dialog.getByRole("rowheader")).toHaveCount(0);
});

test("a teacher is told of a mapping that gives the answer away, and marks against the link just made", async ({ playground, page }) => {
  await playground.open("#example=oauth2&mapping=plain");
  await playground.button("Teach").click();
  const link = page.getByRole("textbox", { name: "Exercise link" });
  await page.getByLabel("mapping state", { exact: true }).selectOption("Locked");
  await playground.button("Make the link").click();
  await expect(page.getByRole("dialog")).toContainText("A copy of mapping state passes");
  await expect(playground.heading("The link gives an answer away")).toBeInViewport();

  await page.getByLabel("mapping state", { exact: true }).selectOption("Left out");
  await playground.button("Make the link").click();
  const made = await link.inputValue();
  await expect(playground.heading("The link gives an answer away")).toHaveCount(0);
  await playground.button("Mark answers").click();
  await expect(page.getByLabel("Your exercise link")).toHaveValue(made);
});
