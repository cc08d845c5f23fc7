import { example, expect, test } from "./fixtures.ts";

test("an attack, a system that does not work and an error each read differently", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=state_unchecked");
  await playground.expectOutcome("Attack found");
  await playground.chooseMapping("state_undelivered");
  await playground.expectOutcome("Safe, but it does not work");
  await playground.chooseMapping("None: the design alone");
  await playground.expectOutcome("All properties hold");

  await playground.typeAtEnd("property Odd: never nonsense");
  await expect(playground.heading("Error in the model")).toBeVisible();
  await expect(playground.view.getByText("Out of date").first()).toBeVisible();
});

test("the verdict follows the text as it is typed", async ({ playground }) => {
  await playground.open("#example=channel&mapping=keyed");
  await playground.expectOutcome("All properties hold");
  await playground.replaceInSource("Eve on Receiver(kY)", "Eve on Receiver(kX)");
  await playground.expectOutcome("Attack found");
  await playground.editor.press("ControlOrMeta+z");
  await playground.expectOutcome("All properties hold");
});

test("a mapping that is gone gets no verdict", async ({ playground }) => {
  await playground.open("#example=channel&mapping=keyed");
  await playground.expectOutcome("All properties hold");
  await playground.replaceInSource("mapping keyed", "mapping renamed");
  await playground.expectOutcome("This cannot be run");
  await expect(playground.heading("All properties hold")).toHaveCount(0);
});

test("an event that a typo keeps from happening is marked in the editor", async ({ playground, page }) => {
  await playground.open("#example=channel&design=alone");
  await playground.setSource(example("channel").replace("if m != secret", "if m != m"));
  const line = page.locator(".cm-line", { hasText: "event writeEve" });
  await playground.editor.press("ControlOrMeta+Home");
  await line.locator(".cm-lintRange-warning").first().hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText("never happens");
  await expect(playground.view.getByText("holds only because")).toBeVisible();
});
