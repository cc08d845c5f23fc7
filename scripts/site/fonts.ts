import type { Plugin } from "esbuild";
import { readFile } from "node:fs/promises";
import subsetFont from "subset-font";

const LATIN_1 = Array.from({ length: 224 }, (_, i) => String.fromCharCode(32 + i)).join("");

/** Trims each font to what the page uses. Other characters come from the system's fonts. */
export const trimmedFonts: Plugin = {
  name: "trimmed-fonts",
  setup(build) {
    build.onLoad({ filter: /\.woff2$/ }, async ({ path }) => ({
      loader: "file",
      contents: await subsetFont(await readFile(path), `${LATIN_1}‘’“”…–—•`, {
        targetFormat: "woff2",
        // The text font loses its extreme weights, and the code font its ligatures.
        ...(path.includes("-wght-") ? { variationAxes: { wght: { min: 400, max: 700 } } } : { noLayoutClosure: true }),
      }),
    }));
  },
};
