// What every browser test shares: the built site under a sub-path, and a `playground` to drive it.
// Any test fails if the page throws, logs an error, or makes a request to another origin.

import { test as base, expect } from "@playwright/test";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { serve } from "../../scripts/site/server.ts";
import { Playground } from "./playground.ts";

export { expect };
export { Playground, example } from "./playground.ts";

export const SITE_PATH = "/courses/security/";

export function siteUrl(server: Server): string {
  return `http://127.0.0.1:${String((server.address() as AddressInfo).port)}${SITE_PATH}`;
}

export function shutDown(server: Server): void {
  server.close();
  server.closeAllConnections();
}

interface Fixtures {
  playground: Playground;
  /** Errors that a test causes on purpose. */
  expectedErrors: RegExp | undefined;
}

export const test = base.extend<Fixtures, { site: string }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use, { parallelIndex }) => {
      const first = Number(process.env.MAPSYNTH_TEST_PORT ?? 0);
      const server = await serve("dist", first === 0 ? 0 : first + parallelIndex, SITE_PATH);
      await use(siteUrl(server));
      shutDown(server);
    },
    { scope: "worker" },
  ],
  expectedErrors: [undefined, { option: true }],
  playground: async ({ page, context, site, expectedErrors }, use) => {
    const playground = new Playground(page, site);
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => {
      if (message.type() === "error") faults.push(message.text());
    });
    context.on("request", (request) => {
      const { origin, protocol } = new URL(request.url());
      if (protocol !== "data:" && origin !== new URL(playground.site).origin) {
        faults.push(`request to ${request.url()}`);
      }
    });
    await use(playground);
    // The next test may get the same context.
    for (const event of ["weberror", "console", "request"]) context.removeAllListeners(event);
    expect(faults.filter((fault) => !expectedErrors?.test(fault))).toEqual([]);
  },
});
