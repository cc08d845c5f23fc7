// No empty reassurance: what undermines a verdict stands beside it, in every view.

import { readFileSync } from "node:fs";
import { example, expect, type Playground, test } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { pictureOf } from "./pictures.ts";

const headline = (playground: Playground) => playground.view.locator(".job:not(.stale) .outcome").first();
const model = (name: string) => readFileSync(`tests/cases/${name}.msyn`, "utf8");

test("with the attacker left out, no view gives a plain green", async ({ playground }) => {
  const source = `${example("channel").replace("deploy Eve on Receiver(kY)", "")}\nconstraint Mine { writeBob: b.k = kX  writeEve: b.k = kY }`;
  for (const [view, settings, title] of [
    ["verify", {}, "All properties hold"],
    ["synthesize", {}, /secure mappings$/],
    ["synthesize", { find: "insecure" }, "No insecure mapping"],
    ["synthesize", { find: "constraints" }, /^Mine is valid/],
    ["explore", {}, /secure mappings$/],
    ["explore", { explore: "repair" }, "Nothing to repair"],
    ["algorithm", {}, /secure mappings$/],
  ] as const) {
    await playground.open(linkTo({ source, focus: { view, settings } }));
    await playground.expectOutcome(title);
    await expect(headline(playground).getByRole("button", { name: /^Warning.*Eve/ }).first()).toBeInViewport();
    await expect(playground.view.locator(".outcome.secure")).toHaveCount(0);
  }
  await playground.expectAccessible();
});

test("a warning about one mapping is not shown with another", async ({ playground }) => {
  await playground.open(linkTo({ source: `${example("channel")}\nmapping half { writeBob(m) -> encWrite(m, kX) }` }));
  await playground.chooseMapping("half");
  await expect(headline(playground)).toContainText("no rule maps");
  await playground.chooseMapping("secret_only");
  await expect(headline(playground)).toHaveClass(/secure/);
  await expect(headline(playground)).not.toContainText("warning");
});

test("a space says how many combinations it leaves out, and why", async ({ playground }) => {
  await playground.open("#example=bank&view=synthesize");
  await playground.replaceInSource("transfer.method = ?", "transfer.method = ?\n  where transfer.method = POST");
  await playground.button("Synthesize").click();
  await expect(playground.view.getByRole("list", { name: "Left out" })).toContainText(/\d+ left out: .*transfer.method = POST/);

  for (const find of ["secure", "insecure"]) {
    await playground.open(linkTo({ source: model("empty-space"), focus: { view: "synthesize", settings: { find } } }));
    await playground.expectOutcome("The space is empty");
    await expect(playground.view.getByRole("list", { name: "Left out" })).toBeVisible();
  }
});

test("a request that is overheard and never answered shows so in the chart, the simulator and the machines", async ({ playground }) => {
  const source = `data Pin = pin
design {
  event ask(p: Pin) returns (ok: Bool)
  process Caller knows pin { state Ready { send ask(p) } }
  process Office { state Closed  state Open { recv ask(p) returns (true) } }
}
platform {
  event call(p: Pin) returns (ok: Bool)
  process Phone { state On { mapped send call(..) } }
  process Line { state On { mapped recv call(..) returns (..) } }
  process Tap { state On { overhear call(..) } }
}
deploy Caller on Phone
deploy Office on Line
deploy Eve = Tap
property Secrecy: never Eve knows pin
mapping plain { ask(p) returns (ok) -> call(p) returns (ok) }`;
  await playground.open(linkTo({ source }));
  const chart = pictureOf(playground, /attack/);
  for (const words of ["Eve overhears it", "nobody answers", "Eve learns pin"]) await expect(chart).toContainText(words);
  await expect(chart.locator(".ear")).toHaveCount(1);
  await expect(chart.locator(".reply")).toHaveCount(0);
  await playground.showView("Simulate");
  await playground.button(/^ask/).click();
  await expect(playground.view.locator(".sending")).toContainText("nobody answers; Eve overhears it");
  await playground.showView("Machines");
  await expect(pictureOf(playground, "Eve’s Tap")).toContainText("overhear call(..)");
});
