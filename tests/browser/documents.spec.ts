import { readFileSync } from "node:fs";
import { example, expect, test, type Playground } from "./fixtures.ts";
import { linkTo } from "./links.ts";
import { saved } from "./teaching.ts";

const channel = example("channel");

async function openFile({ page }: Playground, name: string, buffer: Buffer): Promise<void> {
  await page.getByRole("button", { name: "Documents" }).click();
  await page.getByLabel("Open a file").setInputFiles({ name, mimeType: "text/plain", buffer });
}

async function fillStorage({ page }: Playground): Promise<void> {
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(String(key), "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
}

test("edits to a link survive a reload, and hide neither the link nor another draft", async ({ playground, page }) => {
  await playground.open();
  await playground.typeAtEnd("// earlier");
  const earlier = page.url();

  const link = linkTo({ title: "From Bob", source: `${channel}// shared` });
  await playground.open(link);
  await expect(page).toHaveTitle(/From Bob/);
  await playground.typeAtEnd(" and edited");
  await page.reload();
  expect(await playground.source()).toBe(`${channel}// shared and edited`);

  expect(await (await playground.newTab(link)).source()).toBe(`${channel}// shared`);
  expect(await (await playground.newTab(earlier)).source()).toBe(`${channel}// earlier`);
});

test("two tabs on one draft never write over each other", async ({ playground, page }) => {
  await playground.open();
  await playground.typeAtEnd("// both");
  const other = await playground.newTab(page.url());
  await other.expectOutcome("Attack found");
  await playground.typeAtEnd(" first");
  await other.typeAtEnd(" second");
  await expect(other.page.getByText("your edits here go into a copy")).toBeVisible();

  await Promise.all([page.reload(), other.page.reload()]);
  expect(await playground.source()).toBe(`${channel}// both first`);
  expect(await other.source()).toBe(`${channel}// both second`);
});

test("full storage gives a warning, and the edits stay for as long as the tab", async ({ playground, page }) => {
  await playground.open();
  await fillStorage(playground);
  await playground.typeAtEnd("// unsaved");
  await expect(page.getByRole("alert")).toContainText("not saved");
  await playground.chooseModel("OAuth 1.0");
  await expect(page).toHaveTitle(/OAuth/);
  await page.goBack();
  await expect(page).toHaveTitle(/Alice/);
  expect(await playground.source()).toBe(`${channel}// unsaved`);

  await page.evaluate(() => {
    localStorage.clear();
  });
  await playground.typeAtEnd("!");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("blocked storage gives a warning, and the page still works", async ({ playground, page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied", "SecurityError");
      },
    });
  });
  await playground.open();
  await playground.typeAtEnd("// unsaved");
  await expect(page.getByRole("alert")).toContainText("not saved");
  await playground.expectOutcome("Attack found");
});

test("drafts can be started, renamed, reopened and deleted", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Documents").click();
  await playground.button("New model").click();
  await expect(page).toHaveTitle(/Untitled/);
  await playground.expectOutcome("Attack found");
  await playground.button("Documents").click();
  await page.getByRole("textbox", { name: "Title" }).fill("Homework");
  await page.keyboard.press("Enter");
  await playground.expectAccessible();

  const other = await playground.newTab();
  await other.button("Documents").click();
  await other.button(/^Homework/).click();
  await expect(other.page).toHaveTitle(/Homework/);
  await other.button("Documents").click();
  await other.button("Delete").click();
  await other.button("Delete for good").click();
  await expect(other.button(/^Homework/)).toHaveCount(0);
  await expect(playground.button(/^Homework/)).toHaveCount(0);
});

test("resetting an example brings back its text, and keeps the edits as a draft", async ({ playground, page }) => {
  await playground.open();
  await playground.typeAtEnd("// mine");
  await playground.button("Documents").click();
  await playground.button("Reset the example").click();
  await expect(page.getByText("Your edits are kept")).toBeVisible();
  expect(await playground.source()).toBe(channel);

  await playground.button("Documents").click();
  await playground.button(/^Alice, Bob and Eve/).click();
  await expect(page.getByText("Your edits are kept")).toHaveCount(0);
  expect(await playground.source()).toBe(`${channel}// mine`);
});

