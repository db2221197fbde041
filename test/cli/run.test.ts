import { describe, expect, test } from "vitest";
import { fails, project, succeeds, SUM } from "./project.js";

const ROWS = 'Row = @($[a-zé]+)|1.., ","| %eol';

describe("input", () => {
  test("a text, standard input, or files, of which a bad one does not stop the rest", () => {
    const { fex, pipe } = project({ "sum.fex": SUM, a: "1+1", bad: "1\n+ x", b: "2+2\n" });
    expect(fex("run", "sum.fex", "-e", "1 + 2")).toEqual(succeeds("3\n"));
    expect(pipe("4+5", "run", "sum.fex")).toEqual(succeeds("9\n"));
    const { status, stdout, stderr } = pipe("7", "run", "sum.fex", "a", "bad", "none", "-", "b");
    expect([status, stdout]).toEqual([1, "2\n7\n4\n"]);
    expect(stderr).toMatch(/Expected integer but "x" found\.\n --> bad:2:3[^]*Cannot read none/);
  });

  test("--tree prints an outline, and then the errors", () => {
    const { fex } = project({ "g.fex": 'List = "[" %nat|.., ","| "]"\n#skip Space = %ws / %lineComment<"#">' });
    const lines = ["List 0..7", '  "[" 0..1', '  integer "1" 1..2', '  "]" 2..3', '  comment "# a" 4..7'];
    expect(fex("run", "g.fex", "--tree", "-e", "[1] # a")).toEqual(succeeds(`${lines.join("\n")}\n`));
    const { status, stdout, stderr } = fex("run", "g.fex", "--tree", "-e", "[1 ?, 2, 3");
    expect(status).toBe(1);
    expect(stdout).toMatch(/error "\?" 3\.\.4[^]*missing "]" 10/);
    expect(stderr.match(/Error:/g)).toHaveLength(2);
    expect(fex("run", "g.fex", "--tree", "--each", "-e", "")).toEqual(fails(2, "cannot be used with"));
  });

  test("fex explain says when an edit makes a tree parse all again", () => {
    const { fex } = project({
      "effects.fex": '{ let seen = 0 } S = (A / B)*\nA = "a" { seen++ }\nB = "b" &{ return seen > 0 }',
      "plain.fex": '{ let seen = 0 } S = (A / B)*\nA = "a" { seen++ }\nB = b:"b" &{ return b > "a" }',
    });
    expect(fex("explain", "effects.fex").stdout).toMatch(/^\/\/ A syntax tree is reparsed whole .* code in B /);
    expect(fex("explain", "plain.fex").stdout).not.toContain("reparsed");
  });

  test("an empty text is a text", () => {
    expect(project({ "g.fex": "A = $.*" }).pipe("x", "run", "g.fex", "-e", "")).toEqual(succeeds('""\n'));
  });

  test("--start takes any rule but a template", () => {
    const { fex } = project({ "g.fex": 'A = Twice<B>\nB = "b"\nTwice<X> = X X' });
    expect(fex("run", "g.fex", "-e", "b", "--start", "B")).toEqual(succeeds('"b"\n'));
    expect(fex("run", "g.fex", "-e", "b", "--start", "Twice")).toEqual(fails(2, "is a template"));
  });

  test("--options, --dependency and --max-depth reach the parser", () => {
    const { fex } = project({
      "g.peggy": "A = n:$.+ { return path.basename(n) + options.mark }",
      "deep.fex": 'A = "(" @A ")" / "x"',
    });
    const flags = ["-d", "path:node:path", "--options", '{"mark":"!"}'];
    expect(fex("run", "g.peggy", "-e", "a/b", ...flags)).toEqual(succeeds('"b!"\n'));
    const deep = `${"(".repeat(50)}x${")".repeat(50)}`;
    expect(fex("run", "deep.fex", "-e", deep, "--max-depth", "10")).toEqual(fails(1, "nested too deeply"));
  });

  test("grammars and inputs as people save them", () => {
    const grammar = 'A = $[a-zé€]+\r\n// "é"\r\n';
    const { fex, pipe } = project({
      "g.fex": grammar,
      "wide.fex": Buffer.from(`\uFEFF${grammar}`, "utf16le"),
      "old.fex": Buffer.from('A = "café"', "latin1"),
      "old.txt": Buffer.from("caf\xe9\x80", "latin1"),
    });
    expect(pipe("\uFEFFcafé", "run", "wide.fex")).toEqual(succeeds('"café"\n'));
    expect(fex("run", "g.fex", "old.txt")).toEqual(fails(1, "old.txt:1:4: The file ends in the middle of a character"));
    expect(fex("run", "g.fex", "old.txt", "--encoding", "windows-1252")).toEqual(succeeds('"café€"\n'));
    expect(fex("run", "old.fex", "-e", "café")).toEqual(fails(1, "old.fex:1:9: The bytes here are not valid UTF-8"));
    expect(fex("run", "old.fex", "-e", "café", "--encoding", "latin1")).toEqual(succeeds('"café"\n'));
  });
});

test("a grammar means the same with any line ends, also in its code", () => {
  const grammar = '// one\nA = a:"a\\\nb" { // two\n  return a + `\n`\n} // three';
  const { fex } = project({
    "g.fex": 'import { A } from "./crlf.fex"\nimport { A as B } from "./cr.fex"\nS = A B',
    "crlf.fex": grammar.replaceAll("\n", "\r\n"),
    "cr.fex": grammar.replaceAll("\n", "\r"),
  });
  expect(fex("run", "g.fex", "-e", "abab")).toEqual(succeeds('["ab\\n", "ab\\n"]\n'));
});

