// Serves dist/ until interrupted, and opens it if there is someone to look.

import { spawn } from "node:child_process";
import { serve } from "./server.ts";

const port = process.env.PORT ?? "8080";
const url = `http://127.0.0.1:${port}/`;
try {
  await serve("dist", Number(port));
} catch (error) {
  console.error(`error: cannot serve on port ${port}; set PORT to choose another. (${String(error)})`);
  process.exit(1);
}
console.log(`The playground is at ${url} (Ctrl+C stops it)`);

if (process.stdout.isTTY) {
  const opener = process.platform === "darwin" ? "open" : "xdg-open";
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => {
      console.log("Open that address in your browser.");
    })
    .unref();
}
