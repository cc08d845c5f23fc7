import { Marked } from "marked";
import { readFileSync } from "node:fs";

/** A page of the manual as a piece of HTML, for the playground's syntax panel. */
export function renderReference(path: string): string {
  const marked = new Marked({
    renderer: {
      // The rest of the manual is not on the site, and the URL's fragment belongs to the model.
      link({ href, tokens }) {
        return href.startsWith("https://") ? false : this.parser.parseInline(tokens);
      },
      // The page has its own first heading.
      heading({ depth, tokens }) {
        const tag = `h${String(depth + 1)}`;
        return `<${tag}>${this.parser.parseInline(tokens)}</${tag}>\n`;
      },
    },
  });
  return marked.parse(readFileSync(path, "utf8"), { async: false });
}
