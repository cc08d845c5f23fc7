import { expect, type Locator } from "@playwright/test";
import type { Playground } from "./playground.ts";

/** A picture in the view that is on show, by its title. */
export function pictureOf(playground: Playground, title: string | RegExp): Locator {
  return playground.view.getByRole("figure", { name: title, exact: true });
}

/** The step, state or transition that a picture marks as the present one. */
export function current(figure: Locator): Locator {
  return figure.locator("[aria-current=true]");
}

/** An option in a table of decisions. */
export function option(playground: Playground, decision: string, name: string): Locator {
  const row = playground.view.getByRole("group", { name: decision, exact: true });
  return row.locator(".option").filter({ has: playground.page.getByText(name, { exact: true }) });
}

// A picture is replaced whenever it is redrawn, and one that is off the page measures nothing.
// So these find it and read it in one go, from an element that stays.

/** The colour of a text in a picture. */
export async function fillOf(figure: Locator, words: string): Promise<string> {
  await expect(figure.getByText(words)).toBeVisible();
  return figure.evaluate((figure, words) => {
    const text = Array.from(figure.querySelectorAll("text")).find((text) => text.textContent === words);
    return text ? getComputedStyle(text).fill : `no text reads ${words}`;
  }, words);
}

/** In pixels, as it is shown. */
export function pictureWidth(figure: Locator): Promise<number> {
  return figure.evaluate((figure) => figure.querySelector("svg.picture")?.getBoundingClientRect().width ?? NaN);
}

/** Texts of the view's pictures that cover one another or stick out, as the browser sets them. */
export function collisions(playground: Playground): Promise<string[]> {
  return playground.view.evaluate((view) =>
    Array.from(view.querySelectorAll("svg.picture")).flatMap((picture) => {
      const frame = picture.getBoundingClientRect();
      const texts = Array.from(picture.querySelectorAll("text"), (text) => ({
        words: text.textContent,
        box: text.getBoundingClientRect(),
      }));
      return texts.flatMap(({ words, box }, index) => {
        const covers = (other: DOMRect) =>
          Math.min(box.right, other.right) - Math.max(box.left, other.left) > 1 &&
          Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top) > 3;
        const faults = texts.slice(0, index).filter((other) => covers(other.box));
        const sticksOut = box.left < frame.left || box.right > frame.right || box.bottom > frame.bottom;
        return [...faults.map((other) => `${words} covers ${other.words}`), ...(sticksOut ? [`${words} sticks out`] : [])];
      });
    }),
  );
}
