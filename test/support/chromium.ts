import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { onTestFinished } from "vitest";

export const chromium = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

export const QUIET_AND_HEADLESS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium does not start as root otherwise.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

/** Serves a page that runs `/main.js`, until the test ends. Gives its address. */
export async function servePage(scripts: Record<string, string>, policy: string) {
  const server = createServer(({ url = "" }, response) => {
    response.setHeader("Content-Security-Policy", policy);
    response.setHeader("Content-Type", url in scripts ? "text/javascript" : "text/html");
    response.end(
      scripts[url] ?? '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script><body>',
    );
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");

  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
