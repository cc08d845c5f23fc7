import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./fixtures.ts";

test("the site has a notice for each crate that its WebAssembly names", () => {
  const licences = readFileSync("dist/licences.txt", "utf8");
  const files = readdirSync("dist", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".wasm"));
  // Panic messages hold the paths of source files, which is evidence apart from Cargo's.
  const modules = files.map((path) => readFileSync(`dist/${path}`, "latin1")).join();
  const paths = modules.matchAll(/registry\/src\/[^/]+\/([\w-]+)-(\d+\.\d+\.\d+)\//g);
  const crates = [...new Set([...paths].map(([, name = "", version = ""]) => `${name} ${version}`))];
  expect(crates).toContainEqual(expect.stringMatching(/^yew /));
  expect(crates.filter((crate) => !licences.includes(`==== ${crate} (`))).toEqual([]);
  for (const text of ["Rust's standard library", "UNICODE LICENSE V3", "@codemirror/view", "SIL OPEN FONT LICENSE"]) {
    expect(licences).toContain(text);
  }
});
