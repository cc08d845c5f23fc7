import { readFileSync } from "node:fs";

/** The project's licences, and those of the npm packages that `inputs` come from. */
export function licences(inputs: string[]): string {
  const packages = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const section = (name: string, file: string) => `==== ${name} ====\n\n${readFileSync(file, "utf8")}`;
  return [
    section("mapsynth, under either this licence", "LICENSE-MIT"),
    section("or this one", "LICENSE-APACHE"),
    ...[...new Set(packages)]
      .sort()
      .map((folder) => section(folder.replace(/^.*node_modules\//, ""), `${folder}/LICENSE`)),
  ].join("\n\n");
}
