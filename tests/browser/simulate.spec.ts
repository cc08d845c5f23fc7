import { example, expect, type Playground, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { fillIn, movesOf, send } from "./moves.ts";
import { pictureOf } from "./pictures.ts";
import { expectMark } from "./teaching.ts";

const steps = (playground: Playground) => pictureOf(playground, "The chosen steps").locator(".step");

test("a chosen step is drawn, can break a property, and can be undone", async ({ playground }) => {
  await playground.open("#example=channel&view=simulate");
  const form = await fillIn(playground, "Alice", /^writeBob/, { m: "secret" });
  await expect(form).toContainText("This breaks Secrecy");
  await form.locator(".sending", { hasText: "breaks Secrecy" }).getByRole("button").click();
  await playground.expectOutcome("You broke Secrecy and Confidentiality");
  await playground.button("Undo").click();
  await expect(playground.heading(/^You broke/)).toHaveCount(0);
  await playground.button("Redo").click();
  await playground.expectOutcome(/^You broke/);
});

test("another mapping keeps the run, shows what becomes of it, and can go on from there", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=plain");
  await playground.button("Take over").click();
  await playground.expectOutcome("You broke Authenticity");
  await playground.chooseMapping("state");
  await playground.expectOutcome("Under mapping state, the attack stops at step 4");
  await playground.chooseMapping("plain");
  await expect(steps(playground)).toHaveCount(5);

  await playground.chooseMapping("state");
  await playground.button("Go on under mapping state").click();
  await expect(steps(playground)).toHaveCount(3);
  await expect(steps(playground).first()).toContainText("nonce");
});

test("Eve has a goal, her knowledge and her forged requests, and the others move by themselves", async ({ playground }) => {
  await playground.open("#example=oauth2&view=simulate");
  await playground.button("Play Eve").click();
  const briefing = playground.view.locator(".briefing");
  await expect(briefing).toContainText("Break Authenticity: “A session holds only the token of the user who began it.”");
  await expect(briefing.locator(".known")).toHaveText("evePwd");
  await expect(movesOf(playground, "Eve").getByRole("button", { name: /^initiate/ })).toHaveCount(1);
  await expect(movesOf(playground, "Alice")).toBeHidden();

  await send(playground, "Eve", /^authorize/);
  await expect(briefing.locator(".known")).toContainText("eveCode");
  await expect(steps(playground).nth(1)).toContainText("Alice's browser sends initiate");
  await send(playground, "Eve", /^Alice is lured/);
  await expect(steps(playground).nth(2)).toContainText("lured");
  await send(playground, "Eve", /^forward.*by way of Alice/);
  await playground.expectOutcome("You broke Authenticity");
  await expect(steps(playground)).toHaveCount(5);
  await playground.expectAccessible();
});

test("playing Eve offers no bookkeeping among her moves", async ({ playground }) => {
  await playground.open("#example=oauth2_modern&view=simulate&play=Eve");
  const moves = movesOf(playground, "Eve");
  await expect(moves.getByRole("button", { name: "start to Client" })).toBeVisible();
  await expect(moves.getByRole("button", { name: /logs/i })).toHaveCount(0);
  await playground.view.getByText(/change what Eve is set up to do/).click();
  await expect(moves.getByRole("button", { name: "Eve begins to read the logs" })).toBeVisible();
});

test("the attacker's lesson is played by filling in requests, and a wrong one says why it is refused", async ({ playground }) => {
  await playground.open("#lesson=attacker");
  await playground.view.getByLabel("The others move by themselves").uncheck();
  await send(playground, "Eve", /^login/);
  await expect(steps(playground)).toHaveCount(1);
  await playground.button("Wait for the others").click();
  await expect(steps(playground)).toHaveCount(2);
  await send(playground, "Eve", /^Alice is lured/);
  await expectMark(playground, "Not yet");

  const form = await fillIn(playground, "Eve", /^transfer.*by way of Alice/, { "query[0]": "toEve", body: "none" });
  await expect(form.getByRole("status")).toContainText("formToken");
  await expect(form.getByRole("button", { name: "Send" })).toHaveCount(0);
  await form.getByLabel("body", { exact: true }).selectOption("formToken");
  await form.getByRole("button", { name: "Send" }).click();
  await playground.expectOutcome("You broke NoTheft");
  await expectMark(playground, "Passed");
});

test("a linked trace that no longer replays names its step, and can be taken further", async ({ playground }) => {
  const path = ["Alice: writeBob(public)", "Alice: writeEve(secret)", "Alice: writeBob(secret)"];
  await playground.open(linkTo({ source: example("channel"), focus: { view: "simulate", subject: "design", trace: { steps: path } } }));
  await playground.expectOutcome("Step 2 can no longer happen");
  await expect(playground.view).toContainText("Alice: writeEve(secret)");
  await send(playground, "Alice", /^writeEve/);
  await expect(steps(playground)).toHaveCount(2);
  await expect(playground.heading(/can no longer happen/)).toHaveCount(0);
});
