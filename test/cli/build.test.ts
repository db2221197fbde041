import { chmodSync, existsSync, lstatSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BIN, fails, project, succeeds, SUM } from "./project.js";

const imported = (path: string, code: string) => ["-e", `import("${path}").then((p) => console.log(${code}))`];

/** Its declarations take no type checker. */
const UNTYPED_SUM = 'Sum = a:[0-9] " "? "+" " "? b:[0-9] { return Number(a) + Number(b) }';

describe("outputs", () => {
  test("TypeScript goes beside the grammar, and -o - prints the same", () => {
    const { fex, list, read, path } = project({ "src/sum.fex": SUM });
    expect(fex("build", "src/sum.fex")).toEqual(succeeds(""));
    expect(list("src")).toEqual(["sum.fex", "sum.ts"]);
    expect(read("src/sum.ts")).toContain("function parse(");
    expect(fex("build", path("src/sum.fex"), "-o", "-")).toEqual(succeeds(read("src/sum.ts")));
  });

  test.each([
    ["p.mjs", "p.d.mts", undefined],
    ["p.cjs", "p.d.cts", "module"],
    ["p.js", "p.d.ts", "module"],
    ["p.js", "p.d.ts", "commonjs"],
    ["p.js", "p.d.ts", undefined],
  ])("%s comes with %s and runs in a package of type %s", (name, declarations, type) => {
    const { fex, node, list, read } = project({ "sum.peggy": UNTYPED_SUM, "package.json": JSON.stringify({ type }) });
    expect(fex("build", "sum.peggy", "-o", `lib/${name}`)).toEqual(succeeds(""));
    expect(list("lib")).toEqual([name, declarations].sort());
    expect(read(`lib/${declarations}`)).toContain("function parse");
    expect(node(...imported(`./lib/${name}`, 'p.parse("1 + 2")'))).toEqual(succeeds("3\n"));
  });

  test("--format overrules package.json, and goes with --no-format", () => {
    const { fex, read } = project({ "sum.peggy": UNTYPED_SUM, "package.json": "{}" });
    expect(fex("build", "sum.peggy", "-o", "p.js", "--format", "es", "--no-format").status).toBe(0);
    expect(read("p.js")).toMatch(/^export /m);
  });

  test("Peggy's flags and their short forms", () => {
    const { fex, node } = project({ "g.peggy": 'A = "a"\nB = n:$.+ { return path.extname(n) }' });
    const flags = "--allowed-start-rules A,B --cache --dts -d path:node:path --format commonjs -o p.cjs";
    expect(fex("build", "g.peggy", ...flags.split(" ")).status).toBe(0);
    expect(node("-p", 'require("./p.cjs").parse("x.txt", { startRule: "B" })')).toEqual(succeeds(".txt\n"));
  });

  test("a umd parser sets its variable", () => {
    const { fex, read } = project({ "sum.peggy": UNTYPED_SUM });
    expect(fex("build", "sum.peggy", "--format", "umd", "-e", "sum").status).toBe(0);
    expect(new Function(`${read("sum.js")}\nreturn sum.parse("1+2")`)()).toBe(3);
    Reflect.deleteProperty(globalThis, "sum");
  });

  test("several grammars share a runtime, and take extras", () => {
    const { fex, node, list } = project({ "a.fex": SUM, "b.fex": 'B = "b"', "package.json": '{"type":"module"}' });
    const flags = "-o out --language js --runtime out/peg.js --with search".split(" ");
    expect(fex("build", "a.fex", "b.fex", ...flags)).toEqual(succeeds(""));
    expect(list("out")).toEqual(["a.d.ts", "a.js", "b.d.ts", "b.js", "peg.d.ts", "peg.js"]);
    const code = `import * as a from "./out/a.js"; import * as b from "./out/b.js";
      console.log(a.ParseError === b.ParseError, a.accepts("1+2"), b.accepts("a"))`;
    expect(node("--input-type=module", "-e", code)).toEqual(succeeds("true true false\n"));
  });

  test("with --source-map, an exception shows the grammar's line", () => {
    const { fex, node } = project({ "C# 100%.peggy": 'A = "a" {\r\n\r\n  throw new Error("boom")\n}' });
    expect(fex("build", "C# 100%.peggy", "--source-map", "-o", "out/my parser.mjs").status).toBe(0);
    expect(node("--enable-source-maps", ...imported("./out/my parser.mjs", 'p.parse("a")')).stderr).toMatch(
      /C# 100%\.peggy:3:/,
    );
    expect(fex("build", "C# 100%.peggy", "-m", "-o", "-").stdout).toContain(
      "sourceMappingURL=data:application/json;base64,",
    );
  });

  test.each([
    ["build sum.fex", "prettier"],
    ["build sum.fex --no-format", ""],
    ["build g.peggy -o g.mjs", ""],
    ["run sum.fex -e 1", ""],
  ])("of prettier and the TypeScript compiler, fex %s loads %j", (command, loaded) => {
    const report = `const isLoaded = (name) => Object.keys(require.cache).some((path) => path.split(/[\\\\/]/).includes(name));
      process.on("exit", () => process.stderr.write(["prettier", "ts-morph", "typescript"].filter(isLoaded).join()));`;
    const { node } = project({ "sum.fex": SUM, "g.peggy": 'S = "a" { return 1 }', "report.cjs": report });
    expect(node("--require", "./report.cjs", BIN, ...command.split(" "))).toMatchObject({ status: 0, stderr: loaded });
  });

  test("a build loads nothing of the formatter, the language servers or the playground", () => {
    const report = 'process.on("exit", () => process.stderr.write(Object.keys(require.cache).join("\\n")));';
    const { node } = project({ "sum.fex": SUM, "report.cjs": report });
    const loaded = node("--require", "./report.cjs", BIN, "build", "sum.fex").stderr.split("\n");
    expect(loaded.filter((path) => /node_modules.(vscode-|@?codemirror)/.test(path))).toEqual([]);
    // A bundle names each file that it holds in a comment.
    const [bundle, ...others] = loaded.filter((path) => /dist.cjs/.test(path));
    const held = readFileSync(bundle, "utf8").match(/^\/\/ dist\/.*/gm);
    expect([others, held]).toEqual([[], expect.arrayContaining(["// dist/src/core/pipeline.js"])]);
    expect(held.filter((path) => /\/(editor|lsp|playground|format|formatter)\/|tree-reader/.test(path))).toEqual([]);
  });
});

