// Holds the `web` library against Chromium. Each test has the browser and the engine do the same
// thing, and compares the requests that arrive with those that the engine allows.

import { expect, test, type Page } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { RealWeb, submitting, type Arrival, type Reply } from "./real-web.ts";
import { mapsynth } from "./teaching.ts";

const web = new RealWeb();
test.beforeAll(() => web.start());
test.afterAll(() => web.stop());

const METHODS = ["GET", "POST"];
const SCHEMES = ["https", "http"];
const TARGET = "https://bank.test/target";

interface Scenario {
  switches?: string;
  entry?: string;
  /** What the bank's `login` returns, and its and the other site's `go`. */
  login?: string;
  go?: string;
}

/** Which of the goals the engine can reach, once Alice has logged in at the bank. */
function allowed(scenario: Scenario, goals: Record<string, string>): string[] {
  const { switches = "switch lures = false", entry = "", login = "", go = "unmapped" } = scenario;
  const clauses = Object.values(goals).map((goal) => `possible ${goal}`);
  const model = `use web
    ${switches}
    extend Host = bank | other
    extend Path = login | go | target
    extend EntryPages = {login, ${entry}}
    extend Query(code: Secret?)
    extend Form(note: Secret?)
    data Secret = secret | note | planted | pwd
    design {
      event login()  event go()  event hit()
      process Alice knows note { state Out { send login() -> In }  state In { send go()  send hit() } }
      process Eve knows planted { state Scheming }
      process Bank knows secret {
        state Up { recv login()  recv hit()  ${go.includes("bank, go") ? "recv go()" : ""} }
      }
      process Other { state Up { ${go.includes("other, go") ? "recv go()" : ""} } }
    }
    deploy Alice on Browser(bank, pwd, Eve)
    deploy Eve on Attacker
    deploy Bank on Server(bank)
    deploy Other on Server(other)
    property Goals: ${clauses.join(", ")}
    mapping m {
      login() -> request(POST, bank, login, query: Query(code: ${login.includes("policy") ? "note" : "none"})) returns (${login})
      go() -> ${go}
      hit() -> request(any, bank, target, form: any, scheme: any)
    }`;
  const file = test.info().outputPath("model.msyn");
  writeFileSync(file, model);
  const { stdout } = mapsynth("--json", "verify", file, "--mapping", "m");
  const report = JSON.parse(stdout) as { properties?: { clauses: { holds: boolean }[] }[] };
  expect(report.properties, stdout).toBeDefined();
  return Object.keys(goals)
    .filter((_, index) => report.properties?.[0]?.clauses[index]?.holds)
    .sort();
}

/** Each way in which a request of Alice's browser can arrive at the bank. */
function requests(schemes: string[], bodies = false): Record<string, string> {
  const goals: Record<string, string> = {};
  for (const method of METHODS) {
    for (const scheme of schemes) {
      for (const cookie of ["secret", "none"]) {
        for (const body of bodies ? ["note", "none"] : ["_"]) {
          const name = describe(method, scheme, cookie === "secret", body === "note");
          const fields = `_, Form(note: ${body}), Cookies(sid: ${cookie}), ${scheme}`;
          goals[name] = `request(${method}, bank, target, ${fields}) from Alice if Alice at In`;
        }
      }
    }
  }
  return goals;
}

function describe(method: string, scheme: string, cookie: boolean, body: boolean): string {
  return `${method} ${scheme} ${cookie ? "with" : "without"} cookie${body ? ", with body" : ""}`;
}

function seen(arrivals: Arrival[], bodies = false): string[] {
  const names = arrivals.map(({ method, scheme, cookie, body }) =>
    describe(method, scheme, cookie.includes("sid=secret"), bodies && body.includes("note")),
  );
  return [...new Set(names)].sort();
}

function redirect(status: number, location: string): Reply {
  return { status, headers: { location } };
}

async function setCookie(page: Page, host: string, cookie: string): Promise<void> {
  await page.goto(web.serve(`https://${host}/login`, { headers: { "set-cookie": cookie } }));
}

/** Logs in, and then opens one URL for each reply. */
async function arrivals(cookie: string, url: string, replies: Reply[]): Promise<Arrival[]> {
  return web.withPage(async (page) => {
    await setCookie(page, "bank.test", cookie);
    const all = [];
    for (const reply of replies) all.push(await web.arrivalAfter(page, web.serve(url, reply)));
    return all;
  });
}

/** All that a page can do to send the browser to the target, and a redirect in its place. */
function tricks(scheme: string): Reply[] {
  const target = `${scheme}://bank.test/target`;
  const anonymous = (method: string): Reply => ({
    html: `<script>fetch("${target}", { method: "${method}", mode: "no-cors", credentials: "omit" })</script>`,
  });
  const forms = METHODS.map((method) => submitting(method, target));
  return [...forms, ...METHODS.map(anonymous), { html: `<img src="${target}">` }, redirect(302, target)];
}

