// Serves the responses that the guide prints, as they stand, to a real browser.

import { expect, test } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { STATUS_CODES } from "node:http";
import { RealWeb, type Reply } from "./real-web.ts";
import { mapsynth } from "./teaching.ts";

const web = new RealWeb();
test.beforeAll(() => web.start());
test.afterAll(() => web.stop());

/** The lines of the response to `login`, as the guide has them. A trace must spell them alike. */
function printed(response: string): string[] {
  const file = test.info().outputPath("model.msyn");
  writeFileSync(
    file,
    `use web
    switch lures = false
    extend Host = bank
    extend Path = login | target
    extend EntryPages = {login}
    extend Jar(theme: Cookie?)
    extend Cookies(theme: Value?)
    data Secret = secret
    design {
      event login()
      process Alice { state Out { send login() } }
      process Bank knows secret { state Up { recv login() } }
    }
    deploy Alice on Browser(bank, attacker: Eve)
    deploy Eve = Attacker
    deploy Bank on Server(bank)
    property Works: possible login() without Eve
    mapping m { login() -> request(POST, bank, login) returns (${response}) }
    synthesize extends m { login.scheme = ? }`,
  );
  const guide = mapsynth("export", file, "--format", "guide").stdout;
  const lines = /```\n(\d{3} [^`]*)\n```/.exec(guide)?.[1]?.split("\n") ?? [];
  expect(lines, guide).not.toEqual([]);
  expect(mapsynth("verify", file, "--mapping", "m", "--honest").stdout).toContain(lines.join(" · "));
  return lines;
}

function replyOf([start = "", ...lines]: string[]): Reply {
  const status = parseInt(start);
  expect(start).toBe(`${String(status)} ${STATUS_CODES[status] ?? ""}`);
  const headers: Record<string, string[]> = {};
  for (const line of lines) {
    const [name = "", value = ""] = line.replace("//bank/", "//bank.test/").split(/: (.*)/);
    (headers[name] ??= []).push(value);
  }
  return { status, headers };
}

for (const sameSite of ["None", "Lax", "Strict"]) {
  for (const secure of [true, false]) {
    test(`Chromium keeps each cookie with SameSite ${sameSite} and Secure ${String(secure)}`, async () => {
      const cookie = `Cookie(secret, ${sameSite}, ${String(secure)})`;
      const url = web.serve("https://bank.test/deep/login", replyOf(printed(`setCookie: Jar(sid: ${cookie}, theme: ${cookie}, hostToken: Cookie(secret, ${sameSite}))`)));
      const jar = await web.withPage(async (page) => {
        await page.goto(url);
        return page.context().cookies();
      });
      const kept = { value: "secret", path: "/", secure, ...(secure || sameSite !== "None" ? { sameSite } : {}) };
      expect(jar.sort((a, b) => (a.name < b.name ? -1 : 1))).toMatchObject([
        { ...kept, name: "__Host-token", secure: true, sameSite },
        { ...kept, name: "sid" },
        { ...kept, name: "theme" },
      ]);
    });
  }
}

test("Chromium follows each redirect", async () => {
  for (const status of [301, 302, 303, 307, 308]) {
    const reply = replyOf(printed(`Redirect${String(status)}, Url(bank, target)`));
    const arrival = await web.withPage((page) => web.arrivalAfter(page, web.serve("https://bank.test/login", reply)));
    expect([reply.status, arrival.path]).toEqual([status, "/target"]);
  }
});

test("Chromium knows each Referrer-Policy, and heeds it", async () => {
  const [whole, origin] = ["https://bank.test/login", "https://bank.test/"];
  // What the page tells its own site, and another.
  for (const [policy, ...told] of [
    ["NoReferrer", "", ""],
    ["SameOrigin", whole, ""],
    ["OriginOnly", origin, origin],
    ["StrictOrigin", origin, origin],
    ["OriginWhenCrossOrigin", whole, origin],
    ["StrictOriginWhenCrossOrigin", whole, origin],
    ["NoReferrerWhenDowngrade", whole, whole],
    ["UnsafeUrl", whole, whole],
  ] as const) {
    const reply = replyOf(printed(`policy: ${policy}`));
    await web.withPage(async (page) => {
      await page.goto(web.serve(whole, reply));
      await page.evaluate(async (name) => {
        // This throws for a name that is no policy, which a header would pass over in silence.
        const request = new Request("/target", { referrerPolicy: name as ReferrerPolicy });
        await fetch(request.url);
        await fetch("https://other.test/target", { mode: "no-cors" });
      }, String(reply.headers?.["Referrer-Policy"]));
    });
    const arrivals = web.arrivals.filter(({ path }) => path === "/target").slice(-2);
    expect(arrivals.map(({ referer }) => referer), policy).toEqual(told);
  }
});
