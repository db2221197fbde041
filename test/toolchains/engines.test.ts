/** The command and its output under Deno, and under Node's type stripping. */
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/node/decode.js";
import { BIN, SUM } from "../cli/project.js";
import { DENO, installed, NEW_NODE } from "./programs.js";

describe.each([
  ["Deno", DENO, ["run", "-A"]],
  ["a new Node", NEW_NODE, ["--no-warnings"]],
])("%s", (_, program, flags) => {
  test.skipIf(!program)("runs each command", () => {
    const { run, read } = installed({
      "sum.fex": SUM,
      "sum.examples": "## adds\n> 1 + 2\nvalue: 3\n",
      "any.fex": "S = $.*",
      "korean.txt": Buffer.from("8c63b9e6", "hex"),
    });
    const fex = (call: string) => run(program!, ...flags, BIN, ...call.split(" "));
    expect(fex("run sum.fex -e 1+2")).toBe("3");
    expect(fex("run any.fex korean.txt --each --encoding euc-kr")).toBe('"똠방"');
    expect(fex("run missing.fex")).toBe("error: Cannot read missing.fex: no such file or directory.");
    expect(fex("run .")).toBe("error: Cannot read .: it is a folder.");
    expect(fex("test sum.fex")).toContain("1 passed");
    expect(fex("check sum.fex")).toBe("");
    expect(fex("build sum.fex -o out/sum.cjs")).toBe("");
    expect(read("out/sum.d.cts")).toContain("number");
    expect(fex("explain sum.fex")).toContain("// passes:");
    expect(fex("diagram sum.fex Sum")).toContain("<svg");
  });

  test.skipIf(!program)("imports TypeScript that shares a runtime", () => {
    const { run, fex } = installed({
      "sum.fex": SUM,
      "main.ts": 'import { parse } from "./out/sum.ts"; console.log(parse("1+2") as number)',
    });
    expect(fex("build", "sum.fex", "-o", "out/", "--runtime", "peg.ts", "--with", "stream,trace")).toBe("");
    expect(run(program!, ...flags, "main.ts")).toBe("3");
  });
});

const LEGACY_ENCODINGS = [
  ..."ibm866 koi8-r koi8-u macintosh x-mac-cyrillic x-user-defined windows-874 iso-2022-jp".split(" "),
  ...[2, 3, 4, 5, 6, 7, 8, "8-i", 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((digit) => `windows-125${digit}`),
];
const MULTI_BYTE_ENCODINGS = ["gbk", "gb18030", "big5", "euc-jp", "shift_jis", "euc-kr"];

// Deno has Firefox's decoders, which share no code with those of fex.
test.skipIf(!DENO)("each legacy encoding gives the characters that Deno gives", () => {
  const { run, read } = installed({
    "tables.js": `const table = (name, leads) => {
        const [bytes, decoder] = [[10, 10, 10, 10], new TextDecoder(name)];
        for (const lead of leads) for (let last = 0; last < 256; last++) {
          const sequence = [...lead, last, 10];
          if (!decoder.decode(Uint8Array.from(sequence)).includes("\\uFFFD")) bytes.push(...sequence);
        }
        return [name, bytes, decoder.decode(Uint8Array.from(bytes))];
      };
      const leads = [[], ...Array.from({ length: 128 }, (_, index) => [128 + index])];
      Deno.writeTextFileSync("tables.json", JSON.stringify([
        ...${JSON.stringify(LEGACY_ENCODINGS)}.map((name) => table(name, [[]])),
        ...${JSON.stringify(MULTI_BYTE_ENCODINGS)}.map((name) => table(name, leads)),
      ]));`,
  });
  expect(run(DENO!, "run", "-A", "tables.js")).toBe("");
  const tables: [string, number[], string][] = JSON.parse(read("tables.json"));
  const wrong = tables.filter(([name, bytes, text]) => decodeText(Uint8Array.from(bytes), name, name) !== text);
  expect(wrong.map(([name]) => name)).toEqual([]);
});
