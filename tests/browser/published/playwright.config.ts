// For `scripts/test published`: what only the published site can show, and the tests that meet
// what it does differently. Its engine is in two parts, and its scripts and modules are shrunk.

import { defineConfig } from "@playwright/test";
import everyday, { asOnAFirstVisit } from "../../../playwright.config.ts";

export default defineConfig({
  ...everyday,
  use: { ...everyday.use, ...asOnAFirstVisit },
  testDir: "..",
  outputDir: "../../../test-results",
  testIgnore: [],
  testMatch: [
    "published/*.spec.ts",
    ...["exports", "first-minute", "licences", "loading", "machines", "main-job", "out-of-memory"].map((name) => `${name}.spec.ts`),
  ],
});
