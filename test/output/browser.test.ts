import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../src/node/index.js";
import { project } from "./project.js";

const chromium = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

const QUIET_AND_HEADLESS = [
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

const GRAMMAR = `Sum -> number = a:Sum "+" b:%nat { return a + b } / %nat
#skip Space = " "`;

const MAIN = `import { parse, tryParse, complete } from "./parser.js";
let policy = "eval is allowed";
try { eval("1") } catch { policy = "eval is blocked" }
const column = tryParse("1 + x").errors[0].location.start.column;
document.body.textContent = [policy, parse("1 + 2 + 39"), column, complete("1 ")[0].text].join(" | ");`;

test("a parser runs in Chromium under script-src 'self'", async ({ skip }) => {
  if (!chromium) return skip("there is no Chromium on the PATH");
  const { code } = await compile(GRAMMAR, { language: "js", with: "search,complete,stream,trace" });
  const scripts: Record<string, string> = { "/main.js": MAIN, "/parser.js": code };
  const server = createServer(({ url = "" }, response) => {
    response.setHeader("Content-Security-Policy", "script-src 'self'");
    response.setHeader("Content-Type", url in scripts ? "text/javascript" : "text/html");
    response.end(scripts[url] ?? '<!doctype html><script type="module" src="/main.js"></script><body>');
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");

  const page = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const flags = [...QUIET_AND_HEADLESS, `--user-data-dir=${project({}).path("profile")}`, "--dump-dom"];
  const { stdout } = await promisify(execFile)(chromium, [...flags, page], { timeout: 120_000 });
  expect(stdout).toContain("<body>eval is blocked | 42 | 5 | +</body>");
});
