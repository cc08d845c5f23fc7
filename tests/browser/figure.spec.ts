import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures.ts";
import { collisions, pictureOf, fillOf } from "./pictures.ts";

test("a diagram is saved as an SVG that needs no stylesheet, and as a PNG", async ({ playground, page, browser }, info) => {
  await playground.open();
  const chart = pictureOf(playground, "A shortest attack on Secrecy");
  const save = async (format: string) => {
    const started = page.waitForEvent("download");
    await chart.getByRole("button", { name: `Download as ${format}` }).click();
    const download = await started;
    expect(download.suggestedFilename()).toBe(`A-shortest-attack-on-Secrecy.${format.toLowerCase()}`);
    const path = info.outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  };
  const colour = await fillOf(chart, "writeBob(secret)");

  const svg = await save("SVG");
  expect(readFileSync(svg, "utf8")).not.toMatch(/var\(|url\(|href|<script/);
  const alone = await browser.newPage();
  await alone.goto(pathToFileURL(svg).href);
  await expect(alone.getByText("writeBob(secret)")).toHaveCSS("fill", colour);
  const width = Number(await alone.locator("svg").getAttribute("width"));
  await alone.close();

  const png = readFileSync(await save("PNG"));
  expect(png.readUInt32BE(16)).toBe(2 * width);
  const colours = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context?.drawImage(image, 0, 0);
    return new Set(new Uint32Array(context?.getImageData(0, 0, image.width, image.height).data.buffer ?? new ArrayBuffer(0))).size;
  }, [...png]);
  expect(colours).toBeGreaterThan(100);
});

test("a picture is drawn once, to the width that it has", async ({ playground, page }) => {
  await page.addInitScript(() => {
    const sizes: (string | null)[] = [];
    Object.assign(window, { sizes });
    new MutationObserver(() => {
      const picture = document.querySelector(".chart svg.picture");
      if (picture) sizes.push(picture.getAttribute("viewBox"));
    }).observe(document, { childList: true, subtree: true });
  });
  await page.setViewportSize({ width: 360, height: 740 });
  await playground.open();
  await expect(pictureOf(playground, "What mapping plain puts where")).toBeVisible();
  expect(new Set(await page.evaluate<string[]>("sizes")).size).toBe(1);
});

const PARTS = [
  "view=verify",
  "view=machines",
  "view=machines&machines=composed",
  "view=simulate",
  "view=synthesize",
  "view=synthesize&find=insecure",
  "view=explore",
  "view=explore&explore=repair",
];

for (const [name, width, colorScheme] of [
  ["channel", 1366, "dark"],
  ["oauth2", 1366, "light"],
  ["oauth1", 360, "light"],
] as const) {
  test(`the pictures of ${name} are legible and accessible at ${String(width)} pixels`, async ({ playground, page }) => {
    test.slow();
    await page.setViewportSize({ width, height: 768 });
    await page.emulateMedia({ colorScheme });
    for (const part of name === "channel" ? [...PARTS, "view=algorithm"] : PARTS) {
      await playground.open(`#example=${name}&${part}`);
      await expect(playground.view.locator("svg.picture").first()).toBeVisible();
      await expect(playground.view.locator("[aria-busy=true]")).toHaveCount(0);
      await page.evaluate(() => document.fonts.ready);
      expect(await collisions(playground), part).toEqual([]);
      expect(await playground.view.evaluate((view) => view.scrollWidth - view.clientWidth), part).toBe(0);
      await playground.expectAccessible();
    }
  });
}