describe("existing files", () => {
  test("a failed build leaves its output alone, and does not stop the next grammar", () => {
    const { fex, read, list } = project({ "bad.fex": "A = B", "bad.ts": "old", "sum.fex": SUM });
    expect(fex("build", "bad.fex", "sum.fex")).toEqual(fails(1, "error[undefined-rule]"));
    expect(read("bad.ts")).toBe("old");
    expect(list()).toEqual(["bad.fex", "bad.ts", "sum.fex", "sum.ts"]);
  });

  test("if one output cannot be written, none is", () => {
    const { fex, read, list } = project({ "sum.fex": SUM, "sum.ts/x": "", "sum.ts.map": "old" });
    expect(fex("build", "sum.fex", "-m")).toEqual(fails(1, "Cannot write sum.ts: it is not a regular file"));
    expect(read("sum.ts.map")).toBe("old");
    expect(list()).toEqual(["sum.fex", "sum.ts", "sum.ts.map"]);
  });

  test("a link and a file's mode are kept", () => {
    const { fex, read, path } = project({ "sum.fex": SUM, "real.ts": "old" });
    symlinkSync("real.ts", path("sum.ts"));
    chmodSync(path("real.ts"), 0o640);
    expect(fex("build", "sum.fex", "--no-format").status).toBe(0);
    expect(read("real.ts")).toContain("function parse");
    expect([lstatSync(path("sum.ts")).isSymbolicLink(), statSync(path("real.ts")).mode & 0o777]).toEqual([true, 0o640]);
  });

  test.each([
    ["a/g.fex -o a/../a/g.fex", "is the grammar itself"],
    ["a/g.fex -o link.ts", "is the grammar itself"],
    ["a/g.fex b/g.fex -o out/", "Both a/g.fex and b/g.fex would be written to out/g.ts"],
    ["a/g.fex b/g.fex -o one.ts", "Both a/g.fex and b/g.fex"],
    ["a/g.fex --runtime a/g.ts", "Both the runtime and a/g.fex"],
  ])("refuses fex build %s", (call, message) => {
    const { fex, read, path, list } = project({ "a/g.fex": SUM, "b/g.fex": SUM });
    symlinkSync("a/g.fex", path("link.ts"));
    expect(fex("build", ...call.split(" "))).toEqual(fails(2, message));
    expect([read("a/g.fex"), list(), list("a")]).toEqual([SUM, ["a", "b", "link.ts"], ["g.fex"]]);
  });

  test("--check tells a fresh output from a stale one, and writes nothing", () => {
    const { fex, read, write } = project({ "sum.fex": SUM });
    expect(fex("build", "sum.fex", "--check")).toEqual(fails(1, "sum.ts is missing"));
    fex("build", "sum.fex");
    const checkedOut = read("sum.ts").replaceAll("\n", "\r\n");
    write("sum.ts", checkedOut);
    expect(fex("build", "sum.fex", "--check")).toEqual(succeeds(""));
    write("sum.fex", SUM.replace("a + b", "a * b"));
    expect(fex("build", "sum.fex", "--check")).toEqual(fails(1, "sum.ts is out of date"));
    expect(read("sum.ts")).toBe(checkedOut);
  });
});

test("--watch follows imports, and survives errors and saving by renaming", async () => {
  const { start, read, write, path } = project({ "g.fex": 'import { B } from "./lib/b.fex"\nA = B' });
  const running = start("build", "g.fex", "--watch", "--no-format");
  const built = () => (existsSync(path("g.ts")) ? read("g.ts") : "");
  await expect.poll(() => running.stderr).toContain("error[import]");

  write("lib/b.fex", 'B = "first"');
  await expect.poll(built).toContain("first");
  write("lib/b.fex", "B = Missing");
  await expect.poll(() => running.stderr).toContain("error[undefined-rule]");
  expect(built()).toContain("first");
  write("lib/draft", 'B = "second"');
  renameSync(path("lib/draft"), path("lib/b.fex"));
  await expect.poll(built).toContain("second");
  write("g.fex", 'A = "third"');
  await expect.poll(built).toContain("third");
});
