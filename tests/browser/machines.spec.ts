import { expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { current, pictureOf, pictureWidth } from "./pictures.ts";

test("each process is drawn with its guards, and a click goes to its source", async ({ playground, page }) => {
  await playground.open("#example=channel&view=machines");
  await expect(pictureOf(playground, "Who runs on what")).toContainText("Receiver(kY)");
  await expect(pictureOf(playground, "Eve’s Receiver(kY)")).toContainText("recv encWrite(m, key)");
  await pictureOf(playground, "Alice").getByRole("button", { name: "send writeEve(m) if m != secret" }).click();
  const selection = () => page.evaluate(() => getSelection()?.toString());
  await expect.poll(selection).toBe("send writeEve(m) if m != secret");

  await pictureOf(playground, "Eve").getByRole("button", { name: "SecretLearned" }).press("Enter");
  await expect.poll(selection).toContain("SecretLearned");

  await playground.replaceInSource("state SecretLearned", "state SecretLearned state Asleep");
  await expect(pictureOf(playground, "Eve").getByRole("button", { name: "Asleep" })).toBeVisible();
});

test("a library's transition is a few words, and its code is a hover or a click away", async ({ playground, page }) => {
  await playground.open("#example=oauth2&view=machines");
  const browser = pictureOf(playground, /^Alice’s Browser/);
  const lure = browser.locator(".transition", { hasText: "is lured" });
  await expect(lure.locator("text")).toHaveText(["she is lured to the attacker's site"]);
  await expect(lure.locator("title")).toContainText("send request(GET, evil, index");
  await lure.click();
  await expect.poll(() => page.evaluate(() => getSelection()?.toString())).toContain("send request(GET, evil, index");
});

test("a machine zooms and pans by buttons, keys and dragging", async ({ playground, page }) => {
  await playground.open("#example=oauth2&view=machines");
  const browser = pictureOf(playground, /^Alice’s Browser/);
  const frame = browser.getByRole("group", { name: "Picture" });
  const width = () => pictureWidth(browser);
  const left = () => frame.evaluate((element) => element.scrollLeft);
  await browser.getByRole("button", { name: "Fit to the frame" }).click();
  const whole = await width();
  await browser.getByRole("button", { name: "Zoom in" }).click();
  for (let i = 0; i < 4; i++) await frame.press("+");
  expect(await width()).toBeGreaterThan(3 * whole);

  const middle = await left();
  await frame.hover();
  const box = await frame.boundingBox();
  await page.mouse.down();
  await page.mouse.move((box?.x ?? 0) + (box?.width ?? 0) - 30, 400, { steps: 4 });
  await page.mouse.up();
  const dragged = await left();
  expect(dragged).toBeLessThan(middle);
  await expect(playground.editor).not.toBeFocused();
  await frame.press("ArrowRight");
  await expect.poll(left).toBeGreaterThan(dragged);
  await frame.press("0");
  expect(await width()).toBeCloseTo(whole);
});

test("the composed graph grows from the state that is clicked, and leads to the simulator", async ({ playground }) => {
  await playground.open("#example=channel&view=machines&mapping=plain");
  await playground.button("All together").click();
  const graph = pictureOf(playground, "The states of the whole system");
  await expect(graph).toContainText("breaks Secrecy");
  const states = graph.locator(".composed");
  const before = await states.count();
  await states.filter({ hasText: "Eve at SecretLearned" }).click();
  await expect.poll(() => states.count()).toBeGreaterThan(before);
  await expect(current(graph)).toContainText("Eve at SecretLearned");
  await expect(playground.view.getByRole("row", { name: /^Eve/ })).toContainText("SecretLearned");

  await playground.button("Simulate from here").click();
  await playground.expectOutcome("You broke Secrecy and Confidentiality");
});

test("of a million states, only a neighbourhood is drawn", async ({ playground }) => {
  const source = `type Item = item[20]
design {
  event take(i: Item)
  process Collector { var taken: set of Item  state Busy { for i in Item: send take(i) do taken += i } }
}`;
  await playground.open(linkTo({ source, focus: { view: "machines" } }));
  await playground.button("All together").click();
  const states = pictureOf(playground, "The states of the whole system").locator(".composed");
  await expect(states).toHaveCount(6);
  await playground.button("Start + 15 more").press("Enter");
  await expect(states).toHaveCount(11);
  await expect(playground.button("Start + 10 more")).toBeFocused();

  await playground.button(/^State 7 /).click();
  await expect(playground.view.getByRole("row", { name: /^Collector/ })).toContainText("taken = {item7}");
  await playground.button("Start from here").click();
  await expect(states).toHaveCount(6);
  await expect(playground.view.getByRole("row", { name: /^Collector/ })).toContainText("taken = {item7}");
});
