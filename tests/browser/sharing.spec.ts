import { readFileSync } from "node:fs";
import { example, expect, test } from "./fixtures.ts";
import { contentsOf, linkTo } from "./links.ts";

const frozen = (name: string) => readFileSync(`tests/formats/${name}`, "utf8").trim();

test("a link holds the model, its library and what is on show, in under 8,000 characters", async ({ playground }) => {
  await playground.open("#example=oauth2&view=verify&mapping=open_redirect&property=Authenticity&position=2");
  await playground.typeAtEnd("// mine");
  await playground.expectOutcome("Attack found");
  const link = await playground.share();
  expect(link.length).toBeLessThan(8000);
  expect(contentsOf(link)).toMatchObject({
    source: `${example("oauth2")}// mine`,
    libraries: { http: example("http") },
    focus: {
      view: "verify",
      subject: { mapping: "open_redirect" },
      trace: { clause: { property: "Authenticity", clause: 0 } },
      position: 2,
    },
  });

  const other = await playground.newTab(link);
  await other.expectOutcome("Attack found");
  await expect(other.view).toContainText("open_redirect");
  expect(contentsOf(await other.share())).toEqual(contentsOf(link));
});

test("a link is read with its own library, and not the bundled one", async ({ playground, page }) => {
  // Without the attacker's page, nobody can make Alice's browser forward a code.
  const http = `// No lure.\n${example("http").replace("-> OnEvilPage", "-> Idle")}`;
  await playground.open(linkTo({ source: example("oauth2"), libraries: { http } }));
  await playground.expectOutcome("All properties hold");

  await playground.button("http library").click();
  const library = page.getByRole("textbox", { name: "Library http" });
  await expect(library).toContainText("No lure");
  await playground.button("Use the bundled version").click();
  await expect(library).not.toContainText("No lure");
  await playground.expectOutcome("Attack found");
});

test("an unedited example has a short link too", async ({ playground, page }) => {
  await playground.open("#example=oauth1");
  await playground.chooseMapping("verifier");
  await playground.button("Share").click();
  await expect(page.getByRole("textbox", { name: "Short link" })).toHaveValue(
    `${playground.site}#example=oauth1&mapping=verifier`,
  );
  await playground.expectAccessible();
});

test("a link that came through mail opens", async ({ playground }) => {
  const link = linkTo({ source: example("channel"), focus: { subject: { mapping: "keyed" } } });
  await playground.open(`${link.replace("=", "%3D").replace(/.{70}/g, "$& ")}).`);
  await playground.expectOutcome("All properties hold");
});

const whole = linkTo({ source: example("channel") });
for (const [name, link, message] of [
  ["cut", whole.slice(0, 300), "cut short"],
  ["damaged", whole.slice(0, 300) + whole.slice(340), /damaged|cut short/],
  ["newer", whole.replace("=1.", "=2."), "newer mapsynth"],
  ["huge", linkTo({ source: " ".repeat(5 << 20) }), "too large"],
  ["private", "#draft=12ab", "not in this browser"],
  ["misspelt", "#example=oauth3", "no example named “oauth3”"],
] as const) {
  test(`a ${name} link says what is wrong with it`, async ({ playground, page }) => {
    await playground.open(link);
    await expect(page.getByRole("alert")).toContainText(message);
  });
}

test("Back and Forward move between models, mappings and views, and keep edits", async ({ playground, page }) => {
  await playground.open();
  await playground.chooseMapping("keyed");
  await playground.showView("Synthesize");
  await playground.typeAtEnd("// mine");
  await playground.chooseModel("OAuth 1.0");
  await expect(playground.view).toContainText("Authenticity");

  await page.goBack();
  await playground.expectOutcome("12 secure mappings");
  await page.goBack();
  await playground.expectOutcome("All properties hold");
  await page.goBack();
  await playground.expectOutcome("Attack found");
  expect(await playground.source()).toMatch(/\/\/ mine$/);
  await page.goForward();
  await playground.expectOutcome("All properties hold");
});

test("markup in a link stays text", async ({ playground, page }) => {
  const markup = `<img src="x" id="planted"><b>bold</b>`;
  const source = example("channel").replace("// Nothing is encrypted.", `// ${markup}`);
  await playground.open(linkTo({ title: markup, source }));
  await expect(playground.view).toContainText(markup);
  await expect(page).toHaveTitle(`${markup} · mapsynth`);
  await playground.typeAtEnd(markup);
  await playground.button("Documents").click();
  await expect(page.getByRole("list", { name: "Your drafts" })).toContainText(markup);
  await expect(page.locator("#planted, b")).toHaveCount(0);
});

test("the frozen link opens with the results that it had", async ({ playground }) => {
  await playground.open(frozen("link-v1.txt"));
  await playground.expectOutcome("Attack found");
  await expect(playground.view).toContainText("open_redirect");
});

test("the frozen draft opens with the results that it had", async ({ playground, page }) => {
  await page.addInitScript((draft) => {
    localStorage.setItem("mapsynth.draft.f00d", draft);
  }, frozen("draft-v1.json"));
  await playground.open("#draft=f00d&view=synthesize");
  await playground.expectOutcome("12 secure mappings");
});

test("a trace that the model no longer allows is replayed as far as it goes", async ({ playground }) => {
  await playground.open(frozen("link-v1-steps.txt"));
  await expect(playground.view).toContainText("encWrite(secret, none)");
  await playground.replaceInSource("send writeBob(m)", "send writeBob(public)");
  await expect(playground.view.getByText("Step 2 can no longer happen")).toBeVisible();
  await expect(playground.view).toContainText("writeBob(secret)");
});
