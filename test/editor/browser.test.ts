/** Types into a real editor. */
import { readFileSync } from "node:fs";
import { launch, type Page } from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../src/node/index.js";
import { bundleOf } from "../support/bundle.js";
import { chromium, QUIET_AND_HEADLESS, servePage } from "../support/chromium.js";

const TEXT = `-- Totals for an order
local function price(item)
  local rate = 0.25
  return item.cost * (1 + rate)
end

print("total", price({ cost = 8 }))
`;

const MAIN = `import { basicSetup, EditorView } from "codemirror";
import { language } from "fex-peg/codemirror";
const path = "/lua.js";
const lua = language(await import(path));
for (const [id, extensions] of Object.entries({ full: [basicSetup, lua], bare: [lua] })) {
  const parent = document.body.appendChild(Object.assign(document.createElement("div"), { id }));
  window[id] = new EditorView({ doc: ${JSON.stringify(TEXT)}, extensions, parent });
}`;

async function openEditors(errors: unknown[]) {
  const source = readFileSync("grammar/examples/lua.fex", "utf8");
  const { code } = await compile(source, { language: "js", with: "tree,complete" });
  const address = await servePage({ "/main.js": bundleOf(MAIN), "/lua.js": code }, "script-src 'self'");
  const browser = await launch({ executablePath: chromium!, args: QUIET_AND_HEADLESS, pipe: true });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.on("pageerror", (error) => errors.push(error));
  // CodeMirror catches what an extension throws, and logs it.
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(address);
  await page.waitForSelector("#bare .cm-content");
  return page;
}

async function typeInto(page: Page, id: string) {
  const { keyboard } = page;
  const shown = (selector: string) =>
    expect.poll(() => page.$$eval(`#${id} ${selector}`, (all) => all.map((element) => element.textContent)));
  const moveTo = (anchor: number) =>
    page.evaluate(`${id}.focus(), ${id}.dispatch({ selection: { anchor: ${anchor} } })`);

  await shown(".cm-line:nth-child(2) > span").toEqual(["local", "function"]);

  await moveTo(TEXT.indexOf("{"));
  await shown(".cm-matchingBracket").toEqual(["(", ")"]);

  await moveTo(TEXT.length);
  await keyboard.type("whi");
  await shown(".cm-completionLabel").toEqual(["while"]);
  await page.click(`#${id} .cm-completionLabel`);
  await keyboard.type(" x do ");
  await shown(".cm-line:last-child").toEqual(["while x do "]);
  await shown(".cm-lintPoint-error").toHaveLength(1);

  await keyboard.type("y = = 1 end");
  await shown(".cm-lintRange-error").toEqual(["="]);
  for (let i = 0; i < "= 1 end".length; i++) await keyboard.press("Backspace");
  await keyboard.type("1 end");
  await shown(":is(.cm-lintRange, .cm-lintPoint)").toEqual([]);

  await moveTo(TEXT.indexOf("local"));
  const modifiers = process.platform === "darwin" ? (["Meta", "Alt"] as const) : (["Control", "Shift"] as const);
  for (const key of modifiers) await keyboard.down(key);
  await keyboard.press("BracketLeft");
  for (const key of modifiers) await keyboard.up(key);
  await shown(".cm-line:nth-child(2)").toEqual(["local function price(item)…end"]);
}

test.skipIf(!chromium)("an editor in Chromium has every feature, with basicSetup and without", async () => {
  const errors: unknown[] = [];
  const page = await openEditors(errors);
  await typeInto(page, "full");
  await typeInto(page, "bare");
  expect(await page.$$(".cm-foldGutter")).toHaveLength(1);
  expect(errors).toEqual([]);
});