for (const sameSite of ["None", "Lax", "Strict"]) {
  for (const secure of [true, false]) {
    // Chromium refuses SameSite=None without Secure, so that stands for a cookie with no attributes.
    // For its first two minutes, such a cookie goes with another site's POST.
    const attributes = secure ? `; SameSite=${sameSite}; Secure` : sameSite === "None" ? "" : `; SameSite=${sameSite}`;
    const cookie = `sid=secret${attributes}`;
    const login = `setCookie: Jar(sid: Cookie(secret, ${sameSite}, ${String(secure)}))`;

    test(`${cookie}: from the site's own page`, async () => {
      const replies = METHODS.map((method) => submitting(method, TARGET));
      const real = await arrivals(cookie, "https://bank.test/page", replies);
      expect(allowed({ login, entry: "target" }, requests(["https"]))).toEqual(seen(real));
    });

    test(`${cookie}: from the attacker's site`, async () => {
      const real = [];
      for (const scheme of SCHEMES) real.push(...(await arrivals(cookie, `${scheme}://evil.test/page`, tricks(scheme))));
      expect(allowed({ login, switches: "" }, requests(SCHEMES))).toEqual(seen(real));
    });

    test(`${cookie}: from a sibling's page`, async () => {
      const replies = METHODS.map((method) => submitting(method, TARGET));
      const real = seen(await arrivals(cookie, "https://blog.bank.test/page", replies));
      expect(real).toEqual(["GET https with cookie", "POST https with cookie"]);
      expect(allowed({ login, switches: "switch sibling = bank" }, requests(["https"]))).toEqual(expect.arrayContaining(real));
    });
  }

  const cookie = `sid=secret; SameSite=${sameSite}; Secure`;
  const login = `setCookie: Jar(sid: Cookie(secret, ${sameSite}))`;
  const via = (method: string, host: string, response: string): Scenario => ({
    login,
    entry: "go",
    go: `request(${method}, ${host}, go, form: Form(note: ${method === "POST" ? "note" : "none"})) returns (${response})`,
  });

  for (const status of [301, 302, 303, 307, 308]) {
    test(`SameSite=${sameSite}: a ${String(status)} from another site, and from its own`, async () => {
      for (const [method, host] of [["GET", "other"], ["POST", "other"], ["POST", "bank"]] as const) {
        const go = web.serve(`https://${host}.test/go`, redirect(status, TARGET));
        const first = method === "GET" ? redirect(status, TARGET) : submitting(method, go);
        const real = await arrivals(cookie, method === "GET" ? go : `https://${host}.test/page`, [first]);
        const scenario = via(method, host, `Redirect${String(status)}, Url(bank, target)`);
        expect(allowed(scenario, requests(["https"], true)), `${method} to ${host}`).toEqual(seen(real, true));
      }
    });
  }

  test(`SameSite=${sameSite}: another site's page submits a form by itself`, async () => {
    const real = await arrivals(cookie, "https://other.test/go", [submitting("POST", TARGET)]);
    const scenario = via("POST", "other", "AutoSubmit, Url(bank, target), body: Form(note: note)");
    expect(allowed(scenario, requests(["https"], true))).toEqual(seen(real, true));
  });

  test(`SameSite=${sameSite}: the attacker bounces the site's own form back with a 307`, async () => {
    const bounce = web.serve("https://evil.test/index", redirect(307, TARGET));
    const real = seen(await arrivals(cookie, "https://bank.test/go", [submitting("POST", bounce)]));
    const scenario = { ...via("POST", "bank", "AutoSubmit, Url(evil, index), body: Form(note: note)"), switches: "" };
    expect(real).toEqual(["POST https with cookie"]);
    expect(allowed(scenario, requests(["https"]))).toEqual(expect.arrayContaining(real));
  });
}

test("a sibling can set a cookie, but not one whose name begins with __Host-", async () => {
  const names = { sid: "sid", token: "token", hostToken: "__Host-token" };
  const real = await web.withPage(async (page) => {
    for (const name of Object.values(names)) {
      await setCookie(page, "blog.bank.test", `${name}=planted; Domain=bank.test; Path=/; Secure`);
      await setCookie(page, "evil.test", `${name}=foreign; Domain=bank.test; Path=/; Secure`);
    }
    return (await web.arrivalAfter(page, TARGET)).cookie.split("; ").sort();
  });
  const goals = Object.entries(names).map(([field, name]): [string, string] => [
    `${name}=planted`,
    `request(host: bank, cookie: Cookies(${field}: planted)) from Alice`,
  ]);
  expect(allowed({ switches: "switch sibling = bank" }, Object.fromEntries(goals))).toEqual(real);
  expect(allowed({ switches: "" }, Object.fromEntries(goals))).toEqual([]);
});

for (const secure of [true, false]) {
  test(`a __Host- cookie ${secure ? "with" : "without"} Secure`, async () => {
    const [real] = await arrivals(`__Host-token=secret; Path=/${secure ? "; Secure" : ""}`, TARGET, [{}]);
    const login = `setCookie: Jar(hostToken: Cookie(secret, secure: ${String(secure)}))`;
    const goal = "request(host: bank, cookie: Cookies(hostToken: secret)) from Alice";
    expect(allowed({ login, entry: "target" }, { "__Host-token=secret": goal }).join()).toEqual(real?.cookie);
  });
}

const POLICIES = {
  none: "",
  NoReferrer: "no-referrer",
  SameOrigin: "same-origin",
  OriginOnly: "origin",
  StrictOrigin: "strict-origin",
  OriginWhenCrossOrigin: "origin-when-cross-origin",
  StrictOriginWhenCrossOrigin: "strict-origin-when-cross-origin",
  NoReferrerWhenDowngrade: "no-referrer-when-downgrade",
  UnsafeUrl: "unsafe-url",
};

for (const [policy, header] of Object.entries(POLICIES)) {
  test(`Referrer-Policy ${policy}: whether another site sees the query`, async () => {
    const headers: Record<string, string> = header ? { "referrer-policy": header } : {};
    const pages = [{ html: `<img src="https://evil.test/target">` }, submitting("GET", "https://evil.test/target")];
    const real = await arrivals("a=b", "https://bank.test/page?code=note", pages.map((page) => ({ ...page, headers })));
    const leaks = allowed({ login: `policy: ${policy}` }, { leaks: "Eve knows note" }).length > 0;
    expect(real.map(({ referer }) => referer.includes("code=note"))).toEqual([leaks, leaks]);
  });
}
