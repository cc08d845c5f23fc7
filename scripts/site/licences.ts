import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Crate, linkedCrates } from "./crates.ts";

/** Whose notice it is, and its text. */
type Notice = [string, string];

const UNDER_APACHE = "Used under the Apache License 2.0, whose text is above.";

function noticesIn(folder: string, owner: string): Notice[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(?:(?:un)?licen[cs]e|copying|copyright|notice)/i.test(file.name))
    .map((file) => [`${owner}, ${file.name}`, readFileSync(join(folder, file.name), "utf8")]);
}

function npmNotices(folder: string): Notice[] {
  const notices = noticesIn(folder, folder.replace(/^.*node_modules\//, ""));
  if (notices.length === 0) throw new Error(`${folder} is in the site, and has no licence file.`);
  return notices;
}

function crateNotices({ name, version, license, authors, repository, manifest_path }: Crate): Notice[] {
  const owner = `${name} ${version} (${license ?? "see its file"})`;
  const notices = noticesIn(dirname(manifest_path), owner);
  if (notices.length > 0) return notices;
  // Unlike MIT's, Apache's text names no holder, so our copy of it serves.
  if (!license?.split(/ OR | ?\/ ?/).includes("Apache-2.0")) throw new Error(`${owner} is in the site, and has no licence file.`);
  const origin = [authors.length > 0 ? `By ${authors.join(", ")}` : "", repository ?? ""];
  return [[owner, [...origin.filter(Boolean), UNDER_APACHE].join("\n")]];
}

/** The licences of the project, of the Rust in the site, and of the npm packages that `inputs` come from. */
export function licences(inputs: string[]): string {
  const packages = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices: Notice[] = [
    ["mapsynth, under either this licence", readFileSync("LICENSE-MIT", "utf8")],
    ["or this one", readFileSync("LICENSE-APACHE", "utf8")],
    [
      "Rust's standard library, with its dlmalloc, hashbrown and compiler-builtins",
      `By the Rust Project's contributors\nhttps://github.com/rust-lang/rust\n${UNDER_APACHE}\n` +
        "Its Unicode tables are under the Unicode License v3, whose text is below.",
    ],
    ...linkedCrates().flatMap(crateNotices),
    ...[...new Set(packages)].sort().flatMap(npmNotices),
  ];
  // Most texts differ only in their spacing. Each is printed once, under all its owners.
  const sections = new Map<string, { headings: string; text: string }>();
  for (const [owner, text] of notices) {
    const words = text.trim().replace(/\s+/g, " ");
    const section = sections.get(words) ?? { headings: "", text };
    section.headings += `==== ${owner} ====\n`;
    sections.set(words, section);
  }
  return [...sections.values()].map(({ headings, text }) => `${headings}\n${text.trimEnd()}\n`).join("\n\n");
}
