// The page as a user drives it: by roles and visible text.

import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Locator, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";

/** The text of a bundled example or library. */
export function example(name: string): string {
  return readFileSync(`examples/${name}.msyn`, "utf8");
}

export class Playground {
  readonly editor: Locator;
  /** The view that is on show. */
  readonly view: Locator;

  constructor(
    readonly page: Page,
    public site: string,
  ) {
    this.editor = page.getByRole("textbox", { name: "Model source" });
    this.view = page.getByRole("tabpanel");
  }

  /** Opens a URL, or a fragment such as `#example=oauth2`. */
  async open(link = ""): Promise<void> {
    await this.page.goto(link.startsWith("http") ? link : this.site + link);
    await expect(this.page.getByText("Loading mapsynth")).toHaveCount(0);
  }

  /** Another tab of the same browser. */
  async newTab(link = ""): Promise<Playground> {
    const tab = new Playground(await this.page.context().newPage(), this.site);
    await tab.open(link);
    return tab;
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  heading(name: string | RegExp): Locator {
    return this.page.getByRole("heading", { name, exact: true });
  }

  /** Waits for a headline that is about the text as it is now. */
  async expectOutcome(title: string | RegExp): Promise<void> {
    await expect(this.view.locator(".job:not(.stale)").getByRole("heading", { name: title, exact: true }).first()).toBeVisible();
  }

  async showView(name: string): Promise<void> {
    await this.page.getByRole("tab", { name, exact: true }).click();
  }

  async chooseMapping(name: string): Promise<void> {
    await this.view.getByRole("combobox", { name: "Mapping", exact: true }).selectOption({ label: name });
  }

  async chooseModel(title: string): Promise<void> {
    const picker = this.page.getByRole("combobox", { name: "Open model" });
    const labels = await picker.locator("option").allTextContents();
    await picker.selectOption({ label: labels.find((label) => label.startsWith(`${title} — `)) ?? title });
  }

  /** All of the model, by way of the clipboard: the editor draws only the lines in sight. */
  async source(): Promise<string> {
    await this.editor.press("ControlOrMeta+a");
    await this.editor.press("ControlOrMeta+c");
    return this.clipboard();
  }

  async setSource(text: string): Promise<void> {
    await this.page.bringToFront();
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.editor.press("ControlOrMeta+a");
    await this.editor.press("ControlOrMeta+v");
  }

  async replaceInSource(from: string | RegExp, to: string): Promise<void> {
    const before = await this.source();
    const after = before.replace(from, to);
    expect(after, `the model has ${String(from)}`).not.toBe(before);
    await this.setSource(after);
  }

  async typeAtEnd(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+End");
    await this.page.keyboard.type(text);
  }

  /** The link that Share copies. */
  async share(): Promise<string> {
    await this.button("Share").click();
    await expect(this.page.getByText("Copied to the clipboard")).toBeVisible();
    await this.page.keyboard.press("Escape");
    await expect(this.page.locator("dialog")).toHaveCount(0);
    return this.clipboard();
  }

  async clipboard(): Promise<string> {
    await this.page.bringToFront();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async expectAccessible(): Promise<void> {
    // Every rule is run. It only spares describing each element that passes, and a second tab for other origins' frames.
    const axe = new AxeBuilder({ page: this.page }).options({ resultTypes: ["violations"] }).setLegacyMode();
    const { violations } = await axe.analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
}
