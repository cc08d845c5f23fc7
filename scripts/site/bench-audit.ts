// Drops a recording of 50 MB on the page in dist/: the bundled login, among requests with large responses.

import { chromium } from "@playwright/test";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { serve } from "./server.ts";

const BYTES = 50e6;
const NOISE = 2000;

const server = await serve("dist", 0);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
await page.goto(`http://127.0.0.1:${String((server.address() as AddressInfo).port)}/`);
await page.getByRole("heading", { name: "Attack found" }).waitFor();

const har = JSON.parse(readFileSync("audit/example.har", "utf8")) as { log: { entries: unknown[] } };
const headers = Array.from({ length: 15 }, (_, index) => ({ name: `x-header-${String(index)}`, value: "a value of the usual length" }));
const line = 'export const greeting = (name) => "Hello, " + name; // one of many\n';
const text = line.repeat(Math.ceil((BYTES / NOISE - 2000) / JSON.stringify(line).length));
for (let index = 0; index < NOISE; index++) {
  const request = { method: "GET", url: `https://cdn.test/chunk.js?v=${String(index)}`, headers };
  har.log.entries.push({ _resourceType: "script", request, response: { status: 200, headers, content: { text } } });
}

const watch = await page.evaluateHandle((text) => ({ file: new File([text], "large.har"), began: 0, longest: 0 }), JSON.stringify(har));
await watch.evaluate((watch) => {
  new PerformanceObserver((tasks) => {
    watch.longest = Math.max(watch.longest, ...tasks.getEntries().map((task) => task.duration));
  }).observe({ type: "longtask" });
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(watch.file);
  watch.began = performance.now();
  window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
});
console.log(`${((await watch.evaluate(({ file }) => file.size)) / 1e6).toFixed(0)} MB`);
for (const [what, heading] of Object.entries({ read: "What was recorded", judged: "The smallest repair" })) {
  await page.getByRole("heading", { name: heading }).waitFor({ timeout: 120_000 });
  console.log(`${what} after ${(await watch.evaluate(({ began }) => performance.now() - began)).toFixed(0)} ms`);
}
console.log(`the page's longest task: ${(await watch.evaluate(({ longest }) => longest)).toFixed(0)} ms`);
await browser.close();
server.close().closeAllConnections();
