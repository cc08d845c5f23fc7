// Logins that real software makes are recorded afresh and audited, and the attack that is found is carried out.

import { readFileSync } from "node:fs";
import type { Locator } from "@playwright/test";
import { expect, test, type Playground } from "./fixtures.ts";
import { PASSWORD, RealLogin, type Design } from "./real-login.ts";

const SECURE_IF = "It is secure if these checks are made";
const INSECURE = "No choice of checks makes it secure";

const login = new RealLogin();
test.beforeAll(() => login.start());
test.afterAll(() => login.stop());

async function record(design: Design): Promise<string> {
  login.design = design;
  const file = test.info().outputPath("login.har");
  const browser = await login.newBrowser(file);
  const page = await browser.newPage();
  await login.logIn(page, "alice");
  await expect(page.getByRole("heading")).toHaveText("Hello, alice");
  await browser.close();
  return readFileSync(file, "utf8");
}

async function drop({ page }: Playground, text: string, name = "login.har"): Promise<Locator> {
  const dataTransfer = await page.evaluateHandle(
    ({ text, name }) => {
      const data = new DataTransfer();
      data.items.add(new File([text], name));
      return data;
    },
    { text, name },
  );
  await page.locator("main").dispatchEvent("drop", { dataTransfer });
  return page.getByRole("dialog", { name: "Audit a login" });
}

/** Eve logs in as herself, keeps the callback, and has Alice's browser follow it. Returns what Alice sees. */
async function forgeLogin(): Promise<string | null> {
  const [eve, alice] = [await login.newBrowser(), await login.newBrowser()];
  const callback = await login.callbackOf(await eve.newPage(), "eve");
  const page = await alice.newPage();
  // With a login of her own under way, Alice has whatever cookie the shop asks for.
  await page.goto("https://shop.test/login");
  await login.lureTo(page, callback);
  const seen = await page.getByRole("heading").textContent();
  await Promise.all([eve.close(), alice.close()]);
  return seen;
}

test("the login CSRF that the audit finds works on the real client, and fails after the repair", async ({ playground }) => {
  await playground.open();
  const dialog = await drop(playground, await record({}));
  await expect(playground.heading(INSECURE)).toBeVisible();
  await expect(dialog.getByRole("status")).toContainText("Login CSRF");
  await expect(dialog.locator(".chart")).toContainText("shop.test/auth/callback");
  await expect(dialog).toContainText("Send state");
  await expect(dialog).toContainText("sets a cookie with SameSite=Lax");
  expect(await forgeLogin()).toBe("Hello, eve");

  await drop(playground, await record({ state: true, cookie: "Lax" }));
  await expect(playground.heading(SECURE_IF)).toBeVisible();
  await expect(dialog.getByRole("list", { name: "Checks" })).toContainText("state is the one kept for this browser, by the cookie shop.login");
  await expect(dialog.getByRole("list", { name: "Stronger attackers" })).toContainText(/sibling = shop\.test\), it falls/);
  expect(await forgeLogin()).toBe("Refused");
});

test("an ID token in a form, and PKCE with a fragment, each get their checks", async ({ playground }) => {
  await playground.open();
  const dialog = await drop(playground, await record({ idToken: true, nonce: true, mode: "form_post", cookie: "None" }));
  await expect(dialog.getByRole("list", { name: "Checks" })).toContainText(/signed with login\.test's key.*nonce is the one kept/);
  await expect(dialog).toContainText("Body: id_token=<id_token>");

  await drop(playground, await record({ pkce: true, mode: "fragment", cookie: "Lax" }));
  await expect(dialog.getByRole("list", { name: "Checks" })).toContainText("code_verifier kept for this browser");
  await expect(dialog).toContainText("/auth/callback#code=<code>");
  await expect(playground.heading(SECURE_IF)).toBeVisible();
});

test("no secret of a recording reaches the page, a draft or a link, whatever the file is called", async ({ playground, page }) => {
  const har = await record({ state: true, cookie: "Lax" });
  const secrets = [...har.matchAll(/\b(?:code|state|shop\.\w+|_session|_interaction)=([\w-]{20,})/g)].map((match) => match[1] ?? "");
  expect(new Set(secrets).size).toBeGreaterThanOrEqual(6);

  await playground.open();
  await drop(playground, har.replaceAll("shop.login", "<img/src/onerror>"), "export.json");
  await expect(playground.heading(SECURE_IF)).toBeVisible();
  await expect(page.locator("dialog img")).toHaveCount(0);
  const shown = await page.content();
  await playground.button("Open the model").click();
  const source = await playground.source();
  expect(source).toContain("mapping recorded");
  const shared = await (await playground.newTab(await playground.share())).source();
  const stored = await page.evaluate(() => JSON.stringify(Object.entries(localStorage)));
  expect(stored).toContain("login.test");
  for (const secret of [...secrets, PASSWORD]) expect([shown, source, shared, stored].join()).not.toContain(secret);
});

test("the example takes one click, and a file without a login says how to record one", async ({ playground, page }) => {
  await playground.open();
  await playground.button("Audit a recorded login").click();
  await expect(playground.heading(INSECURE)).toBeVisible();
  await playground.expectAccessible();

  const dialog = await drop(playground, '{"log": {"entries": []}}');
  await expect(dialog).toContainText(/It has no requests.*To record a login/);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array((100 << 20) + 1)], "huge.har"));
    window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(dialog).toContainText("larger than 100 MiB");
});
