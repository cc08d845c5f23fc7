import { readFileSync } from "node:fs";
import { example, expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { pictureOf, option } from "./pictures.ts";
import { saved } from "./teaching.ts";

test("the first screen has the best mapping, what it changes, the attack that stops, and the button", async ({ playground }) => {
  await playground.open("#example=oauth2&view=synthesize");
  const changes = playground.view.getByRole("list", { name: "What it does" }).getByRole("listitem");
  await expect(changes).toHaveText([/Client refuses forward unless query\[1\] = nonce\(session\).*Stops an attack on Authenticity: Eve's page/]);
  const picture = pictureOf(playground, "The best as a picture");
  await expect(picture.locator(".strong")).toHaveCount(4);
  for (const part of [playground.view.getByText("This is the model’s mapping state"), changes, playground.button("Use this mapping"), picture.locator("svg")]) {
    await expect(part).toBeInViewport({ ratio: 0.9 });
  }
  await expect(playground.view).not.toContainText("∧");
  await playground.expectAccessible();

  await playground.button(/^Stops an attack/).click();
  await expect(pictureOf(playground, "An attack on Authenticity").locator(".step")).toHaveCount(5);
  await playground.button("Step through it").click();
  await playground.expectOutcome("Attack found");
});

test("with many changes, they and the top of the picture are still on the first screen", async ({ playground }) => {
  await playground.open("#example=oauth2_modern&view=synthesize");
  const changes = playground.view.getByRole("list", { name: "What it does" }).getByRole("listitem");
  await expect(changes.last()).toBeInViewport({ ratio: 0.99, timeout: 90_000 });
  await expect(changes.filter({ hasText: "pkce = S256" })).toContainText("Stops an attack on");
  await expect(pictureOf(playground, "The best as a picture").locator("svg")).toBeInViewport({ ratio: 0.4 });
});

test("another way says what it gives up, and can be shown and taken", async ({ playground }) => {
  await playground.open("#example=oauth2&view=synthesize");
  const ways = playground.view.getByRole("list", { name: "Other ways" }).getByRole("listitem");
  await expect(ways).toHaveText([/Without nonce: .*forward\.query\[1\] = session.*URLs leak/]);
  await playground.button("Show it").click();
  await expect(playground.view).toContainText("This is the model’s mapping double_submit");
  await playground.button("Use this mapping").click();
  expect(await playground.source()).toContain("query: [code, session, none]");
});

test("the guide is beside the result, rendered, and can be saved", async ({ playground, page }, { outputDir }) => {
  await playground.open("#example=oauth2&view=synthesize");
  await playground.button("Guide").click();
  const guide = page.getByRole("article", { name: "Guide" });
  await expect(guide.getByRole("heading", { name: "Rule 1: nonce" })).toBeVisible();
  await expect(guide.locator("pre").getByText(/^302 Found/)).toBeVisible();
  await playground.expectAccessible();
  expect(readFileSync(await saved(playground, "Download as Markdown", outputDir), "utf8")).toContain("### Rule 1: `nonce`");
});

test("a constraint is shown in the paper's notation, as a picture, and with its reasons", async ({ playground }) => {
  await playground.open("#example=channel&view=synthesize");
  await playground.button("Constraints, in the paper’s notation").click();
  await expect(playground.view).toContainText("(a.m = public ⇒ b.k in {none, kX}) ∧ (a.m = secret ⇒ b.k = kX)");
  const picture = pictureOf(playground, "Alternative 1 as a picture").locator("svg");
  for (const words of ["m: m fixed", "k: kX required", "k: none or kX or kY free"]) {
    await expect(picture).toContainText(words);
  }

  await option(playground, "writeBob(secret).k", "none").click();
  await playground.expectOutcome("An attack breaks Secrecy");
  await option(playground, "writeBob(public).k", "kY").click();
  await playground.expectOutcome("Delivery stops working");
});

test("OAuth 2.0 gives state first, and says what is wrong with the other way", async ({ playground }) => {
  await playground.open("#example=oauth2&view=synthesize&alternative=1");
  await expect(playground.view.getByRole("list", { name: "What every secure mapping has" })).toContainText("forward.cookie = session");
  const panel = playground.view.locator(".panel");
  await expect(panel).toContainText("b.query[1] = nonce(a.session)");
  await expect(panel).toContainText("can trade places");
  await expect(panel).not.toContainText(/≠|against/);
  await expect(playground.view.locator("pre").last()).toContainText("[code, nonce(session), none]");

  await playground.button(/^2: \d+ mappings, not preferred$/).click();
  await expect(panel).toContainText(/This goes against.*URLs leak/);
  await expect(pictureOf(playground, "Alternative 2 as a picture")).toContainText("echo query[1]");
  await expect(option(playground, "forward.query[1]", "any")).toContainText("no secure mapping has this");
  const nonce = option(playground, "forward.query[1]", "nonce(session)");
  await expect(nonce).toContainText("not with these other choices");
  await nonce.click();
  await playground.expectOutcome(/^Secure (with other choices|too)/);
  await playground.expectAccessible();
});

test("a link to a maximal constraint still shows one, and says that they overlap", async ({ playground }) => {
  await playground.open("#example=oauth2&view=synthesize&constraint=4");
  await expect(pictureOf(playground, "Constraint 4 as a picture")).toBeVisible();
  await expect(playground.view).toContainText("They can overlap");
  await playground.button("Show the alternatives").click();
  await expect(pictureOf(playground, "Alternative 1 as a picture")).toBeVisible();
});

test("taking a mapping leaves the synthesis current, and can be undone at once", async ({ playground, page }) => {
  await playground.open("#example=channel&view=synthesize");
  await expect(playground.editor).toBeVisible();
  await playground.button("Use this mapping").click();
  await expect(playground.button("Added as synthesized. Verify it")).toBeVisible();
  await playground.expectOutcome("12 secure mappings");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(playground.button("Use this mapping")).toBeVisible();
  expect(await playground.source()).toBe(example("channel"));
});

test("more constraints are listed on demand", async ({ playground }) => {
  // Two fields must agree, so each of the seven values is a maximal constraint of its own.
  const source = `type Lane = lane[7]
design { event go() process Car { state On { send go() } } }
platform { event move(x: Lane, y: Lane) process Road { state On { for l in Lane: mapped send move(l, l) } } }
deploy Car on Road
property Moves: possible go()
synthesize { go() -> move(x: ?, y: ?) }`;
  await playground.open(linkTo({ source, focus: { view: "synthesize", settings: { alternative: "1" } } }));
  const listed = playground.view.getByRole("group", { name: "Alternatives" }).getByRole("button");
  await expect(listed).toHaveCount(5);
  await playground.button("List more").click();
  await expect(listed).toHaveCount(7);
  await expect(playground.button("List more")).toHaveCount(0);
});

test("an insecure mapping is found, and Verify steps through its attack", async ({ playground }) => {
  await playground.open("#example=channel&view=synthesize");
  await playground.button("An insecure one").click();
  await playground.expectOutcome("Insecure mapping found");
  await expect(playground.view).toContainText("Everything else works");
  await playground.button("Step through it").click();
  await playground.expectOutcome("Attack found");
  await expect(playground.view.getByText("1 step", { exact: true })).toBeVisible();
});

test("the model's own constraints are checked", async ({ playground }) => {
  const source = `${example("channel")}
constraint Loose { writeBob: a.m = public => b.k = kX }
constraint Tight { writeBob: b.k = kX  writeEve: b.k = kY }
constraint Right { writeBob: (a.m = public ⇒ b.k ≠ kY) ∧ (a.m = secret ⇒ b.k = kX)  writeEve: a.m = public ⇒ b.k ≠ kX }`;
  await playground.open(linkTo({ source, focus: { view: "synthesize" } }));
  await playground.button("Your constraints").click();
  await playground.expectOutcome("Loose is not valid");
  await playground.expectOutcome("Tight is valid, but not maximal");
  await playground.expectOutcome("Right is valid and maximal");
});
