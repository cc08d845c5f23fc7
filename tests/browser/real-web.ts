// A small web for a real browser: each `*.test` host leads to one pair of servers on loopback,
// one with TLS and one without. No other name resolves.

import { chromium, type Browser, type Page } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Arrival {
  method: string;
  scheme: "http" | "https";
  path: string;
  body: string;
  cookie: string;
  referer: string;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string | string[]>;
  html?: string;
}

export function submitting(method: string, action: string): Reply {
  const field = method === "POST" ? `<input name="note" value="note">` : "";
  return { html: `<form method="${method}" action="${action}">${field}</form><script>document.forms[0].submit()</script>` };
}

/** A key and a certificate for it, made afresh so that none is kept in the repository. */
export function certificate(): string {
  const words = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -days 1 -keyout -";
  return execFileSync("openssl", words.split(" "), { encoding: "utf8", stdio: "pipe" });
}

export async function listen(server: Server): Promise<string> {
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `127.0.0.1:${String((server.address() as AddressInfo).port)}`;
}

export class RealWeb {
  /** Every request so far. */
  readonly arrivals: Arrival[] = [];
  private readonly replies = new Map<string, Reply>();
  private readonly servers: Server[] = [];
  private arrive: ((arrival: Arrival) => void) | undefined;
  private browser: Browser | undefined;
  private page: Page | undefined;

  async start(): Promise<void> {
    const pem = certificate();
    const plain = createServer((request, response) => void this.answer("http", request, response));
    const tls = createTlsServer({ key: pem, cert: pem }, (request, response) => {
      void this.answer("https", request, response);
    });
    this.servers.push(plain, tls);
    const rules = `MAP *.test:80 ${await listen(plain)}, MAP *.test:443 ${await listen(tls)}, MAP * ~NOTFOUND`;
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      args: [`--host-resolver-rules=${rules}`, "--no-proxy-server"],
    });
    this.page = await this.browser.newPage({ ignoreHTTPSErrors: true });
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    for (const server of this.servers) server.close().closeAllConnections();
  }

  /** A page of a browser that has no cookies yet. */
  async withPage<T>(use: (page: Page) => Promise<T>): Promise<T> {
    if (!this.page) throw new Error("the web is not started");
    await this.page.context().clearCookies();
    return use(this.page);
  }

  /** Makes a URL give this reply, whatever its query. */
  serve(url: string, reply: Reply): string {
    this.replies.set(url.replace(/\?.*/, ""), reply);
    return url;
  }

  /** Opens a URL as a user who types it, and waits for the next request to a path `/target`. */
  async arrivalAfter(page: Page, url: string): Promise<Arrival> {
    const arrival = new Promise<Arrival>((resolve) => (this.arrive = resolve));
    await page.goto(url, { waitUntil: "commit" });
    const arrived = await arrival;
    // A navigation that is still under way would cut the next one short.
    await page.waitForFunction(() => location.pathname === "/target" || document.forms.length === 0);
    return arrived;
  }

  private async answer(scheme: Arrival["scheme"], request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(`${scheme}://${request.headers.host ?? ""}${request.url ?? ""}`);
    const { cookie = "", referer = "" } = request.headers;
    const arrival = { method: request.method ?? "", scheme, path: url.pathname, body: await text(request), cookie, referer };
    this.arrivals.push(arrival);
    if (url.pathname === "/target") this.arrive?.(arrival);
    const reply = this.replies.get(url.origin + url.pathname) ?? {};
    response.writeHead(reply.status ?? 200, { "content-type": "text/html", "cache-control": "no-store", ...reply.headers });
    response.end(reply.html ?? "<p>done");
  }
}
