// The last step of scripts/build. It bundles the glue and the styles with the compiled Rust into
// the site, and puts all but index.html and the service worker in a folder named by their hash. So no
// cache can mix the files of two releases.

import { build, type BuildOptions } from "esbuild";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { trimmedFonts } from "./fonts.ts";
import { licences } from "./licences.ts";
import { renderManual } from "./manual.ts";

const [compiled, mode, destination] = process.argv.slice(2);
if (compiled === undefined || destination === undefined) throw new Error("scripts/build runs this script.");
// A build that fails leaves dist/ as it was.
const site = resolve("target/site/unfinished");
const unnamed = join(site, "release");
fs.rmSync(site, { recursive: true, force: true });
fs.cpSync(compiled, site, { recursive: true });

const options = {
  bundle: true,
  format: "esm",
  target: ["es2022", "chrome123", "firefox128", "safari17.5"],
  minify: mode === "release",
  logLevel: "warning",
  // wasm-bindgen repeats a module's name for each import from it.
  logOverride: { "duplicate-object-key": "silent" },
} satisfies BuildOptions;

const stylesheets = fs.readdirSync("static/styles").sort();
const bundles = await Promise.all([
  build({
    ...options,
    entryPoints: {
      page: "web/glue/boot.ts",
      worker: "web/glue/workers/engine.ts",
      editor: "web/glue/editor/editor.ts",
      layout: "web/glue/workers/layout.ts",
    },
    alias: {
      "wasm:app": join(site, "app.js"),
      "wasm:worker": join(site, "worker.js"),
      "glue:page": resolve("web/glue/page.ts"),
      "glue:layout": resolve("web/glue/workers/host.ts"),
      "rest-loader": resolve("web/glue/workers/rest.ts"),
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
for (const [name, html] of renderManual("docs")) fs.writeFileSync(join(unnamed, name), html);

for (const name of ["app.js", "worker.js"]) fs.rmSync(join(site, name));
for (const name of fs.readdirSync(site)) {
  if (name !== "release") fs.renameSync(join(site, name), join(unnamed, name));
}

let page = fs.readFileSync("static/index.html", "utf8");
// `trunk serve` has put a script into its copy of the page. Our policy refuses inline scripts, so a file does that work.
const trunkPage = join(destination, "index.html");
if (process.env.TRUNK_STAGING_DIR !== undefined && fs.readFileSync(trunkPage, "utf8").includes(".well-known/trunk/ws")) {
  await build({ ...options, entryPoints: ["web/glue/reload.ts"], outdir: unnamed });
  page = page.replace("</head>", '  <script type="module" src="RELEASE/reload.js"></script>\n  </head>');
}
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

fs.rmSync(destination, { recursive: true, force: true });
fs.cpSync(site, destination, { recursive: true });
