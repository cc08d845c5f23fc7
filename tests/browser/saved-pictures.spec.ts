// Each kind of picture is saved, drawn by resvg, and compared with what the page shows.

import type { Locator, Page } from "@playwright/test";
import { Resvg } from "@resvg/resvg-js";
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, test } from "./fixtures.ts";
import { pictureOf } from "./pictures.ts";

/** The widest of the usual fonts, which is what a viewer on Linux falls back on. */
const FONTS = ["DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono", "DejaVuSansMono-Bold"].map(
  (name) => `node_modules/dejavu-fonts-ttf/ttf/${name}.ttf`,
);
/** Pictures are compared in squares of this many pixels, as their letters differ. */
const SQUARE = 24;

function drawn(svg: string, width: number): PNG {
  const font = { loadSystemFonts: false, fontFiles: FONTS };
  return PNG.sync.read(new Resvg(svg, { font, fitTo: { mode: "width", value: width } }).render().asPng());
}

/** The largest difference, from 0 to 255, between the mean colours of two squares in the same place. */
function difference(a: PNG, b: PNG): number {
  const mean = ({ data, width }: PNG, left: number, top: number, channel: number) => {
    let sum = 0;
    for (let y = top; y < top + SQUARE; y++) for (let x = left; x < left + SQUARE; x++) sum += data[(y * width + x) * 4 + channel] ?? 0;
    return sum / SQUARE ** 2;
  };
  let largest = 0;
  for (let top = 0; top + SQUARE < Math.min(a.height, b.height); top += SQUARE) {
    for (let left = 0; left + SQUARE < a.width; left += SQUARE) {
      for (const channel of [0, 1, 2]) largest = Math.max(largest, Math.abs(mean(a, left, top, channel) - mean(b, left, top, channel)));
    }
  }
  return largest;
}

/** The texts that begin in a box and end outside it, or outside the picture, when they are set in the fallback fonts. */
async function overruns(page: Page, svg: string): Promise<string[]> {
  const faces = FONTS.map((path) => {
    const [family, weight] = [path.includes("Mono") ? "FallbackMono" : "FallbackSans", path.includes("Bold") ? "bold" : "normal"];
    return `@font-face { font-family: ${family}; font-weight: ${weight}; src: url(data:font/ttf;base64,${readFileSync(path, "base64")}) }`;
  });
  const inFallback = svg.replace(/font-family="[^"]*"/g, (fonts) => `font-family="Fallback${fonts.includes("monospace") ? "Mono" : "Sans"}"`);
  await page.setContent(`<style>${faces.join("")}</style>${inFallback}`);
  return page.evaluate(async () => {
    await Promise.all([...document.fonts].map((font) => font.load()));
    const boxes = Array.from(document.querySelectorAll("rect"), (rect) => rect.getBBox());
    return Array.from(document.querySelectorAll("text")).flatMap((text) => {
      const { x, y, width, height } = text.getBBox();
      const [anchor, middle] = [Number(text.getAttribute("x")), y + height / 2];
      const around = boxes.filter((box) => box.x < anchor && anchor < box.x + box.width && box.y < middle && middle < box.y + box.height);
      return around.some((box) => x < box.x - 1 || x + width > box.x + box.width + 1) ? [text.textContent] : [];
    });
  });
}

async function savedSvg(page: Page, figure: Locator): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), figure.getByRole("button", { name: "Download as SVG" }).click()]);
  return readFileSync(await download.path(), "utf8");
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`every kind of picture looks the same in another program, in the ${colorScheme} theme`, async ({ playground, page, browser }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 1700, height: 2400 });
    const blank = await browser.newPage();
    for (const [link, title] of [
      ["oauth2", /^A shortest attack/],
      ["oauth2", /^What mapping plain/],
      ["oauth2&view=machines", "Who runs on what"],
      ["oauth2&view=machines", "Client"],
      ["channel&view=machines&machines=composed", "The states of the whole system"],
      ["channel&view=synthesize", /as a picture$/],
      ["channel&view=algorithm&stage=20", "Every candidate"],
    ] as const) {
      await playground.open(`#example=${link}`);
      const figure = pictureOf(playground, title);
      await expect(figure).toBeVisible();
      await expect(playground.view.locator("[aria-busy=true]")).toHaveCount(0);
      const svg = await savedSvg(page, figure);
      expect(svg).not.toMatch(/="(?:rgba?|color|light-dark)\(/);
      const shown = PNG.sync.read(await figure.locator("svg.picture").screenshot());
      expect(difference(shown, drawn(svg, shown.width)), String(title)).toBeLessThan(75);
      expect(await overruns(blank, svg), String(title)).toEqual([]);

      // The comparison notices a colour that the other program cannot read.
      const spoilt = svg.replace(/(?<=<rect [^>]*)fill="[^"]*"/g, `fill="${colorScheme === "light" ? "black" : "white"}"`);
      expect(difference(shown, drawn(spoilt, shown.width))).toBeGreaterThan(150);
    }
    await blank.close();
  });
}
