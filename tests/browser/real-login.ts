// A real login to record: oidc-provider at login.test, and a small shop at shop.test that uses
// openid-client. Both are on loopback, and no other name resolves.

import { chromium, type Browser, type BrowserContext, type Page } from "@playwright/test";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import * as oidc from "openid-client";
import { certificate, listen } from "./real-web.ts";

export const SHOP = "https://shop.test";
const ISSUER = "https://login.test";
export const CALLBACK = `${SHOP}/auth/callback`;
export const PASSWORD = "made-up-Passw0rd";

/** How the shop logs its users in. It checks all that it sends. */
export interface Design {
  state?: boolean;
  nonce?: boolean;
  pkce?: boolean;
  /** Asks for an ID token in place of a code. */
  idToken?: boolean;
  mode?: "form_post" | "fragment";
  /** The `SameSite` of a cookie that is set when the login begins. Without it, none is. */
  cookie?: "Lax" | "None";
}

interface Begun {
  expectedState?: string;
  expectedNonce?: string;
  pkceCodeVerifier?: string;
}

function random(): string {
  return randomBytes(24).toString("base64url");
}

function cookie(request: IncomingMessage, name: string): string {
  return new RegExp(`(?:^|; )${name}=([^;]*)`).exec(request.headers.cookie ?? "")?.[1] ?? "";
}

function show(response: ServerResponse, html: string, status = 200): void {
  response.writeHead(status, { "content-type": "text/html", "cache-control": "no-store" }).end(html);
}

