import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { expect, test } from "../fixtures.ts";

/** Every file of that folder is bundled, so a new one is an edit that leaves the checkout's own files alone. */
const EDIT = "static/styles/trunk-serve-test.css";
/** With nothing compiled yet, the first build takes minutes. */
const BUILD_MS = 900_000;

async function freePort(): Promise<string> {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return String(port);
}

test("trunk serve serves a working page, and reloads it after an edit", async ({ playground, page }, info) => {
  test.setTimeout(BUILD_MS);
  const port = await freePort();
  const trunk = spawn("trunk", ["serve", "--address", "127.0.0.1", "--port", port, "--dist", "target/site/trunk-serve"]);
  let log = "";
  for (const stream of [trunk.stdout, trunk.stderr]) stream.on("data", (text: Buffer) => (log += text.toString()));
  try {
    playground.site = `http://127.0.0.1:${port}/`;
    await expect.poll(() => log.includes(playground.site) || trunk.exitCode !== null, { timeout: BUILD_MS }).toBe(true);
    await playground.open("#example=channel&view=synthesize");
    await expect(playground.view).toContainText("secure mappings");

    writeFileSync(EDIT, 'h1::after { content: "edited"; }');
    // The page is between two loads at some of these moments.
    await expect(async () => {
      expect(await page.evaluate(() => getComputedStyle(document.querySelector("h1") ?? document.body, "::after").content)).toBe('"edited"');
    }).toPass({ timeout: 120_000 });
    await expect(playground.view).toContainText("secure mappings");
  } finally {
    await page.goto("about:blank");
    if (trunk.kill()) await once(trunk, "exit");
    rmSync(EDIT, { force: true });
    await info.attach("trunk.log", { body: log });
  }
});
