// Runs random scenarios in Chromium and in the engine. Whatever Chromium sends, the `web` library
// allows; and where no attacker steers, it allows nothing else. MAPSYNTH_CASES sets how many.

import { expect, test } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { RealWeb, submitting, type Arrival, type Reply } from "./real-web.ts";
import { mapsynth } from "./teaching.ts";
import { HONEST, scenario, type Cookie, type Hop, type Scenario } from "./web-scenarios.ts";

const CASES = Number(process.env.MAPSYNTH_CASES ?? 30);
const EVIL = "https://evil.test/target";

const web = new RealWeb();
test.beforeAll(() => web.start());
test.afterAll(() => web.stop());

/** The requests of the chain, and which of the values in addresses the attacker's site got. */
interface Seen {
  arrivals: Arrival[];
  leaked: string[];
}

function header({ name, value, sameSite, secure }: Cookie): string {
  return `${name}=${value}; SameSite=${sameSite}${secure ? "; Secure" : ""}`;
}

function address({ hops }: Scenario, index: number): string {
  const hop = hops[index];
  return hop ? `${hop.scheme}://${hop.host}.test/hop${String(index)}?code=code${String(index)}` : EVIL;
}

function policy(hop: Hop | undefined): Record<string, string> {
  return hop?.leaks ? { "referrer-policy": "unsafe-url" } : {};
}

function reply(story: Scenario, hop: Hop, index: number): Reply {
  const next = address(story, index + 1) + (hop.fragment ? `#part${String(index)}` : "");
  const headers = { ...policy(hop), ...(hop.cookie && { "set-cookie": header(hop.cookie) }) };
  if (hop.status === 200) return { headers, html: `<img src="${EVIL}">` };
  if (hop.status === "AutoSubmit") return { headers, ...submitting("POST", next) };
  return { status: hop.status, headers: { ...headers, location: next } };
}

/** The address that the user opens. */
function opening(story: Scenario): string {
  const [first, url] = [story.hops[0], address(story, 0)];
  const evil = (page: Reply): string => web.serve(`${first?.scheme ?? ""}://evil.test/page`, page);
  switch (story.start) {
    case "typed":
      return url;
    case "own form":
      return web.serve(url.replace("hop0", "page"), { headers: policy(first), ...submitting("POST", url) });
    case "mailed link":
      return evil({ status: 302, headers: { location: url } });
    case "GET form":
      return evil({ html: `<form action="${url}"><input name="code" value="code0"></form><script>document.forms[0].submit()</script>` });
    case "POST form":
      return evil(submitting("POST", url));
    case "image":
      return evil({ html: `<img src="${url}">` });
    case "anonymous fetch":
      return evil({ html: `<script>fetch("${url}", { method: "POST", body: "note=note", mode: "no-cors", credentials: "omit" })</script>` });
  }
}

async function inChromium(story: Scenario): Promise<Seen> {
  return web.withPage(async (page) => {
    for (const cookie of story.cookies) {
      await page.goto(web.serve("https://bank.test/login", { headers: { "set-cookie": header(cookie) } }));
    }
    story.hops.forEach((hop, index) => web.serve(address(story, index), reply(story, hop, index)));
    web.arrivals.length = 0;
    const last = await web.arrivalAfter(page, opening(story));
    const isAtEvil = story.hops.at(-1)?.status !== 200 && !["image", "anonymous fetch"].includes(story.start);
    if (isAtEvil) await page.waitForURL(/evil\.test\/target/);
    return {
      arrivals: web.arrivals.filter(({ path }) => path.startsWith("/hop")),
      leaked: `${last.referer} ${isAtEvil ? page.url() : ""}`.match(/(code|part)\d/g) ?? [],
    };
  });
}

function jar(cookies: Cookie[]): string {
  const fields = cookies.map((it) => `${it.name}: Cookie(${it.value}, ${it.sameSite}, ${String(it.secure)})`);
  return `Jar(${fields.join(", ")})`;
}

function status(hop: Hop): string {
  return hop.status === 200 ? "OK" : hop.status === "AutoSubmit" ? hop.status : `Redirect${String(hop.status)}`;
}

function rule(story: Scenario, hop: Hop, index: number): string {
  const [n, after, next] = [String(index), String(index + 1), story.hops[index + 1]];
  const target = next ? `${next.host}, hop${after}, Query(code${after}), ${next.scheme}` : "evil, index";
  const location = hop.status === 200 ? "none" : `Url(${target}, fragment: Fragment(${hop.fragment ? `part${n}` : "none"}))`;
  const honest = { typed: "GET, none", "own form": "POST, Form(note)" } as Record<string, string | undefined>;
  const [method = "", form = ""] = ((index === 0 ? honest[story.start] : undefined) ?? "any, any").split(", ");
  return `step${n}() -> request(${method}, ${hop.host}, hop${n}, Query(code${n}), ${form}, scheme: ${hop.scheme})
    returns (${status(hop)}, ${location}, ${jar(hop.cookie ? [hop.cookie] : [])}, ${hop.leaks ? "UnsafeUrl" : "none"},
      Form(${hop.status === "AutoSubmit" ? "note" : "none"}))`;
}

