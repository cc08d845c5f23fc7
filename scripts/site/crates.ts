import { execFileSync } from "node:child_process";

/** A package, as `cargo metadata` describes it. */
export interface Crate {
  name: string;
  version: string;
  license: string | null;
  authors: string[];
  repository: string | null;
  manifest_path: string;
  /** Null for the project's own. */
  source: string | null;
}

function cargo(command: string): string {
  return execFileSync("cargo", [...command.split(" "), "--locked", "--all-features", "--color=never"], { encoding: "utf8", maxBuffer: Infinity });
}

/** Other people's crates that the page or its worker is linked with. */
export function linkedCrates(): Crate[] {
  const target = "wasm32-unknown-unknown";
  const tree = cargo(`tree -p mapsynth-web -p mapsynth-worker --target ${target} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`)) as { packages: Crate[] };
  return packages.filter(({ name, version, source }) => source !== null && linked.has(`${name} v${version}`));
}