function makeProvider(secret: string): Provider {
  const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
  const provider = new Provider(ISSUER, {
    clients: [
      {
        client_id: "shop",
        client_secret: secret,
        redirect_uris: [CALLBACK],
        response_types: ["code", "id_token"],
        grant_types: ["authorization_code", "implicit"],
        token_endpoint_auth_method: "client_secret_post",
      },
    ],
    jwks: { keys: [key] },
    cookies: { keys: [random()] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
  });
  provider.proxy = true;
  return provider;
}

export class RealLogin {
  design: Design = {};
  private readonly secret = random();
  private readonly provider = makeProvider(this.secret);
  private readonly servers: Server[] = [];
  private readonly begun = new Map<string, Begun>();
  private readonly users = new Map<string, string>();
  private backChannel = "";
  private browser: Browser | undefined;
  /** What the attacker's site answers. */
  private lure = "";
  private holdCallback: ((url: string) => void) | undefined;

  async start(): Promise<void> {
    const pem = certificate();
    const serveProvider = this.provider.callback();
    const plain = createServer((request, response) => void serveProvider(request, response));
    const tls = createTlsServer({ key: pem, cert: pem }, (request, response) => {
      const url = new URL(`https://${request.headers.host ?? ""}${request.url ?? ""}`);
      const answer = async (): Promise<void> => {
        if (url.origin === SHOP) await this.shop(url, request, response);
        else if (url.origin !== ISSUER) show(response, this.lure);
        else if (url.pathname.startsWith("/interaction/")) await this.interact(request, response);
        else await serveProvider(request, response);
      };
      answer().catch(() => {
        show(response, "<h1>Refused</h1>", 403);
      });
    });
    this.servers.push(plain, tls);
    this.backChannel = `http://${await listen(plain)}`;
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      args: [`--host-resolver-rules=MAP *.test:443 ${await listen(tls)}, MAP * ~NOTFOUND`, "--no-proxy-server"],
    });
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    for (const server of this.servers) server.close().closeAllConnections();
  }

  /** A browser with no cookies. It writes its recording, if it makes one, when it is closed. */
  async newBrowser(recording?: string): Promise<BrowserContext> {
    if (!this.browser) throw new Error("the login is not started");
    const recordHar = recording === undefined ? undefined : { path: recording, content: "omit" as const };
    return this.browser.newContext({ ignoreHTTPSErrors: true, recordHar });
  }

  /** From the shop's home page, through the provider's login and consent pages. */
  async logIn(page: Page, user: string): Promise<void> {
    await page.goto(SHOP);
    await page.getByRole("link", { name: "Log in" }).click();
    await page.getByLabel("User").fill(user);
    await page.getByLabel("Password").fill(PASSWORD);
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByRole("button", { name: "Allow" }).click();
  }

  /** Logs in, but keeps the callback's address without using it. */
  async callbackOf(page: Page, user: string): Promise<string> {
    const held = new Promise<string>((resolve) => (this.holdCallback = resolve));
    await this.logIn(page, user);
    return held;
  }

  /** Opens a page of the attacker's, which sends the browser on to an address at the shop. */
  async lureTo(page: Page, url: string): Promise<void> {
    this.lure = `<script>location = ${JSON.stringify(url)}</script>`;
    await page.goto("https://evil.test/", { waitUntil: "commit" });
  }

  private async interact(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { prompt, session } = await this.provider.interactionDetails(request, response);
    const fields = '<label>User <input name="user"></label><label>Password <input name="password"></label><button>Sign in</button>';
    if (request.method === "GET") {
      show(response, `<form method="post">${prompt.name === "login" ? fields : '<button name="allow">Allow</button>'}</form>`);
    } else if (prompt.name === "login") {
      const form = new URLSearchParams(await text(request));
      if (form.get("password") !== PASSWORD) throw new Error("wrong password");
      await this.provider.interactionFinished(request, response, { login: { accountId: form.get("user") ?? "" } });
    } else {
      const grant = new this.provider.Grant({ accountId: session?.accountId, clientId: "shop" });
      grant.addOIDCScope("openid");
      await this.provider.interactionFinished(request, response, { consent: { grantId: await grant.save() } });
    }
  }

  private client(): oidc.Configuration {
    const endpoints = { authorization_endpoint: `${ISSUER}/auth`, token_endpoint: `${ISSUER}/token`, jwks_uri: `${ISSUER}/jwks` };
    const client = new oidc.Configuration({ issuer: ISSUER, ...endpoints }, "shop", this.secret);
    client[oidc.customFetch] = (url, { method, headers, body }) =>
      fetch(url.replace(ISSUER, this.backChannel), {
        method,
        headers: { ...headers, "x-forwarded-proto": "https", "x-forwarded-host": "login.test" },
        body: body instanceof URLSearchParams ? body : undefined,
      });
    if (this.design.idToken) oidc.useIdTokenResponseType(client);
    return client;
  }

  private async shop(url: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (url.pathname === "/login") await this.begin(response);
    else if (!url.href.startsWith(CALLBACK)) {
      const user = this.users.get(cookie(request, "shop.user"));
      show(response, user === undefined ? '<a href="/login">Log in</a>' : `<h1>Hello, ${user}</h1>`);
    } else if (this.holdCallback) {
      this.holdCallback(url.href);
      this.holdCallback = undefined;
      show(response, "<h1>Held back</h1>");
    } else if (this.design.mode === "fragment" && request.method === "GET") {
      show(response, '<script>fetch("", { method: "POST", body: location.hash.slice(1) }).then(() => (location = "/"))</script>');
    } else await this.finish(url, request, response);
  }

  private async begin(response: ServerResponse): Promise<void> {
    const { state, nonce, pkce, mode, cookie } = this.design;
    const [begun, parameters]: [Begun, Record<string, string>] = [{}, { redirect_uri: CALLBACK, scope: "openid" }];
    if (state) parameters.state = begun.expectedState = oidc.randomState();
    if (nonce) parameters.nonce = begun.expectedNonce = oidc.randomNonce();
    if (mode) parameters.response_mode = mode;
    if (pkce) {
      begun.pkceCodeVerifier = oidc.randomPKCECodeVerifier();
      parameters.code_challenge = await oidc.calculatePKCECodeChallenge(begun.pkceCodeVerifier);
      parameters.code_challenge_method = "S256";
    }
    if (cookie) {
      const session = random();
      this.begun.set(session, begun);
      response.setHeader("set-cookie", `shop.login=${session}; Path=/; HttpOnly; Secure; SameSite=${cookie}`);
    }
    response.writeHead(302, { location: oidc.buildAuthorizationUrl(this.client(), parameters).href }).end();
  }

  private async finish(url: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const begun = this.design.cookie ? this.begun.get(cookie(request, "shop.login")) : {};
    if (!begun) throw new Error("this browser began no login");
    const answer = request.method === "POST" ? await text(request) : url.search.slice(1);
    const claims = this.design.idToken
      ? await oidc.implicitAuthentication(this.client(), new URL(`${CALLBACK}#${answer}`), begun.expectedNonce ?? "", begun)
      : (await oidc.authorizationCodeGrant(this.client(), new URL(`${CALLBACK}?${answer}`), begun)).claims();
    const account = random();
    this.users.set(account, claims?.sub ?? "");
    response.writeHead(303, { location: "/", "set-cookie": `shop.user=${account}; Path=/; HttpOnly; Secure; SameSite=Lax` }).end();
  }
}
