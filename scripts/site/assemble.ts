// Trunk's post-build hook. It bundles the glue and the styles with what Trunk compiled, and moves
// all but index.html and the service worker into a folder named by their hash. So no cache can
// mix the files of two releases.

import { build, type BuildOptions } from "esbuild";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { trimmedFonts } from "./fonts.ts";
import { licences } from "./licences.ts";
import { renderReference } from "./reference.ts";

const site = process.env.TRUNK_STAGING_DIR;
if (site === undefined) throw new Error("Trunk runs this script: use scripts/build.");
const unnamed = join(site, "release");

const options = {
  bundle: true,
  format: "esm",
  target: ["es2022", "chrome123", "firefox128", "safari17.5"],
  minify: process.env.TRUNK_PROFILE === "release",
  logLevel: "warning",
  // wasm-bindgen repeats a module's name for each import from it.
  logOverride: { "duplicate-object-key": "silent" },
} satisfies BuildOptions;

const stylesheets = fs.readdirSync("static/styles").sort();
const bundles = await Promise.all([
  build({
    ...options,
    entryPoints: { page: "web/glue/boot.ts", worker: "web/glue/workers/engine.ts" },
    alias: {
      "wasm:app": join(site, "app.js"),
      "wasm:worker": join(site, "worker.js"),
      "glue:page": resolve("web/glue/page.ts"),
      "glue:layout": resolve("web/glue/workers/layout.ts"),
      "glue:worker": resolve("web/glue/workers/host.ts"),
    },
    outdir: unnamed,
    metafile: true,
  }),
  build({
    ...options,
    stdin: {
      // base.css goes first, so that the others can override it.
      contents: ["base.css", ...stylesheets.filter((name) => name !== "base.css")]
        .map((name) => `@import "./${name}";`)
        .join("\n"),
      resolveDir: "static/styles",
      loader: "css",
    },
    loader: { ".svg": "file" },
    plugins: [trimmedFonts],
    assetNames: "[name]",
    outfile: join(unnamed, "page.css"),
    metafile: true,
  }),
]);
fs.writeFileSync(join(unnamed, "reference.html"), renderReference("docs/language.md"));

for (const name of ["app.js", "worker.js"]) fs.rmSync(join(site, name));
for (const name of fs.readdirSync(site)) {
  if (!["index.html", "release"].includes(name)) fs.renameSync(join(site, name), join(unnamed, name));
}

// Told to inject no script, Trunk leaves its own element in the page.
const page = fs.readFileSync(join(site, "index.html"), "utf8").replace(/\s*<link data-trunk[^>]*>/g, "");
const files = fs.readdirSync(unnamed).sort();
const hash = createHash("sha256").update(page);
for (const name of files) hash.update(name).update(fs.readFileSync(join(unnamed, name)));
const release = `release-${hash.digest("hex").slice(0, 12)}`;

fs.renameSync(unnamed, join(site, release));
fs.writeFileSync(join(site, "index.html"), page.replaceAll("RELEASE/", `${release}/`));
fs.writeFileSync(
  join(site, "licences.txt"),
  licences(bundles.flatMap((bundle) => Object.keys(bundle.metafile.inputs))),
);
await build({
  ...options,
  format: "iife",
  entryPoints: ["web/glue/workers/offline.ts"],
  define: { RELEASE: JSON.stringify(release), FILES: JSON.stringify(files) },
  outfile: join(site, "offline.js"),
});
