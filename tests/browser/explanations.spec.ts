import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { collisions, current, pictureOf, option } from "./pictures.ts";

test("a mapping that does not work shows how far it gets, what blocks it, and the line", async ({ playground, page }) => {
  const threeOfFour = `mapping answer extends plain {
  authorize.query[1] = any
  authorize.redirect.query[1] = echo query[1]
  forward.query[1] = nonce(session)
}`;
  const source = readFileSync("examples/lessons/state.msyn", "utf8").replace(/mapping answer .*/s, threeOfFour);
  await playground.open(linkTo({ source, focus: { subject: { mapping: "answer" } } }));
  await playground.expectOutcome("Safe, but it does not work");
  await expect(playground.view.locator(".outcome")).toContainText(/Client requires nonce\d.*Alice never learned it/);
  const chart = pictureOf(playground, "How far a run gets towards Completion");
  await expect(chart.locator(".step")).toHaveCount(2);
  await expect(chart.locator(".blocked")).toContainText(/forward.*Blocked: Client requires/);
  expect(await collisions(playground)).toEqual([]);
  await playground.button(/^Line \d+$/).click();
  expect(await page.evaluate(() => getSelection()?.toString())).toContain("nonce(session)");
});

test("the explorer says what blocks an option that stops the protocol", async ({ playground }) => {
  await playground.open("#example=channel&view=explore");
  await option(playground, "writeBob(secret).k", "kY").click();
  await expect(playground.view.locator(".outcome .reason")).toContainText("Bob");
  await expect(playground.view.locator(".blocked")).toContainText("Blocked:");
});

test("an attack is tried under another mapping, side by side, and a link keeps both", async ({ playground, page }) => {
  await playground.open("#example=oauth2&mapping=plain");
  const under = playground.view.getByRole("combobox", { name: "Try the attack under" });
  await under.selectOption("state");
  await playground.expectOutcome("Under mapping state, the attack stops at step 4");
  await expect(playground.view.locator(".outcome")).toContainText(/nonce\d.*Every property holds there/);
  await page.reload();
  const [before, after] = [pictureOf(playground, "Under mapping plain"), pictureOf(playground, "Under mapping state")];
  await expect(after.locator(".blocked")).toContainText("Blocked:");
  const [left, right] = [await before.boundingBox(), await after.boundingBox()];
  expect(right?.y).toBe(left?.y);
  expect(await collisions(playground)).toEqual([]);
  await playground.expectAccessible();

  await after.locator(".step").nth(1).click();
  for (const chart of [before, after]) await expect(current(chart)).toHaveText(/^2 /);

  await under.selectOption("state_unchecked");
  await playground.expectOutcome("Under mapping state_unchecked, this attack breaks Authenticity");
  await under.selectOption("state_undelivered");
  await expect(playground.view.locator(".outcome")).toContainText("that is no cure: it fails Completion");
  await playground.button("Stop comparing").click();
  await playground.expectOutcome("Attack found");
});

test("a verdict leads with the property's comment and the values that break it, and offers the honest run", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=plain");
  await expect(playground.view.locator(".outcome")).toContainText(/A session holds only the token of the user who began it.*Client\.token\[session\d\] = eveToken/);
  await playground.button("First, the honest run").click();
  const honest = pictureOf(playground, "A run that shows Completion");
  await expect(honest).toContainText("follows the redirect");
  await expect(honest).not.toContainText("Eve's page");
  await playground.button("Now the attack").click();
  await expect(pictureOf(playground, "A shortest attack on Authenticity")).toBeVisible();
});

test("selecting a step marks its transitions and its rule in the editor", async ({ playground }) => {
  await playground.open("#example=channel&mapping=plain");
  const marked = playground.editor.locator(".pointed");
  await expect(playground.editor).toBeVisible();
  await expect(marked).toHaveCount(0);
  await playground.view.locator(".chart .step").click();
  await expect(marked.filter({ hasText: "-> encWrite" }).last()).toBeInViewport();
  await playground.editor.press("ControlOrMeta+Home");
  await expect(marked.filter({ hasText: "send writeBob" })).toHaveCount(1);
  await playground.showView("Synthesize");
  await expect(marked).toHaveCount(0);
});

test("a chart says how a term was opened, and a mapping's picture wires a function's arguments", async ({ playground }) => {
  await playground.open("#example=needham_schroeder&mapping=original&position=1");
  await expect(playground.view.locator(".chart")).toContainText(/Eve opens .* with /);
  expect(await collisions(playground)).toEqual([]);
  await playground.chooseMapping("lowe");
  await expect(pictureOf(playground, "What mapping lowe puts where").locator(".wire")).toHaveCount(12);
  await playground.open("#example=cookies&mapping=host_prefix");
  await expect(pictureOf(playground, "What mapping host_prefix puts where")).toContainText("switch sibling");
});
