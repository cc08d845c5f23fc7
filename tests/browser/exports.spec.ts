// Each text format is read by its own parser: Graphviz, Mermaid, and marked for Markdown.

import { Graphviz } from "@hpcc-js/wasm-graphviz";
import type { Page } from "@playwright/test";
import { marked } from "marked";
import type { Mermaid } from "mermaid";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { example, expect, test } from "./fixtures.ts";
import { mapsynth, saved } from "./teaching.ts";

const MARKUP = "<b>x</b><br/> &amp; #35; %%{init}%% `a` *b* _c_ $$d$$ \\N \\ | ; style:#f; www.example.org https://example.org ![e](f)";
/** A `shown` text has its own uses for braces and brackets. */
const SHOWN = `wrap: ${MARKUP.replace(/[{}[\]]/g, "")}`;
const TITLE = `"${MARKUP}" end\\`;

/** The channel, with markup wherever a model can hold some, and nodes named like keywords. */
function hostileModel(folder: string): string {
  const source = example("channel")
    .replace("event encWrite(m: Msg, k: Key)", () => `event encWrite(m: Msg, k: Key) shown "${SHOWN}"`)
    .replace("// The secret never arrives on Eve's channel.", () => `// ${MARKUP}`)
    .replace("if m != secret", "if m != secret && true")
    .replaceAll(/\bBob\b/g, "end")
    .replaceAll(/\bAlice\b/g, "_subgraph_")
    .replaceAll("SecretLearned", "node");
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/hostile.msyn`, source);
  return `${folder}/hostile.msyn`;
}

function exported(file: string, format: string, ...flags: string[]): string {
  const { status, stdout } = mapsynth("export", file, "--format", format, ...flags);
  expect(status).toBe(0);
  return stdout;
}

async function textsOf(page: Page, svg: string): Promise<string[]> {
  await page.setContent(svg);
  await expect(page.locator("b, a, img, image, script, math")).toHaveCount(0);
  return (await page.locator("svg text").allTextContents()).map((text) => text.replace(/\s+/g, " ").trim());
}

async function drawnByGraphviz(page: Page, dot: string): Promise<string[]> {
  return textsOf(page, (await Graphviz.load()).dot(dot));
}

async function drawnByMermaid(page: Page, diagram: string): Promise<string[]> {
  await page.addScriptTag({ path: "node_modules/mermaid/dist/mermaid.min.js" });
  const { svg } = await page.evaluate(
    (diagram) => (window as unknown as { mermaid: Mermaid }).mermaid.render("chart", diagram),
    diagram,
  );
  return textsOf(page, svg);
}

test("Graphviz draws the state machines of every example", async ({ page }) => {
  const { examples } = JSON.parse(mapsynth("example", "--json").stdout) as { examples: string[] };
  for (const name of examples.filter((name) => !["http", "web", "network"].includes(name))) {
    expect(await drawnByGraphviz(page, exported(`examples/${name}.msyn`, "dot"))).toContain(name);
  }
  expect(await drawnByGraphviz(page, exported("examples/channel.msyn", "dot"))).toEqual(
    expect.arrayContaining(["platform: Receiver(kY)", "SecretLearned", "send writeEve(m)", "if m != secret"]),
  );
});

test("Mermaid draws session swapping in five events", async ({ page }) => {
  const texts = await drawnByMermaid(page, exported("examples/oauth2.msyn", "mermaid", "--mapping", "plain"));
  expect(texts.filter((text) => /^\d\. /.test(text))).toHaveLength(5);
  expect(texts).toEqual(expect.arrayContaining(["AuthServer", "using what Eve knows", "This breaks Authenticity"]));
  expect(texts).toContainEqual(expect.stringMatching(/^GET client\/forward\?code=eveCode · Cookie: session\d$/));
});

test("markup stays text in DOT", async ({ page }, { outputDir }) => {
  const texts = await drawnByGraphviz(page, exported(hostileModel(outputDir), "dot", "--title", `${TITLE}\n}`));
  expect(texts).toEqual(expect.arrayContaining([`${TITLE} }`, "node", "_subgraph_", "if m != secret && true"]));
});

test("markup stays text in Mermaid", async ({ page }, { outputDir }) => {
  const diagram = exported(hostileModel(outputDir), "mermaid", "--mapping", "plain", "--title", `${TITLE}\nend`);
  expect(await drawnByMermaid(page, diagram)).toEqual(expect.arrayContaining([`${TITLE} end`, SHOWN, "end", "_subgraph_"]));
});

test("markup stays text in the guide", async ({ page }, { outputDir }) => {
  await page.setContent(await marked(exported(hostileModel(outputDir), "guide", "--title", `${TITLE}\n# more`)));
  await expect(page.locator("h1")).toHaveText(`Implementation guide: ${TITLE} # more`);
  await expect(page.locator("li").first()).toHaveText(`Secrecy ${MARKUP.replaceAll("`", "")}`);
  await expect(page.locator("code").getByText(SHOWN, { exact: true }).first()).toBeVisible();
  await expect(page.locator("b, a, img, em, br")).toHaveCount(0);
});

test("the guide to OAuth 2.0 ties its rules to attacks", async ({ page }) => {
  await page.setContent(await marked(exported("examples/oauth2.msyn", "guide")));
  await expect(page.getByRole("heading", { name: /^Operation/ })).toHaveCount(4);
  await expect(page.getByText(/Client refuses forward unless .* instead, Authenticity is broken/)).toBeVisible();
  await expect(page.locator("pre").getByText(/^POST auth\/authorize/)).toBeVisible();
});

test("the page exports what the command does", async ({ playground, page }, { outputDir }) => {
  await playground.open("#example=channel&mapping=plain&property=Confidentiality");
  await playground.button("Export").click();
  for (const [label, format, ...flags] of [
    ["State machines (DOT)", "dot"],
    ["Trace (Mermaid)", "mermaid", "--mapping", "plain", "--property", "Confidentiality"],
    ["Implementation guide (Markdown)", "guide"],
    ["This verification (JSON)", "json", "--mapping", "plain"],
  ] as const) {
    await page.getByLabel("Format").selectOption(label);
    const expected = exported("examples/channel.msyn", format, "--title", "Alice, Bob and Eve", ...flags);
    const preview = format === "guide" ? page.getByRole("article", { name: "Guide" }) : page.getByRole("region", { name: "Preview" });
    await expect(preview).toContainText(expected.slice(0, 40).replace(/^# /, ""));
    expect(readFileSync(await saved(playground, "Download", outputDir), "utf8")).toBe(expected);
  }
  await page.getByLabel("Format").selectOption("All results (JSON)");
  await expect(page.getByRole("region", { name: "Preview" })).toContainText('"subject": "design"');
  await playground.button("Copy").click();
  await expect(page.getByText("Copied to the clipboard")).toBeVisible();
  expect(JSON.parse(await playground.clipboard())).toMatchObject({ synthesis: { valid: "12" } });
});
