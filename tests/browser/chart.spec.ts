import { example, expect, test } from "./fixtures.ts";
import { contentsOf, linkTo } from "./links.ts";
import { current, pictureOf } from "./pictures.ts";

test("the first screen pictures Alice, Bob and Eve, and the step that breaks the property", async ({ playground }) => {
  await playground.open();
  const chart = pictureOf(playground, "A shortest attack on Secrecy");
  await expect(chart.locator(".portrait")).toHaveCount(3);
  for (const words of ["Alice", "Bob", "Eve", "writeBob(secret)", "encWrite(secret, none)", "Eve learns secret", "This step breaks Secrecy"]) {
    await expect(chart.getByText(words, { exact: true })).toBeInViewport({ ratio: 0.99 });
  }
});

test("an HTTP attack reads like HTTP, and marks what is handed over, learned and changed", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=plain");
  const chart = pictureOf(playground, "A shortest attack on Authenticity");
  await expect(chart.getByRole("button", { name: /^\d/ })).toHaveCount(5);
  const forged = chart.getByRole("button", { name: /^4 / });
  await forged.click();
  for (const words of [/GET client\/forward\?code=eveCode · Cookie: session\d/, "Eve's page makes Alice's browser send", "handed to Client", "Client learns eveCode", /code\[session\d\] = eveCode/]) {
    await expect(forged).toContainText(words);
  }
  await expect(chart.getByText(/^GET /)).toHaveCount(1);
});

test("an attack opens at its start, with the whole story in view and no code", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=plain");
  const chart = pictureOf(playground, "A shortest attack on Authenticity");
  await expect(chart.getByText("5 steps")).toBeVisible();
  await expect(chart.locator(".step").first()).toBeInViewport({ ratio: 0.99 });
  await expect(chart.getByText("This step breaks Authenticity")).toBeInViewport({ ratio: 0.99 });
  await expect(current(chart)).toHaveCount(0);
  await expect(chart.locator("svg .code")).toHaveCount(0);
});

test("buttons, arrow keys and clicks step through a trace, and the machines follow", async ({ playground, page }) => {
  await playground.open();
  const eve = pictureOf(playground, "Eve");
  await expect(current(eve)).toHaveText(["recv writeEve(secret)", "SecretLearned"]);
  await playground.button("Step back").click();
  await expect(current(eve)).toHaveText(["Waiting"]);
  await expect(playground.view.getByText("Eve learns secret")).toBeHidden();
  await page.keyboard.press("ArrowRight");
  await expect(playground.view.getByText("Step 1 of 1")).toBeVisible();

  // In the editor the arrows move the cursor.
  await playground.editor.press("ArrowLeft");
  await expect(playground.view.getByText("Eve learns secret")).toBeVisible();

  await playground.chooseModel("OAuth 2.0");
  await playground.view.getByRole("button", { name: /^3 Alice is lured/ }).click();
  await expect(current(pictureOf(playground, /^Alice’s Browser/)).last()).toHaveText("OnEvilPage");
  expect(contentsOf(await playground.share()).focus?.position).toBe(3);
  await page.reload();
  await expect(playground.view.getByText("Step 3 of 5")).toBeVisible();
});

test("each part of a property has its own run", async ({ playground }) => {
  await playground.open("#example=channel&mapping=keyed");
  await playground.button("Delivery holds").click();
  await playground.button(/possible writeEve\(public\)/).click();
  await expect(pictureOf(playground, "A run that shows Delivery")).toContainText("encWrite(public, kY)");
});

test("the mapping that is verified is drawn with its wires", async ({ playground }) => {
  await playground.open("#example=oauth2&mapping=state");
  const picture = pictureOf(playground, "What mapping state puts where");
  await expect(picture).toContainText("redirect.query[1]: echo query[1]");
  await expect(picture).toContainText("query[1]: nonce(session)");
  await playground.open("#example=channel&mapping=plain");
  await expect(pictureOf(playground, "What mapping plain puts where").locator(".wire")).toHaveCount(2);
});

test("markup in a model stays text in every view", async ({ playground, page }) => {
  const markup = "</text><image id='planted'/>";
  const source = example("channel")
    .replace("k: Key)", `k: Key) shown "${markup}{m}"`)
    .replace("if m != secret", `if m /*${markup}*/ != secret`);
  await playground.open(linkTo({ source }));
  await expect(pictureOf(playground, /attack/)).toContainText(`${markup}secret`);
  await playground.showView("Simulate");
  await playground.button(/^writeBob/).first().click();
  await expect(playground.view).toContainText(`${markup}public`);
  await playground.showView("Machines");
  await expect(pictureOf(playground, "Alice")).toContainText("!= secret");
  await expect(page.locator("#planted")).toHaveCount(0);
});

test("a long trace is drawn a part at a time", async ({ playground }) => {
  const states = Array.from({ length: 42 }, (_, i) => `state S${String(i)} { send tick() -> S${String(i + 1)} }`);
  const source = `design { event tick() process Clock { ${states.join("\n")} state S42 } }
property Endless: never Clock at S42`;
  await playground.open(linkTo({ source, focus: { position: 41 } }));
  const chart = pictureOf(playground, "A shortest attack on Endless");
  await expect(chart.locator(".step")).toHaveText([/^41 .*Clock is at S41/, /^42 .*This step breaks Endless/]);
  await playground.button("Go to the start").click();
  await expect(chart.locator(".step")).toHaveCount(40);
  await expect(chart).toContainText("These are steps 1 to 40 of 42.");
  await expect(chart).not.toContainText("breaks");
});

test("keys that come faster than the page is drawn each take a step", async ({ playground, page }) => {
  for (const [link, from, to] of [
    ["example=oauth2&position=1", "Step 1 of 5", "Step 4 of 5"],
    ["example=channel&view=algorithm", "Step 1 of 44", "Step 4 of 44"],
  ] as const) {
    await playground.open(`#${link}`);
    await expect(playground.view.getByText(from)).toBeVisible();
    await page.evaluate(() => {
      for (let i = 0; i < 3; i++) dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    });
    await expect(playground.view.getByText(to)).toBeVisible();
  }
});

test("the actors' names stay in view all down a long chart", async ({ playground, page }) => {
  await playground.open("#example=oauth2&position=1");
  const chart = pictureOf(playground, "A shortest attack on Authenticity");
  await expect(pictureOf(playground, /^Alice’s Browser/)).toBeVisible();
  await chart.getByRole("button", { name: /^3 / }).evaluate((step) => {
    step.scrollIntoView();
  });
  await expect(chart.locator(".portrait").first()).not.toBeInViewport();
  const isOnTop = () =>
    chart.locator(".names").getByText("AuthServer").evaluate((name) => {
      const { x, y, width, height } = name.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === name;
    });
  await expect.poll(isOnTop).toBe(true);

  await playground.button("Take over").click();
  await expect(page.locator(".simulation .step").last()).toBeInViewport();
  await expect(page.locator(".simulation .names")).toBeInViewport({ ratio: 0.9 });
});

test("an observer's notes are its own, and a link can leave the variables out", async ({ playground }) => {
  await playground.open("#example=oauth2&position=1&changes=hidden");
  const chart = pictureOf(playground, "A shortest attack on Authenticity");
  await expect(chart).toContainText("Alice learns session1");
  await expect(chart.locator("svg.picture")).not.toContainText("Observer");
  await chart.getByRole("button", { name: "Show variables" }).click();
  await expect(chart).toContainText(/Observer Began notes by\[session\d\] = Alice/);
});
