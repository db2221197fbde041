import { once } from "node:events";
import { rmSync } from "node:fs";
import { request, type RequestOptions } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { playground } from "../../src/node/cli/commands/playground.js";
import { servePage } from "../../src/node/playground/server.js";
import { project } from "../cli/project.js";

const filesIn = (page: string) => JSON.parse(/id="own-files">([^<]*)</.exec(page)![1]!);

async function ask(port: number | string, options: RequestOptions = {}) {
  const [response] = await once(request({ host: "127.0.0.1", port, agent: false, ...options }).end(), "response");
  return { status: response.statusCode, body: await text(response) };
}

async function listening(makePage: () => string) {
  const server = await servePage(makePage, 0);
  onTestFinished(() => void server.close());
  return server.address() as AddressInfo;
}

test("the command serves the grammar as it is at each request, until Ctrl+C", async () => {
  const { start, write, path } = project({ "a.fex": "A = (" });
  const { child, speaks, closed } = start("playground", "a.fex");
  await speaks();
  const [, port] = /^http:\/\/127\.0\.0\.1:(\d+)\/\n$/.exec(String(child.stdout.read()))!;
  expect(filesIn((await ask(port!)).body)).toEqual([{ name: "a.fex", text: "A = (", imports: [] }]);
  write("a.fex", "A = .");
  expect(filesIn((await ask(port!)).body)[0].text).toBe("A = .");
  rmSync(path("a.fex"));
  expect(await ask(port!)).toEqual({ status: 500, body: "Cannot read a.fex: no such file or directory.\n" });
  child.stdout.resume();
  child.kill("SIGINT");
  await closed;
  await expect(ask(port!)).rejects.toThrow("ECONNREFUSED");
});

test("the server has one page, on loopback, for its own names", async () => {
  const { address, port } = await listening(() => "page");
  expect(address).toBe("127.0.0.1");
  const statuses = (all: RequestOptions[]) => Promise.all(all.map(async (each) => (await ask(port, each)).status));
  const paths = ["/", "/?a", "/index.html", "/a.fex", "/package.json", "/../package.json", "//"];
  expect(await statuses(paths.map((path) => ({ path })))).toEqual([200, 200, 200, 404, 404, 404, 404]);
  const hosts = ["localhost:8000", "example.org", "localhost.example.org"];
  expect(await statuses(hosts.map((host) => ({ headers: { host } })))).toEqual([200, 403, 403]);
  expect(await statuses([{ method: "POST" }, { method: "OPTIONS" }])).toEqual([405, 405]);
  expect(await ask(port, { method: "HEAD" })).toEqual({ status: 200, body: "" });
});

test("a busy port and a missing file are refused", async () => {
  const { port } = await listening(() => "");
  await expect(playground(undefined, { port })).rejects.toThrow(`Cannot listen on port ${port}: it is in use.`);
  await expect(playground("missing.fex", {})).rejects.toThrow("Cannot read missing.fex: no such file or directory.");
});

test("a site is one file, with the grammar's imports and without their folders", async () => {
  const root = `#extends "fex-peg/grammar/examples/jsonc.fex"
import { B } from "../lib/a.fex"
import { C } from "./missing.fex"
// </script><!-- $& $'`;
  const { path, read, list } = project({
    "src/a.fex": root,
    "src/private.fex": "Private = .",
    "lib/a.fex": 'import { Value } from "../src/a.fex"\nB = Value',
  });
  await playground(path("src/a.fex"), { output: path("site/deep") });
  expect(list("site/deep")).toEqual(["index.html"]);
  const page = read("site/deep/index.html");
  expect(filesIn(page)).toMatchObject([
    { name: "a.fex", text: root, imports: [{ file: 1 }, { specifier: "../lib/a.fex", file: 3 }] },
    { name: "jsonc.fex", imports: [{ specifier: "./json.fex", file: 2 }] },
    { name: "json.fex", imports: [] },
    { name: "3/a.fex", imports: [{ specifier: "../src/a.fex", file: 0 }] },
  ]);
  expect([path("."), process.cwd(), "Private = ."].filter((each) => page.includes(each))).toEqual([]);
  expect(["# @codemirror/view", "# @babel/parser"].filter((each) => !page.includes(each))).toEqual([]);
});

test("a site replaces an earlier one, and no other file", async () => {
  const files = { "a.fex": "A = .", "home/index.html": "mine", "odd/index.html": "A = ." };
  const { path, read } = project(files);
  await playground(undefined, { output: path(".") });
  await playground(path("a.fex"), { output: path(".") });
  expect(filesIn(read("index.html"))).toHaveLength(1);

  const writing = (grammar: string, output: string) => expect(playground(path(grammar), { output: path(output) }));
  await writing("a.fex", "a.fex").rejects.toThrow("The site goes into a folder");
  await writing("a.fex", "home").rejects.toThrow("is no playground");
  await writing("odd/index.html", "odd").rejects.toThrow("is the grammar itself");
  expect(Object.keys(files).map(read)).toEqual(Object.values(files));
});
