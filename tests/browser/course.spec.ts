import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.ts";
import { expectMark, task } from "./teaching.ts";

const LESSONS = ["traces", "labels", "break", "synthesize", "state", "verifier", "yours"];

/** The lesson's model, with the solution in place of the student's part. */
function solution(name: string): string {
  const read = (extension: string) => readFileSync(`examples/lessons/${name}.${extension}`, "utf8");
  return read("msyn").replace(/(?<=-- Your part ----\n).*/s, read("solution"));
}

test("a student goes through the whole course, and it is remembered", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Course").click();
  await expect(page.getByText("0 of 7 passed")).toBeVisible();
  await playground.button(/Processes and traces/).click();
  for (const [index, name] of LESSONS.entries()) {
    await expect(page).toHaveURL(new RegExp(`#lesson=${name}`));
    await expect(task(playground).getByRole("heading", { name: `Lesson ${String(index + 1)}:` })).toBeVisible();
    await expectMark(playground, "Not yet");
    await expect(playground.button("Next lesson")).toHaveCount(0);
    await playground.setSource(solution(name));
    await expectMark(playground, "Passed");
    await playground.button(name === LESSONS.at(-1) ? "Back to the course" : "Next lesson").click();
  }
  await expect(page.getByText("7 of 7 passed")).toBeVisible();

  const later = await playground.newTab();
  await later.button("Course").click();
  await expect(later.page.getByText("7 of 7 passed")).toBeVisible();
  await later.button(/Break the channel/).click();
  await expect(task(later)).toBeVisible();
  expect(await later.source()).toBe(solution("break"));
});

test("a short link opens a lesson, with its hint, and a cheat does not pass", async ({ playground, page }) => {
  await playground.open("#lesson=labels");
  await playground.expectOutcome("Attack found");
  await expect(page.getByText("need different pulses")).toBeHidden();
  await page.getByText("Hint", { exact: true }).click();
  await expect(page.getByText("need different pulses")).toBeVisible();
  await playground.button("mapping wiring").click();
  await expect(playground.editor).toBeFocused();

  await playground.replaceInSource("ring() -> pulse(long)", "ring() -> unmapped");
  await expectMark(playground, "Not yet");
  await expect(task(playground)).toContainText("ring() is unmapped");
  await playground.typeAtEnd("oops");
  await playground.button("Start again").click();
  expect(await playground.source()).toBe(readFileSync("examples/lessons/labels.msyn", "utf8"));

  await playground.open("#lesson=missing");
  await expect(page.getByRole("alert")).toContainText("no lesson named “missing”");
});

test("a pass belongs to the text that earned it", async ({ playground }) => {
  await playground.open("#lesson=traces");
  await playground.setSource(solution("traces"));
  await expectMark(playground, "Passed");
  await playground.replaceInSource("recv push() -> Shut", "recv push()");
  await expect(task(playground).getByText("Out of date")).toBeVisible();
  await expect(playground.button("Next lesson")).toHaveCount(0);
});

for (const [colorScheme, width] of [["light", 1366], ["dark", 1366], ["light", 360]] as const) {
  test(`a lesson and the dialogs are accessible, ${colorScheme} and ${String(width)} px wide`, async ({ playground, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 768 });
    await playground.open("#lesson=state");
    await expectMark(playground, "Not yet");
    await playground.expectAccessible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    for (const [name, content] of [["Course", "0 of 7"], ["Teach", "Make the link"], ["Export", "digraph"]] as const) {
      await playground.button(name).click();
      await expect(page.getByRole("dialog")).toContainText(content);
      await playground.expectAccessible();
      expect(await page.getByRole("dialog").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
      await page.keyboard.press("Escape");
    }
  });
}

test("a lesson that was begun in the first release is still that lesson, and its pass counts", async ({ playground, page }) => {
  await playground.open();
  await page.evaluate((draft) => {
    localStorage.setItem("mapsynth.draft.f00d", draft);
    localStorage.setItem("mapsynth.lesson.state", '{"passed":false,"draft":"f00d"}');
  }, readFileSync("tests/formats/lesson-draft-v1.json", "utf8"));
  await page.reload();
  await playground.button("Course").click();
  await playground.button(/Session swapping.*Begun/).click();
  await expect(page).toHaveURL(/#draft=f00d/);
  await expect(task(playground)).toContainText("RFC 6749");
  await expectMark(playground, "Passed");
  await playground.button("Course").click();
  await expect(playground.button(/Session swapping.*Passed/)).toBeVisible();
});
