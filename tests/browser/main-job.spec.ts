import { expect, test } from "./fixtures.ts";

test("the first screen shows an attack on the channel, and leads to its secure mappings", async ({ playground }) => {
  await playground.open();
  await playground.expectOutcome("Attack found");
  await expect(playground.view).toContainText("encWrite(secret, none)");
  await expect(playground.button("Find secure mappings")).toBeInViewport();

  await playground.button("Find secure mappings").click();
  await playground.expectOutcome("12 secure mappings");
  await expect(playground.view).toContainText("81 candidates");
});

test("a changed channel gets a different, correct count", async ({ playground }) => {
  await playground.open("#example=channel&view=synthesize");
  await playground.expectOutcome("12 secure mappings");

  await playground.replaceInSource(/property Delivery:[^]*?writeEve\(public\)/, "");
  await expect(playground.view.getByText("Out of date").first()).toBeVisible();
  await playground.button("Synthesize").click();
  await playground.expectOutcome("54 secure mappings");

  await playground.replaceInSource(/property Confidentiality:.*/, "");
  await playground.button("Synthesize").click();
  await playground.expectOutcome("72 secure mappings");
});

test("OAuth 2.0 has session swapping under plain, and secure mappings only while a value is echoed", async ({ playground }) => {
  await playground.open();
  await playground.chooseModel("OAuth 2.0");
  await expect(playground.view).toContainText("Authenticity");
  await playground.chooseMapping("plain");
  await playground.expectOutcome("Attack found");
  await playground.button("Step forward").click();
  // Alice's browser forwards Eve's code, and Client fetches Eve's token for Alice's session.
  for (const part of ["authorize(eve, evePwd)", "evil/index", "forward(eveCode, session", "getToken(eveCode)"]) {
    await playground.button("Step forward").click();
    await expect(playground.view).toContainText(part);
  }
  await playground.chooseMapping("state");
  await playground.expectOutcome("All properties hold");

  await playground.showView("Synthesize");
  await playground.expectOutcome(/^[\d,]+ secure mappings$/);
  await expect(playground.view).toContainText("echo query[1]");

  await playground.replaceInSource(/(\? in \{none, code), echo query\[1\]\}/g, "$1}");
  await playground.button("Synthesize").click();
  await playground.expectOutcome("Nothing works");
});
