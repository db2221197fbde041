import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/node/index.js";
import { bundleOf } from "../support/bundle.js";
import { chromium, QUIET_AND_HEADLESS, servePage } from "../support/chromium.js";
import { project } from "./project.js";

const GRAMMAR = `Sum -> number = a:Sum "+" b:%nat { return a + b } / %nat
#skip Space = " "`;

const MAIN = `import { parse, tryParse, complete } from "./parser.js";
let policy = "eval is allowed";
try { eval("1") } catch { policy = "eval is blocked" }
const column = tryParse("1 + x").errors[0].location.start.column;
document.body.textContent = [policy, parse("1 + 2 + 39"), column, complete("1 ")[0].text].join(" | ");`;

/** The page after it has run `/main.js`. */
async function pageWith(scripts: Record<string, string>, policy: string) {
  const page = await servePage(scripts, policy);
  const flags = [...QUIET_AND_HEADLESS, `--user-data-dir=${project({}).path("profile")}`, "--dump-dom"];
  return (await promisify(execFile)(chromium!, [...flags, page], { timeout: 120_000 })).stdout;
}

describe.skipIf(!chromium)("in Chromium", () => {
  test("a parser runs under script-src 'self'", async () => {
    const { code } = await compile(GRAMMAR, { language: "js", with: "search,complete,stream,trace" });
    const page = await pageWith({ "/main.js": MAIN, "/parser.js": code }, "script-src 'self'");
    expect(page).toContain("<body>eval is blocked | 42 | 5 | +</body>");
  });

  test("fex-peg/core compiles a grammar and runs it", async () => {
    const main = bundleOf(`import { analyze, compileSync, loadSync } from "fex-peg/core";
      const [grammar, root] = [${JSON.stringify(GRAMMAR)}, 'import { Sum } from "./sum.fex"\\nS = n:Sum { return n as number }'];
      const options = { readGrammar: (path) => ({ path, text: grammar }) };
      const { map } = compileSync(root, { ...options, language: "js", output: "out/a.js", sourceMap: true });
      document.body.textContent = [loadSync(root, options).parse("1+41"), map.sources.sort(), analyze("S = T").diagnostics[0].code].join(" | ");`);
    const page = await pageWith({ "/main.js": main }, "script-src 'self' 'unsafe-eval'");
    expect(page).toContain("<body>42 | ../grammar.fex,../sum.fex | undefined-rule</body>");
  });
});
