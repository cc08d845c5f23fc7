// Seeded random scenarios: someone begins a request, and a few servers pass it on.

export type Scheme = "http" | "https";

export interface Cookie {
  name: "sid" | "extra";
  value: string;
  sameSite: "None" | "Lax" | "Strict";
  secure: boolean;
}

/** One request of the chain, and what its server answers. */
export interface Hop {
  host: "bank" | "other";
  scheme: Scheme;
  status: 200 | 301 | 302 | 303 | 307 | 308 | "AutoSubmit";
  cookie: Cookie | undefined;
  leaks: boolean;
  /** Whether the address that it leads to has a fragment. */
  fragment: boolean;
}

export const HONEST = ["typed", "own form"] as const;
const FORGED = ["mailed link", "GET form", "POST form", "image", "anonymous fetch"] as const;

export interface Scenario {
  /** What the bank has set beforehand. */
  cookies: Cookie[];
  start: (typeof HONEST)[number] | (typeof FORGED)[number];
  /** The last is a page with the attacker's image, or leads to her site. */
  hops: Hop[];
}

/** A linear congruential generator, of which the high bits are used. */
function picker(seed: number): <T>(options: readonly T[]) => T {
  let state = Math.imul(seed + 1, 2654435761);
  return <T>(options: readonly T[]): T => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return options[Math.floor((state / 2 ** 32) * options.length)] as T;
  };
}

export function scenario(seed: number): Scenario {
  const pick = picker(seed);
  const cookie = (name: Cookie["name"], value: string): Cookie => {
    const sameSite = pick(["None", "Lax", "Strict"] as const);
    // Chromium refuses SameSite=None without Secure: see docs/web.md.
    return { name, value, sameSite, secure: sameSite === "None" || pick([true, false]) };
  };
  const start = pick(seed % 2 === 0 ? HONEST : FORGED);
  const showsPages = start !== "image" && start !== "anonymous fetch";
  const count = pick([1, 2, 3, 3]);
  // Chromium stops a form or an image that goes from TLS to none, so those hops come first.
  const plain = pick([0, 0, 0, 1, 2]);
  const hops = Array.from({ length: count }, (_, index): Hop => {
    const isPage = showsPages && pick([true, false, false]);
    const page = index === count - 1 ? pick([200, "AutoSubmit"] as const) : "AutoSubmit";
    return {
      host: pick(["bank", "bank", "other"] as const),
      scheme: index < plain ? "http" : "https",
      status: isPage ? page : pick([301, 302, 303, 307, 308] as const),
      cookie: pick([true, false]) ? cookie(pick(["sid", "extra"] as const), `set${String(index)}`) : undefined,
      leaks: pick([true, false, false]),
      fragment: pick([true, false, false]),
    };
  });
  return { cookies: [cookie("sid", "oldSid"), cookie("extra", "oldExtra")], start, hops };
}
