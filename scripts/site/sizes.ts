import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/** The files that the page asks for only after its first result. */
export const LOADED_LATER = /(?:^|\/)(?:split_rest\.wasm|editor\.js|layout\.js|offline\.js|manual-.*|licences\.txt)$/;

export function total(sizes: Iterable<number>): number {
  return [...sizes].reduce((sum, size) => sum + size, 0);
}

/** The gzipped bytes of each file of the site. */
export function gzippedSizes(site: string): Map<string, number> {
  const files = readdirSync(site, { recursive: true, withFileTypes: true });
  return new Map(
    files
      .filter((file) => file.isFile())
      .map(({ name, parentPath }) => [name, gzipSync(readFileSync(join(parentPath, name))).length]),
  );
}
