// Times the worker of dist/ in Chromium, from posting a request to its reply.

import { chromium, type Page } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { serve } from "./server.ts";

const RUNS = 3;

function example(name: string): string {
  return readFileSync(`examples/${name}.msyn`, "utf8");
}

// Just enough of postcard to write the calls of web/worker/src/protocol.rs.
function varint(number: number): number[] {
  return number < 128 ? [number] : [(number & 127) | 128, ...varint(number >> 7)];
}

function sized(content: string | number[]): number[] {
  const bytes = typeof content === "string" ? [...Buffer.from(content)] : content;
  return [...varint(bytes.length), ...bytes];
}

/** Each has a different comment, so that the worker reads the model again, as it does after an edit. */
function calls(model: string, request: string, fields: number[]): number[][] {
  return Array.from({ length: RUNS }, (_, run) => [
    ...sized(`${model}// ${String(run)}`),
    ...[3, ...["http", "web", "network"].flatMap((name) => [...sized(name), ...sized(example(name))])],
    ...sized(request),
    ...sized(fields),
  ]);
}

/** Sends the calls to a new worker. */
async function measure(page: Page, release: string, calls: number[][]): Promise<string> {
  const spawned = page.waitForEvent("worker");
  const handle = await page.evaluateHandle((release) => new Worker(`${release}/worker.js`, { type: "module" }), release);
  const worker = await spawned;
  // The worker keeps its memory to itself, so catch it as the engine is instantiated.
  const memories = await worker.evaluateHandle(() => {
    const memories: WebAssembly.Memory[] = [];
    WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
      async apply(instantiate, _, parameters) {
        const instance = (await Reflect.apply(instantiate, WebAssembly, parameters)) as WebAssembly.Instance;
        memories.push(instance.exports.memory as WebAssembly.Memory);
        return instance;
      },
    });
    return memories;
  });
  const times = await handle.evaluate(
    async (worker, { release, calls }) => {
      worker.postMessage(await WebAssembly.compileStreaming(fetch(`${release}/worker_bg.wasm`)));
      const rest = await WebAssembly.compileStreaming(fetch(`${release}/split_rest.wasm`));
      const times = [];
      for (const call of calls) {
        const began = performance.now();
        worker.postMessage(new Uint8Array(call));
        await new Promise((resolve, reject) => {
          worker.addEventListener("message", ({ data }: MessageEvent<Uint8Array | null>) => {
            // The first byte tells progress (0 and 1) from a reply (2) and a failure (3).
            if (data === null) worker.postMessage(rest);
            else if (data[0] === 2) resolve(data);
            else if (data[0] === 3) reject(new Error(new TextDecoder().decode(data)));
          });
        });
        times.push(Math.round(performance.now() - began));
      }
      return times;
    },
    { release, calls },
  );
  const bytes = await memories.evaluate(([memory]) => memory?.buffer.byteLength ?? NaN);
  await handle.evaluate((worker) => {
    worker.terminate();
  });
  const median = times.toSorted((a, b) => a - b)[times.length >> 1];
  return `first ${String(times[0])} ms, median ${String(median)} ms, ${String(Math.ceil(bytes / 2 ** 20))} MiB`;
}

const release = readdirSync("dist").find((name) => name.startsWith("release-")) ?? "";
const server = await serve("dist", 0);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
// A page of the site's origin that starts no worker of its own.
await page.goto(`http://127.0.0.1:${String((server.address() as AddressInfo).port)}/licences.txt`);
console.log(`Chromium ${browser.version()}`);
const files = ["examples", "tests/spaces"].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
// These spaces are too large to count.
for (const file of files.filter((file) => file.endsWith(".msyn") && !/oauth2-(all|from)/.test(file))) {
  const model = readFileSync(file, "utf8");
  if (!/^synthesize/m.test(model)) continue;
  console.log(`${file}, the whole space: ${await measure(page, release, calls(model, "Solve", [5]))}`);
  for (const [, mapping = ""] of file.startsWith("examples") ? model.matchAll(/^mapping (\w+)/gm) : []) {
    console.log(`${file} ${mapping}: ${await measure(page, release, calls(model, "Verify", [1, ...sized(mapping)]))}`);
  }
}
for (const [file, request, fields] of [
  ["tests/spaces/oauth2-from-plain.msyn", "RepairMapping", sized("plain")],
  ["tests/spaces/oauth2-from-naive.msyn", "RepairMapping", sized("naive")],
  ["tests/cases/network/lowe-4-runs.msyn", "Verify", [1, ...sized("lowe")]],
  ["examples/oauth2_modern.msyn", "WriteGuide", [...sized("A title"), 0]],
] satisfies [string, string, number[]][]) {
  console.log(`${file}, ${request}: ${await measure(page, release, calls(readFileSync(file, "utf8"), request, fields))}`);
}
await browser.close();
server.close();
