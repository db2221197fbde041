/** Uses the playground in Chromium, mostly as a static site, where no header of the server helps it. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { pathToFileURL } from "node:url";
import { launch, type Browser, type KeyInput, type Page } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { playground } from "../../src/node/cli/commands/playground.js";
import { pageFor } from "../../src/node/playground/page.js";
import { servePage } from "../../src/node/playground/server.js";
import { writeLink } from "../../src/playground/link.js";
import type { State } from "../../src/playground/state.js";
import { project } from "../cli/project.js";
import { chromium, QUIET_AND_HEADLESS } from "../support/chromium.js";

const SUM = 'Sum = terms:Term|1.., "+"| { return terms }\nTerm = %nat\n#skip Space = %ws';

const PAGE = pageFor(undefined);
const requests: string[] = [];
const site = createServer(({ url }, response) => {
  requests.push(url!);
  response.setHeader("Content-Type", "text/html").end(PAGE);
});

let browser: Browser;
let page: Page;
let address: string;
const errors: unknown[] = [];

const texts = (selector: string) => page.$$eval(selector, (all) => all.map((element) => element.textContent.trim()));
const shown = (selector: string) => expect.poll(async () => (await texts(selector)).join("\n"), { timeout: 30_000 });
const value = () => shown("#output[aria-busy=false] #value-panel:not(.empty) .cm-line");
const focused = () => page.evaluate("document.activeElement.id || document.activeElement.ariaLabel");

async function open(text: string, input: string, state: Partial<State> = {}) {
  const files: State["files"] = [{ name: "g.fex", text, imports: [] }];
  const fragment = await writeLink({ files, start: null, input, lineEnd: "\n", view: "value", ...state });
  await page.goto(`${address}#${fragment}`);
  await shown("#grammar .cm-line:first-child").toBe(text.split("\n")[0]);
}

async function press(...keys: KeyInput[]) {
  for (const key of keys) await page.keyboard.press(key);
}

async function replaceText(pane: "grammar" | "input", text: string) {
  await page.focus(`#${pane} .cm-content`);
  const modifier = process.platform === "darwin" ? "Meta" : "Control";
  await page.keyboard.down(modifier);
  await press("a");
  await page.keyboard.up(modifier);
  await page.keyboard.sendCharacter(text);
}

describe.skipIf(!chromium)("the playground", () => {
  beforeAll(async () => {
    await once(site.listen(0, "127.0.0.1"), "listening");
    address = `http://127.0.0.1:${(site.address() as AddressInfo).port}/some/folder/`;
    browser = await launch({ executablePath: chromium!, args: QUIET_AND_HEADLESS, pipe: true });
    page = await browser.newPage();
    page.on("pageerror", (error) => errors.push(error));
    // CodeMirror catches what an extension throws, and logs it.
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.setViewport({ width: 1200, height: 800 });
    await page.goto(address);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser.close();
    site.close();
  });

  test("opens an example, and loads nothing else", async () => {
    await value().toBe("102");
    await shown("#input .token-constant").toBe("2\n3\n4\n2\n16");
    await shown("#grammar .token-keyword").toContain("return");
    expect(requests).toEqual(["/some/folder/"]);
  });

  test("parses the sample of each example, and Back returns to the one before", async () => {
    const names = await texts("#examples option:enabled");
    expect(names).toContain("jsonc.fex");
    for (const name of names) {
      await page.select("#examples", name);
      await shown("#file-name, .pane .status").toBe(`${name}\nCompiled\nParsed`);
    }
    await value().toBe("5415");
    await page.goBack();
    await shown("#file-name").toBe(names.at(-2));
  });

  test("marks errors in both panes as they are typed", async () => {
    await open(SUM, "1 + 2");
    await replaceText("input", "1 + + 2 + 3 + 4 + 5 6");
    await shown("#input .cm-lintRange-error").toBe("+\n6");
    await shown("#input-problems li:first-child").toBe('1:5Expected integer but "+" found.');
    await shown("#note").toContain("no value");
    await replaceText("grammar", "Sum = Missing");
    await shown("#grammar .cm-lintRange-error").toBe("Missing");
    await shown("#note").toBe("The grammar has errors.");
    await replaceText("grammar", "Sum = . { return null.field }");
    await shown("#grammar-problems li").toMatch(/^1:\d+The grammar's code threw TypeError/);
  });

  test("has a choice of start rule, line end and dialect", async () => {
    await open('All = $.*\nLine = "a" %newline "b"', "a\nc");
    await value().toBe('"a\\nc"');
    await page.select("#line-end", "crlf");
    await value().toBe('"a\\r\\nc"');
    await page.select("#start", "Line");
    await shown("#input .cm-lintRange-error").toBe("c");
    await page.select("#dialect", "peggy");
    await shown("#file-name").toBe("g.peggy");
    await page.click("#code-tab");
    await shown("#code-panel .cm-line:first-child").toContain("from g.peggy");
  });

  test("completes and describes names in the grammar", async () => {
    await open("// Digits.\nNumber = %nat", "1");
    await page.hover("#grammar .token-function");
    await shown(".help > *").toBe("Number -> number\nDigits.");
    await replaceText("grammar", "Number = ");
    await page.keyboard.type("%flo");
    await shown(".cm-completionLabel").toContain("%float");
  });

  test("works by keyboard, through all views", async () => {
    await open(SUM, "1 + 23");
    await value().toBe("[1, 23]");
    await page.focus("#examples");
    const stops = [];
    for (let i = 0; i < 7; i++) stops.push(await press("Tab").then(focused));
    expect(stops).toEqual(["copy-link", "dialect", "Grammar", "start", "line-end", "Input", "value-tab"]);

    await press("End");
    await shown("#code-panel .cm-line").toContain("export function parse(");
    await press("ArrowLeft");
    await shown("#trace-panel .cm-line").toContain('Sum 1:1-1:7 matched "1 + 23"');
    await press("ArrowLeft");
    await shown("#diagram-panel h3").toBe("Sum\nTerm\nSpace");
    await press("ArrowLeft");
    await shown("[role=tab][aria-selected=true]").toBe("Tree");
    await shown("[role=treeitem]").toContain("Term 4..6");
    await press("Tab", "ArrowRight", "ArrowLeft", "End", "ArrowLeft");
    await shown("[role=treeitem]").toBe('Sum 0..6\nTerm 0..1\n"+" 2..3\nTerm 4..6\ninteger "23" 4..6');
    await shown("[role=treeitem][aria-selected=true]").toBe("Term 4..6");
  });

  test("selects the text of a node that is clicked", async () => {
    await open(SUM, "1 +\n23 + 4", { view: "tree", lineEnd: "\r\n" });
    await shown("#node-4").toBe("Term 5..7");
    await page.click("#node-4");
    await page.focus("#input .cm-content");
    await page.keyboard.type("9");
    await shown("#input .cm-line").toBe("1 +\n9 + 4");
  });

  test("stops code that loops, and goes on after the next edit", async () => {
    await open('A = "a" { for (;;); } / "b"', "a");
    await shown("#note").toContain("Stopped after 3 seconds of parsing.");
    await replaceText("input", "b");
    await value().toBe('"b"');

    // The sandbox's workers are those with an opaque origin.
    const session = await browser.target().createCDPSession();
    const workers = async () =>
      (await session.send("Target.getTargets")).targetInfos.filter(({ url }) => url.startsWith("blob:null/"));
    await expect.poll(workers).toHaveLength(0);
    await replaceText("grammar", "{{ for (;;); }} A = .");
    await expect.poll(workers).toHaveLength(1);
    await replaceText("grammar", 'A = . { setInterval(() => {}, 10); return "done" }');
    await value().toBe('"done"');
    await expect.poll(workers).toHaveLength(0);
  });

  test("keeps the grammar's code from the network, the page and the site's storage", async () => {
    let connections = 0;
    const target = createServer((_, response) => response.end()).on("connection", () => connections++);
    onTestFinished(() => void target.close());
    await once(target.listen(0, "127.0.0.1"), "listening");
    const grammar = `{{
      const url = "http://127.0.0.1:${(target.address() as AddressInfo).port}/";
      const opened = (source) => new Promise((onopen, onerror) => Object.assign(source, { onopen, onerror }));
      const attempts = {
        nothing: () => {},
        fetch: () => fetch(url, { mode: "no-cors" }),
        request: () => { const request = new XMLHttpRequest(); request.open("GET", url, false); request.send(); },
        socket: () => opened(new WebSocket(url.replace("http", "ws"))),
        events: () => opened(new EventSource(url)),
        scripts: () => importScripts(url),
        module: () => new Function("url", "return import(url)")(url),
        font: () => new FontFace("f", "url(" + url + ")").load(),
        worker: () => new Worker(url),
        page: () => parent.document,
        database: () => indexedDB.open("d"),
        cache: () => caches.open("c"),
      };
      const allowed = [];
      for (const [name, attempt] of Object.entries(attempts)) try { await attempt(); allowed.push(name); } catch {}
    }}
    A = "" { return [self.origin, ...allowed] }`;
    await open(grammar, "");
    await value().toBe('["null", "nothing"]');
    expect(connections).toBe(0);
    expect(errors.splice(0).filter((each) => !/Content Security Policy/.test(String(each)))).toEqual([]);
  });

  test("shows markup as text, and refuses a forged reply", async () => {
    const markup = "<img src=x id=injected>";
    const text = `A = "${markup}" / . { error("${markup}") }`;
    const files: State["files"] = [{ name: `${markup}.fex`, text, imports: [] }];
    await open(text, markup, { files });
    for (const view of ["tree", "diagram", "trace", "code", "value"]) {
      await page.click(`#${view}-tab`);
      await shown(`#${view}-panel`).toContain("<img");
    }
    await replaceText("input", "x");
    await shown("#input-problems .message").toBe(markup);
    expect(await page.$("img")).toBeNull();

    await open(`{{ JSON.stringify = () => '{ "result": { "value": 1 } }' }} A = .`, "a");
    await shown("#note").toContain("garbled");
  });

  test("says that a link is damaged, and stays usable", async () => {
    await page.goto(`${address}#v1.AAAA`);
    await shown("#notice:not([hidden]) [role=alert]").toContain("This link is damaged.");
    await value().toBe("102");
  });

  test("follows the dark scheme, and fits a narrow window", async () => {
    const colour = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    const light = await colour();
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
    expect(await colour()).not.toBe(light);
    await page.setViewport({ width: 320, height: 640 });
    const tooWide =
      '[...document.querySelectorAll("html, .bar")].filter((each) => each.scrollWidth > each.clientWidth)';
    expect(await page.evaluate(`${tooWide}.length`)).toBe(0);
  });

  test("works under the headers of its own server", async () => {
    const server = await servePage(() => pageFor([{ name: "own.fex", text: 'A = "" { return 1 }', imports: [] }]), 0);
    onTestFinished(() => void server.close());
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await value().toBe("1");
  });

  test("runs from a file, rereads its grammar, and gives a link that holds the imports", async () => {
    const { path, write } = project({ "a.fex": '#extends "./b.fex"\r\n', "b.fex": "B = %nat\r\n" });
    const writeSite = () => playground(path("a.fex"), { output: path("site") });
    await writeSite();
    await page.goto(pathToFileURL(path("site/index.html")).href);
    await shown("#grammar-status").toBe("Compiled");
    await replaceText("input", "12");
    await value().toBe("12");
    await expect.poll(() => page.url()).toContain("#v1.");

    write("b.fex", "B = $[0-9]+");
    await writeSite();
    await page.reload();
    await value().toBe('"12"');

    await page.evaluate("navigator.clipboard.writeText = async (text) => void (window.link = text)");
    await page.click("#copy-link");
    await shown("#copy-link").toBe("Copied");
    await page.goto(address + new URL((await page.evaluate("link")) as string).hash);
    await value().toBe('"12"');
  });
});
