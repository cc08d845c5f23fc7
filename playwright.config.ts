import { defineConfig } from "@playwright/test";

export const asOnAFirstVisit = { reuseContext: false, serviceWorkers: "allow", contextOptions: {} } as const;

export default defineConfig({
  testDir: "tests/browser",
  forbidOnly: process.env.CI !== undefined,
  testIgnore: "published/**",
  workers: 2,
  reporter: "list",
  // These only end a test that hangs. Speed is measured by the benchmarks.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    permissions: ["clipboard-read", "clipboard-write"],
    // Opening the page is most of a test. These halve that: Chromium keeps its compiled code from test to test,
    // fills no offline cache, and draws no spinner. `asOnAFirstVisit` undoes them.
    reuseContext: true,
    serviceWorkers: "block",
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: { executablePath: process.env.CHROMIUM },
  },
});
