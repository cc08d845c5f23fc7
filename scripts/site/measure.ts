// Measures dist/ in Chromium: its size, the time to the first result, and synthesis in the page.

import { chromium, type Page } from "@playwright/test";
import type { AddressInfo } from "node:net";
import { serve } from "./server.ts";
import { gzippedSizes, LOADED_LATER, total } from "./sizes.ts";

const RUNS = 7;

/** The page's clock, in ms, when a heading that matches first shows. */
async function headingTime(page: Page, pattern: string): Promise<number> {
  const time = await page.waitForFunction(
    (pattern) =>
      [...document.querySelectorAll("h2")].some((heading) => new RegExp(pattern).test(heading.textContent)) &&
      performance.now(),
    pattern,
  );
  return Number(await time.jsonValue());
}

/** The ms from the click to the result, and the longest main-thread task in between. */
async function synthesize(page: Page): Promise<[number, number]> {
  const tab = await page.getByRole("tab", { name: "Synthesize" }).elementHandle();
  const watch = await page.evaluateHandle((tab) => {
    const watch = { began: performance.now(), longest: 0 };
    new PerformanceObserver((tasks) => {
      watch.longest = Math.max(watch.longest, ...tasks.getEntries().map((task) => task.duration));
    }).observe({ type: "longtask" });
    (tab as HTMLElement).click();
    return watch;
  }, tab);
  const ended = await headingTime(page, "secure mapping");
  // Long enough for the result to be laid out, and for that task to be reported.
  await page.waitForTimeout(500);
  const { began, longest } = await watch.jsonValue();
  return [ended - began, longest];
}

function summary(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  return `median ${String(sorted[sorted.length >> 1])} ms, worst ${String(sorted.at(-1))} ms`;
}

const sizes = gzippedSizes("dist");
for (const [name, size] of sizes) console.log(`${String(size).padStart(8)}  ${name}`);
const early = [...sizes].flatMap(([name, size]) => (LOADED_LATER.test(name) ? [] : [size]));
console.log(`${String(total(early)).padStart(8)}  bytes gzipped before the first result`);
console.log(`${String(total(sizes.values())).padStart(8)}  in all\n`);

const server = await serve("dist", 0);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
for (const example of ["channel", "oauth2", "oauth1"]) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    // Each page has a new profile, with empty caches.
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    // A new profile keeps the browser busy for a moment, which is none of the site's doing.
    await page.waitForTimeout(1000);
    await page.goto(`http://127.0.0.1:${String((server.address() as AddressInfo).port)}/#example=${example}`);
    const first = await headingTime(page, "Attack found");
    const [synthesis, longest] = await synthesize(page);
    runs.push({ first, synthesis, longest });
    await page.close();
  }
  console.log(`${example}, ${String(RUNS)} first visits`);
  console.log(`  first result:            ${summary(runs.map((run) => run.first))}`);
  console.log(`  synthesis, click to end: ${summary(runs.map((run) => run.synthesis))}`);
  console.log(`  longest task meanwhile:  ${summary(runs.map((run) => run.longest))} (0 means under 50)`);
}
await browser.close();
server.close();
