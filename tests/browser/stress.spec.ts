import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";

test("a valid verdict says what it assumes, and a click opens the attack without that", async ({ playground }) => {
  await playground.open(linkTo({ source: readFileSync("tests/cases/planted-over-http.msyn", "utf8") }));
  await playground.chooseMapping("double_submit");
  await playground.expectOutcome("All properties hold");
  const reach = playground.view.getByRole("region", { name: "How far this reaches" });
  await expect(reach).toContainText("the attacker cannot use a sibling subdomain");
  await expect(reach).toContainText(/It survives \d+ of \d+ changes/);

  await reach.getByRole("button", { name: "tampers = true" }).click();
  await expect(reach).toContainText("the attacker can change what is sent without TLS. NoCsrf fails");
  await expect(reach.getByText("This step breaks NoCsrf")).toBeAttached();

  await playground.chooseMapping("plain");
  await playground.expectOutcome("Attack found");
  await expect(reach).toHaveCount(0);
});
