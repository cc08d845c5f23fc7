import { gzippedSizes, LOADED_LATER, total } from "../../../scripts/site/sizes.ts";
import { expect, test } from "../fixtures.ts";

test("what loads before the first result is within 1.25 MB gzipped", () => {
  const early = [...gzippedSizes("dist")].flatMap(([name, size]) => (LOADED_LATER.test(name) ? [] : [size]));
  expect(total(early)).toBeLessThan(1_250_000);
});

test("the whole site is within 2 MB gzipped", () => {
  expect(total(gzippedSizes("dist").values())).toBeLessThan(2_000_000);
});
