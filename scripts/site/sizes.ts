import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/** The gzipped bytes of each file that a first visit loads. */
export function gzippedSizes(site: string): Map<string, number> {
  const files = readdirSync(site, { recursive: true, withFileTypes: true });
  return new Map(
    files
      .filter((file) => file.isFile() && file.name !== "licences.txt")
      .map(({ name, parentPath }) => [name, gzipSync(readFileSync(join(parentPath, name))).length]),
  );
}
