import { readFileSync } from "node:fs";
import { example, expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { pictureOf, option } from "./pictures.ts";

test("each choice shows what the other options leave, and a reload keeps it", async ({ playground, page }) => {
  await playground.open("#example=channel&view=explore");
  await playground.expectOutcome("12 secure mappings");
  await expect(option(playground, "writeEve(public).k", "kY")).toContainText("6 secure");
  await option(playground, "writeBob(public).k", "kX").click();
  await playground.expectOutcome("6 secure mappings left");
  await expect(option(playground, "writeEve(public).k", "kY")).toContainText("3 secure");
  await page.reload();
  await playground.expectOutcome("6 secure mappings left");
  await playground.button("Clear").click();
  await playground.expectOutcome("12 secure mappings");
});

test("a dead option shows its attack, or what stops working", async ({ playground }) => {
  await playground.open("#example=channel&view=explore");
  await option(playground, "writeBob(secret).k", "none").click();
  await playground.expectOutcome("An attack breaks Secrecy");
  await expect(pictureOf(playground, /attack/)).toContainText("encWrite(secret, none)");
  await playground.expectAccessible();
  await option(playground, "writeEve(public).k", "kX").click();
  await playground.expectOutcome("Delivery stops working");
  await expect(playground.view).toContainText("possible writeEve(public)");
  await expect(playground.view.locator(".blocked")).toContainText("Blocked:");
});

test("in OAuth 2.0 one choice rules out options of other decisions", async ({ playground }) => {
  await playground.open("#example=oauth2&view=explore");
  const nonce = option(playground, "forward.query[1]", "nonce(session)");
  await expect(nonce).toContainText(/\d secure/);
  await option(playground, "initiate.reply", "none").click();
  await expect(nonce).toContainText("not with your choices");
  await expect(playground.view).toContainText(/Your choices go against.*URLs leak/);
  await nonce.click();
  await expect(playground.view).toContainText("is secure together with initiate.reply = nonce(session)");
  await playground.expectOutcome(/stops working/);

  await playground.button("Clear").click();
  await option(playground, "authorize.redirect.host", "echo query[2]").click();
  await playground.expectOutcome("An attack breaks Authenticity");
});

test("the chosen mapping is written into the source, and verifies", async ({ playground }) => {
  await playground.open("#example=channel&view=explore");
  await option(playground, "writeEve(public).k", "kY").click();
  await playground.expectOutcome("6 secure mappings left");
  await playground.button("Use this mapping").click();
  await playground.button("Added as synthesized. Verify it").click();
  await playground.expectOutcome("All properties hold");
  await expect(playground.view).toContainText("With mapping synthesized");
  expect(await playground.source()).toMatch(/mapping synthesized \{[^}]*writeEve\(public\) -> encWrite\(public, kY\)/);
});

test("a repair is shown as a diff", async ({ playground }) => {
  await playground.open("#example=oauth2&view=explore&mapping=plain");
  await playground.button("Repair a mapping").click();
  await expect(playground.view.getByRole("list", { name: "Changes" })).toContainText("+ authorize.redirect.query[1] = echo query[1]");
  await expect(playground.view.getByRole("list", { name: "Changes" })).toContainText("+ forward.query[1] = nonce(session)");
  await playground.chooseMapping("state");
  await playground.expectOutcome("Nothing to repair");
  await playground.chooseMapping("double_submit");
  await expect(playground.view).toContainText("URLs leak");
});

test("when nothing works, the page says what clashes and which field to open", async ({ playground }) => {
  const source = example("channel").replace("writeBob(m) -> encWrite(m, k: ? by m)", "writeBob(m) -> encWrite(m, none)");
  await playground.open(linkTo({ source, focus: { view: "synthesize" } }));
  await playground.button("Why is there none?").click();
  await expect(playground.view.getByRole("list", { name: "What clashes" })).toContainText(/Secrecy|Confidentiality/);
  await expect(playground.view.getByRole("row", { name: /writeBob\.k/ })).toContainText("kX");
});

test("choices in a link that do not fit the model are left open", async ({ playground }) => {
  await playground.open("#example=channel&view=explore&choices=9-x-x-x");
  await playground.expectOutcome("12 secure mappings");
  await playground.open("#example=channel&view=explore&choices=x-0-x-x");
  await playground.expectOutcome("No secure mapping is left");
});

test("a space too large to count is repaired, with the reason for each change", async ({ playground }) => {
  const source = readFileSync(new URL("../spaces/oauth2-from-plain.msyn", import.meta.url), "utf8");
  await playground.open(linkTo({ source, focus: { view: "explore" } }));
  await playground.button("Repair a mapping").click();
  await playground.chooseMapping("plain");
  await expect(playground.view).toContainText("Repaired with 4 changes", { timeout: 60_000 });
  await playground.view.locator("summary", { hasText: "Why change forward.query" }).click();
  await expect(playground.view).toContainText("An attack breaks Authenticity");
});

test("the best mapping shows before the count, and outlives Stop", async ({ playground, page }) => {
  const source = readFileSync(new URL("../spaces/oauth2-from-plain.msyn", import.meta.url), "utf8");
  await playground.open(linkTo({ source, focus: { view: "synthesize" } }));
  const best = playground.view.locator(".best, [aria-label='The best mapping so far']");
  await expect(best).toContainText("nonce(session)", { timeout: 60_000 });
  const before = page.workers().length;
  await playground.button("Stop").first().click();
  await playground.expectOutcome("Stopped");
  await expect.poll(() => page.workers().length).toBeLessThan(before);
  await expect(best).toContainText("nonce(session)");
});
