import { gzippedSizes } from "../../scripts/site/sizes.ts";
import { expect, test } from "./fixtures.ts";

// This holds for the release build, and not for `scripts/build --quick`.
test("the whole site is under 1 MB gzipped", () => {
  const total = [...gzippedSizes("dist").values()].reduce((sum, size) => sum + size);
  expect(total).toBeLessThan(1_000_000);
});
