import { expect, type Playground, test } from "./fixtures.ts";
import { pictureOf } from "./pictures.ts";

const counter = (playground: Playground, name: string) =>
  playground.view.getByRole("group", { name, exact: true }).locator("strong");

test("the strategies agree, and generalizing skips most candidates", async ({ playground }) => {
  await playground.open("#example=channel&view=algorithm");
  await playground.expectOutcome("12 secure mappings");
  await expect(counter(playground, "Explored")).toHaveText("81");
  expect(Number(await counter(playground, "Skipped").textContent())).toBeGreaterThan(70);

  await playground.button("Naive").click();
  await expect(counter(playground, "Verified")).toHaveText("81");
  await playground.expectOutcome("12 secure mappings");
  await playground.view.getByRole("checkbox").uncheck();
  await playground.expectOutcome(/^At least/);
  await playground.button("Family").click();
  await playground.expectOutcome("12 secure mappings");
  await expect(playground.view.getByRole("rowheader")).toHaveText(["Generalize, all", "Naive, all", "Naive, first", "Family, all"]);
});

test("the generalization of the channel can be followed step by step", async ({ playground, page }) => {
  await playground.open("#example=channel&view=algorithm");
  const grid = pictureOf(playground, "Every candidate");
  await expect(playground.view).toContainText("The next candidate fails");
  await expect(grid.locator(".cell.invalid")).toHaveCount(1);
  await playground.button("Step forward").click();
  await expect(playground.view).toContainText("With writeEve(secret).k = kX as well, all still fail");
  for (let i = 0; i < 8; i++) await page.keyboard.press("ArrowRight");
  await expect(playground.view).toContainText("It rules out 54 mappings at once");

  await playground.open("#example=channel&view=algorithm&stage=999");
  await expect(grid.locator(".cell.valid")).toHaveCount(12);
  await expect(grid.locator(".cell.invalid")).toHaveCount(69);
});

test("the counts grow while a long search runs, and it can be stopped", async ({ playground }) => {
  await playground.open("#example=oauth2&view=algorithm&strategy=naive");
  await playground.button("Run").click();
  const explored = counter(playground, "Explored");
  await expect(explored).not.toHaveText("0");
  await expect(explored).not.toHaveText((await explored.textContent()) ?? "");
  await playground.button("Stop").click();
  await playground.expectOutcome("Stopped");
});
