import { readFileSync } from "node:fs";
import { expect, type Playground, test } from "./fixtures.ts";
import { send } from "./moves.ts";
import { expectMark, task } from "./teaching.ts";

const LESSONS = [...readFileSync("examples/lessons.rs", "utf8").matchAll(/^ {4}"(\w+)"/gm)].map(([, name = ""]) => name);
const ALL = String(LESSONS.length);

/** The lesson's model, with the solution in place of the student's part. */
function solution(name: string): string {
  const read = (extension: string) => readFileSync(`examples/lessons/${name}.${extension}`, "utf8");
  return read("msyn").replace(/(?<=-- Your part ----\n).*/s, read("solution"));
}

async function playTheAttack(playground: Playground): Promise<void> {
  // Its attack could be taken over, with no move made.
  await expect(playground.page.getByRole("tab")).toHaveText(["Simulate"]);
  const steps = playground.view.locator(".chart .step");
  await send(playground, "Eve", /^login/);
  await expect(steps).toHaveCount(2);
  await send(playground, "Eve", /^Alice is lured/);
  await send(playground, "Eve", /^transfer.*by way of Alice/, { "query[0]": "toEve", body: "formToken" });
  await playground.expectOutcome("You broke NoTheft");
}

test("a student goes through the whole course, and it is remembered", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Course").click();
  await expect(page.getByText(`0 of ${ALL} passed`)).toBeVisible();
  await playground.button(/Processes and traces/).click();
  for (const [index, name] of LESSONS.entries()) {
    await expect(page).toHaveURL(new RegExp(`#lesson=${name}`));
    await expect(task(playground).getByRole("heading", { name: `Lesson ${String(index + 1)}:` })).toBeVisible();
    await expectMark(playground, "Not yet");
    await expect(playground.button("Next lesson")).toHaveCount(0);
    if (name === "attacker") await playTheAttack(playground);
    else await playground.setSource(solution(name));
    await expectMark(playground, "Passed");
    await expect(page.getByRole("tab", { name: "Verify" })).toBeVisible();
    await playground.button(name === LESSONS.at(-1) ? "Back to the course" : "Next lesson").click();
  }
  await expect(page.getByText(`${ALL} of ${ALL} passed`)).toBeVisible();

  const later = await playground.newTab();
  await later.button("Course").click();
  await expect(later.page.getByText(`${ALL} of ${ALL} passed`)).toBeVisible();
  await later.button(/Break the channel/).click();
  await expect(task(later)).toBeVisible();
  expect(await later.source()).toBe(solution("break"));
});

test("a short link opens a lesson, with its hints in stages, and a cheat does not pass", async ({ playground, page }) => {
  await playground.open("#lesson=labels");
  await playground.expectOutcome("Attack found");
  for (const [index, words] of ["sees only the pulse", "hears only two", "leave fire() as it is"].entries()) {
    await expect(task(playground).locator(".hints")).not.toContainText(words);
    await playground.button(`Hint ${String(index + 1)} of 3`).click();
    await expect(task(playground).locator(".hints").getByText(words)).toBeInViewport();
  }
  await playground.button("mapping wiring").click();
  await expect(playground.editor).toBeFocused();

  await playground.replaceInSource("ring() -> pulse(long)", "ring() -> unmapped");
  await expectMark(playground, "Not yet");
  await expect(task(playground)).toContainText("ring() is unmapped");
  await playground.typeAtEnd("oops");
  await playground.button("Start again").click();
  await playground.button("Discard my work").click();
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
    for (const [name, content] of [["Course", "0 of"], ["Teach", "Make the link"], ["Export", "digraph"]] as const) {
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

test("on a small laptop a lesson shows its text, its task, the editable part and a step of its attack", async ({ playground, page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await playground.open();
  await playground.button("Start here").click();
  await expect(page).toHaveURL(/#lesson=traces/);
  await expect(task(playground).locator(".task-text")).toBeFocused();
  for (const name of ["labels", "forgery", "state"]) {
    await playground.open(`#lesson=${name}`);
    await expect(playground.view.locator(".chart .step").first()).toBeInViewport({ ratio: 0.5 });
    for (const part of [task(playground).locator(".words").first(), task(playground).getByText("Task."), playground.editor.getByText("Your part")]) {
      await expect(part).toBeInViewport({ ratio: 0.9 });
    }
  }
});

test("locked parts are folded, can be read, and take no typing", async ({ playground, page }) => {
  await playground.open("#lesson=labels");
  const [start, properties] = [readFileSync("examples/lessons/labels.msyn", "utf8"), playground.button(/^Properties: NoMixUp, Delivery/)];
  await expect(properties).toBeVisible();
  await expect(playground.editor).not.toContainText("never handed");
  await properties.click();
  await playground.editor.getByText("never").first().dblclick();
  await page.keyboard.type("possible");
  await expect(page.getByText("That part is locked")).toBeVisible();
  for (const key of ["Home", "/", "Backspace", "End", "Enter", "ControlOrMeta+a", "Delete"]) await page.keyboard.press(key);
  expect(await playground.source()).toBe(start);

  await playground.typeAtEnd("// mine");
  expect(await playground.source()).toBe(`${start}// mine`);
  await playground.typeAtEnd("\nproperty Extra: always true");
  await expect(playground.heading("These results are not about the task")).toBeVisible();
});

test("the OAuth 2.0 lesson says what is wrong with the session in a URL", async ({ playground }) => {
  await playground.open("#lesson=state");
  await playground.setSource(solution("state").replace("  initiate.reply = nonce(session)\n", "").replace("= nonce(session)", "= session"));
  await expectMark(playground, "Passed");
  await expect(task(playground)).toContainText("URLs leak");
});

test("several lines can be put into one's own part at once, with the locked parts open", async ({ playground, page }) => {
  await playground.open("#lesson=state");
  await expect(playground.editor.locator(".locked-heading")).toHaveCount(5);
  for (const title of [/^mapping plain/, /^Properties/, /^Who runs/, /^Design/, /^Values/]) await playground.button(title).click();
  for (const key of ["ControlOrMeta+End", "ArrowUp", "ArrowUp", "End", "Shift+Home"]) await playground.editor.press(key);
  await page.keyboard.insertText("initiate.reply = session\n  forward.query[1] = session");
  expect(await playground.source()).toContain("  initiate.reply = session\n  forward.query[1] = session\n}");
});

test("a mapping that is taken from the synthesis gets the name that the task asks for", async ({ playground }) => {
  await playground.open("#lesson=synthesize&view=synthesize");
  await playground.button("Use this mapping").click();
  await expect(playground.button("Added as answer. Verify it")).toBeVisible();
});
