// Links as docs/formats.md describes them, written without the playground's own code.

import { deflateSync, inflateSync } from "node:zlib";

export interface Shared {
  title?: string;
  source: string;
  libraries?: Record<string, string>;
  focus?: { view?: string; subject?: unknown; trace?: unknown; position?: number; settings?: Record<string, string> };
}

export function linkTo(document: Shared): string {
  const stream = Buffer.concat([deflateSync(JSON.stringify(document)), Buffer.alloc(3)]);
  return `#model=1.${stream.toString("base64url")}`;
}

export function contentsOf(link: string): Shared {
  const data = Buffer.from(link.replace(/^.*#model=1\./, ""), "base64url");
  return JSON.parse(inflateSync(data).toString()) as Shared;
}