/** A state of the observer, which goes on when the browser does what Chromium did. */
function watching(hop: Hop, index: number, arrival: Arrival | undefined): string {
  const { method = "", body = "", cookie = "" } = arrival ?? {};
  const value = (name: string): string => new RegExp(`${name}=(\\w+)`).exec(cookie)?.[1] ?? "none";
  const same = `${method}, _, hop${String(index)}, _, Form(${body ? "note" : "none"}), Cookies(sid: ${value("sid")}, extra: ${value("extra")})`;
  return `state Before${String(index)} {
    on request(path: hop${String(index)}) returns (${status(hop)}) from Alice if Alice at In -> Odd
    on request(${same}) returns (${status(hop)}) from Alice if Alice at In -> Before${String(index + 1)}
  }`;
}

/** Each server answers once, and its address is secret, so the attacker cannot make the later requests herself. */
function model(story: Scenario, { arrivals }: Seen, goals: string[]): string {
  const numbers = story.hops.map((_, index) => String(index));
  const isHonest = HONEST.some((it) => it === story.start);
  const served = (host: string): string =>
    numbers.filter((n) => story.hops[Number(n)]?.host === host).map((n) => `recv step${n}() if hop${n} not in done do done += hop${n}`).join(" ");
  return `use web
    switch lures = ${String(!isHonest)}
    extend Host = bank | other
    extend Path = login | hop0 | hop1 | hop2
    extend EntryPages = {login${isHonest ? ", hop0" : ""}}
    extend Query(code: Code?)  extend Form(text: Note?)  extend Fragment(part: Part?)
    extend Jar(extra: Cookie?)  extend Cookies(extra: Value?)
    type Note = note
    data Code = code0 | code1 | code2
    data Part = part0 | part1 | part2
    data Crumb = oldSid | oldExtra | set0 | set1 | set2
    design {
      event login() ${numbers.map((n) => `event step${n}()`).join(" ")}
      process Alice knows ${isHonest ? "code0" : "note"} { state Out { send login() -> In }  state In { ${isHonest ? "send step0()" : ""} } }
      process Eve knows ${isHonest ? "note" : "code0"} { state Scheming }
      process Bank knows Code, Part, Crumb {
        var done: set of Path
        state Up { recv login() if login not in done do done += login  ${served("bank")} }
      }
      process Other knows Code, Part, Crumb { var done: set of Path  state Up { ${served("other")} } }
    }
    deploy Alice on Browser(bank, attacker: Eve)
    deploy Eve on Attacker
    deploy Bank on Server(bank)
    deploy Other on Server(other)
    observer Run {
      ${story.hops.map((hop, index) => watching(hop, index, arrivals[index])).join("\n")}
      state Before${String(arrivals.length)}  state Odd
    }
    property Goals: ${goals.map((goal) => `possible ${goal}`).join(", ")}
    mapping m {
      login() -> request(POST, bank, login) returns (setCookie: ${jar(story.cookies)})
      ${story.hops.map((hop, index) => rule(story, hop, index)).join("\n")}
    }`;
}

interface Report {
  properties?: { clauses: { holds: boolean }[] }[];
  warnings?: { name: string }[];
}

function verified(text: string): Report {
  const file = test.info().outputPath("model.msyn");
  writeFileSync(file, text);
  const { stdout } = mapsynth("--json", "verify", file, "--mapping", "m");
  const report = JSON.parse(stdout) as Report;
  expect(report.properties, stdout).toBeDefined();
  return report;
}

test("the library and Chromium agree on random scenarios", async () => {
  test.setTimeout(120_000 + 3000 * CASES);
  for (let seed = 0; seed < CASES; seed++) {
    const story = scenario(seed);
    const seen = await inChromium(story);
    const about = `seed ${String(seed)}: ${JSON.stringify(story)}\n${JSON.stringify(seen)}`;
    expect(seen.arrivals.length, about).toBe(story.hops.length);
    const done = `Run at Before${String(story.hops.length)}`;
    const goals: [string, boolean][] = [done, ...seen.leaked.map((it) => `${done} and Eve knows ${it}`)].map((it) => [it, true]);
    if (HONEST.some((it) => it === story.start)) {
      const unseen = ["part0", "part1", "part2"].filter((it) => !seen.leaked.includes(it));
      goals.push(["Run at Odd", false], ...unseen.map((it): [string, boolean] => [`${done} and Eve knows ${it}`, false]));
    }
    const report = verified(model(story, seen, goals.map(([goal]) => goal)));
    const found = report.properties?.[0]?.clauses.map((clause) => clause.holds);
    // The library warns of a policy on a redirect, in place of following it.
    const isWarnedOf = (goal: string): boolean => goal.includes("knows code") && !!report.warnings?.some((it) => it.name === "doubted_image");
    expect.soft(goals.filter(([goal, wanted], index) => found?.[index] !== wanted && !isWarnedOf(goal)), about).toEqual([]);
  }
});
