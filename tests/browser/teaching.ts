// What the specs of the course, of exercises and of exports share.

import { expect, type Locator } from "@playwright/test";
import { spawnSync } from "node:child_process";
import type { Playground } from "./playground.ts";

/** Runs the real command. `scripts/test` builds it. */
export function mapsynth(...words: string[]): { status: number | null; stdout: string } {
  const run = spawnSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/debug/mapsynth`, words, { encoding: "utf8" });
  if (run.error) throw run.error;
  return run;
}

export function task(playground: Playground): Locator {
  return playground.page.getByRole("region", { name: "Task" });
}

export async function expectMark(playground: Playground, mark: "Passed" | "Not yet"): Promise<void> {
  await playground.button("Check my answer").click();
  await expect(task(playground).locator(".job:not(.stale)").getByRole("heading", { name: mark })).toBeVisible();
}

/** Presses a button, and saves what it downloads into a folder. Gives the file's path. */
export async function saved(playground: Playground, button: string, folder: string): Promise<string> {
  const [download] = await Promise.all([playground.page.waitForEvent("download"), playground.button(button).click()]);
  const path = `${folder}/${download.suggestedFilename()}`;
  await download.saveAs(path);
  return path;
}
