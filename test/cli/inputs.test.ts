/** The commands, on grammars for bytes and for tokens. */
import { describe, expect, test } from "vitest";
import { fails, project, succeeds } from "./project.js";

const GRAMMARS = {
  "bytes.fex": '#input bytes\nRecord = size:%u8 @%take<size>\n#start Name = "\\x89é" %within<2, %utf8<%take<1>> .>',
  "tokens.fex": '#input tokens\nSet = "set" @%kind<"name"> @Value\nValue = .',
};

const NAME = { type: "name", text: "a", line: 2, col: 5 };

describe("fex run", () => {
  test("reads files and standard input undecoded, and prints a view as an array", () => {
    const marked = Uint8Array.of(0xff, 0xfe, ...new Array(254).fill(0));
    const { pipe } = project({ ...GRAMMARS, marked, short: Uint8Array.of(3, 1) });
    const { status, stdout, stderr } = pipe(Uint8Array.of(2, 13, 10), "run", "bytes.fex", "short", "-", "marked");
    expect([status, stdout.replace(/\s/g, "")]).toEqual([1, `[13,10][${marked.slice(1)}]`]);
    expect(stderr).toMatch(/Expected 2 more bytes but end of input found\.\n --> short:1:3\n.*\n00000000 \| 03 01/);
  });

  test("streams bytes, of which -e gives UTF-8", () => {
    const { fex, pipe } = project(GRAMMARS);
    expect(pipe(Uint8Array.of(1, 255, 0), "run", "bytes.fex", "--each")).toEqual(succeeds("[255]\n[]\n"));
    expect(fex("run", "bytes.fex", "--each", "-e", "\x02é")).toEqual(succeeds("[195,169]\n"));
  });

  test("reads hex, and traces bytes as hex", () => {
    const { fex } = project({ ...GRAMMARS, good: "\ufeff02\r\n0aFF\r\n", bad: "01\n0g" });
    const { stdout, stderr } = fex("run", "bytes.fex", "--hex", "--trace", "good", "bad");
    expect(stdout).toBe("[10, 255]\n");
    expect(stderr).toMatch(/^Record 1:1-1:4 matched \[02 0a ff\]\n[^]*"g" is no hex digit.*\n --> bad:2:2/m);
  });

  test("reads tokens as a JSON array, and traces their texts", () => {
    const { fex, pipe } = project(GRAMMARS);
    const { stdout, stderr } = pipe(JSON.stringify(["set", NAME, [7]]), "run", "tokens.fex", "--trace");
    expect(JSON.parse(stdout)).toEqual([NAME, [7]]);
    expect(stderr).toContain('matched ["set" "a" [7]]');
    const stopped = fex("run", "tokens.fex", "--each", "-e", JSON.stringify(["set", NAME, 1, NAME]));
    expect([stopped.status, stopped.stdout]).toEqual([1, `${JSON.stringify([NAME, 1])}\n`]);
    expect(stopped.stderr).toContain('Expected "set" but "a" found.\n --> <text>:2:5');
  });

  test("refuses flags for another kind of input", () => {
    const { fex } = project(GRAMMARS);
    expect(fex("run", "tokens.fex", "--hex")).toEqual(fails(2, "--hex needs bytes, and tokens.fex reads tokens."));
    expect(fex("run", "bytes.fex", "--tree")).toEqual(fails(2, "--tree needs text, and bytes.fex reads bytes."));
  });
});

test("fex test takes hex and arrays, updates them, and points at what is neither", () => {
  const hex = '## hex\n> 02\n// the body\n> 00ff\n\n## UTF-8\ninput: "\\u0002é"\nvalue: [195, 169]\n\n## none\n>\n';
  const arrays = '## lines\n> ["set",\n>  "a"]\nerror: 1:2\n\n## field\ninput: ["set"]\nerror: 1:2\n';
  const { fex, read, write } = project({ ...GRAMMARS, "bytes.examples": hex, "tokens.examples": arrays });
  const { status, stdout } = fex("test", "bytes.fex", "tokens.fex", "-u");
  expect([status, stdout]).toEqual([0, "bytes.examples: 1 passed, 2 updated\ntokens.examples: 2 passed\n"]);
  expect(read("bytes.examples")).toMatch(/> 00ff\nvalue: \[0, 255\]\n[^]*>\nerror: 1:1 Expected 1 more byte/);

  write("bytes.examples", "## a\r\n> 01\r\n// b\r\n> 02 3 04\r\n");
  write("tokens.examples", '## a\ninput: "set"\n');
  const { stderr } = fex("test", "bytes.fex", "tokens.fex");
  expect(stderr).toMatch(/is alone.*\n --> bytes.examples:4:6[^]*An array of tokens must follow "input:"/);
});

test("fex diagram draws lengths, parts and single units", () => {
  const { fex } = project(GRAMMARS);
  const labels = (...args: string[]) => fex("diagram", ...args).stdout.match(/(?<=>)[^<]+(?=<\/text>)/g);
  expect(labels("bytes.fex", "Name")).toEqual(["\\x89\\xE9", "in 2 bytes", "UTF-8", "1 byte", "any byte"]);
  expect(labels("tokens.fex").at(-1)).toBe("any token");
});
