// The manual as HTML: a file for each page of docs/. The playground shows its article in a panel.

import { Marked } from "marked";
import { readdirSync, readFileSync } from "node:fs";

/** These come first, and the others follow by name. */
const FIRST = ["tutorial", "glossary", "playground", "audit", "language", "http", "web", "network", "rfc9700", "teaching", "cli"];

/** For those who work on mapsynth. Links lead to them, but the list of pages leaves them out. */
const UNLISTED = ["architecture", "developing", "formats", "hosting", "performance", "spin", "testing"];

/** As GitHub names a heading, so that one link serves both. */
function slug(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}

function link(page: string, heading: string | undefined, text: string, attributes = ""): string {
  const [href, place] = heading === undefined ? ["", page] : [`#manual-${heading}`, `${page}#${heading}`];
  return `<a href="manual-${page}.html${href}" data-place="${place}"${attributes}>${text}</a>`;
}

function render(name: string, markdown: string, names: string[]): string {
  const marked = new Marked({
    renderer: {
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        if (href.startsWith("https://")) return `<a href="${href}" target="_blank" rel="noopener">${text}</a>`;
        const [file = "", heading] = href.split("#");
        const page = file === "" ? name : file.replace(/\.md$/, "");
        // The repository's other files are not on the site.
        return names.includes(page) ? link(page, heading, text) : text;
      },
      // The only picture is of the playground, which the reader has in front of them.
      image: () => "",
      // The playground has its own first heading.
      heading({ depth, text, tokens }) {
        const tag = `h${String(depth + 1)}`;
        return `<${tag} id="manual-${slug(text)}">${this.parser.parseInline(tokens)}</${tag}>\n`;
      },
    },
  });
  return marked.parse(markdown, { async: false });
}

/** Each file's name and text. */
export function renderManual(folder: string): Map<string, string> {
  const found = readdirSync(folder).flatMap((file) => (file.endsWith(".md") ? [file.slice(0, -3)] : []));
  const names = [...new Set([...FIRST.filter((name) => found.includes(name)), ...found.sort()])];
  const pages = names.map((name) => {
    const markdown = readFileSync(`${folder}/${name}.md`, "utf8");
    return { name, markdown, title: (/^# (.*)/m.exec(markdown)?.[1] ?? name).replace(/[`<&]/g, "") };
  });
  return new Map(
    pages.map(({ name, markdown, title }) => {
      const listed = pages.filter((page) => page.name === name || !UNLISTED.includes(page.name));
      const contents = listed.map((page) => link(page.name, undefined, page.title, page.name === name ? ' aria-current="page"' : ""));
      const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · mapsynth</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="page.css">
<article class="prose">
<nav aria-label="Pages">${contents.join("\n")}</nav>
${render(name, markdown, names)}</article>
`;
      return [`manual-${name}.html`, html];
    }),
  );
}
