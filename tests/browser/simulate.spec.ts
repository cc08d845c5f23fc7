import { example, expect, type Playground, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { diagram } from "./pictures.ts";

const choices = (playground: Playground) => playground.view.locator(".job:not(.stale) .choice");

test("a chosen step is drawn, can break a property, and can be undone", async ({ playground }) => {
  await playground.open("#example=channel&view=simulate");
  const secret = choices(playground).filter({ hasText: "writeEve(secret) as Eve takes it" });
  await expect(secret).toContainText("breaks Secrecy");
  await secret.click();
  await playground.expectOutcome("You broke Secrecy and Confidentiality");
  await playground.button("Undo").click();
  await expect(playground.heading(/^You broke/)).toHaveCount(0);
  await playground.button("Redo").click();
  await playground.expectOutcome(/^You broke/);

  await playground.chooseMapping("keyed");
  await choices(playground).filter({ hasText: "encWrite(secret, kX)" }).click();
  await expect(diagram(playground, "The chosen steps")).toContainText("Bob learns secret");
  await expect(playground.view.getByRole("row", { name: /^Eve/ })).not.toContainText("secret");
  await expect(playground.heading(/^You broke/)).toHaveCount(0);
});

test("one can take over an OAuth attack, and finish it as Eve", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=plain&position=3");
  await playground.button("Take over").click();
  await expect(diagram(playground, "The chosen steps").locator(".step")).toHaveCount(3);
  await expect(choices(playground).first()).toBeVisible();
  expect(await choices(playground).count()).toBeLessThan(40);

  await playground.button(/^Alice \(/).click();
  await expect(playground.view.getByRole("group", { name: /^Eve →/ })).toHaveCount(0);
  const filter = playground.view.getByRole("searchbox", { name: "Filter the steps" });
  await filter.fill("forward(evecode");
  await expect(choices(playground).first()).toContainText("using what Eve knows");
  await choices(playground).first().click();
  await expect(playground.view.getByText("The filter hides all")).toBeVisible();

  await filter.clear();
  await playground.button(/^Client \(/).click();
  await choices(playground).filter({ hasText: "getToken(eveCode)" }).click();
  await playground.expectOutcome("You broke Authenticity");
});

test("a linked trace that no longer replays names its step, and can be taken further", async ({ playground }) => {
  const steps = ["Alice: writeBob(public)", "Alice: writeEve(secret)", "Alice: writeBob(secret)"];
  await playground.open(linkTo({ source: example("channel"), focus: { view: "simulate", subject: "design", trace: { steps } } }));
  await playground.expectOutcome("Step 2 can no longer happen");
  await expect(playground.view).toContainText("Alice: writeEve(secret)");
  await choices(playground).filter({ hasText: "writeEve(public)" }).click();
  await expect(diagram(playground, "The chosen steps").locator(".step")).toHaveCount(2);
  await expect(playground.heading(/can no longer happen/)).toHaveCount(0);
});
