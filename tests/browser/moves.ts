// The forms of the Simulate view.

import { expect, type Locator } from "@playwright/test";
import type { Playground } from "./playground.ts";

export function movesOf(playground: Playground, node: string): Locator {
  return playground.view.locator(".job:not(.stale)").getByRole("group", { name: `${node}’s moves` });
}

/** Opens one of a node's moves, and gives its form. */
export async function fillIn(playground: Playground, node: string, title: RegExp, fields: Record<string, string> = {}): Promise<Locator> {
  await movesOf(playground, node).getByRole("button", { name: title }).first().click();
  const form = playground.view.locator(".request-form");
  await expect(form.locator(".request")).toBeVisible();
  for (const [name, value] of Object.entries(fields)) {
    const field = form.getByLabel(name, { exact: true });
    if (!(await field.isVisible())) await form.getByText("More fields").click();
    await field.selectOption(value);
  }
  return form;
}

export async function send(playground: Playground, node: string, title: RegExp, fields: Record<string, string> = {}): Promise<void> {
  const form = await fillIn(playground, node, title, fields);
  await form.getByRole("button", { name: "Send" }).first().click();
  await expect(form).toHaveCount(0);
}
