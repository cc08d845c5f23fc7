import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./fixtures.ts";

test("the first screen says what a mapping is and where to start, until it is told not to", async ({ playground, page }) => {
  await playground.open();
  const welcome = page.getByRole("region", { name: "Welcome" });
  await expect(welcome).toContainText("A mapping says how");
  await expect(playground.button("Start here")).toBeInViewport();
  await expect(welcome.getByRole("link", { name: "The paper" })).toHaveAttribute("href", "https://arxiv.org/abs/1705.03618");
  await playground.button("Hide the introduction").click();
  await page.reload();
  await playground.expectOutcome("Attack found");
  await expect(welcome).toHaveCount(0);
});

test("the tutorial can be followed beside the editor", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Build a first model").click();
  const manual = page.getByRole("region", { name: "Manual" });
  await expect(manual.locator("pre")).toHaveCount(4);
  await playground.setSource((await manual.locator("pre").allTextContents()).join("\n"));
  await manual.getByRole("button", { name: "Close" }).click();
  await playground.expectOutcome("Attack found");
  await playground.showView("Synthesize");
  await playground.expectOutcome("1 secure mapping");
});

test("every page of the manual is in the site, and every link in it leads somewhere", async ({ playground, page }) => {
  await playground.open("#example=oauth2");
  await playground.button("Manual").click();
  const manual = page.getByRole("region", { name: "Manual" });
  const [places, linked] = [new Set<string>(), new Set<string>()];
  // Some pages are not in the list, so each is opened at its own address.
  const tutorial = await manual.getByRole("navigation").getByRole("link").first().getAttribute("href");
  const reader = await page.context().newPage();
  for (const file of readdirSync("docs").filter((file) => file.endsWith(".md"))) {
    const [name, title = ""] = [file.slice(0, -3), /^# (.*)/m.exec(readFileSync(`docs/${file}`, "utf8"))?.[1]?.replaceAll("`", "")];
    await reader.goto(String(tutorial).replace("manual-tutorial", `manual-${name}`));
    await expect(reader.getByRole("heading", { level: 2 })).toHaveText(title);
    const attributes = (selector: string, name: string) =>
      reader.locator(selector).evaluateAll((all, name) => all.map((it) => it.getAttribute(name) ?? ""), name);
    places.add(name);
    for (const id of await attributes("[id]", "id")) places.add(`${name}#${id.replace("manual-", "")}`);
    for (const place of await attributes("[data-place]", "data-place")) linked.add(place);
  }
  expect([...linked].filter((place) => !places.has(place))).toEqual([]);

  await manual.getByRole("navigation").getByRole("link", { name: "Glossary" }).click();
  await expect(manual.getByRole("heading", { level: 2 })).toHaveText("Glossary");
  await manual.getByRole("link", { name: "Build a first model" }).first().click();
  const course = manual.getByRole("link", { name: "the course" });
  const alone = await playground.newTab((await course.getAttribute("href")) ?? "");
  await expect(alone.heading("The course")).toBeInViewport();
  await course.click();
  await expect(playground.heading("The course")).toBeInViewport();
  await expect(page).toHaveURL(/#example=oauth2$/);
});

test("a phone keeps the name, and a word on each button", async ({ playground, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await playground.open();
  await expect(playground.heading("mapsynth")).toBeInViewport({ ratio: 1 });
  for (const name of ["Documents", "Course", "Manual", "Teach", "Export", "Share"]) {
    await expect(playground.button(name)).toBeInViewport({ ratio: 1 });
    expect(await playground.button(name).evaluate((it: HTMLElement) => it.scrollWidth <= it.clientWidth && it.innerText)).toBe(name);
  }
});

test("the examples are grouped by topic, each with a line on what it shows", async ({ playground, page }) => {
  await playground.open();
  const picker = page.getByRole("combobox", { name: "Open model" });
  await expect(picker.locator("optgroup[label='OAuth and single sign-on']")).toContainText("Mix-up between servers — A client hands");
  await playground.chooseModel("Mix-up between servers");
  await expect(picker.locator("option:checked")).toHaveText("Mix-up between servers");
});