test("a file saved as UTF-16 with CRLF opens, and downloads as plain text", async ({ playground, page }) => {
  await playground.open("#example=oauth1");
  await openFile(playground, "notes.msyn", Buffer.from(`\ufeff${channel.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(page).toHaveTitle(/^notes/);
  await playground.expectOutcome("Attack found");

  await playground.button("Documents").click();
  const [download] = await Promise.all([page.waitForEvent("download"), playground.button("Download").click()]);
  expect(download.suggestedFilename()).toBe("notes.msyn");
  expect(readFileSync(await download.path(), "utf8")).toBe(channel);
});

test("a file that is far too large is refused, and the model stays", async ({ playground, page }) => {
  await playground.open();
  await openFile(playground, "film.mp4", Buffer.alloc(5 << 20));
  await expect(page.getByRole("alert")).toContainText("“film.mp4” could not be opened");
  expect(await playground.source()).toBe(channel);
});

test("a file dropped on the editor opens as a document of its own", async ({ playground, page }) => {
  await playground.open();
  const dataTransfer = await page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "dropped.msyn"));
    return data;
  }, example("oauth1"));
  await playground.editor.dispatchEvent("drop", { dataTransfer });
  await expect(page).toHaveTitle(/^dropped/);
  await page.goBack();
  await expect(page).toHaveTitle(/^Alice/);
  expect(await playground.source()).toBe(channel);
});

test("a draft from a newer release is left as it is, and says why", async ({ playground, page }) => {
  await page.addInitScript(() => {
    localStorage.setItem("mapsynth.draft.1", `{"version": 2}`);
  });
  await playground.open("#draft=1");
  await expect(page.getByRole("alert")).toContainText("newer mapsynth");
  await playground.typeAtEnd("// mine");
  expect(await page.evaluate(() => localStorage.getItem("mapsynth.draft.1"))).toBe(`{"version": 2}`);
});

test("once a deleted draft has made room, the open one is saved, and is not taken for another tab's", async ({ playground, page }) => {
  await playground.open("#example=oauth2");
  await playground.typeAtEnd("// large");
  await playground.open("#example=channel");
  await fillStorage(playground);
  await playground.typeAtEnd("// unsaved");
  await expect(page.getByRole("alert")).toContainText("not saved");
  await playground.button("Documents").click();
  await page.getByRole("listitem").filter({ hasText: "OAuth 2.0" }).getByRole("button", { name: "Delete" }).click();
  await playground.button("Delete for good").click();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("alert")).toHaveCount(0);

  const address = page.url();
  await playground.typeAtEnd("!");
  await expect(page.getByText("Another tab")).toHaveCount(0);
  expect(await (await playground.newTab(address)).source()).toBe(`${channel}// unsaved!`);
});

test("the browser is asked to keep the drafts once there is one", async ({ playground, page }) => {
  await page.addInitScript("window.asked = 0; navigator.storage.persist = async () => ++window.asked > 0");
  await playground.open();
  await expect(playground.editor).toBeVisible();
  expect(await page.evaluate("asked")).toBe(0);
  await playground.typeAtEnd("// mine");
  expect(await page.evaluate("asked")).toBe(1);
});

test("a backup brings back drafts and progress, and writes over nothing", async ({ playground, page }, { outputDir }) => {
  const restore = async (file: string) => {
    await playground.button("Documents").click();
    await page.getByLabel("Restore a backup").setInputFiles(file);
  };
  await playground.open("#lesson=labels");
  await playground.typeAtEnd("// begun");
  await playground.button("Documents").click();
  const backup = await saved(playground, "Back up drafts and progress", outputDir);
  await page.evaluate("localStorage.clear()");
  await page.goto("about:blank");
  await playground.open();
  await restore(backup);
  await expect(page.getByText("with 1 draft that was not here")).toBeVisible();
  await restore(backup);
  await expect(page.getByText("were here already")).toBeVisible();

  await playground.button("Course").click();
  await playground.button(/several labels.*Begun/).click();
  await expect(page).toHaveTitle(/several labels/);
  await playground.typeAtEnd(" and went on");
  await restore(backup);
  await expect(page.getByText("with 1 draft that was not here")).toBeVisible();
  await page.reload();
  expect(await playground.source()).toMatch(/begun and went on$/);

  await restore("package.json");
  await expect(page.getByRole("alert")).toContainText("“package.json” could not be opened. It is no backup");
});

test("the frozen backup is restored", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Documents").click();
  await page.getByLabel("Restore a backup").setInputFiles("tests/formats/backup-v1.json");
  await expect(page.getByText("The backup is restored")).toBeVisible();
  await playground.button("Course").click();
  await expect(playground.button(/Processes and traces.*Passed/)).toBeVisible();
  await playground.open("#draft=f00d&view=synthesize");
  await playground.expectOutcome("12 secure mappings");
});