describe("results", () => {
  test("values that JSON does not have", () => {
    const code = "const o: Record<string, unknown> = {}; o.me = o; return [2n ** 70n, undefined, new Set([1]), o]";
    const { fex } = project({ "g.fex": `A = "" { ${code} }` });
    expect(fex("run", "g.fex", "-e", "")).toEqual(
      succeeds('[1180591620717411303424, null, [1], { "me": "[Circular]" }]\n'),
    );
  });

  test("all errors are printed, with the value after recovery", () => {
    const { fex } = project({ "g.fex": 'A = items:%recover<@%nat ";", ";">* { return items.length }' });
    const { status, stdout, stderr } = fex("run", "g.fex", "-e", "1;x;2;y;");
    expect([status, stdout, stderr.match(/--> .*/g)]).toEqual([1, "4\n", ["--> <text>:1:3", "--> <text>:1:7"]]);
  });

  test("an exception from the grammar's code is reported at its line", () => {
    const { fex } = project({
      "g.fex": 'A = "a" {\n  return JSON.parse("{")\n}\n / "b" { throw "plain" }',
      "early.fex": '{{ throw new RangeError("too early") }}\nA = "a"',
    });
    expect(fex("run", "g.fex", "-e", "a").stderr).toMatch(
      /^error: The grammar's code threw SyntaxError.*\n --> g.fex:2:/,
    );
    expect(fex("run", "g.fex", "-e", "b")).toEqual(fails(1, "threw 'plain'"));
    expect(fex("run", "early.fex", "-e", "a")).toEqual(fails(1, "threw RangeError: too early"));
  });

  test.each([[[]], [["--each"]]])("a closed pipe ends it quietly %j", async (flags) => {
    const grammar = flags.length > 0 ? ROWS : `File = (!%eof @Row)*\n${ROWS}`;
    const running = project({ "g.fex": grammar, in: "a,b\n".repeat(50_000) }).start("run", "g.fex", "in", ...flags);
    await running.speaks();
    running.child.stdout.destroy();
    expect([await running.closed, running.stderr]).toEqual([0, ""]);
  });
});

describe("--each", () => {
  test("prints a line for each record, up to an error or a bad byte", () => {
    const { pipe } = project({ "g.fex": ROWS });
    const each = (input: string | Buffer) => pipe(input, "run", "g.fex", "--each");
    expect(each(Buffer.from("\uFEFFa,é\r\nc", "utf16le"))).toEqual(succeeds('["a","é"]\n["c"]\n'));
    expect(each("a\nb\nc!\nd\n")).toEqual({ ...fails(1, "<stdin>:3:2"), stdout: '["a"]\n["b"]\n' });
    expect(each(Buffer.from("a\nbc\xff\n", "latin1"))).toEqual({ ...fails(1, "<stdin>:2:3"), stdout: '["a"]\n' });
  });

  test("answers before the input has ended", async () => {
    const { child, closed, speaks } = project({ "g.fex": ROWS }).start("run", "g.fex", "--each");
    child.stdin.write("one,two\nthr");
    await speaks();
    expect(String(child.stdout.read())).toBe('["one","two"]\n');
    child.stdin.end();
    expect(await closed).toBe(0);
  });

  test("stops reading while its output is not taken", async () => {
    const { child, closed, speaks } = project({ "g.fex": ROWS }).start("run", "g.fex", "--each");
    const records = 200_000;
    let tookAll = false;
    child.stdin.end("aaaa,bbbb\n".repeat(records), () => (tookAll = true));
    await speaks();
    await new Promise((resolve) => setTimeout(resolve, 2000));
    expect(tookAll).toBe(false);
    let size = 0;
    for await (const chunk of child.stdout) size += chunk.length;
    expect([await closed, size]).toEqual([0, records * '["aaaa","bbbb"]\n'.length]);
  });
});

describe("watching a parse", () => {
  test("--trace shows the rules as written, or some of them", () => {
    const { fex } = project({ "sum.fex": SUM });
    expect(fex("run", "sum.fex", "-e", "1 + 2", "--trace")).toEqual({
      status: 0,
      stdout: "3\n",
      stderr: `Sum 1:1
  Number 1:1
    %nat 1:1-1:2 matched "1"
  Number 1:1-1:2 matched "1"
  Number 1:5
    %nat 1:5-1:6 matched "2"
  Number 1:5-1:6 matched "2"
Sum 1:1-1:6 matched "1 + 2"
`,
    });
    expect(fex("run", "sum.fex", "-e", "1 +", "--trace-rules", "Number").stderr).toMatch(
      /^Number 1:1-1:2 matched "1"\nNumber 1:4 failed\nError: /,
    );
  });

  test("--trace shows a scanner by its name, and none of its helpers", () => {
    const { fex } = project({ "g.fex": 'S = %string %quoted<"<", ">"> %quoted<"<", ">", "\\" .>' });
    const { stderr } = fex("run", "g.fex", "-e", "'a'<b><c>", "--trace");
    expect(stderr.match(/%\w+/g)).toEqual(["%string", "%quoted", "%quoted"]);
  });

  test("--profile counts calls and input read again", () => {
    const { fex } = project({ "g.fex": 'A = Word "!" / Word "?" / Word "."\nWord = $[a-z]+' });
    const { stderr } = fex("run", "g.fex", "-e", "hello.", "--profile");
    expect(stderr.split("\n")).toEqual([
      "calls  matched  failed  reused  read again  rule",
      "    3        3       0       0          10  Word",
      "    1        1       0       0           0  A",
      "",
    ]);
  });
});
